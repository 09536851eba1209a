import importlib.util
import json
from pathlib import Path

import numpy as np
import pytest

from mhlab.problems.functions import FUNCTIONS

CASES = json.loads(Path(__file__).with_name("cec2015_values.json").read_text())["cases"]


def write_instance(case, folder):
    """Lay an instance out as the organisers' files are."""
    k, d = case["function"], case["dimension"]
    np.savetxt(folder / f"shift_data_{k}.txt", np.pad(case["shift"], [(0, 0), (0, 100 - d)]))
    np.savetxt(folder / f"M_{k}_D{d}.txt", np.vstack(case["matrix"]))
    if "perm" in case:
        np.savetxt(folder / f"shuffle_data_{k}_D{d}.txt", [np.ravel(case["perm"]) + 1], "%d")
    if "bias" in case:
        np.savetxt(folder / f"bias_{k}.txt", [case["bias"]])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"f{case['function']}-{case['dimension']}")
def test_2015_equals_the_official_program(case, tmp_path):
    write_instance(case, tmp_path)
    problem = FUNCTIONS[f"cec2015-f{case['function']}"](case["dimension"], data=tmp_path)
    assert problem.objective(np.array(case["points"])) == pytest.approx(case["values"], rel=1e-9)
    assert "generated" not in problem.title and not problem.notes


@pytest.mark.parametrize("number", range(1, 16))
def test_2015_generated_instances_are_labelled_repeatable_and_have_their_minimum(number):
    make = FUNCTIONS[f"cec2015-f{number}"]
    problem, points = make(), np.random.default_rng(0).uniform(-100, 100, (200, 10))
    assert "generated instance" in problem.title and "generated instance" in problem.notes[0]
    assert problem.optimum == 100 * number
    assert problem.evaluate(problem.optimum_designs[0]).objective == pytest.approx(100 * number)
    assert problem.objective(points).min() > problem.optimum
    assert (problem.objective(points) == make().objective(points)).all()
    assert (problem.objective(points) != make(instance=1).objective(points)).all()


def test_2015_generated_matrices_have_the_organisers_condition_number():
    from mhlab.problems.functions import cec2015, cec2015_instance

    for number, d, condition in [(1, 10, 2), (6, 10, 1), (8, 10, 2), (9, 2, 1)]:
        instance = cec2015_instance.generate([0], cec2015.blocks(number, d), [0, 100, 200])
        assert np.linalg.cond(instance.matrices) == pytest.approx(condition)
        assert np.abs(instance.shifts).max() <= 80


def test_2015_mistakes_are_named(tmp_path):
    make = FUNCTIONS["cec2015-f6"]
    with pytest.raises(ValueError, match="has 10 variables, not 2"):
        make(dimension=2)
    with pytest.raises(ValueError, match="Cannot read .*shift_data_6.txt"):
        make(data=tmp_path)
    write_instance(next(case for case in CASES if case["function"] == 6), tmp_path)
    (tmp_path / "shuffle_data_6_D10.txt").write_text("1 " * 10)
    with pytest.raises(ValueError, match="permutations of 1 to 10"):
        make(data=tmp_path)
    (tmp_path / "M_6_D10.txt").write_text("1 2 three")
    with pytest.raises(ValueError, match="M_6_D10.txt does not hold 10 by 10 numbers"):
        make(data=tmp_path)


def test_2019_puzzles_by_hand():
    chebyshev, hilbert, atoms = (FUNCTIONS[f"cec2019-f{number}"]() for number in (1, 2, 3))
    for problem in (chebyshev, hilbert, atoms):
        assert problem.evaluate(problem.optimum_designs[0]).objective == pytest.approx(1, abs=1e-9)
    assert chebyshev.evaluate([0] * 9).objective == 1
    assert chebyshev.evaluate([0] * 8 + [3]).objective == pytest.approx(1 + 289 * 2**2 + 2 * 3**2)
    assert hilbert.evaluate([0] * 16).objective == 1 + 4
    assert atoms.evaluate([0] * 18).objective == pytest.approx(15e20)


@pytest.mark.parametrize("number", range(1, 11))
def test_2019_equals_minionpys_build_of_the_official_program(number):
    minionpy = pytest.importorskip("minionpy", reason="needs the extra 'cec2019'")
    problem = FUNCTIONS[f"cec2019-f{number}"]()
    points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (20, problem.dimension))
    official = minionpy.CEC2019Functions(number)(points.tolist())
    assert problem.objective(points) == pytest.approx(official, rel=1e-9)
    assert problem.evaluate(problem.optimum_designs[0]).objective == pytest.approx(1, abs=1e-9)


def test_2019_says_how_to_get_its_data(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert FUNCTIONS["cec2019-f3"]().dimension == 18
    with pytest.raises(ValueError, match="pip install minionpy"):
        FUNCTIONS["cec2019-f4"]()
