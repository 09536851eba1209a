"""A race between mhlab and a peer, and its table."""

from collections.abc import Callable, Iterable
from statistics import median
from typing import NamedTuple

ROUNDS = 5


class Case(NamedTuple):
    """`ours` and `theirs` do the work once and return seconds; theirs / ours should reach `target`.

    `missing` gives the reason to skip the case, or None.
    """

    work: str
    peer: str
    target: float
    ours: Callable[[], float]
    theirs: Callable[[], float]
    missing: Callable[[], str | None] = lambda: None


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")


def duration(seconds: float) -> str:
    unit, scale = ("µs", 1e6) if seconds < 1e-3 else ("ms", 1e3) if seconds < 1 else ("s", 1)
    return f"{scale * seconds:.3g} {unit}"


def race(cases: Iterable[Case]) -> None:
    """Warm up, then time both sides in turn. The ratio is the median of the rounds' own ratios."""
    heading("Work", "Peer", "mhlab", "Peer's time", "Peer ÷ mhlab", "Target", "Met")
    for case in cases:
        if reason := case.missing():
            row(case.work, case.peer, "", "", "", f"{case.target:.2g}", f"skipped: {reason}")
            continue
        _, *rounds = [(case.ours(), case.theirs()) for _ in range(1 + ROUNDS)]
        ratio = median(theirs / ours for ours, theirs in rounds)
        times = (duration(median(side)) for side in zip(*rounds, strict=True))
        met = "yes" if ratio >= case.target else "**no**"
        row(case.work, case.peer, *times, f"{ratio:#.3g}", f"{case.target:.2g}", met)
