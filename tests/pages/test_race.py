from itertools import islice

import numpy as np
import plotly.graph_objects as go
import pytest

import mhlab
from mhlab.plots.race import standings, verdict
from mhlab.plots.targets import ladder, ladder_curves
from mhlab.problems.structures import TEMPLATE
from mhlab.studies.plan import Plan
from mhlab.widgets.jobs import Stopped
from mhlab.widgets.race import run_together
from mhlab.widgets.race_study import carry_out

NASTY = "<img src=x onerror=alert(1)>"


def climber(search, reach=0.1):
    agents = search.first_population()
    while True:
        yield agents
        step = reach * search.span * search.rng.normal(size=agents.positions.shape)
        move = mhlab.Move("hop", "x' = x + s", agents.positions, {"s": step})
        agents.accept(search.evaluate(agents, move))


def dashboard(monkeypatch, query=""):
    monkeypatch.setenv("QUERY_STRING", query)
    return mhlab.race(evaluations=300, page="race.ipynb")


def stopped(work, after):
    list(islice(work, after))
    with pytest.raises(StopIteration) as end:
        work.throw(Stopped())
    return end.value.value


def test_each_lane_shows_the_last_iteration_that_it_could_pay_for():
    entrants = {"spo": "spo", "eica": "eica", "slsqp": "slsqp", "climber": climber}
    race = mhlab.race(entrants, "branin", 333, seed=4)
    assert [race.moments[k].evaluations for k in (0, -1)] == [50, 333]
    for label, algorithm in entrants.items():
        alone = list(mhlab.steps(algorithm, "branin", 333, seed=4))
        for spent, lanes in race.moments:
            *_, expected = (shot for shot in alone if shot.evaluations <= spent)
            assert lanes[label].iteration == expected.iteration
            assert (lanes[label].positions == expected.positions).all()


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        *[("ackley", {"dimension": dimension}) for dimension in (1, 2, 5)],
        *[(name, {}) for name in ("spring", "picture", "truss-10-discrete", "dome-120-stress")],
    ],
)
@pytest.mark.parametrize("algorithms", [("spo", "lpoa"), ("vps", "ica", "sos")])
def test_any_problem_is_drawn_with_a_frame_per_moment(problem, options, algorithms):
    race = mhlab.race(algorithms, problem, 54, options=options)
    assert race.notice.value == ""
    figures = [p for column in race.player.scene.columns for p in column if isinstance(p, dict)]
    assert {len(figure["frames"]) for figure in figures} == {len(race.moments)}
    assert all(go.Figure(figure["data"], figure["layout"]).data for figure in figures)


def test_the_standings_put_feasible_lanes_first_and_respect_maximising():
    problem = mhlab.Problem(lambda x: x[0], [(0, 9)], lambda x: x[0] - 5, maximize=True)
    moment = mhlab.race(["spo", "vps"], problem, 20).moments[0]
    lanes = {
        f"at {x}": next(mhlab.steps("random", problem, 1, population=1, start=[[x]]))
        for x in (8, 1, 6, 4)
    }
    table = standings(problem, moment._replace(lanes=lanes))
    assert sorted(lanes, key=table.index) == ["at 4", "at 1", "at 6", "at 8"]
    assert table.count("infeasible") == 2

    def said(first, second):
        pair = {"A": lanes[f"at {first}"], "B": lanes[f"at {second}"]}
        return verdict(problem, moment._replace(lanes=pair), ended=True)

    assert "B wins this race</b>, 3 ahead of A" in said(1, 4)
    assert "B wins this race</b>: no other lane has a feasible design" in said(8, 1)
    assert "No lane has a feasible design" in said(8, 6)
    assert "A and B are level" in said(4, 4)


def test_a_lanes_agents_all_have_the_colour_of_its_curve():
    columns = mhlab.race(["spo", "ica", "lpoa"], "branin", 120).player.scene.columns
    curves = [trace["line"]["color"] for trace in columns[4][0]["data"][:3]]
    assert len(set(curves)) == 3
    for (_, drawn, _), colour in zip(columns, curves, strict=False):
        agents = [trace["marker"] for trace in drawn["frames"][-1]["data"] if "ids" in trace]
        assert {marker["color"] for marker in agents} == {colour}
        assert len({marker["symbol"] for marker in agents}) == len(agents) > 1


@pytest.mark.parametrize("maximize", [False, True])
def test_the_ladder_of_targets_counts_every_feasible_run_and_no_other(maximize):
    problem = mhlab.Problem(lambda x: x[0], [(1, 9)], lambda x: abs(x[0] - 5) - 1, maximize)
    lanes = {"few": ("random", {"population": 1}), "again": ("random", {"population": 3})}
    study = mhlab.compare(lanes, {"p": problem}, 8, 3, progress=False)
    sign, targets = -1 if maximize else 1, ladder(study, "p")
    ends = [
        np.where(study.feasible(name, "p"), sign * study.objectives(name, "p"), np.inf)
        for name in lanes
    ]
    *feasible, infeasible = np.unique(ends)
    assert (len(targets), infeasible) == (12, np.inf)
    assert list(sign * targets[[0, -1]]) == [feasible[-1], feasible[0]]
    for scores, curve in zip(ends, ladder_curves(study, "p")["data"], strict=True):
        assert 0 < curve["y"][-1] == pytest.approx(100 * np.mean(scores[:, None] <= sign * targets))


def test_a_study_without_a_feasible_run_names_no_winner_and_no_median():
    race = mhlab.race(["spo", "vps"], mhlab.Problem(sum, [(0, 1)], lambda x: 2 - x[0]), 40)
    race.trial.form.controls["runs"].value = 3
    race.trial.start()
    (said,), *_, (summary, _) = race.trial.player.scene.columns
    assert "No winner is shown between spo and vps" in said
    assert summary.shown.column("Median of all") == ["infeasible"] * 2


def test_the_curves_say_why_they_are_empty_or_show_the_violation():
    def race_for(least):
        problem = mhlab.Problem(sum, [(0, 1)], lambda x: least - x[0])
        race = mhlab.race(["de", "vps"], problem, 400)
        return race.moments, race.player.scene.columns[-1][0]

    moments, curves = race_for(0.9999)
    empty = [not any(shot.best.feasible for shot in moment.lanes.values()) for moment in moments]
    assert (empty[0], empty[-1]) == (True, False)
    assert ["feasible yet" in frame["data"][-1]["text"][0] for frame in curves["frames"]] == empty
    assert [np.isnan(frame["data"][-2]["y"]).all() for frame in curves["frames"]] == empty

    moments, curves = race_for(2)
    assert curves["layout"]["yaxis"]["title"]["text"] == "Violation"
    short_by = [2 - moment.lanes["de"].best.design[0] for moment in moments]
    assert curves["data"][0]["y"] == pytest.approx(short_by)


def test_a_race_on_an_uploaded_structure():
    race, roof = mhlab.race(["de", "vps"], "branin", 60), TEMPLATE.read_bytes()
    race.upload({"roof.toml": roof.replace(b'7 = [2, 5, "web"]', b"")})
    race.budget.controls["seed"].value = 2
    assert "A mechanism" in race.player.shown["scene"]
    assert race.problem.controls["problem"].field.label == "roof.toml (yours)"
    race.upload({"roof.toml": roof})
    assert "mhlab.load('roof.toml')" in race.code()
    best = race.moments[-1].lanes["de"].best
    assert best.objective == mhlab.run("de", TEMPLATE, 60, seed=2).objective


def test_the_code_repeats_the_race_and_its_study(capsys):
    lanes = [("spo", {"population": 12, "use_triadic": False}), (climber, {"reach": 0.3})]
    race = mhlab.race(lanes, "spring", 200, seed=3, penalty="rising")
    race.trial.form.controls["runs"].value = 3
    race.trial.start()
    names = {"climber": climber}
    exec(race.code(), names)
    printed = capsys.readouterr().out
    for label, snapshot in race.moments[-1].lanes.items():
        assert f"{label} {snapshot.best.objective} " in printed
    assert names["study"].each_run().rows == race.study.each_run().rows

    race.budget.controls["seed"].value = 4
    assert "earlier settings" in race.trial.notice.value
    assert "compare" not in race.code()


def test_a_link_reopens_the_same_picture(monkeypatch):
    race = dashboard(monkeypatch, "token=secret")
    race.track.controls["lanes"].value = 4
    race.lanes[3].controls["algorithm"].value = "spo"
    race.lanes[3].controls["p.use_triadic"].value = False
    race.player.frame = 9
    again = dashboard(monkeypatch, race.link()[1:])
    assert "secret" not in race.link()
    assert list(again.moments[0].lanes) == ["spo", "vps", "random", "spo (use_triadic=False)"]
    assert (again.player.frame, again.player.shown["scene"]) == (9, race.player.shown["scene"])


@pytest.mark.parametrize(
    "query", ["lanes=9", "2.algorithm=no", "at=301", "problem=truss-10-discrete&1.algorithm=slsqp"]
)
def test_a_bad_link_gets_a_message_and_the_defaults(monkeypatch, query):
    race = dashboard(monkeypatch, query)
    assert "replaced by defaults" in race.notice.value
    assert list(race.moments[0].lanes) == ["spo", "vps", "random"]


def test_a_lane_that_cannot_run_is_explained_and_the_last_race_stays():
    race = mhlab.race(["spo", "vps"], "pressure-vessel", 60)
    race.lanes[1].controls["population"].value = 100
    assert "less than one population" in race.notice.value
    assert list(race.moments[0].lanes) == ["spo", "vps"]


def test_labels_stay_text_and_tell_equal_lanes_apart():
    race = mhlab.race([{NASTY: "vps"}, "spo", "spo"], "branin", 40)
    race.trial.start()
    assert list(race.moments[0].lanes) == [NASTY, "spo, lane 2", "spo, lane 3"]
    assert "<img" not in race.player.shown["scene"] + race.trial.player.shown["scene"]
    race.lanes[0].controls["algorithm"].value = "random"
    assert "random" in race.moments[0].lanes


@pytest.mark.parametrize("after", [1, 30])
def test_a_stopped_race_keeps_its_moments(after):
    runs = {name: mhlab.running.prepare(name, "branin", 8000) for name in ("spo", "eica")}
    assert 50 <= stopped(run_together(runs), after)[-1].evaluations < 8000


def test_a_study_stops_within_a_run_and_keeps_those_that_have_ended():
    plan = Plan(["random", "vps"], "branin", 5, 200, 0, False, {})
    assert stopped(carry_out(plan), 25).done == 2  # a run has ten iterations


@pytest.mark.parametrize(
    ("algorithms", "message"),
    [
        ("spo", "two to four algorithms, not 1"),
        (["spo"] * 5, "two to four algorithms, not 5"),
        (["spo", "vsp"], "vps"),
        (["spo", ("vps", {"seed": 2})], "its own seed"),
    ],
)
def test_wrong_lanes_are_named(algorithms, message):
    with pytest.raises(ValueError, match=message):
        mhlab.race(algorithms)
