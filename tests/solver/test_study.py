from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.weightstats import DescrStatsW

import planifier as pf
from planifier.study.analysis import Duel, duel, standings, tabulate
from planifier.study.design import Trial
from planifier.study.plans import PRESETS
from planifier.study.published import against_paper
from planifier.study.statistics import Interval, mean_interval, regress

SIZES = [(4, 2), (6, 3), (12, 4)]


def test_a_process_pool_gives_the_same_records():
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        assert pf.run_study(SIZES, 4, seed=7, executor=pool) == pf.run_study(SIZES, 4, seed=7)


def test_an_instance_does_not_depend_on_the_rest_of_the_study():
    alone = pf.run_study([(6, 3)], 2, "bottleneck", ["planifier"], seed=1)
    assert set(alone) < set(pf.run_study(SIZES, 3, "bottleneck", ["fifo", "planifier"], seed=1))
    assert not set(alone) & set(pf.run_study([(6, 3)], 2, "bottleneck", ["planifier"], seed=2))


def test_each_record_can_be_rebuilt():
    records = pf.run_study(SIZES, [1, 2, 3], methods=["planifier", "cds"], low=1, high=3)
    assert len(records) == 12
    for record in records:
        result = pf.solve(record.instance(), record.method, record.seed)
        assert vars(result.schedule.indicators).items() <= vars(record).items()


def test_taillards_groups_can_be_the_instances():
    assert [record.makespan for record in pf.run_study([(20, 5)], 2, "taillard", ["neh"])] == [1286, 1365]


@pytest.mark.parametrize("pooled", [False, True])
def test_stop_keeps_whole_instances_of_every_size(pooled):
    seen = []
    with ThreadPoolExecutor(1) as pool:
        options = {
            "executor": pool if pooled else None,
            "progress": seen.append,
            "stop": lambda: len(seen) == 3,
        }
        records = pf.run_study(SIZES, 50, methods=["fifo", "spt"], **options)
    assert [record.jobs for record in records] == [4, 4, 6, 6, 12, 12]


@pytest.mark.parametrize(
    "bad",
    [{"sizes": []}, {"sizes": [5]}, {"sizes": [(5, 2)] * 2}, {"sizes": [(5, 900)]}, {"runs": 0},
     {"runs": [1, 2]}, {"generator": "taillard"}, {"generator": "x"}, {"methods": ["x"]}, {"seed": -1},
     {"time_limit": -1}, {"enumerate_up_to": 15}, {"enumerate_up_to": (15, "x")}],
)  # fmt: skip
def test_a_bad_design_is_refused(bad):
    with pytest.raises(pf.InputError):
        pf.run_study(**{"sizes": [(5, 2)], **bad})


def test_what_is_left_out_is_counted():
    table = tabulate(pf.run_study([(2, 1)], 30, methods=["spt", "lpt"], low=0, high=1))
    mixed = sum(trial.instance().times.sum() == 1 for trial in table)
    waiting = duel(table, "spt", "lpt", "waiting_time")
    assert (waiting.undefined, waiting.tally) == (mixed, (0, 30 - mixed, 0)) and mixed
    table = tabulate(pf.run_study([(30, 15)], 2, methods=["spt", "enumeration", "johnson"], time_limit=0))
    assert (duel(table, "spt", "enumeration").unproven, duel(table, "spt", "johnson").absent) == (2, 2)
    assert duel(table, "spt", "enumeration").interval() is None


def test_standings_measure_from_the_best_method():
    table = tabulate(pf.run_study([(20, 5)], 1, "taillard", ["fifo", "neh"]))
    assert [each.excess for each in standings(table).values()] == [pytest.approx(100 * 162 / 1286), 0]


@pytest.mark.parametrize(
    ("values", "expected"),
    [([103, 99, 98], (5, 10)), ([99, 101, 100], (10, 20)), ([101, 99, 102], None), ([99, 98, 97], None)],
)
def test_the_turning_point_is_where_wins_end_for_good(values, expected):
    trials = [Trial(n, 3, 1, "uniform", 1, 99, 0) for n in (5, 10, 20)]
    assert Duel(trials, np.array(values, dtype=float)).turning_point() == expected


def test_enumeration_stops_at_its_limit_of_jobs_and_of_machines():
    records = pf.run_study(
        [(4, 3), (5, 3), (4, 4)], 1, methods=["fifo", "enumeration"], enumerate_up_to=(4, 3)
    )
    assert [record.method for record in records] == ["fifo", "enumeration", "fifo", "fifo"]


def test_the_papers_design_and_figures():
    paper = PRESETS["paper"]
    assert [(plan.instances, len(plan.sizes)) for plan in (paper, PRESETS["small"])] == [(545, 11)] * 2
    assert (min(paper.sizes), max(paper.sizes), paper.enumerate_up_to) == ((3, 2), (100, 25), (15, 10))
    assert np.corrcoef(np.transpose(paper.sizes))[0, 1] < 0.5
    verdicts = [against_paper("cds", Interval(low + 0.5, low, low + 1)) for low in (97, 99, 100)]
    assert verdicts == ["lower", "agrees", "higher"]


@given(
    st.integers(0, 999),
    st.sampled_from([4, 5, 6, 7, 30, 545, 5000]),
    st.sampled_from([0.9, 0.98, 0.999]),
    st.booleans(),
)
def test_statistics_agree_with_statsmodels(seed, count, level, one_factor):
    rng = np.random.default_rng(seed)
    jobs = np.resize([5.0, 5, 20, 50], count)
    machines = np.full(count, 4.0) if one_factor else np.resize([3.0, 8, 3], count)
    values = 100 + rng.normal(0, 0.05) * jobs + rng.normal(0, 3, count)
    close = {"abs": 1e-6, "rel": 1e-9}
    assert mean_interval(values, level)[1:] == pytest.approx(
        DescrStatsW(values).tconfint_mean(1 - level), **close
    )
    theirs = sm.OLS(values, sm.add_constant(jobs if one_factor else np.column_stack([machines, jobs]))).fit()
    ours = regress(values, machines, jobs, level)
    table = np.column_stack([theirs.params, theirs.conf_int(1 - level), theirs.tvalues, theirs.pvalues])
    assert np.array(list(ours.coefficients.values())) == pytest.approx(table, **close)
    assert (ours.f, ours.p, ours.r_squared) == pytest.approx(
        (theirs.fvalue, theirs.f_pvalue, theirs.rsquared), **close
    )
    assert ours.constant == (["machines"] if one_factor else [])


@pytest.mark.parametrize(
    ("values", "machines", "jobs", "words"),
    [
        ([1, 2, 4], [3, 3, 3], [5, 5, 5], "same size"),
        ([1, 2, 4], [3, 4, 3], [5, 5, 6], "at least 4 instances"),
        ([], [], [], "at least 2 instances"),
        ([1, 2, 4, 3], [3, 3, 6, 6], [5, 5, 10, 10], "told apart"),
        ([100] * 4, [3, 4, 3, 4], [5, 5, 6, 6], "does not vary"),
    ],
)
def test_a_regression_without_an_answer_says_why(values, machines, jobs, words):
    with pytest.raises(pf.InputError, match=words):
        regress(*(np.array(column, dtype=float) for column in (values, machines, jobs)))
