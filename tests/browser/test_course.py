"""Every page opens whole, on any screen and in each way that the course is served."""

import re

import pytest
from driving import ROOT, serve, wait_until

PAGES = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
PAINT = "02-stochastic-paint.ipynb"


def assert_sound(page):
    assert page.locator(".mh-error, [data-mime-type*=stderr], mjx-merror").all_inner_texts() == []
    assert not re.search("an error when executing|Error displaying", page.inner_text("body"))
    assert page.evaluate("[document.body, rendered_cells].every(e => e.scrollWidth <= innerWidth)")


def page_case(name):
    """Most pages are left to the slow run, which CI makes too."""
    return pytest.param(name, marks=[pytest.mark.slow] * (name not in (PAINT, "index.ipynb")))


@pytest.mark.parametrize("name", [page_case(name) for name in PAGES])
def test_a_page_draws_everything_on_a_laptop_a_tablet_and_a_phone(visitor, voila, name):
    visitor.page.emulate_media(reduced_motion="reduce")
    page = visitor.open(voila.url(name))
    visitor.settle()
    for width in (1366, 820, 390):
        visitor.resize(width)
        assert_sound(page)
        assert (width, visitor.cut_off()) == (width, [])
    assert visitor.barriers() == []


def test_a_figure_waits_until_it_nears_the_screen(visitor, voila):
    page = visitor.open(voila.url(PAINT))
    far = page.locator(".mh-app", has_text="Three variables a tile")
    far.locator(".mh-waiting").wait_for()
    page.locator(".js-plotly-plot").first.wait_for()
    assert far.locator(".mh-stage > *").count() == 0
    far.scroll_into_view_if_needed()
    far.locator(".js-plotly-plot").first.wait_for()


def test_the_keyboard_scrolls_the_page_and_shows_where_it_is(visitor, voila):
    page = visitor.open(voila.url(PAINT))
    page.locator(".mh-contents").wait_for()
    page.keyboard.press("PageDown")
    wait_until(lambda: page.evaluate("scrollY") > 300)
    visitor.field("Seed").focus()
    for _ in range(6):
        page.keyboard.press("Tab")
        assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"


def test_the_address_of_the_server_leads_to_the_front_page_and_on_to_a_lesson(visitor, voila):
    page = visitor.open(voila.base.removesuffix("voila/render/"))
    page.wait_for_selector("#rendered_cells", state="visible")
    assert page.locator(".mh-card").count() == len(PAGES) - 1
    page.wait_for_function("[...document.images].every(image => image.naturalWidth > 0)")
    page.get_by_role("link", name="Explorer").first.click()
    page.wait_for_selector(".mh-player[data-frame]")


def test_the_explorer_works_in_jupyterlab(visitor):
    with serve("lab") as lab:
        visitor.open(lab.url("explorer.ipynb"))
        before = visitor.drawn()
        visitor.set("Seed", 5)
        wait_until(lambda: visitor.drawn() != before)
        assert visitor.page.locator(".mh-error").count() == 0
        visitor.page.goto("about:blank")


def test_visits_leave_no_kernels_behind(visitor):
    with serve("voila", "--cull-after=10") as server:
        for _ in range(3):
            visitor.open(server.url("index.ipynb"))
        assert server.kernels()
        visitor.page.close()
        wait_until(lambda: not server.kernels())
