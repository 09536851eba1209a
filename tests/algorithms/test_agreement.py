"""The papers' algorithms against an independent implementation, over 10 seeds."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

import mhlab

FIGURES = tomllib.loads(Path(__file__).with_name("independent_medians.toml").read_text())
TRUSS = [("truss-10-discrete", name) for name in ("eica", "sos-abf12")]
QUICK = [(p, name) for p in ("sphere", "rastrigin", "spring") for name in list(FIGURES[p])[1:]]


@pytest.mark.parametrize(("problem", "name"), QUICK + TRUSS)
def test_the_median_agrees(problem, name):
    function = problem in ("sphere", "rastrigin")
    loaded = mhlab.load(problem, dimension=10, shift=True) if function else mhlab.load(problem)
    options = {"settings": "functions"} if function and name == "lpoa" else {}
    budget = FIGURES[problem]["evaluations"]
    runs = [mhlab.run(name, loaded, budget, seed=seed, **options) for seed in range(10)]
    assert all(run.feasible for run in runs)
    best, quantile = FIGURES[problem][name]
    margin = 1.5 if function else 1.005  # a bootstrap cannot see tails that its sample missed
    assert best / margin <= np.median([run.objective for run in runs]) <= quantile * margin
