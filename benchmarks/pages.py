"""The course in Chromium: first plots, scrubbing, redrawing, memory and culling."""

import json
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from timing import duration, heading, row

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from driving import ROOT, Server, Visitor, chromium, serve, wait_until

VISITS = 3
BARE = "from mhlab.widgets.player import Player\nPlayer({'data': [{'y': [1, 3, 2]}]})"

# Milliseconds from each slider event until the browser has painted that frame.
SCRUB = """async (player) => {
  const slider = player.querySelector(".mh-bar input"), times = [];
  for (let k = 0; k < 9; k++) {
    slider.value = (Number(slider.value) + 1) % (Number(slider.max) + 1);
    const start = performance.now();
    slider.dispatchEvent(new Event("input"));
    do await new Promise(requestAnimationFrame); while (player.dataset.frame !== slider.value);
    await new Promise((painted) => setTimeout(painted));
    times.push(performance.now() - start);
    await new Promise((rested) => setTimeout(rested, 50));
  }
  return times;
}"""
# Milliseconds from a changed number box until the new run has been painted.
REDRAW = """async (box) => {
  const plot = document.querySelector(".js-plotly-plot"), start = performance.now();
  box.value = Number(box.value) + 1;
  box.dispatchEvent(new Event("change", { bubbles: true }));
  await new Promise((drawn) => plot.once("plotly_react", drawn));
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - start;
}"""


def first_plot(visitor: Visitor, url: str) -> float:
    start = time.perf_counter()
    visitor.page.goto(url, wait_until="commit")
    visitor.page.wait_for_selector(".js-plotly-plot .main-svg", state="attached")
    return time.perf_counter() - start


def slowest_scrubs(visitor: Visitor) -> list[str]:
    """The median scrub of the page's slowest 2-D player, and of its slowest 3-D one."""
    times: dict[bool, list[float]] = {False: [], True: []}
    for player in visitor.page.locator(".mh-player:has(.mh-bar:visible)").all():
        player.scroll_into_view_if_needed()
        solid = player.locator(".gl-container canvas").count() > 0
        times[solid].append(median(player.evaluate(SCRUB)) / 1000)
    return [duration(max(found)) if found else "" for found in times.values()]


def measure_page(visitor: Visitor, server: Server, name: str) -> None:
    urls = server.url("bare.ipynb"), server.url(name)
    pairs = [[first_plot(visitor, url) for url in urls] for _ in range(VISITS)]
    visitor.settle()
    kernel = max(server.kernels(), key=lambda process: process.create_time())
    row(
        name.removesuffix(".ipynb"),
        duration(median(page for _, page in pairs)),
        f"{median(page / bare for bare, page in pairs):.2f}",
        *slowest_scrubs(visitor),
        f"{kernel.memory_info().rss / 1e6:.0f} MB",
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        shutil.copytree(ROOT / "notebooks", folder, dirs_exist_ok=True)
        names = sorted(path.name for path in Path(folder).glob("*.ipynb") if path.stem != "index")
        bare = json.loads(Path(folder, "index.ipynb").read_text("utf-8"))
        bare["cells"] = [bare["cells"][0] | {"source": BARE}]
        Path(folder, "bare.ipynb").write_text(json.dumps(bare))
        with serve("voila", f"--folder={folder}", "--cull-after=20") as server:
            visitor = Visitor(browser)
            first_plot(visitor, server.url("bare.ipynb"))  # fills the browser's cache
            heading("Page", "First plot", "÷ a bare plot's", "Scrub, 2-D", "Scrub, 3-D", "Kernel")
            for name in names:
                measure_page(visitor, server, name)

            visitor.open(server.url("explorer.ipynb"))
            redraws = [visitor.field("Seed").evaluate(REDRAW) / 1000 for _ in range(9)]
            print(f"\nA changed seed redraws the explorer in {duration(median(redraws))}.")
            visitor.close()
            start = time.perf_counter()
            wait_until(lambda: not server.kernels())
            print(
                f"After {2 * VISITS * len(names) + 2} visits, the last kernel was culled "
                f"{time.perf_counter() - start:.0f} s after its page closed (--cull-after=20). "
                f"The server holds {server.process.memory_info().rss / 1e6:.0f} MB."
            )
