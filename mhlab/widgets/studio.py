"""The structure studio: any algorithm on any truss or frame, and what the result does."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ..algorithms import AlgorithmLike
from ..core.checks import whole_number
from ..core.loop import Run
from ..core.penalty import PenaltyLike
from ..core.snapshot import Result, Snapshot
from ..plots.scene import Scene
from ..plots.structures import comparison, evolution, loading, moments, tables, vibration
from ..plots.structures.collapse import collapse
from ..problems import ProblemLike
from ..problems.structures import Analysis, MechanismError, Structure
from ..problems.structures.structure import MODES_SHOWN
from ..running import prepare
from ..studies.table import Table
from .controls import panel, row
from .dashboard import Parameters, top_bar
from .explorer import caveats
from .findings import Findings, shape_notes
from .forms import OWN, AlgorithmForm, BudgetForm, run_code
from .jobs import Job, Notice, collect
from .player import Player
from .sharing import Download, Link, Tools
from .sheet import Sheet
from .studio_forms import StructureForm, StudioView, own_file

MOST_FRAMES = 100
VIEW_CODE = {"deformed": "displacements", "modes": "frequencies", "drift": "drifts",
             "utilisation": "member_utilisation", "moments": "moments"}  # fmt: skip


class Studio(widgets.VBox):
    """Use `studio` to make one. `result`, `analysis` and `snapshots` hold the run on show."""

    result: Result
    analysis: Analysis

    def __init__(
        self, algorithm: AlgorithmForm, problem: StructureForm, budget: BudgetForm, page: str | None
    ) -> None:
        self.algorithm, self.problem, self.budget = algorithm, problem, budget
        self.view, self.notice, self.player = StudioView(), Notice(), Player()
        self.snapshots: list[Snapshot] = []
        self._job, self._notes = Job(self.notice), Findings()
        self.doubts, self.advice = Findings(), Findings()
        self.parameters = Parameters(algorithm.fold())
        self._link = Link(page, {"": [algorithm, problem, budget, self.view]}) if page else None
        self._tools = Tools(
            self.player, self.notice, self._heading, self.code, self.link if page else None
        )
        self.sheet = Sheet(None, (), *self._downloads())
        super().__init__([
            top_bar(problem, algorithm, self.view, own_file(self.upload, self.notice)),
            self.notice, self.doubts, self.advice, self._job, self.player,
            panel(row(budget, self.parameters, self._tools), self.parameters.shelf),
            self._tools.drawer, self._notes, self.sheet,
        ])  # fmt: skip
        self.add_class("mh-app").add_class("mh-live")

        for form in (algorithm, problem, budget):
            form.on_change(self.notice.guard(self._rerun))
        self.view.on_change(self.notice.guard(self._redraw))
        if self._link:
            self._link.open(lambda: self._rerun(patience=2))
        else:
            self._rerun(patience=2)
        self.parameters.unfold(algorithm.is_unusual())

    def upload(self, files: dict[str, bytes]) -> None:
        """Run on one's own structure: the contents of its file and its section tables, by name."""
        self.problem.take(files)
        self._rerun()

    def code(self) -> str:
        """The Python lines that repeat the run on show, and analyse its result."""
        self._need_a_run()
        modes = f", modes={MODES_SHOWN}" * (self.view["view"] == "modes")
        lines = f"{self._code}\nanalysis = problem.analyse(result.design{modes})\nprint(analysis)\n"
        field = VIEW_CODE.get(self.view["view"])
        return lines + (f"print(analysis.{field})\n" if field else "")

    def link(self) -> str:
        """The address that reopens this picture."""
        self._need_a_run()
        assert self._link is not None
        if self._is_evolving():
            return self._link.address(iteration=self.snapshots[self.player.frame].iteration)
        return self._link.address()

    def _downloads(self) -> list[Download]:
        def download(what: str, table: Callable[[], Table]) -> Download:
            def make() -> tuple[str, bytes]:
                self._need_a_run()
                # Without the byte-order mark, Excel misreads units such as in².
                return f"{self._structure.name}-{what}.csv", table().to_csv().encode("utf-8-sig")

            return Download(f"{what.capitalize()} CSV", make, self.notice)

        return [
            download("design", lambda: tables.design_table(self._structure, self.analysis)),
            download("members", lambda: tables.member_table(self._structure, self.analysis)),
            download("history", lambda: tables.history_table(self._structure, self.result)),
        ]

    def _need_a_run(self) -> None:
        if not self.snapshots:
            raise ValueError(
                "There is no finished run yet. If one is under way, wait or press Stop."
            )

    def _heading(self) -> tuple[str, list[str]]:
        self._need_a_run()
        return self._run.title, caveats(self._run, self.snapshots)

    def _rerun(self, patience: float = 0.4) -> None:
        self._job.cancel()
        self._tools.shut()
        self.notice.clear()
        try:
            structure = self.problem.structure()
        except MechanismError as error:
            self._show_collapse(error)
            return
        code = run_code(self.problem, self.algorithm, self.budget)
        self.doubts.doubt(structure)
        self.advice.clear()
        settings = self.budget.arguments() | self.algorithm.arguments()
        run = prepare(self.algorithm.algorithm, structure, **settings)
        work = collect(run.snapshots(), run.search.budget, MOST_FRAMES)
        self._job.start(work, lambda shots: self._show(run, structure, code, shots), patience)

    def _show(self, run: Run, structure: Structure, code: str, snapshots: list[Snapshot]) -> None:
        if not snapshots:  # stopped before the first population
            return
        result = run.result()
        self.analysis = structure.analyse(result.design, MODES_SHOWN * (structure.kind == "truss"))
        self._run, self._structure, self.result, self.snapshots = run, structure, result, snapshots
        stopped = f"# The run on show was stopped after {result.evaluations:,} evaluations.\n"
        self._code = code + stopped * (result.evaluations < run.search.budget)
        self.view.fit(structure, self.analysis)
        frame = None
        if self._link:
            self._link.restore(self.view)
            wanted = self._link.frame("iteration", [s.iteration for s in snapshots])
            frame = wanted if self._is_evolving() else None
            self._link.report(self.notice)
        self._annotate()
        self.player.show(self._scene(), frame)
        self.sheet.show(structure, result.design)
        self.advice.advise(structure, result.feasible)

    def _annotate(self) -> None:
        """What concerns this run stands open. The structure's own notes are folded."""
        structure = self._structure
        said = [f"{structure.title}.", structure.caveat]
        said += shape_notes(structure) * (self.problem["problem"] == OWN)
        said += [note for note in caveats(self._run, self.snapshots) if note not in structure.notes]
        notes = structure.description.notes
        self._notes.tell([" ".join(filter(None, said))], "note", "Notes on this structure", notes)

    def _show_collapse(self, error: MechanismError) -> None:
        """Nothing of the previous structure stays on show, or can be downloaded."""
        self.snapshots = []
        for part in (self.doubts, self._notes, self.sheet, self.view):
            part.clear()
        self.advice.say(f"{error} Then upload it again.", "hint")
        self.player.show(collapse(error.mechanism))

    def _redraw(self) -> None:
        self._tools.shut()
        self.notice.clear()
        self.player.show(self._scene())

    def _is_evolving(self) -> bool:
        return self.view["view"] in ("progress", "utilisation", "drift")

    def _scene(self) -> Scene:
        view, detail = self.view["view"], self.view.values().get("detail")
        if self._is_evolving():
            return evolution(self._structure, self.snapshots, view)
        if view == "published":
            return comparison(self._structure, self.analysis, detail)
        if view == "deformed":
            return loading(self._structure, self.analysis, self.view["detail"])
        if view == "moments":
            return moments(self._structure, self.analysis, self.view["detail"])
        return vibration(self.analysis, self.view["detail"])


def studio(
    algorithm: AlgorithmLike = "spo",
    structure: ProblemLike = "truss-10-discrete",
    evaluations: int = 5000,
    *,
    population: int | None = None,
    seed: int = 1,
    penalty: PenaltyLike = None,
    page: str | None = None,
    **parameters: Any,
) -> Studio:
    """The structure studio, as a widget. It takes the arguments of `run`, and:

    structure:  a bundled structure's name, the path of a structure file, or a `Structure`.
    page:       the notebook's file name, if it is a dashboard that makes and opens share links.
    """
    budget = whole_number(evaluations, "evaluations", 1), whole_number(seed, "seed", 0), penalty
    method = AlgorithmForm(algorithm, population, **parameters)
    return Studio(method, StructureForm(structure), BudgetForm(*budget), page)
