import csv
import importlib.util
from dataclasses import replace

import numpy as np
import pytest

import mhlab
from mhlab.cli import main
from mhlab.studies import SUITES, read_study
from mhlab.studies.plan import entries
from mhlab.studies.reproduction import reproduce, rerun
from mhlab.studies.reproduction.papers import PAPERS, read_paper
from mhlab.studies.reproduction.verdict import judge
from mhlab.studies.sheet import Sheet, section

ROW = replace(read_paper("vps")[0], runs=20, evaluations=100, mean=10.0, sd=2.0, last_digit=0.1)
MARGIN = 2.861 * 2 * (1 / 20 + 1 / 5) ** 0.5 + 0.1  # t from a table: 19 degrees of freedom, 99%


def rows_of(paper, **options):
    return reproduce(paper, progress=False, **options).table.records()


def set_up(paper):
    return [rerun.set_up(row, None) for row in read_paper(paper)]


@pytest.mark.parametrize(
    ("distance", "word"),
    [(-1.01, "better"), (-0.99, "reproduced"), (0.99, "reproduced"), (1.01, "worse")],
)
def test_the_verdict_turns_at_the_margin(distance, word):
    verdict = judge(ROW, 100, np.full(5, 10 + distance * MARGIN), 0, 0.0)
    assert (verdict.word, verdict.margin) == (word, pytest.approx(MARGIN, rel=1e-4))


def test_the_same_experiment_is_called_reproduced_99_times_in_100():
    rng, words = np.random.default_rng(0), []
    for theirs, ours in zip(rng.normal(size=(3000, 20)), rng.normal(size=(3000, 5)), strict=True):
        row = replace(ROW, mean=theirs.mean(), sd=theirs.std(ddof=1), last_digit=0)
        words.append(judge(row, 100, ours, 0, -np.inf).word)
    assert words.count("reproduced") / 3000 == pytest.approx(0.99, abs=0.005)


def test_our_own_scatter_cannot_excuse_missing_a_published_zero():
    row, ours = replace(ROW, mean=0.0, sd=None, last_digit=1e-30), np.array([0, 0, 0, 0, 1.0])
    assert judge(row, 100, ours, 0, 0.0).word == "worse"
    assert judge(row, 100, ours * 1e-31, 0, 0.0).word == "reproduced"


def test_what_gets_no_verdict_and_what_an_infeasible_run_costs():
    ours = np.full(5, 10.0)
    assert judge(ROW, 99, ours, 0, 0.0)[:2] == ("not comparable", "The budget was cut.")
    assert judge(ROW, 100, ours[:4], 0, 0.0).word == "not comparable"
    assert judge(replace(ROW, mean=None), 100, ours, 0, 0.0).word == "not comparable"
    assert judge(ROW, 100, ours, 1, 0.0)[:2] == ("worse", "1 of 6 runs found no feasible design.")
    assert judge(ROW, 100, ours[:0], 5, 0.0).word == "worse"


@pytest.mark.parametrize(
    ("paper", "suite"),
    [("spo", "spo-functions"), ("spo", "cec2019"), ("lpoa", "cec2015"), ("eica", "eica-functions")],
)
def test_a_paper_has_all_its_functions(paper, suite):
    assert {name for _, name, _ in entries(SUITES[suite])} <= {r.problem for r in read_paper(paper)}


@pytest.mark.parametrize("paper", PAPERS)
def test_every_row_runs_and_has_a_mean_or_a_reason(paper):
    for each in set_up(paper):
        assert each.row.incomparable or each.row.mean is not None
        if each.problem:
            result = mhlab.run(each.row.algorithm, each.problem, 50, seed=0, **each.row.settings)
            assert result.evaluations == 50


def test_rows_inherit_settings_and_find_their_own_published_figures():
    row = next(row for row in read_paper("vps") if row.label == "N = 40")
    assert (row.evaluations, row.mean, row.last_digit) == (20_000, 33668.73, 0.01)
    assert (row.settings["population"], row.settings["alpha"]) == (40, 0.15)
    assert row.settings["penalty"] == "rising"
    springs = [(r.algorithm, r.mean) for r in read_paper("eica") if r.problem == "spring"]
    assert springs == [("ica", 0.03321), ("eica", 0.0129), ("eica", 0.01282)]
    spring = next(r for r in read_paper("eica") if r.mean == 0.0129)
    assert spring.last_digit == pytest.approx(1e-5)  # it is printed as 0.01290
    assert [r.mean for r in read_paper("sos-abf")[:4]] == [531.4033, 528.6291, 528.5501, 528.7075]
    assert read_paper("spo")[0].last_digit == pytest.approx(1e-30, rel=1e-9, abs=0)


@pytest.mark.parametrize("paper", PAPERS)
def test_fewer_runs_keep_every_budget_and_quick_keeps_to_its_allowance(paper):
    reruns = set_up(paper)
    rerun.cut_runs(reruns, 20)
    assert all(each.evaluations == each.row.evaluations for each in reruns)
    rerun.cut_for_speed(reruns)
    distinct = {each.labels: each for each in reruns}.values()
    assert sum(e.runs * e.evaluations * e.row.microseconds for e in distinct) < 40e6
    assert any(each.runs == 5 and each.evaluations == each.row.evaluations for each in reruns)


def test_quick_gives_no_verdict_on_a_cut_budget(monkeypatch):
    monkeypatch.setattr(rerun, "QUICK_SECONDS", (0.2, 0.02))
    whole, *cut = sorted(rows_of("eica", only="spring", quick=True), key=lambda row: -row["Runs"])
    assert (whole["Budget"], whole["Runs"]) == (5000, 5)
    assert whole["Verdict"] != "not comparable"
    assert [row["Reason"] for row in cut] == ["The budget was cut."] * 2


def test_the_reconstructed_structures_and_generated_functions_are_never_ranked():
    for each in set_up("eica") + set_up("lpoa"):
        if each.row.problem.startswith(("tower", "helipad", "cec2015")):
            verdict = judge(each.row, each.evaluations, np.full(30, each.row.mean), 0, 0.0)
            assert (verdict.word, verdict.margin) == ("not comparable", None)


def test_errors_are_measured_from_the_optimum():
    (row,) = rows_of("lpoa", only="cec2015-f3", runs=1)
    assert 0 <= row["Our mean"] < 23  # Ackley's function stays below 20 + e


def test_missing_data_are_reported_in_the_row(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    rerun.bundled_problem.cache_clear()
    (row,) = rows_of("spo", only="cec2019-f4")
    assert (row["Runs"], row["Verdict"]) == (0, "not comparable")
    assert "pip install" in row["Reason"]


def test_a_saved_rerun_is_extended_to_the_result_of_an_unbroken_one(tmp_path):
    rows_of("spo", only="branin", runs=2, save=tmp_path)
    (file,) = tmp_path.iterdir()
    kept = file.read_bytes()
    file.write_bytes(kept + b'{"key": ["cut off')
    (resumed,) = rows_of("spo", only="branin", runs=5, save=tmp_path)
    assert file.read_bytes().startswith(kept)
    assert [resumed] == rows_of("spo", only="branin", runs=5, jobs=2)
    objectives = [result.objective for result in read_study(file).finished.values()]
    assert resumed["Our mean"] == pytest.approx(np.mean(objectives))
    assert rows_of("spo", only="branin", runs=3, save=tmp_path)[0]["Runs"] == 3
    with pytest.raises(ValueError, match="seed was 0 and is now 1"):
        rows_of("spo", only="branin", runs=5, save=tmp_path, seed=1)


def test_the_command_prints_and_writes_the_same_rows(tmp_path, capsys):
    files = [f"--csv={tmp_path / 'a.csv'}", f"--markdown={tmp_path / 'a.md'}"]
    assert main(["reproduce", "spo", "--only=branin", "--runs=5", "--jobs=1", *files]) == 0
    printed = capsys.readouterr()
    assert "5/5" in printed.err
    for text in (printed.out, (tmp_path / "a.md").read_text("utf-8")):
        assert "5 of 30" in text
        assert "1 reproduced" in text
    (row,) = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert (row["Paper mean"], row["Verdict"]) == ("0.397887", "reproduced")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sos", "Did you mean 'sos-abf'"),
        ("spo --only brannin", "Did you mean 'branin'"),
        ("spo --runs 0", "runs must be at least 1"),
        ("spo --jobs 0", "jobs must be"),
        ("spo --seed -1", "seed must be"),
        ("spo --data .", "Only lpoa"),
        ("lpoa --data nowhere", "Cannot read the CEC data"),
        ("spo --csv nowhere/a.csv", "Cannot write"),
    ],
)
def test_a_slip_is_named_before_anything_runs(words, message, capsys):
    assert main(["reproduce", *words.split()]) == 1
    assert message in capsys.readouterr().err


def test_text_stays_text_on_a_sheet():
    part = section("<i>", "<u>", [{"Name": "a|<b>", "Empty": None, "Notes": ["<s>", ""]}])
    sheet = Sheet("<q>", "<em>", [part], part.table)
    assert "| a\\|\\<b> | 1 |" in sheet.to_markdown()
    assert not any(f"<{tag}>" in sheet._repr_html_() for tag in ("i", "u", "b", "s", "q", "em"))
