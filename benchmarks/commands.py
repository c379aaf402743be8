"""Whole commands against `import cadquery`."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.growth import tower
from sparsmith.view.live import Live

STARTERS = Path(__file__).parent.parent / "templates" / "designs"
FUSELAGE = STARTERS / "rear-fuselage.toml"
IMPORT = ("-c", "import cadquery")
ROUNDS = 3
MOST_MEMORY, LONGEST_SILENCE, MOST_GROWTH = 2000, 10, 12
SLOW_CHECKS = ("fitting", "fitting-fml", "whiffletree-kit")
# Linux counts the peak memory in KiB, macOS in bytes.
MEMORY_UNIT = 1 if sys.platform == "darwin" else 1024


class Run(NamedTuple):
    """`memory` is the peak in MB of the largest process, and `silence` the longest time without progress."""

    seconds: float
    memory: float
    silence: float


def run(*arguments: str | Path) -> Run:
    """Time a Python process."""
    times = [time.perf_counter()]
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        times += [time.perf_counter() for _ in process.stderr]
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{arguments} ended with status {process.returncode}")
    times.append(time.perf_counter())
    silence = max(later - earlier for earlier, later in pairwise(times))
    return Run(times[-1] - times[0], usage.ru_maxrss * MEMORY_UNIT / 1e6, silence)


def build(design: Path) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        return run("-m", "sparsmith", "build", design, "--out", folder)


def _usual(runs: Iterable[Run]) -> float:
    """Not the least: on a busy machine a short job finds a quiet moment more often than a long one."""
    return statistics.median(each.seconds for each in runs)


def measure() -> Iterator[tuple[Sequence[str], bool]]:
    """For each starter, a row of the table and whether it meets its targets."""
    for design in sorted(STARTERS.glob("*.toml")):
        # In turns, so that all three meet the same state of the machine.
        rounds = [
            (run(*IMPORT), run("-m", "sparsmith", "check", design), build(design)) for _ in range(ROUNDS)
        ]
        reference, check, seconds = map(_usual, zip(*rounds, strict=True))
        _, memory, silence = map(max, zip(*(built for _, _, built in rounds), strict=True))
        check, ratio = check / reference, seconds / reference
        most_check, most_build = 2 if design.stem in SLOW_CHECKS else 0.6, 8 if design == FUSELAGE else 5
        row = (design.stem, f"{check:.2f}", f"{most_check:g}", f"{ratio:.1f}", f"{most_build}")
        is_quick = check <= most_check and ratio <= most_build
        yield (
            (*row, f"{memory:.0f}", f"{silence:.1f}"),
            is_quick and memory < MOST_MEMORY and silence < LONGEST_SILENCE,
        )


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {_toml(each)}' for key, each in value.items()) + "}"
    return f"[{', '.join(map(_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def write_mast(tubes: int, folder: Path) -> Path:
    """A design file of a mast that tapers, so that no two storeys share a part."""
    keys = {"format": 1, "name": "Mast"} | tower(tubes, taper=0.015)
    path = folder / f"mast-{tubes}.toml"
    path.write_text("".join(f"{key} = {_toml(value)}\n" for key, value in keys.items()))
    return path


def measure_growth(tubes: int = 18) -> Iterator[tuple[Sequence[str], bool]]:
    """The build of a mast, and of one with ten times the tubes."""
    with tempfile.TemporaryDirectory() as folder:
        small, large = (build(write_mast(count, Path(folder))) for count in (tubes, 10 * tubes))
    job, ratio = f"`build` of {10 * tubes} tubes", large.seconds / small.seconds
    yield (job, f"that of {tubes}", f"{ratio:.1f}", f"{MOST_GROWTH}"), ratio <= MOST_GROWTH
    yield (f"{job}, memory", "1 MB", f"{large.memory:.0f}", f"{MOST_MEMORY}"), large.memory < MOST_MEMORY
    row = (f"{job}, longest silence", "1 s", f"{large.silence:.1f}", f"{LONGEST_SILENCE}")
    yield row, large.silence < LONGEST_SILENCE


def measure_waiting() -> Iterator[tuple[Sequence[str], bool]]:
    """Two checks side by side, and the live page's answer to a save."""
    command = ("-m", "sparsmith", "check", FUSELAGE)
    with ThreadPoolExecutor(2) as pool:
        rounds = [(run(*command), max(pool.map(lambda _: run(*command), range(2)))) for _ in range(ROUNDS)]
    alone, both = map(_usual, zip(*rounds, strict=True))
    together = both / alone
    yield ("Two checks of the fuselage at once", "one alone", f"{together:.2f}", "1.4"), together <= 1.4
    reference = _usual(run(*IMPORT) for _ in range(ROUNDS))
    for starter in ("dynafocal-mount", "engine-mount"):
        first, last = (seconds / reference for seconds in _answers(STARTERS / f"{starter}.toml"))
        job = f"New margins of `{starter}` in `view`"
        yield (job, "`import cadquery`", f"{first:.2f}", "0.3"), first <= 0.3
        yield ("The same, sized again", "`import cadquery`", f"{last:.2f}", "1"), last <= 1


def _answers(design: Path) -> tuple[float, float]:
    """Seconds from a save to the page's first news, and to its last."""
    live = Live(design)
    live.refresh()
    with ThreadPoolExecutor(1) as pool:
        # The solids are built meanwhile, as they would be between two saves.
        while not live.newer_than(-1, 0)["solids"]:
            time.sleep(0.1)
        version, start = live.version, time.perf_counter()
        refreshed = pool.submit(live.refresh)
        live.newer_than(version, 60)
        first = time.perf_counter() - start
        refreshed.result()
        last = time.perf_counter() - start
    live.close()
    return first, last
