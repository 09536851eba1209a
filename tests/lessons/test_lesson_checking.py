"""What lesson 12 says in words."""

import json
import re
from itertools import product

import numpy as np
import pytest
from scipy import stats

import mhlab
from mhlab.core.paths import bundled
from mhlab.course.exercises import checking as exercises
from mhlab.course.figures import checking as figures
from mhlab.course.figures.checking import printed
from mhlab.course.figures.rivals import rankings
from mhlab.studies import statistics
from mhlab.studies.audit import audit, examine

TOWER = mhlab.load("truss-72-discrete-case1")


def title(figure):
    return figure["layout"]["title"]["text"]


def test_the_record_fails_only_in_its_top_columns_and_only_under_the_second_load_case():
    record = TOWER.analyse(printed(TOWER.name, "LPOA").design)
    _, (bars,) = figures.inspection(record).columns
    first, second = (np.array(trace["y"]) for trace in bars["data"])
    assert first.max() <= 100
    assert first[-1] > 99.9  # the displacement has no margin
    assert np.flatnonzero(second[:-1] > 100).tolist() == [12]
    assert round(second[12]) == 139
    assert (record.member_utilisation > 1).sum() == 4
    assert not record.off_catalogue


def test_the_workbench_shows_the_two_faults_and_names_neither():
    faults = []
    for name in ("GA", "HPSO", "HHS", "MBA", "LPOA"):
        for case in (0, 1):
            scene = figures.workbench(TOWER, printed(TOWER.name, name), case)
            (drawing,), (facts, bars) = scene.columns
            stated, computed, listed, largest = re.findall("<b>(.*?)</b>", facts)
            over = max(bars["data"][0]["y"]) > 100
            assert (listed, float(largest[:-1]) > 100) == ("16 of 16", over)
            assert "feasible" not in scene.to_json()
            crosses = [t for t in drawing["data"] if t.get("name") == "over its limit"]
            assert over or not any(len(trace["x"]) for trace in crosses)
            faults += [(name, case, stated == computed)] * bool(over or stated != computed)
    assert faults == [("MBA", 0, False), ("MBA", 1, False), ("LPOA", 1, True)]


def test_three_earlier_methods_share_the_best_weight_and_one_has_a_slip():
    rows = audit(TOWER.name).table.records()
    assert sum(row["Printed"] == round(TOWER.optimum, 2) for row in rows) == 3
    assert [row["Algorithm"] for row in rows if row["Limits"] != "met"] == ["LPOA", "MBA"]


def test_thicker_columns_draw_load_and_break_the_displacement_limit():
    design = list(printed(TOWER.name, "LPOA").design)
    before = TOWER.analyse(design)
    design[12] *= 2
    after = TOWER.analyse(design)
    columns = after.groups == 12
    assert after.member_utilisation.max() < 1
    assert abs(after.forces[0, columns]).max() > abs(before.forces[0, columns]).max()
    assert not after.feasible
    assert after.governing[0] in "xy"
    assert after.governing.endswith("under load case 1")


@pytest.mark.parametrize(
    ("name", "algorithm", "words"),
    [
        ("spring", "EICA", "0.14% over: the digits explain"),
        ("dome-120-stress", "SPO", "0.04% over: the digits explain"),
        ("pressure-vessel", "GWO", "0.09% over: the digits do not"),
        ("i-beam", "CBO", "10.71% over: the digits do not"),
    ],
)
def test_which_excesses_the_digits_explain(name, algorithm, words):
    assert title(figures.same_digits(mhlab.load(name), printed(name, algorithm))).startswith(words)


def test_the_small_excess_of_a_catalogue_design_is_real():
    found = examine(mhlab.load("truss-10-discrete"), printed("truss-10-discrete", "GA"))
    assert (found.limits, round(found.check.utilisation, 4)) == ("exceeded", 1.0004)
    assert "displacement" in found.check.governing


def test_one_letter_accounts_for_all_eight_costs():
    vessel, record = mhlab.load("pressure-vessel"), printed("pressure-vessel", "EICA")
    assert title(figures.costs(vessel)) == "0 of 8 costs agree"
    assert title(figures.costs(mhlab.load(vessel.name, as_published=True))) == "8 of 8 costs agree"
    found = examine(vessel, record)
    assert (round(vessel.optimum, 2), found.limits) == (5885.33, "rounding")
    gap = found.check.objective - record.weight
    assert exercises.missing_cost.right == pytest.approx(gap, abs=0.1)


def test_of_the_lesson_s_slips_one_alone_fits():
    cells = json.loads((bundled("notebooks") / "12-checking-a-paper.ipynb").read_text("utf-8"))
    (code,) = (text for cell in cells["cells"] if "def terms" in (text := "".join(cell["source"])))
    exec(code.split("live(")[0], names := {"figures": figures})
    for term, slip in product(range(4), ["none", "left out", "R and L exchanged"]):
        right = (term, slip) == (3, "R and L exchanged")
        assert title(names["try_a_slip"](term, slip)) == f"{8 * right} of 8 costs agree"


@pytest.mark.parametrize(
    ("paper", "method", "places"),
    [
        ("eica", "EICA", [1, 1, 2]),
        ("spo", "SPO", [1, 1, 1]),
        ("spo", "GWO", [2, 2, 4]),
        ("lpoa", "LPOA", [1, 3]),
    ],
)
def test_what_is_said_of_the_rankings(paper, method, places):
    (drawn,), _ = rankings(paper).columns
    assert drawn["data"][drawn["layout"]["yaxis"]["ticktext"].index(method)]["y"] == places


def test_methods_with_one_mean_rank_do_not_hide_each_other():
    (drawn,), _ = rankings("eica").columns
    places = np.array([path["y"] for path in drawn["data"][:8]])
    assert (np.arange(1, 9) == np.sort(places, axis=0).T).all()


@pytest.mark.parametrize(("hidden", "agree"), [(0, 5), (-1e-4, 5), (1e-4, 7)])
def test_one_way_to_break_the_tie_gives_the_printed_ranks(hidden, agree):
    errors = np.array(figures.MEAN_ERRORS)
    errors[12, 3:6] += (-hidden, 0, hidden)
    ranks = statistics.friedman(errors).ranks
    assert title(figures.ranks_beside_paper(ranks)) == f"{agree} of 7 mean ranks agree"
    assert ranks.argmin() == 0


@pytest.mark.parametrize("name", ["truss-10-discrete", "spring"])
def test_the_walks_as_printed_fall_short_of_the_published_mean(name):
    row, problem = figures.experiment(name, "eica"), mhlab.load(name)
    runs = {
        walk: [mhlab.run("eica", problem, row.evaluations, seed=k, walk=walk) for k in range(5)]
        for walk in ("product", "printed")
    }
    _, (table,) = figures.rerun_beside_paper(row, problem, runs).columns
    product, as_printed = table.column("Verdict")
    assert product in ("reproduced", "better")
    assert as_printed == "worse"


@pytest.mark.parametrize("walk", ["product", "printed"])
def test_both_readings_beat_the_published_i_beam(walk):
    row = figures.experiment("i-beam", "eica")
    runs = [mhlab.run("eica", "i-beam", row.evaluations, seed=k, walk=walk) for k in range(5)]
    assert np.mean([result.objective for result in runs]) < row.mean


def test_the_figures_in_the_exercises():
    frame = mhlab.load("frame-15-story")
    spo, vps = (frame.evaluate(printed(frame.name, name).design) for name in ("SPO", "VPS"))
    assert (round(spo.utilisation, 2), round(vps.utilisation, 4)) == (1.13, 0.9988)
    assert exercises.margin_by_hand.right == pytest.approx(94.5, abs=0.05)
    extreme = [-10.5364] * 29 + [-10.5364 + 30 * 0.0174]
    assert np.mean(extreme) == pytest.approx(-10.519)
    assert exercises.largest_sd(-10.519, -10.5364, 30) == pytest.approx(np.std(extreme, ddof=1))
    assert np.std(extreme, ddof=1) == pytest.approx(0.095, abs=5e-4)


def test_2_76_is_the_two_sided_point():
    assert stats.t.cdf(2.76, 29) - stats.t.cdf(-2.76, 29) == pytest.approx(0.99, abs=2e-4)
    assert round(stats.t.ppf(0.99, 29), 2) == 2.46  # the one-sided point
