import subprocess
import sys
import threading
from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.algorithms.yardsticks.questions import questions


def test_it_sizes_the_dome_in_about_a_hundred_analyses():
    runs = [mhlab.run("slsqp", "dome-120-stress", 150, seed=seed) for seed in range(5)]
    assert all(run.feasible for run in runs)
    # Kaveh and Ilchi Ghazaan (2017) reach 33249.98 lb with VPS.
    assert np.median([run.objective for run in runs]) == pytest.approx(33249.98, rel=1e-4)


@pytest.mark.parametrize(
    ("problem", "optimum"),
    [("spring", 0.01266523), ("pressure-vessel", 5885.3328), ("i-beam", 0.01307412)],
)
def test_it_finds_the_known_optima(problem, optimum):
    result = mhlab.run("slsqp", problem, 1000, seed=1)
    assert result.feasible
    assert result.objective == pytest.approx(optimum, rel=1e-6)


def test_it_goes_on_when_the_objective_has_shrunk_by_many_digits():
    valley = mhlab.load("rosenbrock", dimension=2)
    assert mhlab.run("slsqp", valley, 1000, seed=1, start=[[-25, 25]]).objective < 1e-6


def test_it_reaches_feasible_designs_where_frequencies_meet():
    assert all(mhlab.run("slsqp", "truss-10-frequency", 1500, seed=s).feasible for s in range(3))


def test_an_iteration_is_one_set_of_probes_and_one_kept_step():
    shots = list(mhlab.steps("slsqp", mhlab.load("rastrigin", dimension=4), 600, seed=1))
    assert shots[-1].state["restarts"] > 1
    for _, shot in pairwise(shots[:-1]):
        probes = [move for move in shot.moves if move.operator == "probe"]
        assert [list(move.accepted) for move in probes] in ([], [4 * [False]])
        assert sum(move.accepted.sum() for move in shot.moves if move.operator == "step") <= 1


def test_agents_descend_in_turn_from_the_best():
    first, *later = mhlab.steps(
        "slsqp", mhlab.load("sphere", dimension=2), 300, population=3, seed=1
    )
    movers = dict.fromkeys(move.agents[0] for shot in later for move in shot.moves)
    assert list(movers) == list(first.costs.argsort())


def test_no_thread_is_left_when_a_run_ends_is_dropped_or_fails():
    threads, calls = threading.active_count(), []
    mhlab.run("slsqp", "spring", 50, seed=1)
    assert threading.active_count() == threads

    shots = mhlab.steps("slsqp", "spring", 500, seed=1)
    next(shots), next(shots)
    assert threading.active_count() == threads + 1
    del shots
    assert threading.active_count() == threads

    def interrupted(x):
        calls.append(threading.current_thread())
        if len(calls) == 6:
            raise KeyboardInterrupt
        return x @ x

    with pytest.raises(KeyboardInterrupt):
        mhlab.run("slsqp", mhlab.Problem(interrupted, 2 * [(-5, 5)]), seed=1)
    assert threading.active_count() == threads
    assert set(calls) == {threading.current_thread()}


def test_python_exits_with_a_run_left_open():
    code = "import mhlab; s = mhlab.steps('slsqp', 'spring', seed=1); next(s); next(s)"
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=120)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_solvers_error_reaches_the_caller():
    asked = questions(lambda ask: 1 / ask("divisor"))
    assert next(asked) == ("divisor",)
    with pytest.raises(ZeroDivisionError):
        asked.send(0)
