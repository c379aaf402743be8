"""The commands, and what becomes of their errors."""

import atexit
import errno
import gc
import io
import json
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, CycloptsError, Parameter

from sparsmith import cores
from sparsmith.api import load, solve
from sparsmith.design.spec import Design
from sparsmith.design.units import System
from sparsmith.errors import DesignError, NoStockError, SparsmithError
from sparsmith.family import find_family
from sparsmith.result import Result
from sparsmith.version import FORMAT, VERSION

PASSED, FAILED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
_LOAD_FAILURES = {
    **dict.fromkeys(("libGL", "libX"), "The CAD kernel needs OpenGL. On Debian: apt install libgl1"),
    "DLL load failed": "Install Microsoft's Visual C++ Redistributable (x64), and use 64-bit Python in a new "
    "environment with a short path.",
}

app = App(
    name="sparsmith",
    help="Size, check and draw hardware for light aircraft. Exit status: 0 passes, 1 fails, 2 bad input.",
    version=VERSION,
    default_parameter=Parameter(negative=()),
    result_action="return_value",
    suppress_keyboard_interrupt=False,
)


def _status(result: Result, strict: bool) -> int:
    if strict and result.passed and result.open_points:
        print("FAILS under --strict, until its open points are settled.", file=sys.stderr)
        return FAILED
    return PASSED if result.passed else FAILED


@app.command(sort_key=1)
def new(
    kind: str | None = None,
    file: Path | None = None,
    /,
    *,
    sketch: Annotated[Path | None, Parameter(name="--from")] = None,
    units: System = "mm",
) -> int:
    """Write a commented starter design, and any table that it reads.

    Parameters
    ----------
    kind
        The starter to write. Without it, the starters are listed.
    file
        The design file to create; KIND.toml by default.
    sketch
        A STEP or DXF file whose lines become a frame's tubes.
    units
        With --from: the units of the design, and of a DXF file that states none.
    """
    from sparsmith.cli.starters import starters, write_from_sketch, write_starter

    if kind is None:
        raise DesignError("KIND", "is missing", f"Use one of: {', '.join(starters())}.")
    if sketch:
        path, remarks = write_from_sketch(kind, sketch, file, units)
        print(*remarks, f"Wrote {path}. Add its supports and load cases.", sep="\n")
        return PASSED
    for path, written in write_starter(kind, file).items():
        print(f"Wrote {path}" if written else f"Kept your {path}; the design reads it")
    return PASSED


@app.command(sort_key=2)
def check(
    design: Path, /, *, as_json: Annotated[bool, Parameter(name="--json")] = False, strict: bool = False
) -> int:
    """Size and check a design, without building solids.

    Parameters
    ----------
    design
        The design file.
    as_json
        Print the result alone, as JSON.
    strict
        Let an open point fail the design.
    """
    loaded = load(design)
    try:
        result = solve(loaded)
    except NoStockError as error:
        if as_json:
            head = {"format": FORMAT, "kind": loaded.kind, "name": loaded.name, "passed": False}
            print(
                json.dumps(
                    head
                    | {
                        "checks": [],
                        "verifications": [],
                        "warnings": [str(error)],
                        "open_points": [],
                        "values": {},
                    }
                )
            )
        raise
    if as_json:
        print(result.to_json())
    else:
        from sparsmith.cli.summary import print_summary

        print_summary(result)
    return _status(result, strict)


@app.command(sort_key=3)
def build(
    design: Path,
    /,
    *,
    out: Path,
    strict: bool = False,
    only: list[Literal["step", "drawings", "report"]] | None = None,
) -> int:
    """Size and check a design, then write its solids, drawings, masses and report.

    Parameters
    ----------
    design
        The design file.
    out
        The folder for the pack. An earlier pack there is replaced; other files are left alone.
    only
        Write just this, with results.json and the tables; it may be repeated. All is still verified.
    strict
        Let an open point fail the design.
    """
    return _packed(load(design), out, strict, only or ())


@app.command(sort_key=3)
def verify(
    design: Path,
    /,
    *,
    out: Path,
    joint: Annotated[list[str] | None, Parameter(json_list=False)] = None,
    every: Annotated[bool, Parameter(name="--all")] = False,
    ccx: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    strict: bool = False,
) -> int:
    """Write the pack of build, and take its joints to collapse by solid FE. Needs CalculiX.

    Run the same command again to resume after an interruption.

    Parameters
    ----------
    design
        The design file.
    out
        The folder for the pack.
    joint
        A joint to run, in place of the five most doubtful; it may be repeated. A frame's is its node.
    every
        Run every joint that is covered.
    ccx
        The solver, if it is neither on the path nor in a FreeCAD installation.
    jobs
        How many joints to solve at once; by default one on each core.
    scheduler
        The address of a Dask scheduler, to run on its cluster.
    strict
        Let an open point fail the design.
    """
    from sparsmith.cli.verifying import examined

    def examine(result: Result) -> Result:
        return examined(result, out, joint or (), every, ccx, jobs, scheduler)

    return _packed(load(design), out, strict, examine=examine)


def _packed(
    design: Design,
    out: Path,
    strict: bool,
    only: Sequence[str] = (),
    examine: Callable[[Result], Result] | None = None,
) -> int:
    from sparsmith.cli.progress import telling
    from sparsmith.pack.loading import load_libraries

    # Solid FE has its own processes and tells its own progress.
    examined = examine(solve(design)) if examine else None
    sizing = None if examined else partial(solve, design)
    loading = partial(load_libraries, only, find_family(design.kind).package)
    with telling() as progress:
        progress(f"{'Sizing and checking; loading' if sizing else 'Loading'} the CAD kernel")
        with cores.all_cores(loading, sizing) as sized:
            from sparsmith.pack.build import export

            built = export(examined or sized, out, progress, only)
        progress("Done")
    from sparsmith.cli.summary import print_summary

    print_summary(built)
    if built.solid_fe:
        print(built.solid_fe)
    start_with = f"; start with {out / 'report.html'}" if not only or "report" in only else ""
    print(f"The pack is in {out}{start_with}")
    return _status(built, strict)


@app.command(sort_key=3)
def view(design: Path, /, *, port: int = 0, no_browser: bool = False) -> int:
    """Show a design on a page that follows its files as they are saved. Ctrl-C ends it.

    Parameters
    ----------
    design
        The design file.
    port
        The port on 127.0.0.1; by default any that is free.
    no_browser
        Only print the page's address.
    """
    import webbrowser

    from sparsmith.view.server import serving

    with serving(design, port) as (address, live), suppress(KeyboardInterrupt):
        print(f"Following {design} at {address}", flush=True)
        if not no_browser:
            webbrowser.open(address)
        live.follow()
    return PASSED


@app.command(sort_key=4)
def sweep(
    design: Path,
    /,
    *,
    vary: Annotated[list[str], Parameter(json_list=False)],
    out: Path,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Solve a design for every combination of some keys' values; write a table and a plot.

    Run the same command again to resume after an interruption.

    Parameters
    ----------
    design
        The design file.
    vary
        KEY=V1,V2,... or KEY=START:STOP:STEP. Repeat it for each key. A key is a path, such as
        engine.mass or lugs.upper.thickness.
    out
        The CSV file to write. The plot goes beside it, as PNG.
    jobs
        How many local processes to use; by default all cores, where that pays.
    scheduler
        The address of a Dask scheduler, to run on its cluster.
    """
    from sparsmith.cli.sweeping import run_sweep

    return PASSED if run_sweep(design, vary, out, jobs, scheduler) else FAILED


@app.command(sort_key=5)
def schema(kind: str | None = None, /, *, out: Path | None = None) -> int:
    """Write a JSON Schema of design files, for an editor to complete and explain their keys.

    Parameters
    ----------
    kind
        One kind of design; by default all.
    out
        The file to write; by default the schema is printed.
    """
    from sparsmith.cli.schema import schema_of
    from sparsmith.family import kinds

    text = json.dumps(schema_of([kind] if kind else kinds()), indent=1)
    if out:
        out.write_text(text + "\n", encoding="utf-8")
    print(f"Wrote {out}" if out else text)
    return PASSED


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected, Windows would write its code page, which lacks many letters and which JSON forbids.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    if arguments is None:
        # This process is our own. Termination tidies up as Ctrl-C does.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        cores.allow()
        # Collecting the kernel's objects one by one would add a second to the exit.
        atexit.register(gc.freeze)
    try:
        return int(app(arguments, exit_on_error=False) or PASSED)
    except CycloptsError:
        return BAD_INPUT
    except SparsmithError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, DesignError) else FAILED
    except ImportError as error:
        remedy = next((text for sign, text in _LOAD_FAILURES.items() if sign in str(error)), None)
        if remedy is None:
            raise
        print(f"error: a library did not load ({error}). {remedy}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument, with no file.
        if isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and not error.filename):
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return FAILED
        place = f"{error.filename}: " if error.filename else ""
        print(f"error: {place}{error.strerror or error}. Earlier output is unchanged.", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt as interruption:
        print(f"Interrupted. {str(interruption) or 'Earlier output is unchanged.'}", file=sys.stderr)
        return INTERRUPTED
