"""What happens around one sequence's operations: copies, setups, blocking, and turns at times of 0."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.shop import running
from planifier.shop.model import Shop


class Timeline(NamedTuple):
    """Each is (position, machine)."""

    copy: Times
    setup_start: Times  # when the job before it left that copy; 0 for the first
    setup_end: Times
    start: Times
    finish: Times
    leave: Times


def timeline(shop: Shop, order: Order) -> Timeline:
    copy, finish, leave = np.zeros((3, len(order), shop.m), dtype=np.int64)
    if shop.flows_freely:
        finish = running.finish_times(shop, order)
    else:
        front = running.start(shop)
        for position, job in enumerate(order[:, None]):
            step = running.step(shop, front, job)
            finish[position], leave[position] = step.finish[:, 0], running.free_times(shop, front)[:, 0]
            if step.copies is not None:
                copy[position, shop.layout.pools] = step.copies[:, 0]
    if shop.buffers is None:
        leave = finish

    machines, by_copy = np.arange(shop.m), copy.argsort(axis=0, kind="stable")
    previous = np.full_like(copy, -1)  # the position that had the same copy before
    same_copy = copy[by_copy[1:], machines] == copy[by_copy[:-1], machines]
    previous[by_copy[1:], machines] = np.where(same_copy, by_copy[:-1], -1)
    setup_start = setup_end = np.where(previous < 0, 0, leave[previous, machines])
    if shop.setups is not None:
        families = shop.families[order]
        setups = shop.setups[machines % len(shop.setups), families[previous], families[:, None]]
        setup_end = setup_start + np.where(previous < 0, 0, setups)
    return Timeline(copy, setup_start, setup_end, finish - shop.times[order], finish, leave)


def turns_at_zero(shop: Shop, order: Order) -> tuple[Times, Times]:
    """How much sooner each position would end if it alone skipped the machines where its time is 0.

    Also, as (position, machine), how long each such machine would have held it up.
    """
    front, work = running.start(shop), shop.work[:, order]
    steps = [running.step(shop, front, job) for job in order[:, None]]
    ready, ends = np.hstack([step.ready for step in steps]), [step.finish[-1, 0] for step in steps]
    starts = running.earliest_starts(shop, order, np.where(work > 0, ready, 0), work, skipping=True)
    held = np.maximum(ready - starts, 0)
    if shop.stops:
        machines, positions, resumed = shop.stops.clashes(order, starts, work)
        held[machines, positions] = np.maximum(
            held[machines, positions], resumed - starts[machines, positions]
        )
    return np.array(ends, dtype=np.int64) - starts[-1] - work[-1], held.T.astype(np.int64)
