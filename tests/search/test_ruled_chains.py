"""The quick timing of sequences where machines close, jobs skip or the shop is under way."""

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.search.best_so_far import Run
from planifier.search.ruled.chains import RuledChains, anneal, applies
from planifier.shop import running
from planifier.shop.pins import behind
from planifier.shop.problem import Problem
from tests.solver.test_carry_on import PAINTED
from tests.solver.test_machine_hours import START

HOURS = pf.Calendar(START, machine_hours={"M2": "6:00-22:00", "M3": "6:00-22:00"})


@given(st.data())
@settings(max_examples=40)
def test_its_ends_are_those_of_the_rules(data):
    kept = data.draw(st.lists(st.sampled_from([0, 1, 1]), min_size=20, max_size=20))
    shop = PAINTED.replace(
        times=PAINTED.times * np.reshape(kept, (5, 4)), skip_zeros=data.draw(st.booleans())
    )
    if data.draw(st.booleans()):
        shop = shop.replace(unit="hours", calendar=HOURS, release=[0, 3, 0, 30, 9], pauses=[(0, 4, 6)])
    assume(shop.shop.times[:, 0].sum() > 12)
    rest = pf.carry_on(pf.evaluate(shop, "ABCDE"), data.draw(st.integers(0, 12))).shop
    assume(rest.n > 2)
    rest, _ = behind(rest, np.arange(data.draw(st.integers(0, 1))))
    rng = np.random.default_rng(0)
    orders, places = (np.array([rng.permutation(rest.n) for _ in range(k)]).T for k in (3, 4))
    expected = running.completions(rest, orders[places].reshape(rest.n, -1).T).T
    found = RuledChains(rest, orders[:, 0]).ends(orders, places).reshape(rest.n, -1)
    assert (found == expected).all()


def test_annealing_reaches_the_proven_optimum():
    shop = pf.generate(9, 4, 1, 12, 5, dates=pf.Dates(tightness=0.2)).replace(unit="hours", calendar=HOURS)
    problem = Problem(shop.shop, "tardiness")
    run = Run(problem=problem)
    run.offer(np.arange(9), problem.value(np.arange(9)))
    steps = anneal(problem, run)
    for _ in range(150):
        next(steps)
    assert (
        applies(problem)
        and run.value == pf.solve(shop, "enumeration", objective="tardiness", time_limit=60).value
    )
