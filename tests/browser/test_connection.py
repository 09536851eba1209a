"""A page that loses its network, its kernel or its server."""

import pytest
from serving import Network, serve, wait_until

# The browser stalls for 2.2 s just as the first widget starts, as a slow phone might.
STALL = """const make = URL.createObjectURL;
URL.createObjectURL = (blob) => {
  for (const end = Date.now() + 2200; Date.now() < end; );
  return (URL.createObjectURL = make)(blob);
};
const later = setTimeout; // and whoever polls for a widget's model is woken late
window.setTimeout = (call, ms, ...rest) =>
  later(call, /get_model/.test(new Error().stack) ? 10_000 : ms, ...rest);"""


def wait_for(page, state):
    page.wait_for_selector(f"#mh-connection[data-state={state}]", state="attached")
    assert page.locator("html.mh-offline").count() == (state != "live")


def opacity(element):
    return float(element.first.evaluate("element => getComputedStyle(element).opacity"))


def test_a_change_made_without_network_is_dimmed_and_then_arrives(visitor, voila):
    visitor.page.add_init_script(STALL)
    with Network(voila) as network:
        page = visitor.open(network.server.url("explorer.ipynb"))
        wait_for(page, "live")
        first = visitor.drawn()
        network.cut()
        visitor.set("Seed", 8)
        wait_for(page, "lost")
        assert opacity(page.locator(".mh-panel")) < 1
        assert opacity(page.locator(".mh-player")) < 1
        assert visitor.drawn() == first
        network.mend()
        wait_until(lambda: visitor.drawn() != first)
        wait_for(page, "live")
        second = visitor.drawn()
        visitor.set("Seed", 9)  # the box whose message was lost still works
        wait_until(lambda: visitor.drawn() != second)


def test_a_dead_kernel_is_announced_and_the_page_plays_on_until_reloaded(visitor, voila):
    before = set(voila.kernels())
    with Network(voila) as network:
        page = visitor.open(network.server.url("explorer.ipynb"))
        wait_for(page, "live")
        first = visitor.drawn()
        (kernel,) = set(voila.kernels()) - before
        kernel.kill()
        wait_for(page, "ended")
        visitor.scrub(20)
        assert visitor.drawn() != first
        network.received = 0
        visitor.press("Reload")
        wait_for(page, "live")
        visitor.drawn()
        assert network.received < 1e6  # the browser has kept plotly.js, which alone is more


def test_a_page_that_is_being_left_plays_on_without_errors(visitor, voila):
    page = visitor.open(voila.url("explorer.ipynb"))
    wait_for(page, "live")
    first = visitor.drawn()
    page.evaluate("dispatchEvent(new Event('beforeunload'))")  # the next page is slow to come
    visitor.scrub(20)
    page.evaluate("document.body.click()")  # a click sends the frame to the kernel
    assert visitor.drawn() != first
    assert visitor.faults == []


@pytest.mark.parametrize("mode", ["voila", "binder"])
def test_keys_scroll_a_page_and_leaving_it_ends_its_kernel(visitor, mode):
    with serve(mode) as server:  # which would wait half an hour for a silent page
        page = visitor.open(server.url("index.ipynb"))
        wait_for(page, "live")
        page.keyboard.press("Space")
        page.wait_for_function("scrollY > 100")
        assert server.kernels()
        page.goto("about:blank")
        wait_until(lambda: not server.kernels())
        visitor.open(server.url("index.ipynb"))
        wait_for(page, "live")
        kernels = server.kernels()
        for process in (server.process, *kernels):
            process.kill()
        wait_for(page, "lost")
