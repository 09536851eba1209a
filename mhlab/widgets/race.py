"""The race: two to four algorithms on one problem, in step by evaluations."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import ipywidgets as widgets

from ..core.checks import whole_number
from ..core.loop import Run
from ..core.penalty import PenaltyLike
from ..plots.designs import can_draw
from ..plots.race import Moment, in_step, race_scene
from ..plots.structures.collapse import collapse
from ..problems import ProblemLike
from ..problems.structures import MechanismError, Structure
from ..running import prepare
from ..studies import Study
from ..studies.plan import entries
from .controls import Form, choice, panel, row
from .dashboard import Parameters, top_bar
from .findings import Findings, shape_notes
from .forms import OWN, BudgetForm, keywords, load_code
from .jobs import Job, Notice, Stopped, Work
from .player import Player
from .race_lanes import FEWEST_LANES, MOST_LANES, LaneForm, by_label
from .race_study import StudyPanel
from .sharing import Link, Tools
from .studio_forms import UploadForm, own_file

SPARE = ("random", "eica", "sos", "lpoa")  # the lanes that were not given take these


def run_together(runs: Mapping[str, Run]) -> Work:
    """Work that returns the moments of a race, as far as it got before a Stop."""
    moments = []
    with suppress(Stopped):
        for moment in in_step(runs):
            if moment:
                moments.append(moment)
            yield sum(run.search.progress for run in runs.values()) / len(runs)
    return moments


class Race(widgets.VBox):
    """Use `race` to make one. `moments` holds the race on show, and `study` the last study."""

    def __init__(
        self,
        lanes: list[LaneForm],
        count: int,
        problem: UploadForm,
        budget: BudgetForm,
        page: str | None,
    ) -> None:
        self.lanes, self.problem, self.budget, self._page = lanes, problem, budget, page
        self.track = Form(
            lanes=choice("Lanes", range(FEWEST_LANES, MOST_LANES + 1), count, "How many")
        )
        self.view = Parameters(help="Show each lane's")
        self.moments: list[Moment] = []
        self.notice, self.player, self._caveats = Notice(), Player(), Notice()
        self._job = Job(self.notice)
        self.doubts, self.advice = Findings(), Findings()
        self._lanes = widgets.HBox().add_class("mh-flat")
        self.trial = StudyPanel(self._study_settings)
        self._link = Link(page, self._forms(lanes)) if page else None
        self._tools = Tools(
            self.player, self.notice, self._heading, self.code, self.link if page else None
        )
        upload = own_file(self.upload, self.notice)
        settings = row(budget, self.track, upload, self.view, self._tools)
        super().__init__([
            top_bar(problem, self._lanes), self.notice, self.doubts, self.advice, self._job,
            self.player, panel(settings, self.view.shelf), self._tools.drawer, self._caveats,
            self.trial,
        ])  # fmt: skip
        self.add_class("mh-app").add_class("mh-live")

        for form in (problem, budget, self.track, *lanes):
            form.on_change(self.notice.guard(self._rerun))
        if self._link:
            if self._link.query.get("problem", problem["problem"]) != problem["problem"]:
                self._link.query.setdefault("shift", "False")  # what format 1 means by silence
            self._link.open(lambda: self._rerun(patience=2))
        else:
            self._rerun(patience=2)

    @property
    def study(self) -> Study | None:
        return self.trial.study

    def upload(self, files: dict[str, bytes]) -> None:
        """Race on one's own structure: the contents of its file and its tables, by name."""
        self.problem.take(files)
        self._rerun()

    def code(self) -> str:
        """The Python lines that repeat the race on show, and its study if there is one."""
        lanes = "".join(f"    {label!r}: {lane.code()},\n" for label, lane in self._field().items())
        budget = keywords(self.budget.arguments())
        code = (
            f"import mhlab\n\n{load_code(self.problem)}\nlanes = {{\n{lanes}}}\n"
            "for label, (algorithm, settings) in lanes.items():\n"
            f"    result = mhlab.run(algorithm, problem{budget}, **settings)\n"
            "    print(label, result.objective, result.feasible)\n"
        )
        if self.study and self.trial.current:
            problems, runs = f"{{{self.study.problems[0]!r}: problem}}", self.study.runs
            code += f"\nstudy = mhlab.compare(lanes, {problems}, {runs=}{budget})\nprint(study)\n"
        return code

    def link(self) -> str:
        """The address that reopens this picture."""
        if self._page is None or not self.moments:
            raise ValueError("There is no dashboard race to share.")
        link = Link(self._page, self._forms(self._racing()))
        return link.address(at=self.moments[self.player.frame].evaluations)

    def _racing(self) -> list[LaneForm]:
        return self.lanes[: self.track["lanes"]]

    def _field(self) -> dict[str, LaneForm]:
        return by_label(self._racing())

    def _forms(self, lanes: list[LaneForm]) -> dict[str, list[Form]]:
        shared: list[Form] = [self.problem, self.budget, self.track, self.view, self.trial.form]
        return {"": shared} | {f"{lane.number}.": [lane] for lane in lanes}

    def _arrange(self) -> None:
        self._lanes.children = self._racing()
        self.view.offer(*(lane.shelf for lane in self._racing()))

    def _study_settings(self) -> tuple[Any, ...]:
        field = {label: (lane.algorithm, lane.arguments()) for label, lane in self._field().items()}
        return field, self.problem.problem(), self.budget.arguments()

    def _heading(self) -> tuple[str, list[str]]:
        if not self.moments:
            raise ValueError("There is no finished race yet.")
        first, *_ = self._runs.values()
        title = f"{' against '.join(self._runs)}: {first.problem.title}, seed {first.search.seed}"
        notes = list(first.problem.notes)
        if isinstance(first.problem, Structure) and self.problem["problem"] == OWN:
            notes += shape_notes(first.problem)
        if first.problem.dimension > 2 and not can_draw(first.problem):
            notes.append(f"The maps show the first 2 of {first.problem.dimension} variables.")
        for label, run in self._runs.items():
            if run.search.failed:
                notes.append(f"{label}: {run.search.failed:,} designs failed; they rank last.")
        return title, notes

    def _rerun(self, patience: float = 0.4) -> None:
        self._job.cancel()
        self._tools.shut()
        self.trial.outdate()
        for words in (self.notice, self.doubts, self.advice):
            words.clear()
        self._arrange()
        try:
            field, problem, budget = self._study_settings()
        except MechanismError as error:
            self._show_collapse(error)
            return
        if isinstance(problem, Structure):
            self.doubts.doubt(problem)
        runs = {
            label: prepare(algorithm, problem, **budget, **settings)
            for label, (algorithm, settings) in field.items()
        }
        self._job.start(run_together(runs), lambda moments: self._show(runs, moments), patience)

    def _show_collapse(self, error: MechanismError) -> None:
        self.moments = []
        self._caveats.clear()
        self.advice.say(f"{error} Then upload it again.", "hint")
        self.player.show(collapse(error.mechanism))

    def _show(self, runs: dict[str, Run], moments: list[Moment]) -> None:
        problem = next(iter(runs.values())).problem
        scene, frame = race_scene(problem, moments), None
        self._runs, self.moments = runs, moments
        self.budget.fit(problem)
        if self._link:
            frame = self._link.frame("at", [moment.evaluations for moment in moments])
            self._link.report(self.notice)
        told_above = getattr(problem, "doubts", ())
        self._caveats.say(" ".join(note for note in self._heading()[1] if note not in told_above))
        self.player.show(scene, frame)
        if isinstance(problem, Structure):
            self.advice.advise(problem, any(s.best.feasible for s in moments[-1].lanes.values()))


def race(
    algorithms: Any = ("spo", "vps", "random"),
    problem: ProblemLike = "rastrigin",
    evaluations: int = 2000,
    *,
    seed: int = 1,
    penalty: PenaltyLike = None,
    options: Mapping[str, Any] | None = None,
    page: str | None = None,
) -> Race:
    """Two to four algorithms side by side, as a widget. Every lane gets the same budget and seed.

    algorithms:  as in `compare`: a list of names, generators of your own, or pairs such as
                 `("spo", {"population": 30})`; or a dictionary of them by label.

    The other arguments are those of `explore`.
    """
    given = list(entries(algorithms))
    count = len(given)
    if not FEWEST_LANES <= count <= MOST_LANES:
        raise ValueError(f"A race takes two to four algorithms, not {count}. See also compare.")
    taken = [algorithm for _, algorithm, _ in given]
    given += [(None, name, {}) for name in SPARE if name not in taken][: MOST_LANES - count]
    lanes = [LaneForm(number, *entry) for number, entry in enumerate(given, 1)]
    budget = BudgetForm(
        whole_number(evaluations, "evaluations", 1), whole_number(seed, "seed", 0), penalty
    )
    return Race(lanes, count, UploadForm(problem, options), budget, page)
