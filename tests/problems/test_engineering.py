import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, differential_evolution

from mhlab.problems.engineering import DESIGNS


@pytest.mark.parametrize(
    ("name", "design", "objective", "constraints"),
    [
        ("spring", (0.051690, 0.356740, 11.28770), 0.01266528, (0, 0, -4.0538, -0.7277)),
        ("pressure-vessel", (0.778169, 0.384650, 40.319619, 200), 5885.338, (0, 0, 0)),
        ("i-beam", (80, 50, 0.9, 2.321792), 0.01307412, (0, -0.2617)),
    ],
)
def test_the_best_designs_in_the_literature(name, design, objective, constraints):
    check = DESIGNS[name]().evaluate(design)
    assert check.feasible
    assert check.objective == pytest.approx(objective, rel=1e-6)
    assert check.constraints == pytest.approx(constraints, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "options"),
    [*((name, {}) for name in DESIGNS), ("pressure-vessel", {"as_published": True})],
)
def test_scipy_finds_the_stated_optimum(name, options):
    problem = DESIGNS[name](**options)
    check = problem.evaluate(problem.optimum_designs[0])
    assert check.feasible and not check.off_catalogue
    assert check.objective == pytest.approx(problem.optimum, rel=1e-9)
    assert len(problem.constraint_names) == len(check.constraints)
    found = differential_evolution(
        lambda x: problem.objective(x.T),
        np.transpose([problem.lower, problem.upper]),
        constraints=NonlinearConstraint(
            lambda x: problem.constraints[0](np.atleast_2d(x.T)).T, -np.inf, 0
        ),
        vectorized=True, updating="deferred", polish=False, tol=1e-7, rng=0,
    )  # fmt: skip
    assert found.fun == pytest.approx(problem.optimum, rel=1e-5)


def test_the_published_vessel_costs_more_than_printed():
    design = (1.2588, 0.625, 65.2252, 10)
    for as_published, cost in [(True, 5603.51), (False, 7339.63)]:
        check = DESIGNS["pressure-vessel"](as_published).evaluate(design)
        assert check.objective == pytest.approx(cost, rel=1e-5)


def test_a_coil_as_narrow_as_its_wire_is_merely_infeasible():
    check = DESIGNS["spring"]().evaluate([0.5, 0.5, 5])
    assert not check.feasible and np.isfinite(check.constraints).all()
