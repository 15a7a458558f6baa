"""The makespan search on many machines and on many jobs."""

import math
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.search import scanning
from planifier.search.makespan import beam as beam_module
from planifier.search.makespan import exact as exact_module
from planifier.search.makespan import tree as tree_module
from planifier.search.makespan.exact import exact
from planifier.search.makespan.guide import Guide
from planifier.search.makespan.quick import quick_pass
from planifier.search.makespan.tree import Tree
from planifier.search.makespan.wide_beam import wide_beam, wide_beams
from planifier.search.makespan.wide_guide import WideGuide
from tests import plain
from tests.search.checks import SHOPS, after, finish, watched_run
from tests.strategies import shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.parametrize("length", [3, 400])
def test_a_scan_is_an_accumulation_for_short_and_long_rows(length):
    rows = np.random.default_rng(0).integers(0, 99, (5, length))
    for operation in np.add, np.maximum:
        assert scanning.scan(operation, rows.copy()).tolist() == operation.accumulate(rows).tolist()


@given(SHOPS, st.integers(0, 1))
def test_few_children_and_many_get_the_same_bounds_and_idle_times(shop, side):
    tree, first, found = Tree(shop.ticks, int(shop.ticks.sum())), np.array([0]), []
    nodes = tree.descend(tree.root(), tree.place(tree.root(), side, first, first), side, first, first)
    for few in 0, 10**6:
        idle = np.empty(nodes.free.shape, dtype=tree.work.dtype)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(tree_module, "_FEW_CHILDREN", few)
            found.append((finish(tree.children(nodes, side, idle)).tolist(), idle.tolist()))
    assert found[0] == found[1]


@given(shops(min_jobs=2, min_machines=2, max_jobs=9), st.sampled_from([quick_pass, wide_beams]))
def test_the_wide_searches_report_true_makespans_and_no_bound(shop, search):
    run = watched_run(shop)
    finish(islice(search(shop.ticks, run), 20))
    assert run.bound == 0


@pytest.mark.parametrize("seed", range(3))
def test_a_wide_beam_with_room_for_every_order_finds_the_optimum(seed):
    times = pf.generate(6, 50, seed=seed).ticks
    order = finish(wide_beam(WideGuide(times), 720, np.random.default_rng(seed)))
    assert plain.makespan(times.tolist(), order) == plain.optimum(times.tolist())


def test_the_wide_guide_leads_a_narrow_beam_below_neh():
    shop = pf.generate(80, 70)
    order = finish(wide_beam(WideGuide(shop.ticks), 16, np.random.default_rng(0)))
    assert pf.evaluate(shop, order).value() < 0.99 * pf.solve(shop, "neh").makespan


def test_a_large_shop_is_well_below_neh_after_one_pause_a_job():
    shop = pf.generate(500, 60)
    result = pf.solve(shop, "best", time_limit=math.inf, stop=after(shop.n))
    assert result.makespan < 0.985 * pf.solve(shop, "neh").makespan


def test_a_long_beam_does_better_with_its_width_at_the_ends_than_spread_evenly():
    shaped = beam_module._widths(500, 16, widest=64)
    assert len(shaped) == 500 and max(shaped) == 64
    totals = []
    for widths in shaped, [math.ceil(np.mean(shaped))] * 500:
        totals.append(0)
        for seed in range(4):
            shop = pf.generate(500, 35, seed=seed)
            run = watched_run(shop)
            finish(
                beam_module.beam(
                    Tree(shop.ticks, run.value), Guide(shop.ticks), run, widths, run.value, 0.3, 0
                )
            )
            totals[-1] += run.value
    assert totals[0] < totals[1]


@given(SHOPS, st.integers(1, 4), st.integers(1, 9))
def test_a_look_at_the_ends_that_gives_up_proves_nothing_false(shop, jobs, nodes):
    optimum = plain.optimum(shop.ticks.tolist())
    run = watched_run(shop, optimum)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {
            "_MANY_JOBS": 0,
            "_MANY_MACHINES": 0,
            "_END_JOBS": jobs,
            "_END_NODES": nodes,
        }.items():
            patch.setattr(exact_module, name, value)
        finish(exact(shop.ticks, run))
    assert run.bound == run.value == optimum


@pytest.mark.parametrize(
    ("size", "key"), [((40, 60), "makespan"), ((160, 15), "makespan"), ((40, 8), "flow_time")]
)
def test_a_longer_run_repeats_a_shorter_one_and_so_is_never_worse(size, key):
    short, long = [], []
    for reports, polls in (short, 100), (long, 500):
        pf.solve(
            pf.generate(*size), "best", 0, math.inf, objective=key, stop=after(polls), progress=reports.append
        )
    steps = [[(each.sequence, each.lower_bound) for each in reports] for reports in (short, long)]
    assert steps[0] == steps[1][: len(short)] and long[-1].value <= short[-1].value
