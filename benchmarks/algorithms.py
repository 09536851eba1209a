"""The algorithms beside their peers: a 30-variable sphere, 30 agents, 30,000 evaluations.

The peers are not dependencies. Install pyswarms beside mhlab. mealpy pins an old NumPy, so install
it into an environment of its own and set MEALPY_PYTHON to that environment's interpreter.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import chdir
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.optimize import differential_evolution
from timing import Case

import mhlab

DIMENSION, AGENTS, EVALUATIONS, LIMIT = 30, 30, 30_000, 100.0
BOUNDS = DIMENSION * [(-LIMIT, LIMIT)]

MEALPY = f"""
import time
from mealpy import FloatVar, ICA, SOS
calls = 0
def sphere(x):
    global calls
    calls += 1
    return (x * x).sum()
bounds = FloatVar(lb={DIMENSION} * [-{LIMIT}], ub={DIMENSION} * [{LIMIT}])
problem = dict(obj_func=sphere, bounds=bounds, minmax="min", log_to=None)
model = %s(epoch={EVALUATIONS}, pop_size={AGENTS})
start = time.process_time()
model.solve(problem, termination=dict(max_fe={EVALUATIONS}), seed=1)
print((time.process_time() - start) / calls)
"""


def timed(solve: Callable[..., object]) -> float:
    """CPU seconds per evaluation of `solve(sphere)`, by the count that the sphere itself keeps."""
    calls = 0

    def sphere(x: np.ndarray) -> np.ndarray:
        nonlocal calls
        calls += len(x)
        return (x * x).sum(axis=1)

    start = time.process_time()
    solve(sphere)
    return (time.process_time() - start) / calls


def ours(name: str) -> float:
    def solve(sphere: Callable) -> None:
        problem = mhlab.Problem(sphere, BOUNDS, vectorized=True)
        mhlab.run(name, problem, EVALUATIONS, population=AGENTS, seed=1)

    return timed(solve)


def bare_loop() -> float:
    """The least that a population method can do: draw a step, clip, evaluate, keep if better."""

    def solve(sphere: Callable) -> None:
        rng = np.random.default_rng(1)
        x = rng.uniform(-LIMIT, LIMIT, (AGENTS, DIMENSION))
        costs = sphere(x)
        for _ in range(EVALUATIONS // AGENTS - 1):
            tried = np.clip(
                x + rng.random(x.shape) * (x[rng.permutation(AGENTS)] - x), -LIMIT, LIMIT
            )
            new = sphere(tried)
            better = new < costs
            x[better], costs[better] = tried[better], new[better]

    return timed(solve)


def scipy_de() -> float:
    first = np.random.default_rng(1).uniform(-LIMIT, LIMIT, (AGENTS, DIMENSION))
    return timed(
        lambda sphere: differential_evolution(
            lambda x: sphere(x.T), BOUNDS, strategy="rand1bin", mutation=0.6, recombination=0.9,
            init=first, maxiter=EVALUATIONS // AGENTS - 1, tol=0, polish=False, vectorized=True,
            updating="deferred", rng=1,
        )
    )  # fmt: skip


def pyswarms_pso() -> float:
    # pyswarms opens report.log in the current folder, on import and for every swarm.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        from pyswarms.single import GlobalBestPSO

        options, box = {"w": 0.73, "c1": 1.5, "c2": 1.5}, tuple(np.transpose(BOUNDS))
        swarm = GlobalBestPSO(AGENTS, DIMENSION, options, bounds=box)
        return timed(lambda sphere: swarm.optimize(sphere, EVALUATIONS // AGENTS, verbose=False))


def mealpy(model: str) -> float:
    """mealpy times itself in its own interpreter, so that its start-up does not count."""
    command = [os.environ["MEALPY_PYTHON"], "-c", MEALPY % model]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def no_pyswarms() -> str | None:
    return None if find_spec("pyswarms") else "pyswarms is not installed"


def no_mealpy() -> str | None:
    python = os.environ.get("MEALPY_PYTHON", "")
    if not os.path.isfile(python):
        return "MEALPY_PYTHON does not name an interpreter that has mealpy"
    failed = subprocess.run([python, "-c", "import mealpy"], capture_output=True).returncode
    return f"{python} cannot import mealpy" if failed else None


def case(name: str, peer: str, target: float, *theirs: Callable) -> Case:
    return Case(f"{name}, 30-D sphere", peer, target, partial(ours, name), *theirs)


CASES = [
    case("pso", "pyswarms", 1, pyswarms_pso, no_pyswarms),
    case("de", "SciPy, vectorized", 3, scipy_de),
    case("sos", "mealpy", 10, partial(mealpy, "SOS.OriginalSOS"), no_mealpy),
    case("ica", "mealpy", 5, partial(mealpy, "ICA.OriginalICA"), no_mealpy),
    *(case(name, "bare NumPy loop", 1 / 5, bare_loop) for name in ("spo", "vps", "eica")),
    case("lpoa", "bare NumPy loop", 1 / 15, bare_loop),
]
