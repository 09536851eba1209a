"""What later releases must keep. The files beside this one are in format 1: never rewrite them."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import mhlab
from mhlab.studies import read_study

HERE = Path(__file__).parent


def test_a_truss_file_of_format_1():
    truss = mhlab.load(HERE / "truss.toml")
    assert truss.variable_names == ("rise", "A1", "A2", "tie")
    assert truss.variables[3].values == ("TUBE A", "TUBE B")
    found = truss.analyse(truss.published[0].corrected_design)
    assert found.weight == truss.optimum == pytest.approx(0.8 * (2 * 5 * 4 + 8 * 3 + 1))
    assert found.forces[0] == pytest.approx([-10, -10, 0, 0])
    assert found.ratios["stress"].max() == pytest.approx(25 / 100)
    assert found.ratios["slenderness"][0, 0] == pytest.approx(500 / 4 / 200)
    stiffness = 2 * (2e11 * 4e-4 / 5) * 0.6**2  # N/m, vertically
    assert found.ratios["displacement"].max() == pytest.approx(12_000 / stiffness / 0.01)
    assert found.frequencies[0] == pytest.approx(np.sqrt(stiffness / (84 + 16)) / (2 * np.pi))


def test_a_frame_file_of_format_1():
    found = mhlab.load(HERE / "frame.toml").analyse(["W14X90"])
    assert found.objective == pytest.approx(26.5 * (120 + 60))
    assert found.reactions[0, 0] == pytest.approx([-2, 6, 2 * 120 + 6 * 30 - 100])
    sway = (2 * 120**3 / 3 + (6 * 30 - 100) * 120**2 / 2) / (29_000 * 999)
    assert found.ratios["drift"].max() == pytest.approx(sway / (120 / 300))


def test_a_saved_study_of_format_1():
    study = read_study(HERE / "study.jsonl")
    assert (study.algorithms, study.problems) == (("de", "random"), ("truss",))
    assert (study.done, study.total) == (3, 4)
    truss = mhlab.load(HERE / "truss.toml")
    for result in study.results("de", "truss"):
        assert result.objective == pytest.approx(truss.evaluate(result.design).objective)
    assert study.convergence("truss")["de"].median[-1] == pytest.approx(
        np.median(study.objectives("de", "truss"))
    )


def test_that_study_resumes(monkeypatch, tmp_path):
    monkeypatch.setattr("mhlab.studies.saving.__version__", "0.1.0")  # the release that began it
    file = shutil.copy(HERE / "study.jsonl", tmp_path)
    mhlab.compare(["de", "random"], HERE / "truss.toml", 2, 80, file=file, progress=False)
    assert read_study(file).done == 4


def test_the_manual_promises_exactly_the_exported_names():
    manual = (HERE.parents[1] / "docs/interface.md").read_text("utf-8")
    for module in mhlab, mhlab.studies, mhlab.problems.structures:
        (row,) = re.findall(rf"^\| `{module.__name__}` \|(.*)", manual, re.MULTILINE)
        assert sorted(re.findall(r"`(\w+)`", row)) == sorted(module.__all__)
