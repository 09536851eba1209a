"""What lesson 2 says in words."""

import re

import numpy as np
import pytest

import mhlab
from mhlab.course.figures.paint import one_iteration
from mhlab.plots.operators import Tally
from mhlab.plots.swatches import hex_colour


@pytest.mark.parametrize("name", ["sphere", "rastrigin"])
def test_the_two_difference_moves_pay_more_often(name):
    tally = Tally()
    for seed in range(3):
        tally.add(mhlab.steps("spo", mhlab.load(name, dimension=10, shift=True), 4000, seed=seed))
    rate = {operator: better / tried for operator, (tried, better, _) in tally.counts.items()}
    assert min(rate["analogous"], rate["complementary"]) > max(rate["triadic"], rate["tetradic"])


@pytest.mark.parametrize("name", ["colour-match", "truss-10-discrete"])
def test_the_two_sums_can_only_add_light_or_steel(name):
    for shot in mhlab.steps("spo", name, 820, seed=1, use_analogous=False, use_complementary=False):
        assert all((move.proposed >= move.start).all() for move in shot.moves)


def test_the_steps_show_the_colours_that_were_really_mixed():
    problem = mhlab.load("colour-match")
    before, after = mhlab.steps("spo", problem, 60, population=12, seed=1)
    _, (steps,) = one_iteration(problem, before, after, rank=7).columns
    paint = np.argsort(before.costs)[6]
    for step, move in zip(steps[3:7], after.moves, strict=True):
        assert hex_colour(move.evaluated[paint]) in step
        assert all(hex_colour(partner[paint]) in step for partner in move.partners.values())


def test_a_step_shows_the_numbers_that_repeat_it_by_hand():
    problem = mhlab.load("colour-match")
    before, after = mhlab.steps("spo", problem, 60, population=12, seed=1)
    _, (steps,) = one_iteration(problem, before, after, rank=6).columns
    products = re.findall(
        r"([\d.]+) × (-?\d+) ≈</span> ([+-]\d+)", "".join(steps).replace("−", "-")
    )
    r, whole, term = np.array(products, dtype=float).T
    assert len(r) == 3 * (1 + 1 + 3 + 4)
    assert r.max() <= 1
    assert r * whole == pytest.approx(term, abs=2)


def test_the_sums_leave_tiles_of_the_tulip_too_light():
    tulip = mhlab.load("picture", target="tulip")
    *_, last = mhlab.steps("spo", tulip, 60_000, seed=1)
    error = last.best.design - tulip.target.ravel()
    assert error.max() > 80 > -error.min()
    assert last.diversity < 0.01
    without = mhlab.run("spo", tulip, 60_000, seed=1, use_triadic=False, use_tetradic=False)
    assert without.objective < 2 < last.best.objective


def test_deflection_governs_the_lightest_truss():
    truss = mhlab.load("truss-10-discrete")
    check = truss.evaluate(truss.optimum_designs[0])
    assert "displacement" in check.governing
    stresses = ["stress" in truss.constraint_name(k) for k in range(len(check.constraints))]
    assert check.constraints[stresses].max() < -0.2
