"""The static site, on a plain file server under a prefix."""

import json
import math
import re
import shutil

import nbformat
import pytest
from driving import ROOT, wait_until
from hosting import PAGES, assert_whole_on_a_phone, host, quick_site, write_notebook
from serving import fetch

from mhlab.site import building
from mhlab.site.elsewhere import read_live
from mhlab.site.plan import Budget

PAINT = "02-stochastic-paint"
# These keep only their prose here, for the sake of time. checks/test_whole_site.py has them whole.
PROSE_ONLY = ("03", "04", "05", "06", "07", "10", "11", "12", "15")
# Each picture states the values that it was drawn for.
OWN_LESSON = [
    """from mhlab.course import *
from mhlab.plots.theme import axis, figure, markers
begin()""",
    "# A lesson of one's own",
    """def point(x, y):
    side = axis("", range=[0, 8])
    shown = figure([markers([x], [y], "point", "red")], x=side, y=side), f"<p>At {x} {y}</p>"
    return with_handle(shown, "point", (x, y), ("x", "y"), step=0.125)
view = live(point, x=slider("Across", 1.0, 0.0, 8.0, 0.125), y=hidden(number_box("Up", 1.0)))
view.player.on_click(lambda panel, x, y: view.set({"x": x, "y": y}))
view""",
    """def slow(**values):
    yield 0.5
    if values["Size"] == 0:
        raise ValueError("Nothing has no <size>.")
    return f"<p>For {' '.join(map(str, values.values()))}</p>"
sliders = {name: slider(name, 1, 0, 2) for name in ("Size", "B", "C", "D", "E", "F")}
live(slow, on=switch("On"), kind=choice("Kind", {"one": 1, "two": 2}, 2), **sliders)""",
    'live(lambda tiles: "<p>No picture yet</p>", tiles=picture_box("Yours"))',
    """from pathlib import Path
from mhlab.widgets.controls import text_box
live(lambda move: Toy(Path("game.js").resolve()), move=hidden(text_box("Move", "a1")))""",
    "import ipywidgets\nipywidgets.Button(description='Press')",
]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    root = tmp_path_factory.mktemp("quick")
    for path in shutil.copytree(ROOT / "notebooks", root / "notebooks").glob("*.ipynb"):
        if path.name.startswith(PROSE_ONLY):
            lesson = nbformat.read(path, as_version=4)
            lesson.cells[1:] = [c for c in lesson.cells[1:] if c.cell_type == "markdown"]
            nbformat.write(lesson, path)
    with quick_site(root / "course", "--folder", root / "notebooks") as address:
        yield address


@pytest.fixture(scope="module")
def ahead(browser, tmp_path_factory):
    """Lesson 2 as far as its figures are cheap, and another. No clock limits their settings."""
    root = tmp_path_factory.mktemp("ahead")
    write_notebook(root / "lessons/index.ipynb", *OWN_LESSON)
    game = "export default (element) => { element.innerHTML = '<button>Your move</button>' }"
    (root / "lessons/game.js").write_text(game)
    lesson = nbformat.read(ROOT / f"notebooks/{PAINT}.ipynb", as_version=4)
    del lesson.cells[next(k for k, c in enumerate(lesson.cells) if "yield" in c.source) :]
    nbformat.write(lesson, root / f"lessons/{PAINT}.ipynb")
    building.build(root / "lessons", root / "site", Budget(math.inf, settings=90), read_live(None))
    with host(root / "site") as address:
        yield address


def test_every_notebook_gets_its_page(course):
    assert all("</html>" in fetch(f"{course}{name}.html") for name in PAGES)


@pytest.mark.parametrize("name", [name for name in PAGES if not name.startswith(PROSE_ONLY)])
def test_a_page_draws_everything_on_a_phone(browser, course, name):
    assert_whole_on_a_phone(browser, course, name)


def work_through_lesson_2(visitor, url):
    """The numbers that a student sees."""
    page, seen = visitor.open(url), []
    palette = page.locator(".mh-live").first
    for change in (lambda: visitor.set("Seed", 2, palette), lambda: visitor.scrub(12, palette)):
        before = visitor.drawn(palette)
        change()
        wait_until(lambda before=before: visitor.drawn(palette) != before)
        seen += [*palette.locator(".mh-caption, .mh-text").all_inner_texts()]
        seen += [json.loads(visitor.drawn(palette))]

    figure, prose = visitor.app("r for red"), page.get_by_text("Two mixes move with it")
    figure.locator(".mh-player[data-frame]").wait_for()
    assert not figure.locator(".mh-plot").is_visible() and not prose.is_visible()
    visitor.press("The triadic and the tetradic")
    prose.wait_for()
    seen.append(visitor.app("Fahrenheit").locator(".mh-right").inner_text())

    table = figure.locator(".mh-mixing table")
    visitor.set("Technique", "complementary", figure)
    table.get_by_text("P − T").wait_for()
    before = table.inner_text()
    visitor.drag(visitor.handle("x", figure), 0, 230)  # to the edge, so that no pixel matters
    visitor.drag(visitor.handle("x", figure), -140, 40)
    wait_until(lambda: re.search(r"\nx\s+0\.0\s+0\.0", table.inner_text()))
    assert table.inner_text() != before
    return [*seen, table.inner_text()]


def test_lesson_2_shows_the_same_numbers_as_under_voila(visitor, ahead, voila):
    static = work_through_lesson_2(visitor, f"{ahead}{PAINT}.html")
    palette = visitor.page.locator(".mh-live").first
    palette.get_by_role("radio", name="navy").check()
    palette.locator('.mh-swatch[title="#14213d"]').first.wait_for()
    game = visitor.app("Pick the paint x")
    game.get_by_role("button", name="20 left").click()
    game.get_by_role("button", name="19 left").wait_for()
    assert visitor.barriers() == []
    assert static == work_through_lesson_2(visitor, voila.url(f"{PAINT}.ipynb"))


def test_the_controls_always_say_what_the_picture_shows(visitor, ahead):
    visitor.open(ahead)
    figure, labels = visitor.app("Kind"), ("Size", "B", "C", "D", "E", "F")
    for label, value in [("On", False), ("Kind", "one"), *((label, 2) for label in labels)]:
        visitor.set(label, value, figure)
        stated = {name: visitor.field(name, figure).input_value() for name in labels}
        assert stated.get(label, "2") == "2"
        kind = visitor.field("Kind", figure).locator(":checked").inner_text()
        words = [visitor.field("On", figure).is_checked(), {"one": 1, "two": 2}[kind]]
        figure.get_by_text(" ".join(map(str, ["For", *words, *stated.values()]))).wait_for()
    assert "computed only with" in figure.locator(".mh-remark").inner_text()

    visitor.set("Size", 0, figure)
    figure.get_by_text("Nothing has no <size>.").wait_for()
    assert not figure.locator(".mh-text").is_visible()


def test_a_handle_comes_to_rest_where_the_picture_has_it(visitor, ahead):
    visitor.open(ahead)
    figure = visitor.app("Across")
    handle = visitor.handle("point", figure)
    figure.get_by_text("At 1.0 1.0").wait_for()
    (left, low), (right, high) = visitor.pixel(1, 1, figure), visitor.pixel(7.8, 7.8, figure)
    visitor.drag(handle, right - left, high - low)
    figure.get_by_text("At 8.0 8.0").wait_for()
    wait_until(lambda: "at 8, 8." in handle.get_attribute("aria-label"))

    handle.press("ArrowLeft")  # one step would be no nearer to any other setting
    x = float(visitor.field("Across", figure).input_value())
    assert 0 < x < 7.8
    figure.get_by_text(f"At {x} 8.0").wait_for()

    visitor.page.mouse.click(*visitor.pixel(0.2, 0.2, figure))
    figure.get_by_text("At 0.0 0.0").wait_for()
    wait_until(lambda: "at 0, 0." in handle.get_attribute("aria-label"))


def test_a_setting_that_does_not_arrive_leaves_no_wrong_picture(visitor, ahead):
    page = visitor.open(ahead)
    figure = visitor.app("Across")
    figure.get_by_text("At 1.0 1.0").wait_for()
    page.route("**/data/*", lambda route: route.abort())
    visitor.set("Across", 8, figure)
    figure.get_by_text("did not arrive").wait_for()
    assert not figure.get_by_text("At 1.0 1.0").is_visible()
    page.unroute("**/data/*")
    visitor.press("Try again", figure)
    figure.get_by_text("At 8.0 1.0").wait_for()


def test_what_needs_python_says_so_in_its_place(visitor, ahead):
    page = visitor.open(ahead)
    for part in (visitor.app("Yours"), page.locator(".mh-stand-in")):
        assert re.search("needs Python.*mhlab serve", part.inner_text())
        assert part.locator("input:visible, button:visible").count() == 0
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    visitor.app("This game needs Python").locator("[inert] button").wait_for()


def test_a_lesson_prints_with_its_figures_and_without_its_controls(visitor, ahead):
    page = visitor.open(f"{ahead}{PAINT}.html")
    page.evaluate("""() => { window.print = () => {
        window.undrawn = document.querySelectorAll(".mh-player:not([data-frame])").length;
    } }""")
    page.keyboard.press("Control+p")
    page.wait_for_function("'undrawn' in window")
    assert page.evaluate("undrawn") == 0
    page.emulate_media(media="print")
    assert page.locator(":is(input, select, .mh-bar button, .mh-contents):visible").count() == 0
    assert page.locator(".mh-plot:visible").count() == page.locator(".mh-plot").count() >= 3
    assert "Seed: 1" in page.locator(".mh-live").first.inner_text()
    assert page.get_by_text("Two mixes move with it").is_visible()
