from collections import Counter
from itertools import permutations

from hypothesis import given

import planifier as pf
from planifier.analysis.comparison import ranking, reference
from planifier.analysis.distribution import distribution
from planifier.examples.built_in import worked_example
from tests import plain
from tests.strategies import shops


def test_equal_makespans_share_a_rank():
    results = [pf.solve(worked_example(), method) for method in ("fifo", "palmer", "cds", "planifier")]
    ranks = [(rank, result.method) for rank, result in ranking(results)]
    assert ranks == [(1, "planifier"), (2, "palmer"), (2, "cds"), (4, "fifo")]


def test_the_reference_is_the_optimum_only_once_proven():
    shop, ta001 = worked_example(), pf.taillard("ta001")
    assert reference(shop, [pf.solve(shop, "fifo")]) == ("bound", 50)
    assert reference(shop, [pf.solve(shop, "enumeration")]) == ("optimum", 50)
    assert reference(ta001, [pf.solve(ta001)]) == ("best_known", 1278)


@given(shops(max_jobs=5))
def test_the_distribution_counts_every_order(shop):
    times = shop.ticks.tolist()
    expected = Counter(shop.units(plain.makespan(times, order)) for order in permutations(range(shop.n)))
    spread = distribution(shop)
    assert dict(zip(spread.values, spread.counts, strict=True)) == expected
    assert spread.histogram()[1].sum() == spread.orders
    assert not spread.is_sample


def test_the_share_beaten_is_never_rounded_up():
    spread = distribution(pf.generate(8, 5))
    assert spread.orders == 40_320
    assert spread.beaten(spread.values[0]) == 99.9
    assert spread.beaten(spread.values[-1]) == 0


def test_above_ten_jobs_it_is_a_seeded_sample():
    first, again = (distribution(pf.taillard("ta001"), seed=4) for _ in range(2))
    assert first.is_sample and first.counts.tolist() == again.counts.tolist()
    assert first.values[0] >= 1278
