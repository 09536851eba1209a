"""The three old moves of lesson 1, to drag alone or beside a paper's move.

Every picture comes from the library's own operator. See "A move beside an old one" in
docs/figures.md.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import NormalDist
from typing import Any

import numpy as np

from ...algorithms.yardsticks import de, ga, pso
from ...core.moves import Move
from ...plots.handles import draggable, reach_box, reading
from ...plots.landscape import Window
from ...plots.moves import TERM_COLOURS, dotted, mathml
from ...plots.scene import Scene
from ...plots.theme import BLUE, GREY, INK, Figure, Trace, arrows, plain
from .plane import aside, blank, cloud, held, named, term_arrows

Points = Mapping[str, np.ndarray]
Derived = Mapping[str, Callable[[Points], np.ndarray]]
WINDOW = ((0, 100), (0, 70))
DOTS = 60  # other random numbers, to show where else a move can land
FIRST, SECOND, THIRD = np.arange(3)[:, None]  # agents' indices, as operators take them

normal = np.vectorize(NormalDist().inv_cdf)  # turns a uniform random number into a normal one


@dataclass(frozen=True)
class Shown:
    """An operator, applied to named points.

    move:    `move(at, r)` returns the operator's `Move` for one agent. `at[name]` is a point, and
             `r` has `draws` rows of two random numbers between 0 and 1.
    uses:    the points that take part: their names, or name -> its letter in the equation.
    guides:  (tail, head) names of the differences that the terms are made from.
    boxed:   how many rows of `r` span the dotted box, if not all. The others then stay at 0.5.
    links:   pairs of names to join by a dotted line, such as the two ends of a midpoint.
    """

    title: str
    move: Callable[[Points, np.ndarray], Move]
    uses: Sequence[str] | Mapping[str, str]
    guides: Sequence[tuple[str, str]] = ()
    draws: int = 1
    boxed: int | None = None
    links: Sequence[tuple[str, str]] = ()

    def path(self, at: Points, r: Any) -> np.ndarray:
        """The start, and the point reached after each term."""
        move = self.apply(at, r)
        return np.cumsum([np.ravel(part) for part in (move.start, *move.terms.values())], axis=0)

    def apply(self, at: Points, r: Any) -> Move:
        r = np.asarray(r, dtype=float)
        return self.move(at, r[: self.draws] if r.ndim == 2 else np.full((self.draws, 2), r))

    def label(self, name: str) -> str:
        letter = self.uses[name] if isinstance(self.uses, Mapping) else name
        return plain(name if letter == name else f"{letter} = {name}")


def letters(**names: str | None) -> dict[str, str]:
    """Each point's name -> its letters in the equation. One point may play two parts."""
    return {
        name: " = ".join(letter for letter, its in names.items() if its == name)
        for name in names.values()
        if name is not None
    }


def difference(a: str = "a", b: str = "b", c: str = "c", f: float = 0.6) -> Shown:
    """Differential evolution's a + F (b - c), on the points of these names."""

    def move(at: Points, r: np.ndarray) -> Move:
        x = np.array([at[a], at[b], at[c]])
        made = de.mutate_and_cross(x, FIRST, SECOND, THIRD, f, crossed=np.ones(2))
        step = {"F·(b − c)": made.terms["M·F·(b − c)"]}  # from a itself, the other term is zero
        return Move(made.operator, r"x' = a + F\,(b - c)", x[0], step)

    return Shown("The difference", move, letters(a=a, b=b, c=c), [(c, b)], draws=0)


def pull(
    x: str = "x", p: str | None = "p", g: str = "g", before: str | None = None,
    w: float = 0.73, c1: float = 1.5, c2: float = 1.5,
) -> Shown:  # fmt: skip
    """The swarm's pull on x, towards its own best p and the swarm's best g.

    Its velocity is the step from the point `before`. Without that, or without p, the term goes.
    """
    parts = [
        (before, "w·v", r"w\,v"),
        (p, "c₁·r₁·(p − x)", r"c_1 r_1 (p - x)"),
        (g, "c₂·r₂·(g − x)", r"c_2 r_2 (g - x)"),
    ]
    _, labels, latex = zip(*(part for part in parts if part[0]), strict=True)

    def move(at: Points, r: np.ndarray) -> Move:
        made = pso.fly(at[x], at[x] - at[before or x], at[p or x], at[g], w, c1, c2, r[[0, -1]])
        terms = {label: made.terms[label] for label in labels}
        return replace(made, terms=terms, equation=" + ".join(["x' = x", *latex]))

    guides = [(tail, head) for tail, head in [(before, x), (x, p), (x, g)] if tail and head]
    uses = letters(x=x, p=p, g=g, before=before)
    return Shown("The swarm's pull", move, uses, guides, draws=2 if p else 1)


def crossover(p: str = "p", q: str = "q", blend: float = 0.5, mutation: float = 0.0) -> Shown:
    """The genetic algorithm's child of p and q. u runs from -blend to 1 + blend.

    `mutation` is the standard deviation of z, in the plane's units. The box is the reach without z.
    """

    def move(at: Points, r: np.ndarray) -> Move:
        u, z = (1 + 2 * blend) * r[0] - blend, mutation * normal(r[-1].clip(0.001, 0.999))
        made = ga.breed(np.array([at[p], at[q]]), FIRST, FIRST, SECOND, u, z)
        if mutation:
            return made
        return replace(made, terms=dict([*made.terms.items()][:1]), equation=r"x' = p + u\,(q - p)")

    title = "Crossover with mutation" if mutation else "Crossover"
    return Shown(title, move, letters(p=p, q=q), [(p, q)], draws=2 if mutation else 1, boxed=1)


def reach(shown: Shown, at: Points) -> list[Trace]:
    """The box of all that the random numbers can give, and a sample of it."""
    if not shown.draws:
        return []
    boxed = shown.boxed or shown.draws
    rest = (shown.draws - boxed) * [(0.5, 0.5)]
    ends = [shown.path(at, [*r, *rest])[-1] for r in product([(0, 0), (1, 1)], repeat=boxed)]
    sample = np.random.default_rng(2).random((DOTS, shown.draws, 2))
    others = cloud(np.array([shown.path(at, r)[-1] for r in sample]), "", GREY)
    return [reach_box(ends, GREY), others | {"hoverinfo": "skip"}]


def mark(point: np.ndarray, name: str, label: str, used: bool) -> Trace:
    if name == "origin":
        return held(point, name, INK, symbol="cross-thin", line={"width": 2})
    return held(point, label, BLUE if used else "white", size=18 if used else 12)


def constructed(point: np.ndarray, label: str) -> Trace:
    return named(point, label, "white", "top left", size=9) | {"hoverinfo": "skip"}


def picture(
    shown: Shown, at: Points, r: Any, idle: Sequence[str], window: Window, derived: Derived | None
) -> Figure:
    """One move on a blank plane. The points `idle` have handles here, but take no part.

    The `derived` points are no agents, so they are drawn small and hollow.
    """
    path, made = shown.path(at, r), [name for name in shown.uses if name in (derived or {})]
    guides = [arrows([at[tail]], [at[head]], "", "#52606d", 1.2) for tail, head in shown.guides]
    for guide in guides:
        guide["line"]["dash"], guide["marker"]["standoff"] = "dash", 12
    traces = [
        *reach(shown, at),
        *guides,
        *(dotted(at[a], at[b]) | {"hoverinfo": "skip"} for a, b in shown.links),
        *(mark(at[name], name, plain(name), False) for name in idle),
        *(mark(at[name], name, shown.label(name), True) for name in shown.uses if name not in made),
        *(constructed(at[name], shown.label(name)) for name in made),
        named(path[-1], "new", "white", "middle right", symbol="square") | {"hoverinfo": "skip"},
        *term_arrows(path),
    ]
    return blank(traces, window, "A move, drawn as arrows", title=plain(shown.title))


def equation(shown: Shown, at: Points, r: Any) -> str:
    """The equation, and each arrow's colour and length."""
    move = shown.apply(at, r)
    keys = [
        f'<span style="white-space:nowrap"><span class="mh-key" style="background:{colour}"></span>'
        f"{plain(label)}: <b>{reading(term, 0, 'length')}</b> long</span>"
        for (label, term), colour in zip(move.terms.items(), TERM_COLOURS, strict=False)
    ]
    return f'{mathml(move.equation)}<p style="text-align:center">{" &emsp;".join(keys)}</p>'


def check(points: Mapping[str, Any], *moves: Shown) -> None:
    for shown in moves:
        if missing := [name for name in shown.uses if name not in points]:
            raise ValueError(f"{shown.title} needs a place for {', '.join(missing)}.")


def alone(
    shown: Shown, points: Mapping[str, Any], *notes: str, r: Any = 0.7, window: Window = WINDOW,
    derived: Derived | None = None,
) -> Scene:  # fmt: skip
    """One move with a handle on each point. Its equation and the `notes` (HTML) stand beside it."""
    check({**points, **(derived or {})}, shown)

    def draw(*places: np.ndarray) -> Scene:
        at = placed(points, places, derived)
        drawn = picture(replace(shown, title=""), at, r, idle(points, shown), window, derived)
        told = aside(plain(shown.title), equation(shown, at, r), *notes)
        return Scene([[drawn], [told]], widths=(3, 2))

    return draggable(draw, points)


def beside(
    paper: Shown, old: Shown, points: Mapping[str, Any], r: Any = 0.7, window: Window = WINDOW,
    derived: Derived | None = None,
) -> Scene:  # fmt: skip
    """A paper's move, with the handles, and an old move that follows the same points.

    `r` gives the arrows' random numbers: one number, a pair, or a row for each draw. `derived`
    names points that have no handle, such as a midpoint.
    """
    check({**points, **(derived or {})}, paper, old)

    def draw(*places: np.ndarray) -> Scene:
        at = placed(points, places, derived)
        return Scene([
            [picture(shown, at, r, others, window, derived), equation(shown, at, r)]
            for shown, others in ((paper, idle(points, paper)), (old, []))
        ])  # fmt: skip

    return draggable(draw, points)


def placed(names: Iterable[str], places: Sequence[np.ndarray], derived: Derived | None) -> Points:
    at = dict(zip(names, places, strict=True))
    return at | {name: find(at) for name, find in (derived or {}).items()}


def idle(at: Points, shown: Shown) -> list[str]:
    return [name for name in at if name not in shown.uses]
