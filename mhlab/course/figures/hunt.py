"""Lesson 1's game: find the lowest point of a hidden landscape, on a budget of clicks."""

from functools import lru_cache

import ipywidgets as widgets
import numpy as np

from ...core.problem import Problem
from ...core.variables import Real
from ...plots.landscape import landscape, padded
from ...plots.moves import labelled
from ...plots.progress import CORNER
from ...plots.scene import Scene
from ...plots.theme import BLUE, GREY, INK, ORANGE, Figure, Trace, axis, figure, line, markers
from ...running import steps
from ...widgets.controls import button, row
from ...widgets.jobs import Notice
from ...widgets.player import Player

EAST, NORTH = 16, 10
CLICKS, RIVALS, HEIGHT = 20, 1000, 430


@lru_cache(maxsize=32)
def lowest_points(problem: Problem) -> np.ndarray:
    """The local minima of a two-variable problem, best first: from a grid, then refined."""
    across, up = np.linspace(problem.lower, problem.upper, 121).T
    grid = np.stack(np.meshgrid(across, up), axis=-1)
    costs = problem.objective(grid.reshape(-1, 2)).reshape(grid.shape[:2])
    around = np.lib.stride_tricks.sliding_window_view(np.pad(costs, 1, "edge"), (3, 3))
    points = grid[(costs == around.min(axis=(2, 3))) & (costs < costs.max())]
    pattern = (grid[::20, ::20] - grid.mean(axis=(0, 1))).reshape(-1, 2)
    for share in np.geomspace(0.04, 1e-6, 12):
        near = np.clip(points[:, None] + share * pattern, problem.lower, problem.upper)
        costs = problem.objective(near.reshape(-1, 2)).reshape(len(points), -1)
        points = near[np.arange(len(points)), costs.argmin(axis=1)]
    return points[problem.objective(points).argsort()]


@lru_cache(maxsize=32)
def hills(number: int) -> Problem:
    """Six hollows at random, one deeper than the rest. Costs run from 0 to about 100."""
    rng = np.random.default_rng(number)
    centres = np.array([(x, y) for x in (2.6, 8, 13.4) for y in (2.3, 7.7)])
    centres += rng.uniform(-1, 1, (6, 2))
    depths = rng.permutation([1, *rng.uniform(0.4, 0.65, 5)])
    widths = rng.uniform(1.1, 1.7, 6)

    def height(x: np.ndarray) -> np.ndarray:
        squares = (x[:, :1] - centres[:, 0]) ** 2 + (x[:, 1:] - centres[:, 1]) ** 2
        return -(depths / (1 + squares / widths**2)).sum(axis=1)

    bounds = [Real(0, EAST, "x₁"), Real(0, NORTH, "x₂")]
    lowest = lowest_points(Problem(height, bounds))[:1]
    corners = np.array([(0, 0), (0, NORTH), (EAST, 0), (EAST, NORTH)])
    bottom, top = height(lowest)[0], height(corners).max()
    return Problem(
        lambda x: 100 * (height(x) - bottom) / (top - bottom),
        bounds,
        vectorized=True,
        optimum=0,
        optimum_designs=lowest,
        name="hills",
        objective_name="Cost",
    )


def open_map(problem: Problem, *traces: Trace, title: str = "") -> Figure:
    """The landscape, with its global and local minima marked."""
    x, y = lowest_points(problem).T
    local = markers(x[1:], y[1:], "local minimum", "white", symbol="triangle-down", size=12)
    drawn = landscape(problem, local, *traces, title=title, height=HEIGHT)
    drawn["data"] = [t for t in drawn["data"] if t["name"] != "known optimum"]
    drawn["data"].append(markers(x[:1], y[:1], "global minimum", "white", symbol="star", size=17))
    return drawn


class Hunt(widgets.VBox):
    """Each click is one evaluation, and random search gets one too. The last lifts the cover."""

    def __init__(self) -> None:
        self.notice, self.player = Notice(), Player()
        self.notice.layout.flex = "1 1 400px"
        self.player.on_click(self.notice.guard(self.click))
        give_up = button("Reveal", self.notice.guard(self.reveal))
        again = button("New landscape", self.notice.guard(self.start))
        bar = row(self.notice, give_up, again)
        bar.layout.align_items = "center"
        super().__init__([bar, self.player])
        self.add_class("mh-app")
        self.number = 0
        self.start()

    def start(self) -> None:
        self.number += 1
        self.problem, self.hidden = hills(self.number), True
        self.points: list[tuple[float, float]] = []
        self.costs: list[float] = []
        # Agents of a random search never meet, so each is a search of its own. Agent 0 is shown.
        shots = list(steps("random", self.problem, RIVALS * CLICKS, population=RIVALS, seed=0))
        self.rival = np.array([shot.positions[0] for shot in shots])
        self.rivals_best = np.minimum.accumulate([shot.costs for shot in shots])
        self._draw()

    def click(self, panel: int, x: float, y: float) -> None:
        if panel == 0 and self.hidden:
            self.points.append(tuple(np.clip([x, y], self.problem.lower, self.problem.upper)))
            self.costs.append(self.problem.evaluate(self.points[-1]).objective)
            self.hidden = len(self.costs) < CLICKS
            self._draw()

    def reveal(self) -> None:
        self.hidden = False
        self._draw()

    def _draw(self) -> None:
        self.notice.say(self._news())
        shown = self._blank_map() if self.hidden else self._revealed_map()
        for name in ("xaxis", "yaxis"):  # a slip of the mouse must not zoom
            shown["layout"][name] = shown["layout"][name] | {"fixedrange": True}
        self.player.show(Scene([[shown], [self._race()]], widths=(5, 3)))

    def _news(self) -> str:
        spent = len(self.costs)
        if not spent:
            if self.hidden:
                return f"{CLICKS} clicks left. The lowest point costs 0, the highest about 100."
            return "This was the landscape. Press New landscape for one that you have not seen."
        best, rivals = min(self.costs), self.rivals_best[spent - 1]
        score = f"Your best is {best:.1f}; random search has {rivals[0]:.1f}."
        if self.hidden:
            left = CLICKS - spent
            return f"That point costs {self.costs[-1]:.1f}. {score} Clicks left: {left}."
        beaten = np.count_nonzero(best < rivals)
        return f"{score} You beat {beaten} of {RIVALS} random searches with as many evaluations."

    def _blank_map(self) -> Figure:
        x, y = np.transpose(self.points or [(np.nan, np.nan)])
        bar = {"title": {"text": "Cost", "side": "right"}, "thickness": 12, "outlinewidth": 0}
        scale = {"colorscale": "Viridis", "reversescale": True, "cmin": 0, "cmax": 100}
        probes = markers(x, y, "your clicks", self.costs or [50], size=17, colorbar=bar, **scale)
        probes = labelled(probes, [f"{cost:.0f}" for cost in self.costs])
        probes["textposition"] = np.where(y > NORTH - 0.7, "bottom center", "top center")
        traces = [probes, *self._best_ring()]
        invitation = {
            "text": "Click anywhere to learn its cost",
            "x": EAST / 2, "y": NORTH / 2, "showarrow": False, "font": {"size": 24, "color": GREY},
        }  # fmt: skip
        return figure(
            [trace | {"hoverinfo": "skip"} for trace in traces],
            f"Landscape {self.number}, hidden",
            axis("x₁", range=padded((0, EAST)), gridcolor="white"),
            axis("x₂", range=padded((0, NORTH)), gridcolor="white"),
            HEIGHT,
            plot_bgcolor="#e9edf1",
            annotations=[] if self.points else [invitation],
            showlegend=True,
        )

    def _revealed_map(self) -> Figure:
        x, y = np.reshape(self.points, (-1, 2)).T
        yours = markers(x, y, "your clicks", BLUE, size=11)
        yours["hovertext"] = [f"Click {k}: {cost:.1f}" for k, cost in enumerate(self.costs, 1)]
        x, y = self.rival[: len(x)].T
        theirs = markers(x, y, "random search", ORANGE, symbol="square", size=9)
        title = f"Landscape {self.number}, revealed"
        return open_map(self.problem, theirs, yours, *self._best_ring(), title=title)

    def _best_ring(self) -> list[Trace]:
        x, y = self.points[int(np.argmin(self.costs))] if self.costs else (None, None)
        style = {"symbol": "circle-open", "size": 25, "line": {"width": 2}}
        return [markers([x], [y], "your best", INK, **style)]

    def _race(self) -> Figure:
        count, spent = np.arange(1, CLICKS + 1), len(self.costs)
        low, high = np.quantile(self.rivals_best, [0.1, 0.9], axis=1)
        band = line([*count, *count[::-1]], [*low, *high[::-1]], "8 in 10 random searches", width=0)
        band |= {"fill": "toself", "fillcolor": "rgba(230,159,0,0.16)", "hoverinfo": "skip"}
        traces = [band]
        for name, best, colour, symbol in (
            ("random search", self.rivals_best[:spent, 0], ORANGE, "square"),
            ("you", np.minimum.accumulate(self.costs), BLUE, "circle"),
        ):
            curve = line(count, best if spent else [None], name, colour, shape="hv")
            traces.append(curve | {"mode": "lines+markers", "marker": {"symbol": symbol}})
        across = axis("Evaluations", range=[0.5, CLICKS + 0.5])
        return figure(
            traces, "Best so far", across, axis("Cost", range=[-2, 102]), HEIGHT, **CORNER
        )
