"""What a newcomer's small programs do: pickle, copy, use partials, and slip."""

import copy
import pickle
import subprocess
import sys
from functools import partial
from typing import Annotated

import numpy as np
import pytest

import mhlab
from mhlab.core.paths import bundled
from mhlab.studies import read_study

BOWL = mhlab.load("sphere", dimension=2)


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def jumper(search, reach: "Annotated[float, mhlab.Parameter('Reach', '', 0, 9)]" = 1):
    agents = search.first_population()
    while True:
        yield agents
        jump = reach * search.rng.normal(size=agents.positions.shape)
        move = mhlab.Move("jump", "x' = x + z", agents.positions, {"z": jump})
        agents.keep_better(search.evaluate(agents, move))


@pytest.mark.parametrize("duplicate", [pickled, copy.deepcopy])
def test_a_snapshot_can_be_pickled_and_copied(duplicate):
    *_, shot = mhlab.steps("vps", BOWL, 60, seed=1)
    twin = duplicate(shot)
    np.testing.assert_equal(twin.state, shot.state)
    np.testing.assert_equal(twin.moves[0].terms, shot.moves[0].terms)
    with pytest.raises(TypeError, match="read-only"):
        twin.state["D"] = 0


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("formula", {"constraints": "x + pi >= 2y"}),
        ("schwefel", {"shift": True}),
        *((name, {}) for name in ("quartic", "cec2019-f1", "cec2015-f9", "picture")),
        *((name, {}) for name in ("pressure-vessel", "frame-15-story", "dome-52-frequency")),
    ],
)
def test_a_pickled_problem_gives_the_same_run(name, options):
    problem = mhlab.load(name, **options)
    ours, theirs = (mhlab.run("vps", p, 40, seed=1) for p in (problem, pickled(problem)))
    np.testing.assert_equal(vars(pickled(ours)), vars(theirs))


def test_a_partial_keeps_its_name_and_its_keywords():
    wide = partial(jumper, reach=2.5)
    result = mhlab.run(wide, BOWL, 100, seed=1)
    assert result.algorithm == "jumper"
    assert result.objective == mhlab.run(jumper, BOWL, 100, seed=1, reach=2.5).objective
    assert len(mhlab.compare(wide, BOWL, 2, 40, progress=False).objectives(wide, BOWL)) == 2


def test_annotations_count_even_as_strings():
    with pytest.raises(ValueError, match="from 0 to 9"):
        mhlab.run(jumper, BOWL, 100, reach=10)


def test_a_study_takes_paths_as_people_write_them(monkeypatch, tmp_path):
    for variable in "HOME", "USERPROFILE":
        monkeypatch.setenv(variable, str(tmp_path))
    truss = bundled("structures") / "template.toml"
    mhlab.compare("de", truss, 2, 40, progress=False, file="~/study.jsonl").to_csv("~/tables")
    assert len(read_study("~/study.jsonl").objectives("de", truss)) == 2
    assert (tmp_path / "tables/summary.csv").is_file()


def test_subpackages_need_no_import_of_their_own():
    code = "import mhlab; print(*mhlab.studies.SUITES)"
    assert "classic" in subprocess.check_output([sys.executable, "-c", code], text=True)


def test_small_conveniences():
    assert mhlab.Problem(sum, [(0, 1)], notes="One note.").notes == ("One note.",)
    assert repr(mhlab.Choice(np.array([1.5, 2]))) == "Choice([1.5, 2.0])"
    assert mhlab.minimize(sum, [(1, 2)], method="SLSQP", maxfev=20).fun == pytest.approx(1)


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda: mhlab.PROBLEMS["rastrign"], "'rastrigin'"),
        (lambda: mhlab.run("spo", "sphere", dimension=2), r"load\(name, dimension="),
        (lambda: mhlab.run("spo", BOWL, start=[1, 2]), r"start=\[design\]"),
        (lambda: mhlab.Choice({"oak", "ash"}), "not a set"),
        (lambda: mhlab.Problem(sum, {"ab": (0, 1)}), "must be a list"),
        (lambda: BOWL.evaluate({1: 5, 2: 5}), "a list of 2 values"),
    ],
)
def test_a_slip_gets_advice(slip, advice):
    with pytest.raises((KeyError, TypeError, ValueError), match=advice):
        slip()
