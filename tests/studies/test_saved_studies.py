import json
import os
import signal
import subprocess
import sys
import time
from functools import partial

import numpy as np
import pytest

import mhlab
from mhlab.studies import compare, read_study

SETTINGS = {"algorithms": ["spo", "random"], "problems": ["spring"], "runs": 3, "evaluations": 200}


def study(file=None, **changes):
    return compare(**SETTINGS | changes, file=file, progress=False)


def contents(study):
    return {
        key: {name: np.asarray(value).tolist() for name, value in vars(result).items()}
        for key, result in study.finished.items()
    }


@pytest.fixture
def file(tmp_path):
    return tmp_path / "study.jsonl"


def test_a_saved_study_reads_back_whole(file):
    bounds = [(0, 1), mhlab.Choice(["W14×90", "ST 1/2"])]
    named = mhlab.Problem(lambda x: x[0] + len(x[1]), bounds, maximize=True, optimum=np.int64(7))
    made = study(file, problems=["spring", named])
    back = read_study(file)
    assert contents(back) == contents(made)
    assert list(map(str, back.tables().values())) == list(map(str, made.tables().values()))


def test_a_file_cut_anywhere_resumes_to_the_same_bytes(file):
    study(file)
    whole = file.read_bytes()
    ends = [index + 1 for index, byte in enumerate(whole) if byte == ord("\n")]
    for cut in [0, 5, ends[0] - 1, ends[0], ends[2] - 1, ends[2], ends[2] + 40, len(whole)]:
        file.write_bytes(whole[:cut])
        if cut >= ends[0]:
            assert read_study(file).done == whole[:cut].count(b"\n") - 1
        study(file)
        assert file.read_bytes() == whole


def test_a_file_resumes_after_a_line_was_deleted_in_a_windows_editor(file):
    unbroken = study(file)
    lines = file.read_text().splitlines()
    file.write_text("\n".join([*lines[:2], *lines[3:]]), "utf-8-sig", newline="\r\n")
    assert contents(study(file)) == contents(read_study(file)) == contents(unbroken)


STALLING_STUDY = """
import os, sys, time, mhlab

def stalling(search):
    if str(search.seed) == os.environ.get("STALL_AT"):
        time.sleep(600)
    yield from mhlab.ALGORITHMS["spo"].generator(search)

mhlab.compare(stalling, "spring", 6, 200, file=sys.argv[1], jobs=int(sys.argv[2]))
"""


@pytest.mark.skipif(os.name == "nt", reason="needs process groups")
@pytest.mark.parametrize(
    ("name", "jobs", "saved"), [("SIGKILL", 1, 3), ("SIGKILL", 2, 5), ("SIGINT", 2, 5)]
)
def test_a_killed_study_resumes_with_nothing_lost(name, jobs, saved, file):
    unbroken = study(algorithms={"stalling": "spo"}, runs=6)
    stall = {"STALL_AT": str(unbroken.results("stalling", "spring")[3].seed)}
    command = [sys.executable, "-c", STALLING_STUDY, str(file)]
    process = subprocess.Popen(
        [*command, str(jobs)],
        env=os.environ | stall,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        deadline = time.monotonic() + 120
        while not file.exists() or file.read_bytes().count(b"\n") <= saved:
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
    finally:
        os.killpg(process.pid, getattr(signal, name))
        process.wait(60)
    assert read_study(file).done == saved
    subprocess.run([*command, "1"], check=True)
    assert file.read_bytes().count(b"\n") == 1 + 6
    assert read_study(file).each_run().rows == unbroken.each_run().rows


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 1}, "seed was 0 and is now 1"),
        ({"runs": 4}, "runs was 3 and is now 4"),
        ({"evaluations": 300}, "evaluations was 200 and is now 300"),
        ({"population": 10}, "population was 20 and is now 10"),
        ({"penalty": "rising"}, "penalty"),
        ({"common_start": True}, "common_start"),
        ({"algorithms": ["spo"]}, "algorithms was"),
        ({"algorithms": {"spo": ("spo", {"use_triadic": False}), "random": "random"}}, "triadic"),
        ({"problems": {"spring": "i-beam"}}, "problems/spring/variables"),
    ],
)
def test_other_settings_are_refused_and_the_file_is_kept(change, message, file):
    study(file)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=f"other settings: .*{message}"):
        study(file, **change)
    assert file.read_bytes() == before


def test_an_edited_objective_or_algorithm_is_noticed(file):
    def first(search):
        yield from mhlab.ALGORITHMS["random"].generator(search)

    def edited(search):
        yield from mhlab.ALGORITHMS["spo"].generator(search)

    def resume(generator, centre):
        problem = mhlab.Problem(lambda x: abs(x[0] - centre), [(0, 1)])
        return study(file, algorithms={"mine": generator}, problems=problem)

    assert contents(resume(first, 0.5)) == contents(resume(first, 0.5))
    with pytest.raises(ValueError, match="mine/code has changed"):
        resume(edited, 0.5)
    with pytest.raises(ValueError, match="problem/values has changed"):
        resume(first, 0.6)


CLIMBER = """
import mhlab
from numpy import sin as wave

STEP, UNUSED, calls, log = 0.1, 1, 0, []

def noise(search, scale=1.0):
    global calls
    calls += 1
    log.append(calls)
    return [scale * wave(STEP * z) for z in search.rng.normal(size=(search.size, search.dimension))]

def make(reach):
    def climber(search):
        agents = search.first_population()
        while True:
            yield agents
            move = mhlab.Move("hop", "x", agents.positions, {"z": reach * np.array(noise(search))})
            agents.keep_better(search.evaluate(agents, move))
    return climber

climber = make(0.5)
"""


def climber_from(source):
    names = {"np": np}
    exec(source, names)
    return names["climber"]


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("= 0.1,", "= 0.2,", "STEP"),
        ("make(0.5)", "make(0.7)", "reach"),
        ("STEP * z", "STEP + z", "noise"),
        ("scale=1.0", "scale=2.0", "noise"),
        ("import sin", "import cos", "wave"),
    ],
)
def test_an_edit_to_what_an_algorithm_uses_is_noticed(old, new, name, file):
    study(file, algorithms=climber_from(CLIMBER))
    with pytest.raises(ValueError, match=f"climber/uses/{name} has changed"):
        study(file, algorithms=climber_from(CLIMBER.replace(old, new)))


def test_counters_logs_comments_and_unused_names_do_not_hinder_resuming(file):
    climber = climber_from(CLIMBER)
    first = contents(study(file, algorithms=climber))
    assert climber.__globals__["calls"] == len(climber.__globals__["log"]) > 0
    for again in climber, climber_from("# mine\n" + CLIMBER.replace("0.1, 1,", "0.1, 2,")):
        assert contents(study(file, algorithms=again)) == first


def test_the_arguments_of_a_partial_are_noticed(file):
    def borrowed(name, search):
        yield from mhlab.ALGORITHMS[name].generator(search)

    study(file, algorithms=partial(borrowed, "spo"))
    with pytest.raises(ValueError, match="partial has changed"):
        study(file, algorithms=partial(borrowed, "random"))


def test_a_file_that_lists_no_uses_resumes(file):
    unbroken = study(file, algorithms=climber_from(CLIMBER))
    first, second, *_ = file.read_text().splitlines()
    header = json.loads(first)
    del header["settings"]["algorithms"]["climber"]["uses"]
    file.write_text(f"{json.dumps(header)}\n{second}\n")
    assert contents(study(file, algorithms=climber_from(CLIMBER))) == contents(unbroken)


def test_another_release_opens_a_finished_study_but_adds_no_runs_to_one(file, monkeypatch):
    made = study(file)
    monkeypatch.setattr("mhlab.studies.saving.__version__", "99.0")
    assert contents(study(file)) == contents(made)
    file.write_bytes(file.read_bytes()[:-1])
    with pytest.raises(ValueError, match="mhlab was .* and is now '99.0'"):
        study(file)


def test_an_objective_with_noise_of_its_own_still_resumes(file):
    rng = np.random.default_rng(0)
    problem = mhlab.Problem(lambda x: rng.random(), [(0, 1)])
    assert contents(study(file, problems=problem)) == contents(study(file, problems=problem))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda saved: b"my thesis", "is not a study saved by mhlab"),
        (lambda saved: saved.replace(b'"version": 1', b'"version": 2'), "version 2"),
        (lambda saved: saved.replace(b'"facts"', b'"fact"'), "Line 1 .* is damaged"),
        (lambda saved: saved.replace(b'"spring", 1]', b'"spring", 9]'), "Line 4 .* is damaged"),
        (lambda saved: saved + b"[1, 2\n", "Line 8 .* is damaged"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused_and_kept(spoil, message, file):
    study(file)
    spoilt = spoil(file.read_bytes())
    file.write_bytes(spoilt)
    for attempt in (study, read_study):
        with pytest.raises(ValueError, match=message):
            attempt(file)
    assert file.read_bytes() == spoilt


def test_a_missing_folder_or_file_is_named(tmp_path):
    with pytest.raises(ValueError, match="Cannot save the study in .*nowhere"):
        study(tmp_path / "nowhere" / "study.jsonl")
    with pytest.raises(ValueError, match="Cannot read the study"):
        read_study(tmp_path / "none.jsonl")
