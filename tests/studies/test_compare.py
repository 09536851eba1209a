import os

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import mhlab
from mhlab.studies import SUITES, compare, compare_steps

SMALL = {"runs": 3, "evaluations": 200, "progress": False}


def climber(search, stride=0.1):
    agents = search.first_population()
    while True:
        yield agents
        noise = stride * search.span * search.rng.normal(size=agents.positions.shape)
        move = mhlab.Move("step", "x' = x + e", agents.positions, {"e": noise})
        agents.keep_better(search.evaluate(agents, move))


def mixed_study(**options):
    """Names, a generator, a noisy function, and a closure such as a notebook would hold."""
    centre = 1.5
    bounds = [(-5, 5), mhlab.Choice(["a", "bb", "ccc"])]
    own = mhlab.Problem(lambda x: (x[0] - centre) ** 2 + len(x[1]), bounds, name="own")
    problems = ["spring", ("quartic", {"dimension": 3}), own]
    return compare(["spo", climber], problems, common_start=True, **SMALL, **options)


def test_results_do_not_depend_on_the_number_of_workers():
    assert mixed_study(jobs=2).each_run().rows == mixed_study(jobs=1).each_run().rows


def test_a_dask_cluster_gives_the_same_results():
    distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    local = "127.0.0.1:0"
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1",
        dashboard_address=local, worker_dashboard_address=local,
    ) as cluster:  # fmt: skip
        by_address = mixed_study(cluster=cluster.scheduler_address)
        with distributed.Client(cluster) as client:
            by_client = mixed_study(cluster=client)
            where = mhlab.Problem(lambda x: os.getpid(), [(0, 1)])
            ran_in = compare("random", where, cluster=client, **SMALL).objectives("random", where)
            assert set(ran_in) == set(client.run(os.getpid).values())
    assert by_address.each_run().rows == by_client.each_run().rows == mixed_study().each_run().rows


@pytest.mark.parametrize("jobs", [1, 2])
def test_runs_use_one_blas_thread(jobs):
    def threads(x):
        return np.full(len(x), max([1, *(pool["num_threads"] for pool in threadpool_info())]))

    problem = mhlab.Problem(threads, [(0, 1)], vectorized=True)
    with threadpool_limits(2):
        study = compare("random", problem, runs=2, evaluations=20, jobs=jobs, progress=False)
    assert list(study.objectives("random", problem)) == [1, 1]


def test_each_run_can_be_repeated_from_its_seed():
    study = compare(("spo", {"neighbours": "printed"}), "spring", penalty="rising", **SMALL)
    for kept in study.results("spo", "spring"):
        again = mhlab.run(
            "spo", "spring", 200, seed=kept.seed, neighbours="printed", penalty="rising"
        )
        assert (again.objective, again.evaluations) == (kept.objective, 200)


def test_seeds_are_distinct_and_ignore_the_rest_of_the_study():
    wide = compare(["random", "spo"], ["sphere", "spring"], **SMALL)
    assert len(set(wide.each_run().column("Seed"))) == 12
    for seed, same in [(0, True), (1, False)]:
        alone = compare("spo", "spring", seed=seed, **SMALL).objectives("spo", "spring")
        assert np.array_equal(alone, wide.objectives("spo", "spring")) == same


@pytest.mark.parametrize("common", [True, False])
def test_a_common_first_population(common):
    batches = []

    def objective(x):
        batches.append(x.tolist())
        return x[:, 0]

    problem = mhlab.Problem(objective, [(0, 1), mhlab.Integer(0, 9)], vectorized=True)
    algorithms = ["spo", ("random", {"population": 10})]
    compare(algorithms, problem, runs=2, evaluations=20, common_start=common, progress=False)
    spo, random, _, spo_again, *_ = batches
    assert (spo[:10] == random) == common
    assert spo != spo_again


def test_labels_and_budgets():
    study = compare(
        [{"bold": (climber, {"stride": 0.5})}, climber, ("spo", {"population": 6})],
        [("sphere", {"dimension": 2}), {"wide": ("sphere", {"dimension": 5})}],
        runs=1, evaluations=lambda problem: 50 * problem.dimension, progress=False,
    )  # fmt: skip
    assert study.algorithms == ("bold", "climber", "spo (population=6)")
    assert study.problems == ("sphere (dimension=2)", "wide")
    assert [study.results(climber, name)[0].evaluations for name in ("sphere", "wide")] == [
        100,
        250,
    ]


def test_suites_carry_the_papers_dimensions_and_bounds():
    sizes = {"classic": 23, "spo-functions": 23, "eica-functions": 15, "cec2019": 10, "cec2015": 15}
    assert {name: len(SUITES[name]) for name in sizes} == sizes
    assert not set(SUITES) & set(mhlab.PROBLEMS)
    members = {e if isinstance(e, str) else e[0] for suite in SUITES.values() for e in suite}
    assert members <= set(mhlab.PROBLEMS)
    study = compare("random", "eica-functions", runs=1, evaluations=20, progress=False)
    designs = [study.results("random", problem)[0].design for problem in study.problems]
    assert list(map(len, designs)) == [5] * 5 + [30] * 5 + [2] * 4 + [4]
    assert study.problems[1] == "rosenbrock (dimension=5, bounds=(-5, 10))"
    shifted = next(compare_steps("random", ("classic", {"shift": True})))
    assert all("shifted" in facts.title for facts in shifted.facts.values())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_study_can_be_watched_and_stopped(jobs):
    steps = compare_steps(["spo", "random"], "sphere", 50, 200, jobs=jobs)
    assert [next(steps).done for _ in range(3)] == [0, 1, 2]
    study = next(steps)
    steps.close()
    assert (study.done, study.total) == (3, 100)
    assert "Only 3 of 100 runs" in str(study)


def test_the_progress_bar_counts_runs(capsys):
    compare("random", "sphere", runs=4, evaluations=20)
    assert "4/4" in capsys.readouterr().err


def test_an_error_in_a_run_names_the_run():
    problem = mhlab.Problem(lambda x: 1 / 0, [(0, 1)], name="broken")
    with pytest.raises(ValueError, match=r"spo on broken, run 0 \(seed \d+\): .*ZeroDivision"):
        compare("spo", problem, **SMALL)


@pytest.mark.parametrize(
    ("algorithms", "problems", "options", "message"),
    [
        (["sop"], ["sphere"], {}, "Unknown algorithm 'sop'"),
        (["spo"], ["cec2105"], {}, "Did you mean 'cec2015'"),
        (["spo", "spo"], ["sphere"], {}, "Two algorithms are called 'spo'"),
        ([], ["sphere"], {}, "at least one algorithm"),
        ([("spo", {"neighbors": "printed"})], ["sphere"], {}, "Did you mean 'neighbours'"),
        ([("spo", {"seed": 1})], ["sphere"], {}, "seed is set for the whole study"),
        ({1: "spo"}, ["sphere"], {}, "label must be text"),
        (["spo"], ["sphere"], {"runs": 0}, "runs must be at least 1"),
        (["spo"], ["sphere"], {"evaluations": 7}, "less than one population"),
        (["spo"], ["sphere"], {"jobs": 0}, "jobs must be"),
        (["spo"], ["sphere"], {"job": 2}, "Did you mean 'jobs'"),
    ],
)
def test_mistakes_show_before_anything_is_run_or_saved(
    algorithms, problems, options, message, tmp_path
):
    with pytest.raises((ValueError, TypeError), match=message):
        compare(algorithms, problems, file=tmp_path / "study.jsonl", **options)
    assert not list(tmp_path.iterdir())
