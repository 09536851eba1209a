import argparse
import subprocess
import sys

import pytest

from mhlab.commands import compare as command
from mhlab.studies import compare, read_study

OWN = """
import mhlab

def generator():
    return mhlab.ALGORITHMS["random"].generator

def mine(search, unused=1):
    yield from generator()(search)
"""


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(OWN)


def call(line):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    command.main(parser.parse_args(["--jobs", "1", *line.split()]))


def test_the_command_makes_the_same_study_as_the_function(capsys, tmp_path):
    call(
        "spo old=spo:neighbours=printed,use_triadic=False --problems engineering "
        "ball=sphere:bounds=[-1,2],dimension=2 --runs 2 --evaluations 100 --seed 5 "
        "--common-start --control old --file study.jsonl --csv tables"
    )
    printed = capsys.readouterr().out
    expected = compare(
        ["spo", {"old": ("spo", {"neighbours": "printed", "use_triadic": False})}],
        ["engineering", {"ball": ("sphere", {"bounds": (-1, 2), "dimension": 2})}],
        runs=2, evaluations=100, seed=5, common_start=True, progress=False,
    )  # fmt: skip
    assert str(expected.summary()) in printed and str(expected.friedman("old")) in printed
    assert (tmp_path / "tables" / "friedman.csv").exists()
    call("--file study.jsonl --control old")
    assert capsys.readouterr().out == printed


def test_a_generator_from_a_file_runs_in_workers():
    call("own.py:mine:unused=2 --problems sphere --runs 2 --evaluations 40 --jobs 2 --file s.jsonl")
    assert len(read_study("s.jsonl").objectives("mine (unused=2)", "sphere")) == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("spo", "Name algorithms and problems"),
        ("--file s.jsonl --runs 3", "Name algorithms and problems"),
        ("spo random --problems sphere --control radnom", "Did you mean 'random'"),
        ("spo:printed --problems sphere", "spo:OPTION=VALUE"),
        ("own.py --problems sphere", "own.py:FUNCTION"),
        ("own.py:min --problems sphere", "Did you mean 'mine'"),
        ("none.py:mine --problems sphere", "Cannot load none.py"),
        ("spo --problems sphere --csv own.py", "takes a folder"),
    ],
)
def test_mistakes_are_named(line, message):
    with pytest.raises(ValueError, match=message):
        call(line)


def test_files_are_written_though_nobody_reads_the_output(tmp_path):
    words = "compare random --problems spring --runs 2 --evaluations 40 --jobs 1 --quiet"
    command = [sys.executable, "-u", "-m", "mhlab", *words.split(), "--csv=out", "--html=out.html"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.close()  # as `| head` does
    assert len((tmp_path / "out/runs.csv").read_text("utf-8").splitlines()) == 3
    assert "Every run" in (tmp_path / "out.html").read_text("utf-8")
