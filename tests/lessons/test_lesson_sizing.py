"""What lesson 8 says in words."""

import numpy as np
import pytest

import mhlab
from mhlab.course.exercises import sizing as exercises
from mhlab.course.figures.assembly import partial_sums
from mhlab.course.figures.sizing import ByHand, payoffs, two_bar_map, two_bars, under

TRUSS = mhlab.load("truss-10-discrete")


def test_the_two_bars_by_hand():
    corner = two_bars(12).analyse([12.5, 16])
    assert corner.forces[0] == pytest.approx([200, -160])
    assert corner.member_utilisation == pytest.approx([1, 1])
    drop = (200**2 * 5000 / 12.5 + 160**2 * 4000 / 16) / (120 * 20_000)
    assert -corner.displacements[0, 2, 1] == pytest.approx(drop) == pytest.approx(9.3, abs=0.05)
    assert mhlab.run("slsqp", two_bars(12), 200, seed=1).design == pytest.approx([12.5, 16], 1e-4)
    stiff = two_bars().analyse(mhlab.run("slsqp", two_bars(), 200, seed=1).design)
    assert round(stiff.weight) == 147
    assert stiff.member_utilisation.max() < 0.9


def test_a_click_on_the_map_chooses_that_design():
    view = two_bar_map()
    view.player._receive(None, {"type": "click", "panel": 0, "x": 22.84, "y": 99}, [])
    assert (view.form["tie"], view.form["strut"]) == (22.8, 35)


def test_the_matrix_on_show_gives_the_librarys_displacements():
    analysis = TRUSS.analyse([18.0] * 10)
    sums, free = partial_sums(TRUSS, analysis), ~analysis.supports.ravel()
    u = np.linalg.solve(sums[-1][np.ix_(free, free)], analysis.loads[0].ravel()[free])
    assert u == pytest.approx(analysis.displacements[0].ravel()[free])
    assert len(analysis.members) - free.sum() == 2
    assert [np.count_nonzero(k.round(6)) for k in (sums[0], sums[-1] - sums[-2])] == [4, 16]
    assert sums[-1][0, 0] == pytest.approx(exercises.one_entry.right)


def test_the_game_starts_feasible_and_can_be_won():
    game = ByHand(TRUSS, mhlab.run("eica", TRUSS, 5000, seed=1))
    assert len(TRUSS.variables[0].values) == 42
    for design, hint in [([19.9] * 10, False), ([19.9] * 10, True), ([1.62] * 10, False)]:
        game.scene(hint, **dict(zip(TRUSS.variable_names, design, strict=True)))
    assert "Analyses: 2. Your best feasible weight: <b>8,351 lb" in game.score()
    game.scene(False, **dict(zip(TRUSS.variable_names, TRUSS.best_known.design, strict=True)))
    assert "You have beaten" in game.score()


def test_at_the_optimum_weight_pays_alike_in_all_bars_above_the_least_size():
    design = np.array(TRUSS.best_known.design)
    gains = payoffs(TRUSS, design)
    assert gains[design > 1.62] == pytest.approx(0.04, abs=0.006)
    assert gains[design == 1.62].max() < 0.02


def test_stiffness_needs_about_three_times_the_material_of_strength():
    strong = TRUSS.replace(limits={"stress": {"tension": 25, "compression": 25}})
    assert 2.7 < TRUSS.optimum / mhlab.run("de", strong, 4000, seed=1).objective < 3.4


def test_the_towers():
    plane = mhlab.load("truss-52-planar")
    assert (plane.dimension, list(plane.analyse(plane.best_known.design).ratios)) == (
        12,
        ["stress"],
    )
    tower = mhlab.load("truss-72-discrete-case1")
    partial = tower.analyse(mhlab.run("eica", under(tower, [0]), 8000, seed=1).design)
    assert (round(tower.optimum, 1), round(partial.weight, 1)) == (385.5, 371.0)
    assert 371.0 in [round(paper.weight, 1) for paper in tower.published]
    assert round(partial.utilisation, 2) == 1.39
    assert "(group 13) under load case 2" in partial.governing
    heights = partial.nodes[partial.members[partial.groups == 12], 2]
    assert (np.sort(heights) == [180, 240]).all()
