import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from mhlab.studies import statistics

PUBLISHED = json.loads(Path(__file__).with_name("published_statistics.json").read_text())


@pytest.mark.parametrize("procedure", statistics.ADJUSTMENTS)
def test_adjustments_in_any_order(procedure):
    order = [3, 0, 5, 1, 4, 2]
    p, expected = (np.take(PUBLISHED["adjustments"][key], order) for key in ("p", procedure))
    assert statistics.adjust(p, procedure) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("procedure", statistics.ADJUSTMENTS)
def test_adjustments_at_the_extremes(procedure):
    assert statistics.adjust([0.03], procedure) == pytest.approx([0.03])
    assert statistics.adjust([0.0, 1.0, 1.0], procedure) == pytest.approx([0, 1, 1])


def test_friedman_on_the_lion_pride_table():
    table = PUBLISHED["friedman"]
    test = statistics.friedman(table["mean_errors"])
    assert test.ranks == pytest.approx(table["ranks"])
    assert (test.chi_squared, test.p) == pytest.approx((table["chi_squared"], table["p"]), rel=1e-9)
    assert test.p == pytest.approx(stats.friedmanchisquare(*np.transpose(table["mean_errors"]))[1])
    z, p = statistics.against_control(test.ranks, 0, problems=15)
    assert z[1:] == pytest.approx(table["against_first"]["z"])
    for procedure in statistics.ADJUSTMENTS:
        expected = table["against_first"][procedure]
        assert statistics.adjust(p[1:], procedure) == pytest.approx(expected, rel=1e-6, abs=0)


def test_friedman_with_two_algorithms_is_the_sign_test():
    assert statistics.friedman([[1, 2]] * 8 + [[2, 1]]).chi_squared == pytest.approx(7**2 / 9)
    assert statistics.friedman([[1, 1], [np.inf, np.inf]]).p == 1


@pytest.mark.parametrize("case", PUBLISHED["signed_rank"]["cases"], ids=lambda case: case["name"])
def test_signed_rank_on_the_paint_tables(case):
    effect = (case["better"] - case["worse"]) / (case["better"] + case["worse"])
    assert statistics.signed_rank(case["spo"], case["rival"]) == pytest.approx((case["p"], effect))


def test_rank_sum_by_hand():
    # Of the 20 ways to deal six ranks to two samples, two are this lopsided.
    assert statistics.rank_sum([1, 2, 3], [4, 5, 6]) == pytest.approx((2 / 20, 1))
    # The first sample wins one of the four pairs and loses three.
    assert statistics.rank_sum([2, 4], [1, 3]).effect == pytest.approx(-0.5)


def test_infinity_ranks_last_and_ties_prove_nothing():
    assert statistics.rank_sum([1, 2, 3], [4, 5, np.inf]) == pytest.approx((0.1, 1))
    assert statistics.signed_rank([1, 2, np.inf], [0, np.inf, np.inf]).effect == 1 / 3
    assert statistics.rank_sum([5, 5], [5, 5]) == (1, 0)
    assert statistics.signed_rank([5, np.inf], [5, np.inf]) == (1, 0)
