"""Pen strokes for engineering drawings, as SVG. Coordinates are pixels, with y downwards."""

import math
from collections.abc import Iterable

from .theme import GREY, INK, number

Point = tuple[float, float]


def path(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def stroke(d: str, colour: str = INK, width: float = 1, more: str = "") -> str:
    return f'<path d="{d}" fill="none" stroke="{colour}" stroke-width="{width:.3g}" {more}/>'


def solid(d: str, colour: str, outline: float = 1) -> str:
    """A filled shape. A second loop in `d` cuts a hole."""
    edge = f'stroke="{INK}" stroke-width="{outline}"' if outline else ""
    return f'<path d="{d}Z" fill="{colour}" fill-rule="evenodd" {edge}/>'


def box(left: float, top: float, right: float, bottom: float) -> str:
    return path([(left, top), (right, top), (right, bottom), (left, bottom)]) + "Z"


def arc(x: float, y: float, radius: float, side: int) -> str:
    """Half a circle from its top to its bottom, on the right (1) or on the left (-1)."""
    curve = f"A{radius:.2f} {radius:.2f} 0 0 {int(side > 0)} {x:.2f} {y + radius:.2f}"
    return f"M{x:.2f} {y - radius:.2f}{curve}"


def circle(x: float, y: float, radius: float) -> str:
    return arc(x, y, radius, 1) + arc(x, y, radius, -1)


def label(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    """`text` is markup: pass users' words through `plain` first."""
    return f'<text x="{x:.0f}" y="{y + 5:.0f}" text-anchor="{anchor}" {more}>{text}</text>'


def centre_line(a: Point, b: Point) -> str:
    return stroke(path([a, b]), GREY, 0.8, 'stroke-dasharray="14 3 3 3"')


def arrow(tail: Point, tip: Point) -> str:
    (x, y), length = tip, math.dist(tail, tip) or 1
    u, v = (x - tail[0]) / length, (y - tail[1]) / length
    head = [tip, (x - 9 * u + 3 * v, y - 9 * v - 3 * u), (x - 9 * u - 3 * v, y - 9 * v + 3 * u)]
    return stroke(path([tail, tip])) + solid(path(head), INK, 0)


def dimension(a: Point, b: Point, at: float, text: str, side: int = 1) -> str:
    """The distance between two points that lie level, or one above the other.

    The dimension line runs at the height, or the x, given by `at`. The text stands above a level
    line, and to the right (`side` 1) or left (-1) of an upright one. Where there is no room between
    the arrows they point inwards, and the text stands beside them.
    """
    level = a[1] == b[1]
    p, q = ((a[0], at), (b[0], at)) if level else ((at, a[1]), (at, b[1]))
    p, q = sorted([p, q])
    middle, (u, v) = ((p[0] + q[0]) / 2, (p[1] + q[1]) / 2), (22, 0) if level else (0, 22)
    witnesses = "".join(path([end, (end[0], at) if level else (at, end[1])]) for end in (a, b))
    tight = math.dist(p, q) < 26
    tails = [(p[0] - u, p[1] - v), (q[0] + u, q[1] + v)] if tight else [middle, middle]
    marks = stroke(witnesses, GREY, 0.7) + arrow(tails[0], p) + arrow(tails[1], q)
    if level and not tight:
        return marks + label(middle[0], at - 11, text)
    x = middle[0] + side * (39 if level else 8)
    return marks + label(x, middle[1], text, "start" if side > 0 else "end")


def scale_bar(right: float, y: float, scale: float, unit: str) -> str:
    """A round length of up to 110 pixels, where `scale` is pixels per unit."""
    decade = 10 ** math.floor(math.log10(110 / scale))
    length = max(k * decade for k in (1, 2, 5) if k * decade * scale <= 110.001)
    left = right - length * scale
    bar = stroke(path([(left, y - 4), (left, y), (right, y), (right, y - 4)]), GREY, 1.5)
    return bar + label(left - 8, y - 2, f"{number(length)} {unit}", "end", f'fill="{GREY}"')
