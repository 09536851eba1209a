import numpy as np
import pytest

import mhlab


def tilted(**more):
    return mhlab.Problem(lambda x: 10 + x[0], [(0, 1)], lambda x: 0.5 - x[0], **more)


def first_costs(problem, penalty):
    start = [[0.0], [0.4], [0.5], [1.0]]
    return next(mhlab.steps("random", problem, population=4, start=start, penalty=penalty)).costs


def test_the_default_is_the_constant_product_form():
    assert first_costs(tilted(), None) == pytest.approx([10 * 2.5**3, 10.4 * 1.3**3, 10.5, 11])


def test_feasibility_first_ranks_feasible_designs_then_the_rest_by_violation():
    assert list(np.argsort(first_costs(tilted(), "feasibility-first"))) == [2, 3, 1, 0]


def test_a_rising_exponent_rescores_stored_points():
    def stay(search):
        agents = search.first_population()
        while True:
            yield agents
            search.evaluate(agents, mhlab.Move("stay", "x", agents.positions, {}))

    shots = list(mhlab.steps(stay, tilted(), 10, population=1, start=[[0.0]], penalty="rising"))
    exponents = [1.5 + 1.5 * spent / 10 for spent in range(10)]
    assert [shot.costs[0] for shot in shots] == pytest.approx([10 * 1.5**e for e in exponents])


@pytest.mark.parametrize("penalty", ["constant", "rising", "feasibility-first"])
def test_maximising_under_a_constraint(penalty):
    problem = mhlab.Problem(sum, [(0, 5), (0, 5)], lambda x: x @ x - 2, maximize=True)
    result = mhlab.run("spo", problem, 4000, seed=1, penalty=penalty)
    assert result.feasible
    assert result.objective == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("limit", [0.1, 0.5, 3])
def test_an_objective_that_vanishes_outside_the_feasible_region_does_not_trap_the_search(limit):
    problem = mhlab.Problem(lambda x: x @ x, [(-5, 5), (-5, 5)], lambda x: limit - x[0])
    assert mhlab.run("spo", problem, 4000, seed=1).objective == pytest.approx(limit**2, rel=0.01)


def test_a_penalty_must_be_positive():
    with pytest.raises(ValueError, match="factor must be a positive"):
        mhlab.Penalty(factor=0)
