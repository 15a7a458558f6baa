"""The best plan that the time allows, where jobs may overtake."""

import numpy as np

from planifier.methods.best import search
from planifier.search.best_so_far import Run
from planifier.shop.bounds import lower_bound
from planifier.shop.pins import behind
from planifier.shop.plans import Plan, plan_of
from planifier.shop.problem import Problem


def best_plan(problem: Problem, first: tuple[int, ...], run: Run) -> Plan:
    """The best sequence, as a plan. The jobs in `first` go ahead of all others."""
    ahead = np.array(first[: problem.shop.n - 1], dtype=np.intp)
    shop, rest = behind(problem.shop, ahead)
    others = Problem(shop, problem.objective)
    inner = Run(run.seed, run.seconds_left, run.stopped, problem=others)
    inner.raise_bound(others.value(np.arange(1)) if shop.n == 1 else lower_bound(others))
    order = search(others, inner)
    run.offer(plan_of(problem.shop, np.append(ahead, rest[order])), inner.value)
    run.ended = inner.ended
    return Plan(*run.order)
