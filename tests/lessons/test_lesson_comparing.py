"""What lesson 11 says in words, checked on the figures that its own cells draw."""

import json
import math

import numpy as np
import pytest
from reading import finish, title
from scipy.stats import mannwhitneyu

import mhlab
from mhlab.core.paths import bundled
from mhlab.course.exercises import comparing as exercises
from mhlab.course.figures.bridge import footbridge, median_weight, scores
from mhlab.course.figures.comparing import against_the_leader, duel, shuffled_effects
from mhlab.studies import statistics


@pytest.fixture(scope="module")
def lesson():
    path, names = bundled("notebooks") / "11-comparing-fairly.ipynb", {}
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    return names


def named(figure):
    return {trace["name"]: trace for trace in figure["data"] if trace.get("name")}


def test_the_first_four_seeds_have_both_winners(lesson):
    def end(name, seed):
        return mhlab.run(name, lesson["rugged"], 1000, seed=seed).objective

    assert {end("spo", seed) < end("vps", seed) for seed in range(1, 5)} == {True, False}


@pytest.mark.parametrize("methods", [["spo", "vps"], ["spo", "vps", "random"]])
def test_the_opening_duel_names_its_winner_and_keeps_the_iterations_back(lesson, methods):
    scene = duel(methods, lesson["rugged"], 200, seed=1)
    assert "wins this race" in scene.columns[-1][-1][-1]
    assert "Iterations" not in scene.to_json()


@pytest.mark.parametrize("rival", ["vps", "eica", "random"])
def test_every_method_has_a_lucky_seed(lesson, rival):
    scene = finish(lesson["thirty_duels"](rival))
    wins = [int(name.split()[2]) for name in named(scene.columns[0][0])]
    assert scene.captions[-1] == f"Seed 30. Wins: spo {wins[0]}, {rival} {wins[1]}"
    assert min(wins) > 0
    assert sum(wins) <= 30


def test_the_leader_depends_on_the_clock(lesson):
    assert list(map(title, finish(lesson["equal_iterations"]("vps")))) == [
        "After 50 iterations, spo leads",
        "After 1,020 evaluations, vps leads",
    ]


@pytest.mark.parametrize(("name", "cost"), [("spo", 80), ("sos", 80), ("vps", 20)])
def test_what_an_iteration_costs(name, cost):
    assert mhlab.run(name, "sphere", 100, population=20).history_evaluations[1] == 20 + cost


def test_random_search_mostly_ends_infeasible_on_the_truss(lesson):
    _, boxes, _ = finish(lesson["many_runs"]("truss-10-discrete", 2000, 10))
    (count,) = boxes["data"][-1]["text"]
    assert boxes["data"][-1]["y"] == [2]
    assert int(count.split()[0]) > 15 / 2


def test_shuffling_gives_the_p_value_of_the_rank_sum_test():
    first, second = np.random.default_rng(0).normal([[0], [0.7]], 1, (2, 8))
    p, effect = statistics.rank_sum(first, second)
    share = np.mean(np.abs(shuffled_effects(first, second)) >= abs(effect) - 1e-12)
    assert share == pytest.approx(p, abs=3 * np.sqrt(p * (1 - p) / 2000))


@pytest.mark.parametrize(("runs", "verdict"), [(3, "undecided"), (10, "spo beats random")])
def test_three_runs_cannot_even_beat_random_search(lesson, runs, verdict):
    (table,) = finish(lesson["one_test"]("random", runs, 0)).columns[-1]
    assert table.column("Verdict") == [verdict]
    assert statistics.rank_sum([1, 2, 3], [4, 5, 6]).p > 0.05


def test_five_runs_decide_only_if_they_hardly_overlap():
    assert statistics.rank_sum([1, 2, 3, 4, 7], [5, 6, 8, 9, 10]).p < 0.05  # 2 pairs of 25 lost
    assert statistics.rank_sum([1, 2, 3, 4, 8], [5, 6, 7, 9, 10]).p > 0.05


def test_twenty_tests_raise_a_false_alarm_which_holm_silences(lesson):
    raw, adjusted = (title(finish(lesson["against_itself"](0, holm))) for holm in (False, True))
    assert adjusted == "False alarms: 0 of 20" != raw
    first, second = np.random.default_rng(0).random((2, 20_000, 10))
    level = np.mean(mannwhitneyu(first, second, axis=1).pvalue < 0.05)
    assert 1 - (1 - level) ** 20 > 0.5


def test_the_scoreboard_shows_vps_ahead_of_most_on_one_bridge_alone():
    def board(structure):
        results = finish(scores(["spo", "vps", "lpoa", "eica", "sos"], structure, 2000, 7))
        return min(results, key=lambda name: median_weight(results[name])), results

    leader, results = board(footbridge())
    said = against_the_leader(results)
    assert (leader, len(results)) == ("VPS", 7)
    assert sum(text.startswith("VPS beats") for text in said) >= 4
    clean_sweep = 21 * 2 / math.comb(14, 7)  # Holm's largest factor, on the least possible p
    assert said[-1].endswith(f"49 of 49 pairs (p = {clean_sweep:.2g}).")
    assert board(mhlab.load("truss-15-discrete"))[0] != "VPS"


@pytest.mark.parametrize(("count", "verdict"), [(8, "vps beats spo"), (4, "No winner is shown")])
def test_four_problems_are_too_few_and_only_holm_is_shown(lesson, count, verdict):
    _, (table,) = finish(lesson["over_problems"](count)).columns
    assert table.columns == ("Algorithm", "Mean rank", "p", "Holm")
    assert table.sentences[0].startswith(verdict)
    assert table.sentences[1].startswith("No winner is shown between vps and eica")


def test_three_methods_fall_towards_the_origin(lesson):
    error = {k: t["y"] for k, t in named(finish(lesson["move_the_optimum"]("sphere"))).items()}
    assert all(error[name][1] > 100 * error[name][0] for name in ("sos", "gwo", "woa"))
    assert all(error[name].max() < 100 * error[name].min() for name in ("spo", "vps"))
    assert error["woa"][0] < 1e-6 * error["vps"][0]
    assert error["woa"][-1] > 100 * error["vps"][-1]


def test_relax_and_round_is_ahead_on_the_tower(lesson):
    tower = lesson["problems"]["72-bar tower, from a catalogue"]
    boxes = finish(lesson["yardsticks"](tower, 1000))[1]
    spo, vps, _, rounded = (np.median(box["x"]) / 0.45359237 for box in boxes["data"])  # in lb
    assert 1.08 * tower.optimum < rounded < 1.11 * tower.optimum < min(spo, vps)


def test_slsqp_sizes_the_dome_in_about_a_hundred_analyses(lesson):
    dome = lesson["problems"]["120-bar dome"]
    shares = named(finish(lesson["yardsticks"](dome, 1000))[2])
    spent, share = shares["slsqp"]["x"], shares["slsqp"]["y"]
    assert dome.dimension == 7
    assert 60 < spent[share >= 50][0] <= spent[share == 100][0] < 160
    assert shares["spo"]["y"][-1] == shares["vps"]["y"][-1] == 0


def test_on_ackley_slsqp_is_no_better_than_random_search(lesson):
    boxes = finish(lesson["yardsticks"](lesson["problems"]["Ackley, 10 variables"], 1000))[1]
    spo, vps, random, slsqp = (np.median(box["x"]) for box in boxes["data"])
    assert max(spo, vps) < random < slsqp


def test_the_calculations_agree_with_the_library():
    effect = statistics.rank_sum([10, 12, 15], [11, 16, 18]).effect
    assert exercises.effect_by_hand.hint(effect) is None
    assert exercises.holm_by_hand.hint(statistics.adjust([0.04, 0.01, 0.02], "Holm")[2]) is None
