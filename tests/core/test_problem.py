import numpy as np
import pytest

import mhlab
from mhlab import Choice, Integer, Problem

BOX = [(-5, 5), (-5, 5)]


def sphere(x):
    return (x**2).sum(axis=-1)


@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        ([(0, 1), (0, np.inf)], r"x\[1\].*finite"),
        ([(5, -5)], r"x\[0\].*lower bound is above"),
        ([(0, np.nan)], "finite"),
        ([(None, 1)], "finite numbers"),
        ([], "empty"),
        ((-5, 5), r"write \[\(-5, 5\)\]"),
        ([(1, 2, 3)], r"bounds\[0\]"),
        ([mhlab.Real(3, 1, "depth")], "depth"),
    ],
)
def test_bad_bounds_name_the_variable_or_show_the_right_form(bounds, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Problem(sphere, bounds)


@pytest.mark.parametrize(
    "make",
    [lambda: Integer(0.5, 3), lambda: Choice([]), lambda: Choice("AB"), lambda: Choice([1, "A"])],
)
def test_bad_variables_are_refused(make):
    with pytest.raises((ValueError, TypeError), match="Integer|Choice"):
        make()


def test_evaluate_by_hand():
    problem = Problem(sphere, BOX, [lambda x: [x[0] - 1, -x[1]], lambda x: x[1] - 3.5])
    check = problem.evaluate([3, 4])
    assert (check.objective, list(check.constraints)) == (25, [2, -4, 0.5])
    assert (check.violation, check.feasible, check.governing) == (2.5, False, "g1")
    assert problem.evaluate([1, 0]).feasible


@pytest.mark.parametrize("vectorized", [False, True])
def test_designs_are_in_the_users_terms(vectorized):
    weights = np.vectorize({"W8X10": 10, "W6X9": 9, "W14X90": 90}.get)

    def weight(x):
        return x[..., 0] * x[..., 1] + weights(x[..., 2])

    variables = [Integer(1, 9), Choice([33.5, 1.62, 1.8]), Choice(["W8X10", "W6X9", "W14X90"])]
    problem = Problem(weight, variables, vectorized=vectorized)
    assert list(mhlab.run("spo", problem, 1000, seed=1).design) == [1, 1.62, "W6X9"]
    off = problem.evaluate([2, 1.7, "W8X10"])
    assert (off.objective, off.off_catalogue) == (pytest.approx(13.4), ("x2",))
    with pytest.raises(ValueError, match="W14X90"):
        problem.evaluate([2, 1.8, "W14X91"])
    with pytest.raises(ValueError, match="3 values, not 2"):
        problem.evaluate([2, 1.8])


def test_a_vectorized_function_of_the_wrong_shape_is_told_so():
    with pytest.raises(ValueError, match="each row is a design"):
        mhlab.run("spo", Problem(lambda x: (x**2).sum(), BOX, vectorized=True))


def test_a_constraint_written_as_true_or_false_is_refused():
    with pytest.raises(TypeError, match="<= 0 where"):
        mhlab.run("spo", Problem(sphere, BOX, lambda x: x[0] > 1))


def test_with_nothing_feasible_the_least_violating_design_is_returned():
    result = mhlab.run("spo", Problem(sphere, BOX, lambda x: [-1, 7 - x[0]]), 1000, seed=1)
    assert (result.feasible, result.design[0], result.violation) == (False, 5, 2)
    assert result.governing == "g2"


def test_the_result_is_the_best_feasible_design_evaluated():
    seen = []
    problem = Problem(lambda x: seen.append(x) or 1 + sphere(x), BOX, lambda x: 1 - x[0])
    result = mhlab.run("spo", problem, 500, seed=1)
    costs = [1 + sphere(x) if x[0] >= 1 else np.inf for x in seen]
    assert (result.objective, result.evaluations_to_best) == (min(costs), np.argmin(costs) + 1)


def test_starting_designs_join_the_first_population():
    first = next(mhlab.steps("spo", Problem(sphere, BOX), seed=1, start=[[0, 0], [1, 2]]))
    assert first.positions[:2].tolist() == [[0, 0], [1, 2]]


def test_diversity_by_hand():
    problem = Problem(sphere, [(0, 10), (0, 4), (1, 1)])
    first = next(mhlab.steps("random", problem, population=2, start=[[0, 1, 1], [10, 3, 1]]))
    assert first.diversity == pytest.approx((5 / 10 + 1 / 4) / 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mhlab.run("spoo", "sphere"), "Did you mean 'spo'"),
        (lambda: mhlab.load("rastrigan"), "Did you mean 'rastrigin'"),
        (lambda: mhlab.load("sphere", dimensions=2), "Did you mean 'dimension'"),
        (lambda: mhlab.run("spo", "sphere", neighbors="printed"), "Did you mean 'neighbours'"),
        (lambda: mhlab.run("spo", "sphere", neighbours="print"), "Did you mean 'printed'"),
        (lambda: mhlab.run("spo", "sphere", popluation=9), "Did you mean 'population'"),
        (lambda: mhlab.run("spo", "spring", penalty="risng"), "Did you mean 'rising'"),
        (lambda: mhlab.run("spo", "sphere", evaluations=99.5), "whole number"),
        (lambda: mhlab.run("spo", "sphere", seed=-1), "seed must be at least 0"),
        (lambda: mhlab.run("spo", sphere), r"Problem\(function, bounds\)"),
    ],
)
def test_a_wrong_name_or_value_gets_the_nearest_right_one(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
