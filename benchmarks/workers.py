"""`compare` on two cores beside itself on one, by the wall clock."""

import time
from functools import partial

from timing import Case

import mhlab


def study(jobs: int) -> float:
    start = time.perf_counter()
    problems = ["spring", "truss-52-planar"]
    mhlab.compare(
        ["spo", "vps"], problems, runs=10, evaluations=10_000, seed=0, jobs=jobs, progress=False
    )
    return time.perf_counter() - start


CASES = [
    Case("compare, 40 runs, two cores", "itself on one", 1.7, partial(study, 2), partial(study, 1))
]
