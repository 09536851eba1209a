"""A study's tables: what each algorithm reached, and whether the differences are real."""

import os
from collections.abc import Iterator, Mapping
from itertools import groupby, product
from pathlib import Path
from typing import Any, Literal

import numpy as np

from ..core.checks import look_up
from . import statistics
from .results import Results, find_label, quantile
from .table import Table

Average = Literal["median", "mean"]
AVERAGES: dict[str, Any] = {"median": lambda scores: quantile(scores, 0.5), "mean": np.mean}
ALPHA = 0.05


class Study(Results):
    """What `compare` returns. Each method below gives a `Table`.

    The tests set one algorithm, the control, against each of the others. It is the first unless
    named. An infeasible run ranks behind every feasible one.
    """

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary().to_html()

    def summary(self) -> Table:
        """Statistics of the final objectives, beside the share of runs that were feasible."""
        rows = []
        for problem, algorithm in product(self.problems, self.algorithms):
            facts, results = self.facts[problem], self.results(algorithm, problem)
            good = [result for result in results if result.feasible]
            figures: list[Any] = [None] * 6
            if good:
                f = np.sort([result.objective for result in good])[:: facts.sign]
                spread = f.std(ddof=1) if len(f) > 1 else None
                effort = round(float(np.median([result.evaluations_to_best for result in good])))
                figures = [f[0], f.mean(), spread, np.median(f), f[-1], effort]
            share = len(good) / len(results) if results else None
            rows.append([problem, algorithm, len(results), share, *figures])
        columns = ["Problem", "Algorithm", "Runs", "Feasible share", "Best", "Mean", "SD"]
        columns += ["Median", "Worst", "Evaluations to best"]
        budgets = sorted({facts.evaluations for facts in self.facts.values()})
        budget = f"{budgets[0]:,}" + (f" to {budgets[-1]:,}" if len(budgets) > 1 else "")
        return Table(
            columns, rows, f"Results after {budget} evaluations", " ".join(self._caveats())
        )

    def each_run(self) -> Table:
        """A row per run, with the seed that repeats it and the design that it found."""
        rows = [
            [
                *(problem, algorithm, run, r.seed, r.objective, r.feasible, r.violation),
                *(r.evaluations_to_best, r.failed, str(r.design.tolist())),
            ]
            for problem, algorithm in product(self.problems, self.algorithms)
            for run, r in self._numbered(algorithm, problem).items()
        ]
        columns = ["Problem", "Algorithm", "Run", "Seed", "Objective", "Feasible", "Violation"]
        columns += ["Evaluations to best", "Failed evaluations", "Design"]
        return Table(columns, rows, "Every run")

    def success(self, tolerance: float = 0.01, targets: Mapping[Any, float] | None = None) -> Table:
        """The share of runs that reach `targets[problem]`, or else `target(problem, tolerance)`."""
        goals = {problem: self.target(problem, tolerance) for problem in self.problems}
        for problem, goal in (targets or {}).items():
            goals[find_label(problem, self.problems, "problem")] = goal
        rows = []
        for problem, goal in goals.items():
            for algorithm, (evaluations, share) in self.reached(problem, goal).items():
                effort = evaluations[np.argmax(share >= 0.5)] if share[-1] >= 0.5 else None
                rows.append([problem, algorithm, goal, share[-1], effort])
        columns = ["Problem", "Algorithm", "Target", "Share reaching it", "Evaluations for half"]
        note = "The last column gives the evaluations after which half of all runs had reached it."
        return Table(columns, rows, "Runs that reach a target", note)

    def rank_sum(self, control: Any = None) -> Table:
        """Wilcoxon's rank-sum test of the runs on each problem."""
        control, rivals = self._sides(control)
        rows = []
        for problem in self.problems:
            ours, *theirs = (self._sample(name, problem) for name in (control, *rivals))
            verdicts = [statistics.rank_sum(ours, sample) for sample in theirs]
            rows += _judge(problem, rivals, verdicts)
        return _test_table(rows, "Wilcoxon rank-sum test of runs", control)

    def signed_rank(
        self,
        control: Any = None,
        pairs: Literal["problems", "runs"] = "problems",
        average: Average = "median",
    ) -> Table:
        """Wilcoxon's signed-rank test, of each problem's average or of runs with a common start."""
        control, rivals = self._sides(control)
        if look_up(pairs, {"problems": True, "runs": False}, "kind of pairs"):
            ours, *theirs = self._averages([control, *rivals], average).T
            verdicts = [statistics.signed_rank(ours, column) for column in theirs]
            rows = _judge(f"all {len(self.problems)}", rivals, verdicts)
            return _test_table(rows, f"Wilcoxon signed-rank test of {average}s", control)
        if not self.common_start:
            raise ValueError("Runs form pairs only with common_start=True. Use rank_sum instead.")
        rows = []
        for problem in self.problems:
            first, *others = (self._scores(name, problem) for name in (control, *rivals))
            paired = [
                [(first[run], other[run]) for run in first if run in other] for other in others
            ]
            verdicts = [statistics.signed_rank(*np.reshape(both, (-1, 2)).T) for both in paired]
            rows += _judge(problem, rivals, verdicts)
        return _test_table(rows, "Wilcoxon signed-rank test of paired runs", control)

    def friedman(self, control: Any = None, average: Average = "median") -> Table:
        """Mean ranks over the problems, each tested against the control's with six adjustments."""
        control, rivals = self._sides(control)
        if len(self.problems) < 2:
            raise ValueError("Friedman's test needs two problems or more. Use rank_sum for one.")
        test = statistics.friedman(self._averages([control, *rivals], average))
        z, p = statistics.against_control(test.ranks, 0, len(self.problems))
        adjusted = [statistics.adjust(p[1:], name) for name in statistics.ADJUSTMENTS]
        rows: list[Any] = [(control, test.ranks[0], *[None] * (2 + len(adjusted)))]
        rows += zip(rivals, test.ranks[1:], z[1:], p[1:], *adjusted, strict=True)
        return Table(
            ["Algorithm", "Mean rank", "z", "p", *statistics.ADJUSTMENTS],
            sorted(rows, key=lambda row: row[1]),
            f"Friedman ranks of {average}s, tested against {control}",
            f"Rank 1 is best. The test of any difference at all gives "
            f"chi-squared = {test.chi_squared:.4g} and p = {test.p:.3g}.",
            digits=4,
        )

    def tables(self, control: Any = None) -> dict[str, Table]:
        """Every summary and test that suits this study, by a name fit for a file."""
        tables = {"summary": self.summary(), "success": self.success()}
        started = {key[:2] for key in self.finished}
        if len(self.algorithms) > 1 and len(started) * self.runs == self.total:
            tables["rank-sum"] = self.rank_sum(control)
            if self.common_start:
                tables["signed-rank-runs"] = self.signed_rank(control, "runs")
            if len(self.problems) > 1:
                tables["signed-rank"] = self.signed_rank(control)
                tables["friedman"] = self.friedman(control)
        return tables

    def to_csv(self, folder: str | os.PathLike[str], control: Any = None) -> None:
        """Write `tables`, every run and the convergence curves into a folder, a file each."""
        curves = (
            (problem, algorithm, *point)
            for problem in self.problems
            for algorithm, curve in self.convergence(problem).items()
            for point in zip(*curve, strict=True)
        )
        columns = ["Problem", "Algorithm", "Evaluations", "Lower quartile", "Median"]
        columns += ["Upper quartile", "Feasible share"]
        details = {"runs": self.each_run(), "convergence": Table(columns, curves)}
        folder = Path(folder).expanduser()
        folder.mkdir(parents=True, exist_ok=True)
        for name, table in (self.tables(control) | details).items():
            table.to_csv(folder / f"{name}.csv")

    def _caveats(self) -> Iterator[str]:
        if self.done < self.total:
            yield f"Only {self.done} of {self.total} runs have finished."
        if infeasible := sum(not result.feasible for result in self.finished.values()):
            yield (
                f"{infeasible} of {self.done} runs found no feasible design; "
                "the figures are those of the others."
            )
        if failed := sum(result.failed for result in self.finished.values()):
            yield f"{failed:,} evaluations failed and ranked last."
        yield "Evaluations to best is a median."
        noted: dict[str, list[str]] = {}
        for problem, facts in self.facts.items():
            for note in facts.notes:
                noted.setdefault(note, []).append(problem)
        for problems, notes in groupby(noted, key=noted.__getitem__):
            yield f"{', '.join(problems)}: {' '.join(notes)}"

    def _sides(self, control: Any) -> tuple[str, list[str]]:
        if len(self.algorithms) < 2:
            raise ValueError("A test needs two algorithms or more.")
        given = self.algorithms[0] if control is None else control
        label = find_label(given, self.algorithms, "algorithm")
        return label, [name for name in self.algorithms if name != label]

    def _sample(self, algorithm: str, problem: str) -> np.ndarray:
        scores = self._scores(algorithm, problem)
        if not scores:
            raise ValueError(f"No run of {algorithm} on {problem} has finished yet.")
        return np.array(list(scores.values()))

    def _averages(self, algorithms: list[str], average: Average) -> np.ndarray:
        """Scores with a row per problem and a column per algorithm."""
        centre = look_up(average, AVERAGES, "average")
        return np.array([[centre(self._sample(a, p)) for a in algorithms] for p in self.problems])


def _judge(problem: str, rivals: list[str], verdicts: list[statistics.Verdict]) -> list[list[Any]]:
    rows = []
    adjusted = statistics.adjust([verdict.p for verdict in verdicts], "Holm")
    for rival, (p, effect), holm in zip(rivals, verdicts, adjusted, strict=True):
        outcome = "undecided" if holm >= ALPHA else "better" if effect > 0 else "worse"
        rows.append([problem, rival, p, holm, effect, outcome])
    return rows


def _test_table(rows: list[list[Any]], title: str, control: str) -> Table:
    note = (
        f"The verdict on {control} is at the {ALPHA:.0%} level, after Holm's adjustment for the "
        "number of rivals. The effect runs from +1 (always better) to -1 (always worse)."
    )
    columns = ["Problem", "Rival", "p", "Holm", "Effect", "Verdict"]
    return Table(columns, rows, f"{title}: {control} against each rival", note, digits=3)
