"""Lesson 1's game, played with the mouse."""

import json

import pytest

from mhlab.course.figures.hunt import CLICKS, hills

# The place in the window of a point of the map.
PIXEL = """(plot, [x, y]) => {
    const box = plot.querySelector('.nsewdrag').getBoundingClientRect();
    return [box.left + plot._fullLayout.xaxis.d2p(x), box.top + plot._fullLayout.yaxis.d2p(y)];
}"""


def test_a_student_hunts_sees_the_landscape_and_gets_a_new_one(visitor, voila):
    page = visitor.open(voila.url("01-searching-a-landscape.ipynb"))
    visitor.settle()
    game = visitor.app("New landscape")
    plot = game.locator(".js-plotly-plot").first

    def trace(name):
        return next((t for t in json.loads(visitor.drawn(game)) if t["name"] == name), None)

    def click(point, number):
        page.mouse.click(*plot.evaluate(PIXEL, point))
        plot.locator(".textpoint").nth(number - 1).wait_for(state="attached")

    box = plot.bounding_box()
    assert box["y"] + box["height"] <= 768
    assert trace("global minimum") is None
    assert plot.locator("image").count() == 0

    points = [[8, 5]] + [[1 + 0.75 * k, 1 + 4 * (k % 3)] for k in range(CLICKS - 2)]
    for number, point in enumerate(points, 1):  # the first lands on the invitation's text
        click(point, number)
    probes = trace("your clicks")
    assert probes["x"] == pytest.approx([x for x, _ in points], abs=0.05)
    assert probes["y"] == pytest.approx([y for _, y in points], abs=0.05)
    costs = [hills(1).evaluate(p).objective for p in zip(probes["x"], probes["y"], strict=True)]
    assert probes["marker"]["color"] == pytest.approx(costs)
    assert "Clicks left: 1." in game.inner_text()

    page.mouse.click(*plot.evaluate(PIXEL, hills(1).optimum_designs[0].tolist()))
    game.get_by_text("Landscape 1, revealed").wait_for()
    game.get_by_text("random searches with as many evaluations").wait_for()
    assert "Your best is 0." in game.inner_text()
    assert len(trace("your clicks")["x"]) == len(trace("random search")["x"]) == CLICKS
    plot.locator("image").wait_for(state="attached")

    visitor.press("New landscape", game)
    game.get_by_text("Landscape 2, hidden").wait_for()
    assert trace("global minimum") is None
    assert plot.locator("image").count() == 0
    click([3, 3], 1)
    visitor.press("Reveal", game)
    game.get_by_text("Landscape 2, revealed").wait_for()
    assert page.locator(".mh-error").count() == 0
