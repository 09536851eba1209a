import numpy as np
import pytest

import mhlab
from mhlab import Choice, Problem


def two_bars(areas=(1, 2, 2.5, 4, 7, 10)):
    """Each bar needs its own area, 2.2 and 4.1, whatever the other's."""
    return Problem(sum, 2 * [Choice(areas)], lambda x: np.array([2.2, 4.1]) / x - 1, positive=True)


def roundings(*arguments, **options):
    return [shot for shot in mhlab.steps("relax-round", *arguments, **options) if shot.table]


@pytest.mark.parametrize(("rounding", "rounded"), [("up", [2.5, 7]), ("nearest", [2, 4])])
def test_it_finds_the_relaxed_optimum_and_rounds_it(rounding, rounded):
    table = roundings(two_bars(), 100, seed=1, rounding=rounding)[0].table
    assert [row["Relaxed"] for row in table] == pytest.approx([2.2, 4.1], rel=1e-6)
    assert [row["Rounded"] for row in table] == rounded


@pytest.mark.parametrize("budget", [1, 2, 5, 9, 14, 100])
def test_relaxed_designs_are_paid_for_but_never_the_result(budget):
    calls, problem = [], two_bars()
    problem.objective = lambda x: calls.append(x) or sum(x)
    result = mhlab.run("relax-round", problem, budget, seed=1)
    assert len(calls) == result.evaluations == budget
    check = problem.evaluate(result.design)
    assert (check.objective, check.off_catalogue) == (result.objective, ())


def test_rounding_up_breaks_the_52_bar_truss_until_the_limits_are_drawn_in():
    truss = mhlab.load("truss-52-planar")
    shots = roundings(truss, 500, seed=1)
    assert not truss.evaluate([row["Rounded"] for row in shots[0].table]).feasible
    assert next(shot for shot in shots if shot.best.feasible).state["margin"] > 0


def test_it_refuses_names_real_numbers_disorder_and_too_many_variables():
    with pytest.raises(ValueError, match="needs catalogues of numbers; .* lists names"):
        mhlab.steps("relax-round", "frame-15-story")
    with pytest.raises(ValueError, match="needs a catalogue to round to"):
        mhlab.steps("relax-round", "spring")
    with pytest.raises(ValueError, match="in rising order"):
        mhlab.steps("relax-round", two_bars([1, 7, 3]))
    with pytest.raises(ValueError, match="at most 2,000 variables, not 2,001"):
        mhlab.steps("relax-round", Problem(sum, 2001 * [mhlab.Integer(0, 9)]))
