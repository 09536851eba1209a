"""What lesson 4 says in words, and that its map tells what happened."""

from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.course.exercises import pride as exercises
from mhlab.course.figures.lions import hunters, territory
from mhlab.course.figures.pride import Season, waterholes

BOWL, RASTRIGIN = (mhlab.load(name, dimension=10, shift=True) for name in ("sphere", "rastrigin"))
HOLES = np.array([(3, 2), (-2.805, 3.131), (-3.779, -3.283), (3.584, -1.848)])  # Himmelblau's


def median(problem, algorithm="lpoa", **options):
    results = (mhlab.run(algorithm, problem, 3000, seed=seed, **options) for seed in range(8))
    return np.median([result.objective for result in results])


def holes_of_each_pride(seed, immigration):
    *_, last = mhlab.steps("lpoa", waterholes(), 1000, seed=seed, immigration=immigration)
    hole = np.linalg.norm(last.state["memory"][:, None] - HOLES, axis=2).argmin(axis=1)
    return [set(hole[last.groups == pride].tolist()) for pride in range(4)]


def test_the_four_waterholes_are_equally_good():
    assert [waterholes().evaluate(h).objective for h in HOLES] == pytest.approx(4 * [0], abs=1e-4)


def test_the_map_marks_the_cubs_and_migrants_that_the_algorithm_reports():
    run = mhlab.steps(
        "lpoa", waterholes(), 300, seed=1, prides=3, males=2, population=15, mating=0.3
    )
    seasons = [Season(*pair) for pair in pairwise(run)]
    for season in seasons:
        for label, who in (("cubs", season.ousted), ("migrants", season.migrated)):
            assert sorted(season.after.positions[who].tolist()) == sorted(
                season.after.state[label].tolist()
            )
    assert any(s.ousted.any() for s in seasons) and any(s.migrated.any() for s in seasons)


def test_along_an_axis_each_hunter_s_box_is_flat():
    for bearing, flat in ((0, True), (35, False)):
        for drawn in hunters(bearing, noise=0):
            landings = next(trace for trace in drawn["data"] if trace["name"] == "landings")
            assert (min(np.ptp(landings["x"]), np.ptp(landings["y"])) < 1e-3) == flat


@pytest.mark.parametrize(("ratio", "memories"), [(0.1, 1), (0.4, 3), (1, 6)])
def test_a_territory_is_a_grid_of_the_best_memories(ratio, memories):
    (drawn,), _ = territory(waterholes(), ratio, 0).columns
    spots = next(trace for trace in drawn["data"] if trace["name"] == "T")
    assert (len(set(spots["x"])), len(set(spots["y"]))) == (memories, memories)
    assert len(spots["x"]) == memories**2


def test_prides_settle_by_themselves_unless_females_migrate():
    alone, mixing = ([holes_of_each_pride(seed, rate) for seed in range(8)] for rate in (0, 0.2))
    split_alone, split = (sum(len(h) > 1 for run in runs for h in run) for runs in (alone, mixing))
    assert split_alone <= 3 < split
    assert all(len(set.union(*run)) > 1 for run in alone)
    assert any(len(set.union(*run)) < 4 for run in alone)


def test_on_rastrigin_migration_and_noise_are_missed_more_than_cubs():
    everything, cubless = median(RASTRIGIN), median(RASTRIGIN, mating=0)
    worse = min(median(RASTRIGIN, immigration=0), median(RASTRIGIN, df_start=0, df_end=0))
    assert max(everything, cubless) < worse / 1.5


@pytest.mark.parametrize("settings", ["design", "functions"])
def test_too_much_noise_and_too_little_both_fail(settings):
    constant = median(BOWL, settings=settings, df_start=0.1, df_end=0.1)
    high, literal, low = (median(BOWL, settings=settings, df_start=df) for df in (0.1, 0.01, 0.001))
    assert 10 * high < constant < median(BOWL, "random") / 10
    assert literal < low / 5


def test_an_iteration_costs_what_the_exercise_says():
    *_, last = mhlab.steps("lpoa", BOWL, 10_000, seed=0, settings="functions")
    assert 10_000 / last.iteration == pytest.approx(exercises.iteration_cost.right, rel=0.03)


def test_we_do_not_reach_the_paper_s_mean_and_its_best_design_is_off_the_catalogue():
    truss = mhlab.load("truss-52-planar")
    runs = [mhlab.run("lpoa", truss, 6000, seed=seed, penalty="rising-to-6") for seed in range(5)]
    assert np.mean([run.objective for run in runs]) > 1.04 * 1944.3
    assert not truss.variables[0].allows(4360.45)
