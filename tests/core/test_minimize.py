import numpy as np
import pytest
from scipy import optimize

import mhlab

BOX = [(-5, 5), (-5, 5)]


def distance(x, a=1.0):
    return (x[0] - a) ** 2 + (x[1] - 2) ** 2


def test_returns_an_optimize_result():
    found = mhlab.minimize(distance, optimize.Bounds([-5, -5], [5, 5]), "vps", args=(3,), seed=1)
    assert isinstance(found, optimize.OptimizeResult)
    assert (found.success, found.nfev) == (True, 10_000)
    assert found.x == pytest.approx([3, 2], abs=1e-3)


@pytest.mark.parametrize(
    "constraint",
    [
        {"type": "ineq", "fun": lambda x, top: top - x.sum(), "args": (1,)},
        [optimize.LinearConstraint([[1, 1]], -np.inf, 1)],
        optimize.NonlinearConstraint(lambda x: x @ x, 0.25, 1),
    ],
)
def test_constraints_mean_what_they_mean_to_scipy(constraint):
    theirs = optimize.minimize(distance, [0.5, 0.5], bounds=BOX, constraints=constraint)
    ours = mhlab.minimize(distance, BOX, constraints=constraint, options={"maxfev": 4000}, rng=1)
    assert ours.fun == pytest.approx(theirs.fun, abs=0.02)
    assert ours.maxcv <= 1e-9


def test_a_callback_can_stop_the_run_and_x0_starts_it():
    found = mhlab.minimize(distance, BOX, x0=[1, 2], callback=lambda so_far: so_far.nit == 3)
    assert (found.nit, found.fun, found.success) == (3, 0, False)


def test_no_feasible_design_is_no_success():
    never = {"type": "ineq", "fun": lambda x: x[0] - 9}
    found = mhlab.minimize(distance, BOX, constraints=never, evaluations=500, seed=1)
    assert (found.success, found.maxcv) == (False, 4)
