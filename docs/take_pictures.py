"""Retake the front page's pictures and the README's from the running course. Needs Pillow."""

import io
import sys
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from driving import ROOT, Visitor, chromium, serve

CARD = (480, 300)
# For each page: which player, which of its panels (None: all), and how far through its frames.
SHOTS = {
    "01-searching-a-landscape": (2, 0, 0.3),
    "02-stochastic-paint": (0, 0, 0.0),
    "03-vibrating-particles": (2, 0, 0.0),
    "04-lion-pride": (0, 0, 0.1),
    "05-imperialist-competition": (0, 0, 0.1),
    "06-symbiotic-organisms": (0, 0, 0.0),
    "07-constraints": (0, 0, 1.0),
    "08-sizing-a-truss": (0, 1, 1.0),
    "09-shape-and-vibration": (0, 0, 1.0),
    "10-real-sizes": (0, 0, 1.0),
    "11-comparing-fairly": (3, 0, 1.0),
    "12-checking-a-paper": (0, 0, 1.0),
    "13-your-own-algorithm": (0, 0, 0.2),
    "explorer": (0, 0, 0.04),
    "studio": (0, 0, 1.0),
    "race": (0, None, 0.2),
}
QUERIES = {"studio": "problem=truss-10-discrete"}
WIDTHS = {"race": 860}  # of the window, for a page that would be too wide for its card


def photograph(target) -> Image.Image:
    return Image.open(io.BytesIO(target.screenshot())).convert("RGB")


def take_card(visitor: Visitor, name: str) -> None:
    index, panel, share = SHOTS[name]
    visitor.settle()
    player = visitor.page.locator(".mh-player").nth(index)
    if player.locator(".mh-bar").is_visible():
        last = int(player.locator(".mh-bar input").get_attribute("max"))
        visitor.scrub(round(share * last), player.locator(".."))
    visitor.page.mouse.move(0, 0)
    panels = player.locator(".mh-stage" if panel is None else ".mh-plot, .mh-text")
    picture = photograph(panels.nth(panel or 0))
    picture.thumbnail(CARD, Image.Resampling.LANCZOS)
    card = Image.new("RGB", CARD, "white")
    card.paste(picture, ((CARD[0] - picture.width) // 2, (CARD[1] - picture.height) // 2))
    card.save(ROOT / f"notebooks/pictures/{name}.jpg", quality=85)


def record(visitor: Visitor, frames: range) -> list[Image.Image]:
    film = []
    for frame in frames:
        visitor.scrub(frame)
        visitor.page.evaluate("document.activeElement.blur()")
        picture = photograph(visitor.page).resize((1024, 576), Image.Resampling.LANCZOS)
        film.append(picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1))
    return film


def main(names: list[str]) -> None:
    with serve("voila", "--cull-after=20") as server, chromium() as browser:
        visitor = Visitor(browser)
        for name in names or [*SHOTS, "readme"]:
            visitor.page.set_viewport_size({"width": WIDTHS.get(name, 1366), "height": 768})
            if name != "readme":
                visitor.open(server.url(f"{name}.ipynb", QUERIES.get(name, "")))
                take_card(visitor, name)
                continue
            visitor.open(
                server.url("explorer.ipynb", "problem=formula&algorithm=vps&evaluations=600")
            )
            film = record(visitor, range(1, 13))
            visitor.open(server.url("studio.ipynb", "problem=bridge-37-frequency"))
            visitor.settle()
            last = int(visitor.page.locator(".mh-bar input").first.get_attribute("max"))
            film += record(visitor, range(0, last + 1, max(last // 12, 1)))
            film[0].save(
                ROOT / "docs/course.gif",
                save_all=True,
                append_images=film[1:],
                duration=600,
                loop=0,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
