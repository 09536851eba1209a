"""The explorer: any algorithm on any problem, one explained move at a time."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import ipywidgets as widgets

from ..algorithms import AlgorithmLike
from ..core.checks import whole_number
from ..core.loop import Run
from ..core.penalty import PenaltyLike
from ..core.problem import Problem
from ..core.snapshot import Snapshot
from ..plots.designs import can_draw
from ..plots.replay import replay, telling_agent
from ..problems import ProblemLike
from ..running import prepare
from .controls import Form, choice, number_box, panel, row, switch
from .dashboard import Parameters, top_bar
from .forms import AlgorithmForm, BudgetForm, ProblemForm, run_code
from .jobs import Job, Notice, collect
from .player import Player
from .sharing import Link, Tools


class ViewForm(Form):
    """What to look at. It offers only what the problem and the run have."""

    def __init__(self) -> None:
        super().__init__()
        self._problem: Problem | None = None

    def fit(self, problem: Problem, snapshots: list[Snapshot], keep: bool) -> None:
        old = self.controls if problem is self._problem else {}
        controls = {}
        if can_draw(problem):
            views = {"best design": "design", "agents' moves": "agents"}
            controls["view"] = old.get("view") or choice("Show", views, help="In the main plot")
        size = max(len(snapshot.positions) for snapshot in snapshots)
        agent = telling_agent(snapshots) + 1
        controls["agent"] = number_box("Agent", agent, 1, size, "Or click one")
        operators = dict.fromkeys(move.operator for s in snapshots for move in s.moves)
        moves = {"its best": ""} | {operator: operator for operator in operators}
        controls["move"] = choice("Move", moves, help="Drawn as arrows")
        for key in ("agent", "move") if keep else ():
            with suppress(ValueError):  # unless the new run lacks it
                controls[key].read(old[key].write())
        if problem.dimension > 2:
            names = {name: j for j, name in enumerate(problem.variable_names)}
            for j, key in enumerate(("across", "up")):
                controls[key] = old.get(key) or choice(key.capitalize(), names, j, "Variable")
        follow = self.controls.get("follow")
        controls["follow"] = follow or switch("Follow", False, "Zoom in with the agents")
        self._problem = problem
        self.set_controls(controls)

    def adapt(self, key: str) -> None:
        if key != "view" and "view" in self.controls:
            self.controls["view"].value = "agents"

    def arguments(self) -> dict[str, Any]:
        values = self.values()
        return {
            "agent": values["agent"] - 1,
            "operator": values["move"] or None,
            "axes": (values.get("across", 0), values.get("up", 1)),
            "follow": values["follow"],
            "design": values.get("view") == "design",
        }


class Explorer(widgets.VBox):
    """Use `explore` to make one. `snapshots` holds the run on show."""

    _run: Run

    def __init__(
        self, algorithm: AlgorithmForm, problem: ProblemForm, budget: BudgetForm, page: str | None
    ) -> None:
        self.algorithm, self.problem, self.budget = algorithm, problem, budget
        self.view = ViewForm()
        self.snapshots: list[Snapshot] = []
        self.notice, self.player = Notice(), Player()
        self._job = Job(self.notice)
        self._caveats = Notice()
        self._link = Link(page, {"": [algorithm, problem, budget, self.view]}) if page else None
        self._tools = Tools(
            self.player, self.notice, self._heading, self.code, self.link if page else None
        )
        self.parameters = Parameters(algorithm.fold())
        super().__init__([
            top_bar(problem, algorithm), self.notice, self._job, self.player,
            panel(row(self.view, budget, self.parameters, self._tools), self.parameters.shelf),
            self._tools.drawer, self._caveats,
        ])  # fmt: skip
        self.add_class("mh-app").add_class("mh-live")

        for form in (algorithm, problem, budget):
            form.on_change(self.notice.guard(self._rerun))
        self.view.on_change(self.notice.guard(self._redraw))
        self.player.on_pick(self.notice.guard(self._pick))
        if self._link:
            if self._link.query.keys() & {"v", "problem", "algorithm", "seed", "iteration"}:
                self._link.query.setdefault("shift", "False")  # what format 1 means by silence
            self._link.open(lambda: self._rerun(patience=2))
        else:
            self._rerun(patience=2)
        self.parameters.unfold(algorithm.is_unusual())

    def code(self) -> str:
        """The Python lines that repeat the run on show."""
        return run_code(self.problem, self.algorithm, self.budget)

    def link(self) -> str:
        """The address that reopens this picture."""
        if self._link is None or not self.snapshots:
            raise ValueError("There is no dashboard run to share.")
        return self._link.address(iteration=self.snapshots[self.player.frame].iteration)

    def _heading(self) -> tuple[str, list[str]]:
        return self._run.title, caveats(self._run, self.snapshots)

    def _rerun(self, patience: float = 0.4) -> None:
        self._job.cancel()
        self._tools.shut()
        self.notice.clear()
        settings = self.budget.arguments() | self.algorithm.arguments()
        run = prepare(self.algorithm.algorithm, self.problem.problem(), **settings)
        work = collect(run.snapshots(), run.search.budget)
        self._job.start(work, lambda snapshots: self._show(run, snapshots), patience)

    def _show(self, run: Run, snapshots: list[Snapshot]) -> None:
        # After a change of settings alone, keep the place in the run and the agent on show.
        alike = (
            bool(self.snapshots)
            and self._run.algorithm is run.algorithm
            and self._run.problem is run.problem
        )
        frame = None
        if alike:
            frame = -1 if self.player.frame == len(self.snapshots) - 1 else self.player.frame
        self._run, self.snapshots = run, snapshots
        self.budget.fit(run.problem)
        self.view.fit(run.problem, snapshots, alike)
        if self._link:
            self._link.restore(self.view)
            wanted = self._link.frame("iteration", [s.iteration for s in snapshots])
            frame = frame if wanted is None else wanted
            self._link.report(self.notice)
        self._caveats.say(" ".join(caveats(run, snapshots)))
        self.player.show(replay(run.problem, snapshots, **self.view.arguments()), frame)

    def _redraw(self) -> None:
        self._tools.shut()
        self.player.show(replay(self._run.problem, self.snapshots, **self.view.arguments()), "same")
        self.notice.clear()

    def _pick(self, picked: Any) -> None:
        """A click on an agent, or on a row of the list of moves."""
        if isinstance(picked, int):
            self.view.controls["agent"].value = picked
        elif str(picked).startswith("move:"):
            self.view.controls["move"].value = picked.removeprefix("move:")


def caveats(run: Run, snapshots: list[Snapshot]) -> list[str]:
    found = list(run.problem.notes)
    iterations = snapshots[-1].iteration + 1
    if len(snapshots) < iterations:
        found.append(
            f"The slider shows {len(snapshots)} evenly spaced iterations of {iterations:,}."
        )
    if run.search.failed:
        found.append(f"{run.search.failed:,} designs could not be evaluated; they rank last.")
    return found


def explore(
    algorithm: AlgorithmLike = "spo",
    problem: ProblemLike = "rastrigin",
    evaluations: int = 2000,
    *,
    population: int | None = None,
    seed: int = 1,
    penalty: PenaltyLike = None,
    options: Mapping[str, Any] | None = None,
    page: str | None = None,
    **parameters: Any,
) -> Explorer:
    """The interactive explorer, as a widget. It takes the arguments of `run`, and:

    options:  keywords for `load`, if `problem` is a name. Functions start with `dimension=2`.
    page:     the notebook's file name, if it is a dashboard that makes and opens share links.
    """
    forms = AlgorithmForm(algorithm, population, **parameters), ProblemForm(problem, options)
    budget = BudgetForm(
        whole_number(evaluations, "evaluations", 1), whole_number(seed, "seed", 0), penalty
    )
    return Explorer(*forms, budget, page)
