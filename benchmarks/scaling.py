"""Time and memory when one size of a job grows tenfold."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

from timing import duration, heading, row

import mhlab
from mhlab.problems.structures import Structure, build_structure
from structures import SI, STEEL, grid


def tall_frame(storeys: int) -> Structure:
    """A three-bay frame with seven members to a storey."""
    floors = range(4, 4 * storeys + 1, 4)
    columns = [(first + i - 3, first + i + 1, "columns") for first in floors for i in range(4)]
    beams = [(first + i + 1, first + i + 2, "beams") for first in floors for i in range(3)]
    return build_structure(
        kind="frame",
        units=SI,
        material=STEEL,
        nodes=[(6 * line, 3.5 * level) for level in range(storeys + 1) for line in range(4)],
        members=columns + beams,
        supports=dict.fromkeys(range(1, 5), "xyr"),
        load_cases=[{"nodal": [{"nodes": [first + 1 for first in floors], "force": (25e3, 0)}]}],
        sizes=[{"table": "w-shapes.csv"}],
        limits={"lrfd": {}, "drift": {"height_over": 300, "nodes": [4, *(f + 4 for f in floors)]}},
    )


def run(population: int = 30, evaluations: int = 30_000, dimension: int = 30) -> None:
    problem = mhlab.load("sphere", dimension=dimension)
    mhlab.run("spo", problem, evaluations, population=population, seed=1)


def explore(population: int = 20, evaluations: int = 2000, dimension: int = 2) -> None:
    mhlab.explore(
        "spo", "ackley", evaluations, population=population, options={"dimension": dimension}
    )


def size(build: Callable[[int], mhlab.Problem], cells: int) -> None:
    mhlab.run("spo", build(cells), 100, seed=1)


JOBS: dict[str, tuple[Callable[[], None], Callable[[], None]]] = {
    "run, 30 → 300 agents, same iterations": (run, partial(run, 300, 300_000)),
    "run, 30,000 → 300,000 evaluations": (run, partial(run, evaluations=300_000)),
    "run, 30 → 300 variables": (run, partial(run, dimension=300)),
    "explorer, 20 → 200 agents, same iterations": (explore, partial(explore, 200, 20_000)),
    "explorer, 2000 → 20,000 evaluations": (explore, partial(explore, evaluations=20_000)),
    "explorer, 30 → 300 variables": (
        partial(explore, dimension=30),
        partial(explore, dimension=300),
    ),
    "load and size a frame, 168 → 1680 members": (
        partial(size, tall_frame, 24),
        partial(size, tall_frame, 240),
    ),
    "load and size a grid, 1152 → 11,552 bars": (partial(size, grid, 12), partial(size, grid, 38)),
}


def cost(job: Callable[[], None]) -> tuple[float, float]:
    """CPU seconds, and peak megabytes from a separate pass, since tracing is slow."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    start = time.process_time()
    job()
    return time.process_time() - start, peak


def main() -> None:
    heading("Ten times the job", "Time", "Growth", "Peak memory", "Growth")
    for name, (usual, large) in JOBS.items():
        usual()  # imports and caches
        (t1, m1), (t10, m10) = cost(usual), cost(large)
        times, memory = f"{duration(t1)} → {duration(t10)}", f"{m1:.3g} → {m10:.3g} MB"
        row(name, times, f"{t10 / t1:.1f}×", memory, f"{m10 / m1:.1f}×")
