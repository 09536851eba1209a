"""The means that all figures share, on an exported page with no kernel."""

import json
from pathlib import Path

import numpy as np
import pytest
from driving import Visitor, wait_until

import mhlab
from mhlab.algorithms import spo
from mhlab.course.figures.mixing import ColourPlane, mix_on_plane
from mhlab.course.figures.paint import palette
from mhlab.plots.replay import replay
from mhlab.plots.scene import WEB, page
from mhlab.plots.scripts import bundle
from mhlab.problems.colours import to_lab

PLANE = ColourPlane("#c87aaa")
PLACES = {"x": (70, 60), "P": (165, 205), "S": (235, 90), "T": (35, 125), "origin": (0, 0)}
# How many pictures the layer paints, and how many swatches slide, for one press of Step.
STEP = """async (root) => {
  const places = new Set();
  [...root.querySelectorAll("button")].find((button) => button.textContent === "Step").click();
  const sliding = root.getAnimations({ subtree: true }).length;
  for (const { layer } of root.player.panels.filter((panel) => panel.layer).slice(0, 1)) {
    const paint = layer.paint.bind(layer);
    layer.paint = (marks, ...rest) => {
      places.add(JSON.stringify(marks.map((mark) => mark.points)));
      return paint(marks, ...rest);
    };
  }
  await new Promise((done) => setTimeout(done, 900));
  return [places.size, sliding];
}"""


def run(problem, evaluations=500, seed=1):
    return list(mhlab.steps("spo", problem, evaluations, seed=seed))


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    colour, bowl = mhlab.load("colour-match"), mhlab.load("sphere", dimension=2)
    scenes = [
        mix_on_plane(PLANE, "triadic", PLACES, (0.7, 0.4)),
        palette(colour, run(colour)),
        replay(bowl, run(bowl), agent=0),
    ]
    path = tmp_path_factory.mktemp("figures") / "page.html"
    path.write_text(page("Figures", scenes), "utf-8")
    return path.as_uri()


def call(visitor, module, name, cases):
    """A function of the player's modules on each case; what it throws comes as text."""
    script = """async ([source, name, cases]) => {
      const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      const found = (await import(address))[name];
      return cases.map((one) => { try { return found(...one) } catch (e) { return e.message } });
    }"""
    return visitor.page.evaluate(script, [bundle(Path(WEB, module)), name, cases])


def assert_mix_is_the_operators(visitor):
    """The picture and the numbers are what SPO's own function gives for the handles' places."""
    at = visitor.page.locator(".mh-player").first.evaluate(
        "root => [...root.player.handles.grips.values()].map((grip) => grip.at)"
    )
    *paints, origin = np.array(at)
    r = np.array([0.7, 0.4])
    right = origin + spo.triadic(paints - origin, [1], [2], [3], r).proposed[0]

    def shown():
        mix = next(t for t in json.loads(visitor.drawn()) if t.get("text") == ["<b>mix</b>"])
        cells = visitor.page.locator(".mh-mixing .mh-sum [data-reading]").all_inner_texts()
        return [mix["x"][0], mix["y"][0], *(float(cell.replace("−", "-")) for cell in cells)]

    wait_until(lambda: shown() == pytest.approx([*right, *right], abs=0.051))
    cost = visitor.page.locator(".mh-pot:has(b:text-is('mix')) [data-as=distance]").inner_text()
    assert int(cost) == round(PLANE.evaluate(PLANE.rgb(right.clip(0, 255))).objective)
    return dict(zip(PLACES, at, strict=True))


def test_a_handle_follows_the_mouse_and_the_arrow_keys(visitor, exported):
    visitor.open(exported)
    (left, bottom), (right, top) = visitor.pixel(165, 205), visitor.pixel(100, 240)
    visitor.drag(visitor.handle("P"), right - left, top - bottom)
    assert assert_mix_is_the_operators(visitor)["P"] == pytest.approx([100, 240], abs=1)
    for key in ("ArrowRight", "Shift+ArrowUp", "ArrowLeft", "ArrowLeft"):
        visitor.handle("origin").press(key)
    assert assert_mix_is_the_operators(visitor)["origin"] == pytest.approx([0, 25.5])


def test_a_finger_drags_a_handle_and_elsewhere_scrolls_the_page(browser, exported):
    student = Visitor(browser, 390)
    page = student.open(exported)
    student.drag(student.handle("x"), 30, -40, finger=True)
    x = assert_mix_is_the_operators(student)["x"]
    assert (x[0] > 90, x[1] > 90, page.evaluate("scrollY")) == (True, True, 0)
    agents = page.locator(".mh-player").nth(2).locator(".mh-plot").first  # a mouse may zoom it
    student.settle()
    agents.evaluate("plot => plot.scrollIntoView({ block: 'center' })")
    before = page.evaluate("scrollY")
    student.drag(agents, 0, 120, finger=True)
    wait_until(lambda: page.evaluate("scrollY") < before - 60)
    assert not agents.get_by_text("Reset zoom").is_visible()
    student.close()
    assert student.faults == []


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_step_is_a_motion_unless_the_reader_wants_none(visitor, exported, motion):
    visitor.page.emulate_media(reduced_motion=motion)
    players = visitor.open(exported).locator(".mh-player")
    visitor.settle()
    (_, sliding), (pictures, _) = (players.nth(k).evaluate(STEP) for k in (1, 2))
    assert (sliding > 0, pictures > 1) == 2 * (motion != "reduce",)


def test_the_previous_curve_stays_as_a_ghost_if_it_is_of_the_same_problem(visitor, exported):
    player = visitor.open(exported).locator(".mh-player").nth(1)
    visitor.settle()

    def ghosts_after(scene):
        player.evaluate("root => (root.player.panels[1].loadedAt = -Infinity)")
        player.evaluate("(root, scene) => root.player.show(scene)", scene.to_json())
        return player.evaluate("root => root.player.panels[1].ghosts.map((ghost) => ghost.y)")

    colour, other = mhlab.load("colour-match"), mhlab.load("picture", target=[["#123", "#456"]])
    before = [snapshot.best.objective for snapshot in run(colour)]
    assert ghosts_after(palette(colour, run(colour, seed=2))) == [before]
    player.get_by_text("before", exact=True).wait_for()
    scene = palette(colour, run(colour))
    scene.columns[1][0] = replay(other, run(other)).columns[1][0]
    assert ghosts_after(scene) == []


def test_numbers_are_read_as_people_type_them(visitor, exported):
    visitor.open(exported)
    right = {"300/16": 18.75, "18,75": 18.75, " 1 250 ": 1250, "−2e3": -2000, "0,125": 0.125}
    right |= {"1,250.5": 1250.5, "3*4/8": 1.5, "1,250,000": 1_250_000, "1/2,5": 0.4}
    assert call(visitor, "numbers.js", "readNumber", [[t] for t in right]) == [*right.values()]
    wrong = {"1,250": "1250 or 1.250", "": "Type a", "5 kN": "no unit", "1/0": "finite"}
    wrong |= {"1.250,5": "Type a", "alert(1)": "Type a", "0x10": "Type a"}
    said = call(visitor, "numbers.js", "readNumber", [[text] for text in wrong])
    assert all(cause in text for cause, text in zip(wrong.values(), said, strict=True))
    whole = call(visitor, "numbers.js", "readNumber", [["15,000", True], ["2,5", True]])
    assert whole == [15_000, "Type a whole number."]


def test_the_browser_measures_colours_as_python_does(visitor, exported):
    visitor.open(exported)
    pairs = 255 * np.random.default_rng(0).random((200, 2, 3)) ** 3  # many dark ones
    right = np.linalg.norm(to_lab(pairs[:, 0]) - to_lab(pairs[:, 1]), axis=1)
    assert call(visitor, "colour.js", "colourDistance", pairs.tolist()) == pytest.approx(right)


def test_a_tag_in_a_title_stays_text(visitor, exported):
    visitor.open(exported)
    (text,) = call(visitor, "dom.js", "richText", [["<b>a</b><img src=x><b onclick=f()>"]])
    assert text == "<b>a</b>&lt;img src=x>&lt;b onclick=f()>"


def test_the_lanes_of_a_race_have_one_scale_though_only_one_has_a_colour_bar(visitor, tmp_path):
    scene = mhlab.race(["random", "vps"], "truss-52-planar", 60).player.scene
    (tmp_path / "race.html").write_text(scene.to_html("A race"), "utf-8")
    graphs = visitor.open((tmp_path / "race.html").as_uri()).locator(".js-plotly-plot")
    visitor.settle()
    first, second, _ = graphs.evaluate_all("all => all.map((graph) => graph._fullLayout.yaxis._m)")
    assert first == pytest.approx(second, rel=0.02)
