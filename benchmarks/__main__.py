"""Prints the tables of docs/speed.md. The exit status is 1 if a target is missed."""

from collections.abc import Iterable, Sequence
from itertools import chain

from benchmarks import commands, frame, growth

missed = []


def table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def judged(row: Sequence[str], met: bool) -> Sequence[str]:
    if not met:
        missed.append(row[0])
    return (*row, "yes" if met else "NO")


table(
    ("Job", "Against", "Ratio", "Target, at least", "Met"),
    (
        judged(
            (job, against, f"{ratio:.0f}" if ratio > 99 else f"{ratio:.2g}", f"{target:g}"), ratio >= target
        )
        for job, against, ratio, target in frame.measure()
    ),
)
table(
    (
        "Starter",
        "`check`",
        "Target",
        "`build`",
        "Target",
        "MB (target 2000)",
        "Silence, s (target 10)",
        "Met",
    ),
    (judged(*each) for each in commands.measure()),
)
table(
    ("Job", "Against", "Ratio", "Target, at most", "Met"),
    (judged(*each) for each in chain(commands.measure_waiting(), commands.measure_growth())),
)
table(("From the usual size to ten times", "Larger job", "Time ratio", "Memory ratio"), growth.measure())
# Only now is the CAD kernel loaded, as a command's peak memory starts from that of its parent.
from benchmarks import hidden_lines  # noqa: E402

table(hidden_lines.COLUMNS, hidden_lines.measure())
raise SystemExit(f"Missed: {', '.join(missed)}" if missed else 0)
