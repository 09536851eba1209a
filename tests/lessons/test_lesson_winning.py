"""What lesson 15 says in words."""

import numpy as np
import pytest
from reading import finish, title

import mhlab
from mhlab.algorithms import lshade, swap_model
from mhlab.course.exercises import winning as exercises
from mhlab.course.figures import adapting, rounding, winning
from mhlab.studies.reproduction import stored
from mhlab.studies.reproduction.records import find_record

TRUSS = rounding.three_bars(force=260, tension=160, compression=30)
RIPPLES, VALLEY = (mhlab.load(n, dimension=10, shift=True) for n in ("rastrigin", "schwefel-1-2"))


def test_the_first_seed_stops_just_short_of_the_record_and_the_next_passes():
    frame = mhlab.load("frame-15-story")
    first, second = (mhlab.run("swap", frame, 5000, seed=seed).objective for seed in (0, 1))
    assert second < find_record(frame).weight < first < 1.003 * find_record(frame).weight


def test_the_three_bars_have_the_textbook_s_stresses():
    a, b = 14, 6
    shared = np.sqrt(2) * a**2 + 2 * a * b
    by_hand = [(np.sqrt(2) * a + b) / shared, -b / shared, 1 / (a + np.sqrt(2) * b)]
    assert TRUSS.analyse([a, b]).stresses[0] == pytest.approx(2600 * np.array(by_hand))


def test_rounding_up_fails_because_the_middle_bar_loads_the_right_one():
    outer, middle = TRUSS.optimum_designs[0]
    assert rounding.rounded_up(TRUSS) == [14, 6]
    assert "right" in TRUSS.analyse([14, 6]).governing
    assert [TRUSS.analyse(x).feasible for x in ([14, 6], [outer, 6], [14, middle])] == [0, 0, 1]
    stocky = rounding.three_bars(compression=160)  # the control: that bar's limit does not bind
    assert stocky.analyse(rounding.rounded_up(stocky)).feasible


def test_the_lightest_dot_rounds_one_area_down():
    praised = [
        dot
        for dot in [(14, 4), (14, 6), (16, 4), (16, 2), (12, 4)]
        if "lightest" in title(rounding.on_the_catalogue(TRUSS, *dot).columns[0][0])
    ]
    assert praised == [(14, 4)]
    with pytest.raises(ValueError, match="No areas up to 20 cm² carry 900 kN"):
        rounding.three_bars(force=900)


def test_five_roundings():
    up = {name: rounding.first_rounding(name, "up") for name in winning.TRUSSES}
    excess = {name: up[name][1].objective / mhlab.load(name).optimum - 1 for name in up}
    assert [name for name in up if not up[name][1].feasible] == ["truss-52-planar"]
    assert max(excess, key=excess.get) == "truss-72-discrete-case1"
    assert max(excess.values()) < 0.1
    assert max(spent for *_, spent in up.values()) < 700


def test_rounding_to_the_nearest_is_seldom_feasible():
    assert title(finish(rounding.five_roundings("nearest"))) == "Feasible after rounding: 1 of 5"


def test_no_fixed_setting_suits_both_landscapes():
    def end(problem, f, cr):
        return adapting.fixed(problem, f, cr)[-1]

    grid = (0.1, 0.3, 0.5, 0.7, 0.9)
    assert end(RIPPLES, 0.3, 0.1) < 0.01 < 100 < end(VALLEY, 0.3, 0.1)
    good = [(f, cr) for f in grid for cr in grid if end(VALLEY, f, cr) < 0.01]
    assert good
    assert all(end(RIPPLES, *setting) > 0.01 for setting in good)


def test_lshade_learns_opposite_rates_and_gains_by_it(monkeypatch):
    ripples, valley = map(adapting.learnt, (RIPPLES, VALLEY))
    assert ripples.cr[-1] < 0.4 < 0.8 < valley.cr[-1]
    assert max(ripples.best[-1], valley.best[-1]) < 0.01
    monkeypatch.setattr(lshade, "learn", lambda settings, gains: np.full(2, 0.5))
    for problem, learning in ((RIPPLES, ripples), (VALLEY, valley)):
        assert adapting.learnt.__wrapped__(problem).best[-1] > 100 * learning.best[-1]


def test_weights_add_up_exactly_and_utilisations_roughly():
    truss = mhlab.load("truss-52-planar")
    shots = list(mhlab.steps("swap", truss, 2000, seed=1))
    rows = [row for shot in shots for row in winning.combinations(shot)]
    assert [r["Δf predicted"] for r in rows] == pytest.approx(
        [r["Δf true"] for r in rows], abs=1e-6
    )
    errors = np.array([abs(r["max g predicted"] - r["max g true"]) for r in rows])
    assert np.percentile(errors, 75) < 0.01 < 0.5 < errors[:12].max()  # the first iteration's
    arrows = [winning.in_short(row["Swaps"]) for row in rows]
    assert np.mean(["↑" in text and "↓" in text for text in arrows]) > 0.25
    assert winning.in_short("A1: 30 → 33.5, A3: 11.5 → 7.97") == "A1↑ A3↓"
    scene = winning.swaps_at_work(truss, shots)
    assert len(scene.columns[0][0]) == len(scene.columns[1][0]["frames"]) == len(scene.captions)


def test_the_model_is_exact_on_its_probes_and_best_from_the_edge():
    def wrong(home):
        predicted, true = rounding.added_up(TRUSS, home)
        probed = (np.array(home) == rounding.DOTS).any(axis=1)
        assert predicted[probed] == pytest.approx(true[probed])
        return np.sum((predicted <= 0) != (true <= 0))

    assert max(wrong((14, 4)), wrong((16, 6)), wrong((18, 8))) <= 3 < 8 <= wrong((2, 2))


def test_what_is_said_of_the_records():
    rows = [row for row in stored("records").table.records() if row["Record"]]
    stated = [row for row in rows if row["Paper analyses"]]
    assert len(rows) - len(stated) == 3
    assert sum(row["Paper analyses"] == 4000 for row in stated) == 5
    dearer = [row["Structure"] for row in stated if row["Analyses"] > row["Paper analyses"]]
    assert dearer == ["vault-384", "dome-52-frequency"]
    assert [r["Structure"] for r in rows if r["Median"] < 0.99 * r["Record"]] == ["vault-384"]
    missed = [row["Structure"] for row in rows if row["Reached"] < row["Runs"]]
    assert missed == ["frame-24-story", "vault-384"]
    assert (rows[0]["Structure"], rows[0]["Paper analyses"]) == ("frame-15-story", 9000)


def test_the_calculations_agree_with_the_library():
    remembered = lshade.learn(np.array([[0.2], [0.8]]), np.ones(2))
    assert exercises.learn_by_hand.hint(remembered[0]) is None
    here, singles = np.array([90.0]), np.array([[104.0], [83.0]])
    model = swap_model.Model(0.0, here, np.arange(2), np.zeros(2), singles - here)
    assert model.predict(np.arange(2))[1] == exercises.predict(here, singles)
    assert exercises.two_swaps.hint(model.predict(np.arange(2))[1][0]) is None
