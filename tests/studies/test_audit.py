import numpy as np
import pytest

import mhlab
from mhlab.cli import main
from mhlab.problems.structures import STRUCTURES, TEMPLATE, Published, build_structure
from mhlab.studies.audit import audit, examine
from mhlab.studies.reproduction.papers import published_results


@pytest.fixture(scope="module")
def rows():
    return audit().table.records()


def find(rows, problem, algorithm):
    return next(row for row in rows if (row["Problem"], row["Algorithm"]) == (problem, algorithm))


def tie(sizes):
    """10 kN at 300 MPa needs 1/3 cm². Each cm² weighs 2 kg."""
    return build_structure(
        units={"length": "m", "section": "cm", "force": "kN", "stress": "MPa", "mass": "kg"},
        material={"modulus": 210_000, "density": 10_000},
        nodes=[(0, 0), (2, 0)],
        members=[(1, 2, "tie")],
        supports={1: "xy", 2: "y"},
        load_cases=[{"nodal": [{"nodes": [2], "force": (10, 0)}]}],
        sizes=[sizes],
        limits={"stress": {"tension": 300, "compression": 300}},
    )


def printed(area, decimals, weight=1.0):
    return Published("", "", weight, weight_decimals=3, design_decimals=decimals, design=(area,))


@pytest.mark.parametrize(
    ("area", "decimals", "limits"),
    [(0.34, 2, "met"), (0.33, 2, "rounding"), (0.32, 2, "exceeded"), (0.33, 4, "exceeded")],
)
def test_rounding_is_told_from_a_real_excess(area, decimals, limits):
    assert examine(tie({"bounds": (0.1, 5)}), printed(area, decimals)).limits == limits


def test_a_bound_or_a_catalogue_hides_no_digits():
    assert examine(tie({"bounds": (0.1, 0.33)}), printed(0.33, 2)).limits == "exceeded"
    assert examine(tie({"areas": (0.33, 1)}), printed(0.33, 2)).limits == "exceeded"
    found = examine(tie({"areas": (0.334, 1)}), printed(0.33, 2))
    assert (found.limits, found.check.off_catalogue) == ("met", ())
    assert examine(tie({"areas": (0.334, 1)}), printed(0.35, 2)).check.off_catalogue


@pytest.mark.parametrize(("weight", "agrees"), [(0.667, True), (0.8, False), (0.6, False)])
def test_a_weight_agrees_within_the_digits_of_the_design(weight, agrees):
    assert examine(tie({"bounds": (0.1, 5)}), printed(0.33, 2, weight)).weight_agrees == agrees


@pytest.mark.parametrize("name", ["dome-120-stress", "spring", "pressure-vessel", "i-beam"])
def test_each_excuse_has_a_feasible_witness_and_sampling_finds_none_for_the_rest(name):
    problem, rng = mhlab.load(name), np.random.default_rng(0)
    for result in published_results(name):
        found, unit = examine(problem, result), 10.0**-result.design_decimals
        if found.limits == "rounding":
            assert problem.evaluate(found.witness.design).feasible
            assert found.witness.design == pytest.approx(result.design, abs=10.01 * unit)
        elif found.limits == "exceeded":
            corners = result.design + unit * rng.choice([-0.5, 1], (400, problem.dimension))
            assert problem.measure(corners, rng)[1].max(axis=1).min() > 0


def test_every_printed_result_has_a_row(rows):
    assert len(rows) == sum(len(mhlab.load(name).published) for name in STRUCTURES) + 16 + 13 + 11


def test_known_findings(rows):
    record = find(rows, "truss-72-discrete-case1", "LPOA")
    assert (record["Agrees"], record["Limits"]) == (True, "exceeded")
    assert record["Utilisation"] == pytest.approx(1.39, abs=0.005)
    assert find(rows, "truss-52-planar", "LPOA")["Catalogue"] is False
    assert find(rows, "truss-52-planar", "WOA")["Catalogue"] is True  # printed to two decimals
    assert find(rows, "dome-120-stress", "SPO")["Limits"] == "rounding"
    assert find(rows, "pressure-vessel", "EICA")["Computed"] == pytest.approx(7339.63, abs=0.01)
    assert "1902.605 kg" in find(rows, "truss-52-planar", "SPO")["Finding"]


def test_the_remark_on_the_vessel_holds_for_each_design_that_has_it():
    slipped = mhlab.load("pressure-vessel", as_published=True)
    remarked = [result for result in published_results("pressure-vessel") if result.remark]
    assert [examine(slipped, result).weight_agrees for result in remarked] == [True] * 9


def test_findings_are_hedged_where_the_model_may_differ(rows):
    assert find(rows, "frame-15-story", "SPO")["Finding"].startswith("Under this model")
    assert find(rows, "truss-10-discrete", "GA")["Finding"].startswith("The weight")
    for row in rows:
        if row["Problem"] in ("tower-582", "helipad-1104"):
            assert (row["Limits"], row["Agrees"]) == (None, None)
            assert "under this model" in row["Finding"]


def test_the_command_audits_a_file_and_names_a_slip(tmp_path, capsys):
    file = tmp_path / "mine.toml"
    file.write_text(TEMPLATE.with_name("truss-10-discrete.toml").read_text("utf-8"), "utf-8")
    assert main(["audit", str(file), "spring", "--csv", str(tmp_path / "a.csv")]) == 0
    assert "Printed results: 23" in capsys.readouterr().out
    assert len((tmp_path / "a.csv").read_text("utf-8").splitlines()) == 24
    assert main(["audit", "sphere"]) == 1
    assert "no published results" in capsys.readouterr().err


def test_one_file_under_two_names_is_refused_for_two_outputs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["audit", "spring", "--csv", "a.txt", "--markdown", str(tmp_path / "a.txt")]) == 1
    assert "a file each" in capsys.readouterr().err
