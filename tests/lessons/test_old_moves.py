"""The three old moves, against sums done by hand."""

import numpy as np
import pytest

from mhlab.course.figures.mixing import complementary
from mhlab.course.figures.old_moves import alone, beside, crossover, difference, pull

AT = {"A": np.array([10.0, 20.0]), "B": np.array([50.0, 40.0]), "C": np.array([30.0, 10.0])}


def box(figure):
    (trace,) = [t for t in figure["data"] if t.get("meta") == {"box": True}]
    return [(min(trace[j]), max(trace[j])) for j in "xy"]


@pytest.mark.parametrize(
    ("shown", "r", "lands"),
    [
        (difference("A", "B", "C", f=0.5), 0.3, (20, 35)),
        (difference("A", "B", "A", f=0.5), 0.3, (30, 30)),
        (pull("A", "B", "C", c1=1, c2=2), [(0.5, 0), (0.25, 1)], (40, 0)),
        (pull("A", None, "B", before="C", w=0.5, c2=1), (0.5, 1), (20, 45)),
        (crossover("A", "B", blend=0.5), (0, 0.75), (-10, 40)),
        (crossover("A", "B", blend=0, mutation=3), [(0.5, 0.5), (0.5, 0.841345)], (30, 33)),
    ],
)
def test_each_move_lands_where_the_hand_says(shown, r, lands):
    assert shown.path(AT, r)[-1] == pytest.approx(lands, abs=1e-4)


def test_the_box_is_the_reach_without_mutation():
    scene = alone(crossover("A", "B", blend=0.25, mutation=5), AT)
    assert box(scene.columns[0][0]) == [(0, 60), (15, 45)]


def test_both_pictures_follow_the_same_handles():
    middle = {"M": lambda at: (at["A"] + at["B"]) / 2}
    scene = beside(pull("A", None, "B"), difference("A", "C", "M"), AT, derived=middle)
    assert [handle["name"] for handle in scene.handles] == ["A", "B", "C"]
    assert {path[0] for path, _ in scene.sums} == {0, 1, 2, 3}  # two figures and their readings


def test_a_derived_point_is_not_drawn_as_an_agent():
    middle = {"M": lambda at: (at["A"] + at["B"]) / 2}
    traces = alone(difference("A", "C", "M"), AT, derived=middle).columns[0][0]["data"]
    colours = {t["text"][-1]: t["marker"]["color"] for t in traces if "text" in t}
    assert colours["<b>c = M</b>"] == "white" != colours["<b>b = C</b>"]


def test_complementary_mixing_lands_where_the_difference_does():
    at = dict(zip("xPT", AT.values(), strict=True))
    for shown in (complementary(), difference("x", "P", "T", f=0.6)):
        assert shown.path(at, 0.6)[-1] == pytest.approx((22, 38))


def test_a_point_without_a_place_is_named():
    with pytest.raises(ValueError, match="The difference needs a place for c"):
        alone(difference("A", "B"), AT)
