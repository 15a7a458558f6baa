"""How hot annealing has to be in a shop."""

import numpy as np

from planifier.search.scanning import Scores
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_TIGHT = 0.4  # the mean of 1 / (1 + places) over the gaps, from which buffers count as tight
# What holds neighbours together dissolves only in more heat than the order of jobs does.
_SETUP_WEIGHT = 2.5
_TIGHT_HEAT, _TIGHT_COUNT_HEAT = 2.5, 5.0
_MAXIMUM_HEAT = 0.35  # only the few latest jobs pay for a delay
_SMALLEST = 0.05  # of the mean job: no job counts as smaller


def sizes(shop: Shop) -> Scores:
    """Each job's total time over the mean."""
    return (shop.totals / (shop.totals.mean() or 1)).clip(_SMALLEST).astype(np.float32)


def is_tight(shop: Shop) -> bool:
    """Whether jobs have so little room to wait that each must fit its neighbours."""
    if shop.no_wait or shop.buffers is None:
        return bool(shop.no_wait)
    limited = shop.buffers[shop.buffers >= 0]
    return bool((1 / (1 + limited)).sum() >= _TIGHT * len(shop.buffers))


def hottest(problem: Problem) -> float:
    """The temperature at a heat of 1, in the shop's ticks: without rules, its mean time."""
    shop = problem.shop
    openings = shop.hours.openings if shop.hours else [None]
    slowness = np.mean([each.period / each.own_period if each else 1 for each in openings])
    setups = 0 if shop.setups is None else _SETUP_WEIGHT * shop.setups.mean()
    tightness = _TIGHT_COUNT_HEAT if problem.goal.is_count else _TIGHT_HEAT
    ticks = (shop.times.mean() * (tightness if is_tight(shop) else 1) + setups) * slowness
    return float(ticks * (_MAXIMUM_HEAT if problem.goal.is_maximum else 1))
