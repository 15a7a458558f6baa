"""The best plan that the time allows, where jobs may overtake."""

import numpy as np

from planifier.methods.best import portfolio as among_sequences
from planifier.methods.best import search, start
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.plans import portfolio
from planifier.shop.bounds import lower_bound
from planifier.shop.pins import behind
from planifier.shop.plans import Plan, plan_of
from planifier.shop.problem import Problem

_GRACE = 0.03  # seconds that the first plans may take whatever the limit


def best_plan(problem: Problem, first: tuple[int, ...], run: Run) -> Plan:
    """Run until a proof or the end of the run. The jobs in `first` go ahead of all others."""
    if not problem.shop.rules.isdisjoint({"hours", "state", "turns"}):
        return _best_sequence(problem, first, run)
    for _ in portfolio.search(problem, np.array(first, dtype=np.intp), run, _sequences):
        if run.proven or (run.seconds > _GRACE and run.over()):
            break
    return Plan(*run.order)


def _best_sequence(problem: Problem, first: tuple[int, ...], run: Run) -> Plan:
    """Under rules that the searches among plans do not know."""
    ahead = np.array(first[: problem.shop.n - 1], dtype=np.intp)
    shop, rest = behind(problem.shop, ahead)
    others = Problem(shop, problem.objective)
    inner = Run(run.seed, run.seconds_left, run.stopped, problem=others)
    inner.raise_bound(others.value(np.arange(1)) if shop.n == 1 else lower_bound(others))
    order = search(others, inner)
    run.offer(plan_of(problem.shop, np.append(ahead, rest[order])), inner.value)
    run.ended = inner.ended
    return Plan(*run.order)


def _sequences(problem: Problem, run: Run) -> Search:
    start(problem, run)
    yield 0
    yield from among_sequences(problem, run)
