"""Real optimisers of SciPy and pycma, wrapped."""

import json
import threading
from contextlib import suppress
from functools import partial

import numpy as np
import pytest
from scipy.optimize import differential_evolution, dual_annealing

import mhlab
from mhlab.cli import main


def evolution(cost, bounds, seed):
    return differential_evolution(cost, bounds, seed=seed)


def annealing(cost, bounds, seed):
    return dual_annealing(cost, bounds, seed=seed)


def pycma(cost, bounds, seed):
    import cma

    lower, upper = np.transpose(bounds)
    options = {"bounds": [lower, upper], "CMA_stds": upper - lower, "seed": seed, "verbose": -9}
    cma.fmin2(cost, (lower + upper) / 2, 0.3, options | {"verb_log": 0})


def recorded(calls, bounds=((-5, 5), (-5, 5)), **more):
    return mhlab.Problem(lambda x: calls.append(x) or 1 + ((x - 1) ** 2).sum(), bounds, **more)


@pytest.mark.filterwarnings("ignore:Could not import matplotlib")
@pytest.mark.parametrize("call", [evolution, annealing, pycma])
def test_it_is_stopped_at_the_budget_and_repeats_with_a_seed(call):
    calls, threads = [], threading.active_count()
    first, again, other = (
        mhlab.run(mhlab.wrap(call), recorded(calls), 333, seed=seed) for seed in (0, 0, 1)
    )
    assert (len(calls), first.evaluations, first.algorithm) == (999, 333, call.__name__)
    assert first.design == pytest.approx([1, 1], abs=0.1)
    assert list(first.history) == list(again.history) != list(other.history)
    assert threading.active_count() == threads


def test_scipy_asks_for_the_same_points_as_it_does_alone():
    seeds, ours, alone = [], [], []

    def call(cost, bounds, seed):
        seeds.append(seed)
        evolution(cost, bounds, seed)

    mhlab.run(mhlab.wrap(call), recorded(ours), 201, seed=3)
    evolution(recorded(alone).objective, 2 * [(-5, 5)], seeds[0])
    assert np.array_equal(ours[1:], alone[:200])  # our first evaluation is the random first agent


def test_it_gets_the_penalised_cost_and_a_new_seed_when_it_returns_early():
    answers, seeds = [], []

    def call(cost, bounds, seed):
        seeds.append(seed)
        answers.append((bounds, cost([0.2, 3])))

    problem = recorded([], [mhlab.Choice([4.0, 7.0]), (0, 5)], constraints=lambda x: x[1] / 2 - 1)
    problem.positive = True
    mhlab.run(mhlab.wrap(call), problem, 5, seed=1)
    assert answers[0] == ([(0, 1), (0, 5)], (1 + 9 + 4) * (1 + 3 * 0.5) ** 3)
    assert len(set(seeds)) == 4


def test_an_optimiser_that_catches_everything_is_still_stopped():
    def call(cost, bounds, seed):
        for _ in range(100):
            with suppress(BaseException):
                cost([0, 0])

    assert mhlab.run(mhlab.wrap(call), recorded([]), 10).evaluations == 10


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda cost, bounds, seed: None, ValueError, "without calling cost"),
        (lambda cost, bounds, seed: cost(np.zeros((2, 9))), ValueError, "one point of 3 numbers"),
        (lambda cost, bounds, seed: 1 / 0, ZeroDivisionError, "division"),
        (differential_evolution, TypeError, "cost, bounds, seed"),
        ("de", TypeError, "wrap takes a function"),
    ],
)
def test_a_slip_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        mhlab.run(mhlab.wrap(call), "spring", 50)


def test_it_joins_a_study_in_other_processes_and_its_report(tmp_path):
    scipy_de = mhlab.wrap(lambda f, bounds, seed: evolution(f, bounds, seed), "scipy-de")
    here, away = (
        mhlab.compare(
            [scipy_de, "de"], "spring", runs=2, evaluations=200, jobs=jobs, progress=False
        )
        for jobs in (1, 2)
    )
    assert list(here.objectives("scipy-de", "spring")) == list(
        away.objectives("scipy-de", "spring")
    )
    mhlab.report(here, tmp_path / "report.html")
    assert "scipy-de" in (tmp_path / "report.html").read_text("utf-8")


def test_the_command_line_finds_it_in_a_file(tmp_path, capsys):
    file = tmp_path / "mine.py"
    file.write_text("import mhlab\ntheirs = mhlab.wrap(lambda f, b, seed: f([1, 1, 9]), 'fixed')")
    words = "--problems spring --runs 1 --evaluations 5 --jobs 1 --quiet"
    assert main(["compare", f"{file}:theirs", *words.split()]) == 0
    assert "fixed" in capsys.readouterr().out


def sized(size):
    return lambda f, bounds, seed: differential_evolution(f, bounds, seed=seed, popsize=size)


def with_default(size):
    return lambda f, bounds, seed, n=size: differential_evolution(f, bounds, seed=seed, popsize=n)


@pytest.mark.parametrize("make", [sized, with_default, lambda n: partial(with_default(9), n=n)])
def test_a_saved_study_notices_another_call_or_setting(tmp_path, make):
    def study(call):
        wrapped, file = mhlab.wrap(call, "theirs"), tmp_path / "study.jsonl"
        return mhlab.compare(wrapped, "spring", runs=1, evaluations=50, file=file, progress=False)

    study(make(5))
    study(make(5))
    for other in (annealing, make(6)):
        with pytest.raises(ValueError, match="other settings"):
            study(other)


def test_a_saved_study_without_the_calls_settings_still_opens(tmp_path):
    wrapped, file = mhlab.wrap(sized(5), "theirs"), tmp_path / "study.jsonl"
    study = partial(mhlab.compare, wrapped, "spring", 1, 50, file=file, progress=False)
    first = study().summary().records()
    header, run = file.read_text().splitlines()
    header = json.loads(header)
    del header["settings"]["algorithms"]["theirs"]["call"]
    file.write_text(f"{json.dumps(header)}\n{run}\n")
    assert study().summary().records() == first
