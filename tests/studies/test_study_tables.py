import csv

import numpy as np
import pytest

import mhlab
from mhlab.studies import Study, compare
from mhlab.studies.plan import Key
from mhlab.studies.results import Facts

INFEASIBLE = None


def made_up(table, maximize=False, optimum=None):
    """A study of these final objectives. Each run is 10 worse until its last evaluation."""
    first = next(iter(table.values()))
    facts = {problem: Facts(problem, "f", "", maximize, optimum, 100, []) for problem in table}
    study = Study(list(first), facts, len(next(iter(first.values()))), 0, True)
    for problem, columns in table.items():
        for algorithm, objectives in columns.items():
            for run, f in enumerate(objectives):
                feasible, f = f is not INFEASIBLE, f or 0.0
                study.finished[Key(algorithm, problem, run)] = mhlab.Result(
                    algorithm, problem, np.zeros(1), f, feasible, 0.0, None, 100, 10 * run, 0, run,
                    history=np.array([f + (-10 if maximize else 10), f]),
                    history_evaluations=np.array([20, 100]),
                    history_feasible=np.array([feasible, feasible]),
                )  # fmt: skip
    return study


def test_the_summary_counts_infeasible_runs_and_keeps_them_out_of_the_figures():
    study = made_up({"p": {"a": [1, 2, 6, INFEASIBLE], "b": [INFEASIBLE] * 4}})
    first, second = study.summary().rows
    assert first == pytest.approx(("p", "a", 4, 0.75, 1, 3, np.sqrt(7), 2, 6, 10))
    assert second == ("p", "b", 4, 0, *[None] * 6)
    assert "5 of 8 runs found no feasible design" in study._repr_html_()
    assert list(study.feasible("a", "p")) == [True, True, True, False]


def test_convergence_ranks_infeasible_runs_last():
    curve = made_up({"p": {"a": [1, 2, 6, INFEASIBLE]}}).convergence("p")["a"]
    assert (curve.evaluations[0], curve.evaluations[-1]) == (20, 100)
    assert (curve.lower[-1], curve.median[-1], curve.median[-2]) == (1.75, 4, 14)
    assert np.isnan(curve.upper).all() and (curve.feasible == 0.75).all()


def test_thinned_histories_give_the_curves_of_the_full_ones():
    study = compare("spo", "sphere", runs=4, evaluations=12_000, population=6, progress=False)
    curve, rows = study.convergence("sphere")["spo"], []
    for kept in study.results("spo", "sphere"):
        full = mhlab.run("spo", "sphere", 12_000, population=6, seed=kept.seed)
        assert len(kept.history) < 260 < len(full.history)
        rows.append([full.history[full.history_evaluations <= n].min() for n in curve.evaluations])
    expected = np.quantile(rows, [0.25, 0.5, 0.75], axis=0)
    assert np.array([curve.lower, curve.median, curve.upper]) == pytest.approx(expected)


def test_reaching_a_target():
    table = {"p": {"a": [100, 100.5, 102, INFEASIBLE]}}
    assert made_up(table).success().rows == (("p", "a", 101, 0.5, 100),)
    assert made_up(table).success(targets={"p": 112}).rows == (("p", "a", 112, 0.75, 20),)
    assert made_up(table, optimum=0).success(1e-8).rows == (("p", "a", 1e-8, 0, None),)
    assert made_up(table, optimum=-200).target("p") == -198
    assert made_up({"p": {"a": [INFEASIBLE]}}).success().rows == (("p", "a", None, 0, None),)


def test_higher_is_better_when_maximising():
    study = made_up({"p": {"a": [7, 8, 9, 10], "b": [1, 2, 3, 4]}}, maximize=True)
    assert study.summary().column("Best") == [10, 4]
    assert study.rank_sum().column("Verdict") == ["better"]
    curve = study.convergence("p")["a"]
    assert (curve.lower[-1], curve.median[-1], curve.upper[-1]) == (7.75, 8.5, 9.25)
    assert study.reached("p", 9)["a"].share[-1] == 0.5


def test_wilcoxon_tables():
    runs = np.arange(1, 8) * 10
    study = made_up({"p": {"a": runs, "b": runs * 1.01, "c": [INFEASIBLE] * 7}})
    assert study.rank_sum().column("Verdict") == ["undecided", "better"]
    assert study.rank_sum("c").column("Effect") == [-1, -1]
    # Seven pairs all fall one way: p = 2 / 2^7, which Holm doubles for two rivals.
    assert study.signed_rank(pairs="runs").rows[0] == ("p", "b", 1 / 64, 1 / 32, 1, "better")


def test_friedman_and_signed_rank_use_the_chosen_average():
    study = made_up({f"p{k}": {"a": [1, 1, 10 + k], "b": [2, 2, 2]} for k in range(9)})
    by_median = study.friedman().records()
    assert [(row["Algorithm"], row["Mean rank"]) for row in by_median] == [("a", 1), ("b", 2)]
    assert by_median[1]["z"] == pytest.approx(3)
    assert study.friedman(average="mean").column("Algorithm") == ["b", "a"]
    assert study.signed_rank(average="mean").rows == (("all 9", "b", 2**-8, 2**-8, -1, "worse"),)


def test_tests_say_what_they_need():
    study = made_up({"p": {"a": [1], "b": [2]}})
    with pytest.raises(ValueError, match="two problems"):
        study.friedman()
    with pytest.raises(ValueError, match="no algorithm 'c'"):
        study.rank_sum("c")
    study.common_start = False
    with pytest.raises(ValueError, match="common_start=True"):
        study.signed_rank(pairs="runs")
    del study.finished["b", "p", 0]
    with pytest.raises(ValueError, match="No run of b on p"):
        study.rank_sum()
    assert list(study.tables()) == ["summary", "success"]


def test_csv_files_keep_labels_as_text(tmp_path):
    made_up({name: {"=1+1": [1, 2], "b": [3, 4]} for name in "pq"}).to_csv(tmp_path / "out")
    assert len(list((tmp_path / "out").iterdir())) == 8
    with open(tmp_path / "out" / "runs.csv", encoding="utf-8-sig") as file:
        rows = [(row["Algorithm"], row["Objective"]) for row in csv.DictReader(file)]
    assert rows == [("'=1+1", "1"), ("'=1+1", "2"), ("b", "3"), ("b", "4")] * 2
