# Each target creates what it needs in .venv. PYTHON must be 3.11 or newer.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: verify demo test lint bench docs

demo: .venv/.run
	$(BIN)/sparsmith build templates/designs/whiffletree.toml --out out/whiffletree

verify: .venv/.run
	$(INSTALL) ".[fe]"
	command -v ccx >/dev/null || sh .ci/apt-install calculix-ccx
	$(BIN)/sparsmith verify templates/designs/tube-frame.toml --out out/tube-frame

test: .venv/.dev
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.dev
	$(BIN)/python -m compileall -q plugin parts
	$(BIN)/python -m benchmarks

docs: .venv/.dev
	$(BIN)/python -m tests.validation.page

$(BIN)/python:
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Sparsmith needs Python 3.11 or newer: make PYTHON=python3.12')"
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	$(BIN)/python -m compileall -q plugin parts
	$(BIN)/python -c "import OCP" 2>/dev/null || sh .ci/apt-install libgl1
	touch $@

.venv/.dev: .venv/.run
	$(INSTALL) ".[dev]"
	touch $@
