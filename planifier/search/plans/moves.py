"""Moves, as changes to the keys: a job goes to another's place, or they swap, at some stages or all."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Ticks
from planifier.search.plans.floor import Floor

_CRITICAL = 0.7  # the share of moves that start from an operation that the cost hangs on
_FAR, _NEAR = 0.3, 3.0  # the share that may go anywhere, and how many places the others go on one copy
_TO_DUE_DATE = 0.25  # the share that go about as far as the job is early or late
_SWAPS = 0.25
_IN_STEP = 0.5  # the share that take the other job's place at each stage, and not just at one
_STRAIGHT = 0.3  # the share after which the job would never wait
_ALL_STAGES = 0.6


class Moves(NamedTuple):
    shifts: Ticks  # (machine, move, job)
    jobs: Order  # (2, move): the job that moves, and the one whose place it takes
    machines: Order  # by move: where that place is


def draw(
    floor: Floor, keys: Ticks, critical: Floats, slack: Floats | None, count: int, rng: np.random.Generator
) -> Moves:
    """So many for each plan. `keys` and `critical` are (machine, plan, job), and `slack` (plan, job)."""
    m, plans, n = keys.shape
    plan, move = np.arange(plans).repeat(count), np.arange(plans * count)
    machine, job = _operations(floor, critical, plan, rng)
    other = _others(floor, keys, slack, plan, machine, job, rng)
    swaps, in_step, straight = rng.random((3, len(plan))) < [[_SWAPS], [_IN_STEP], [_STRAIGHT]]
    own, others = keys[:, plan, job], keys[:, plan, other]
    free, other_free, before = floor.free[:, job], floor.free[:, other], floor.before[:, job]

    goal = others[machine, move]
    at_machine = goal - own[machine, move]
    apart = np.where(in_step & free & other_free, others - own, at_machine)
    shift = np.where(straight, goal + before - before[machine, move] - own, apart)
    stages = _stages(m, machine, rng)
    shifts = np.zeros((m, len(plan), n), dtype=floor.kind)
    shifts[:, move, other] = -apart * (stages & swaps & other_free)
    shifts[:, move, job] = (shift + np.sign(at_machine) * floor.grain) * (stages & free)
    return Moves(shifts, np.array([job, other]), machine)


def _operations(floor: Floor, critical: Floats, plan: Order, rng: np.random.Generator) -> tuple[Order, Order]:
    odds = np.sqrt(critical.swapaxes(0, 1) + 1e-12) * floor.free
    odds *= _CRITICAL / odds.sum(axis=(1, 2), keepdims=True)
    odds += floor.free * ((1 - _CRITICAL) / floor.free.sum())
    drawn = odds.cumsum().searchsorted(plan + rng.uniform(1e-6, 1 - 1e-6, len(plan)))
    return np.divmod(drawn % floor.free.size, floor.shop.n)


def _others(
    floor: Floor,
    keys: Ticks,
    slack: Floats | None,
    plan: Order,
    machine: Order,
    job: Order,
    rng: np.random.Generator,
) -> Order:
    orders, counts = keys.argsort(axis=2), floor.free.sum(axis=1)[machine]
    place = orders.argsort(axis=2)[machine, plan, job]
    far, length, side = rng.random((3, len(plan)))
    near = 1 + length * _NEAR * np.sqrt(floor.shop.capacity[machine])
    step = np.copysign(np.where(far < _FAR, counts**length, near), side - 0.5).astype(np.intp)
    inside = (place + step >= 0) & (place + step < counts)
    goal = np.where(inside, place + step, place - step)
    if slack is not None:
        moment = keys[machine, plan, job] + slack[plan, job] * (1.1 - length**2)
        in_time = (keys[machine, plan] < moment[:, None]).sum(axis=1) - (slack[plan, job] > 0)
        goal = np.where((far > 1 - _TO_DUE_DATE) & (in_time != place), in_time, goal)
    return orders[machine, plan, goal.clip(0, counts - 1)]


def _stages(m: int, machine: Order, rng: np.random.Generator) -> Ticks:
    """As (stage, move): all, or those from the machine on, or a few from it, or those up to it."""
    kind = (rng.random(len(machine)) - _ALL_STAGES) / (1 - _ALL_STAGES)
    first = machine * ((kind > 0) & (kind < 0.7))
    last = np.where(kind > 0.4, machine + rng.integers(3, size=len(machine)) * (kind < 0.7), m)
    stages = np.arange(m)[:, None]
    return (stages >= first) & (stages <= last)
