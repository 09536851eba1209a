"""Swap search, against exhaustive search, hand calculations and the common contract."""

import itertools
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import mhlab
from mhlab import Choice, Integer, Problem
from mhlab.algorithms import swap_memory
from mhlab.algorithms.swap_model import Merit, Model, combine

pytestmark = pytest.mark.filterwarnings("error")

AREAS = [1.0, 1.5, 2.2, 3.0, 4.5, 6.0, 9.0]
LENGTHS, DEMANDS = np.array([3.0, 1.0, 2.0, 5.0]), np.array([2.0, 7.0, 1.0, 3.0])


def determinate(calls=None, offset=0, sign=1, **more):
    """Four bars under one limit on deflection, to which each adds its own share."""

    def weight(x):
        if calls is not None:
            calls.extend(map(tuple, x))
        return sign * (x @ LENGTHS + offset)

    def deflection(x):
        return (DEMANDS / x).sum(axis=1) / 4 - 1

    return Problem(weight, 4 * [Choice(AREAS)], deflection, vectorized=True, **more)


LIGHTEST = min(x @ LENGTHS for x in itertools.product(AREAS, repeat=4) if sum(DEMANDS / x) <= 4)


@pytest.mark.parametrize("offset", [0, -LIGHTEST, -1000])
@pytest.mark.parametrize("sign", [1, -1])
def test_it_agrees_with_exhaustive_search_whatever_the_objective_s_sign(offset, sign):
    problem = determinate(offset=offset, sign=sign, maximize=sign < 0)
    result = mhlab.run("swap", problem, 300, seed=1)
    assert result.feasible
    assert result.objective == pytest.approx(sign * (LIGHTEST + offset))


@pytest.mark.parametrize(("budget", "population"), [(101, 1), (7**4 + 77, 30)])
def test_the_budget_is_spent_exactly_and_on_new_designs_while_any_remain(budget, population):
    calls = []
    result = mhlab.run("swap", determinate(calls), budget, seed=2, population=population)
    assert result.evaluations == len(calls) == budget
    assert len(set(calls[: 7**4])) == min(budget, 7**4)


def test_designs_whose_results_are_forgotten_are_still_not_repeated(monkeypatch):
    monkeypatch.setattr(swap_memory, "BYTES", 10_000)
    calls = []
    assert mhlab.run("swap", determinate(calls), 600, seed=1).feasible
    assert len(set(calls)) == 600


def test_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(swap_memory, "BYTES", 1e6)
    rows = np.random.default_rng(0).random((6, 2000))
    wide = Problem(
        lambda x: x.sum(axis=1), 6 * [Integer(1, 20)], lambda x: 1 / x @ rows - 1, vectorized=True
    )
    tracemalloc.start()
    mhlab.run("swap", wide, 1500, seed=1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 12e6  # all the constraints would take 24 MB


def test_predictions_are_exact_where_effects_do_add_up():
    shots = list(mhlab.steps("swap", determinate(), 200, seed=1))
    rows = [row for shot in shots for row in shot.table if row["Δf predicted"] is not None]
    assert len(rows) > 20
    for row in rows:
        assert row["Swaps"].count("→") >= 2
        assert row["Δf predicted"] == pytest.approx(row["Δf true"])
        assert row["max g predicted"] == pytest.approx(row["max g true"])


def test_the_table_s_kept_row_is_the_move_that_was_made():
    truss = mhlab.load("truss-10-discrete")
    before, after = itertools.islice(mhlab.steps("swap", truss, seed=1), 2)
    old, new = (truss.evaluate(truss.decode(shot.positions)[0]) for shot in (before, after))
    (kept,) = [row for row in after.table if row["Kept"]]
    assert kept["Δf true"] == pytest.approx(new.objective - old.objective)
    assert kept["max g true"] == pytest.approx(new.constraints.max())
    assert kept["Swaps"].count("→") == (old.design != new.design).sum()


def test_the_beam_pairs_a_swap_that_breaks_a_limit_with_one_that_mends_it():
    df, dg = np.array([-10.0, 2.0, 1.0, -1.0]), np.array([[0.3], [-0.3], [-0.1], [0.0]])
    model = Model(100.0, np.zeros(1), np.array([0, 1, 1, 0]), df, dg)
    sets = [sorted(swaps) for swaps in combine(model, Merit(1.0), np.random.default_rng(0))]
    assert sets == [[0, 1], [2, 3], [1, 3], [0, 2]]  # merits 92, 100, 101 and 109.3


def test_moves_add_up_and_account_for_every_analysis():
    shots = list(mhlab.steps("swap", "truss-10-discrete", 733, seed=2))
    moves = [move for shot in shots for move in shot.moves]
    assert sum(len(move.agents) for move in moves) == 732
    assert all(np.array_equal(m.start + sum(m.terms.values()), m.evaluated) for m in moves)
    result = mhlab.run("swap", "truss-10-discrete", 733, seed=2)
    assert [shot.best.objective for shot in shots] == list(result.history)


def test_a_seed_repeats_with_an_older_processors_arithmetic_and_sorting():
    script = (
        "import mhlab\n"
        "for seed in 1, 2, 3:\n"
        "    result = mhlab.run('swap', 'truss-72-discrete-case1', 2500, seed=seed)\n"
        "    print(result.history_evaluations.tolist(), result.design.tolist())"
    )
    older = {"OPENBLAS_CORETYPE": "Nehalem", "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX2"}
    here, there = (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | changes)
        for changes in ({}, older)
    )
    assert here == there


def test_it_starts_from_a_given_design():
    first = next(mhlab.steps("swap", determinate(), start=[[1, 1.5, 1, 9]]))
    assert list(first.best.design) == [1, 1.5, 1, 9]


def test_failed_designs_and_a_single_design():
    holed = Problem(lambda x: np.nan if x[0] > 2 else (x[0] + 3) ** 2, [Integer(-9, 9)])
    assert list(mhlab.run("swap", holed, 19, seed=1).design) == [-3]
    assert mhlab.run("swap", Problem(sum, [Choice([2.0])]), 9, population=3).evaluations == 9


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        ("dome-120-stress", "swap needs catalogues or whole numbers; A1 of .* is continuous"),
        (Problem(sum, [Integer(0, 10**9)]), "at most 5,000 values"),
        (Problem(sum, 501 * [Integer(0, 9)]), "at most 500 variables .* has 501 and 5,010"),
        (Problem(sum, 21 * [Integer(1, 5000)]), "100,000 values in all; .* has 21 and 105,000"),
        (Problem(lambda x, rng: rng.random(), [Integer(0, 9)], noisy=True), "is noisy"),
    ],
)
def test_it_refuses_what_it_cannot_handle(problem, cause):
    with pytest.raises(ValueError, match=cause):
        mhlab.steps("swap", problem)


def test_it_reaches_the_published_10_bar_truss():
    result = mhlab.run("swap", "truss-10-discrete", 3000, seed=1)
    assert result.objective == pytest.approx(5490.738, abs=1e-3)
