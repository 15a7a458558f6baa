"""Sequences, pins and plans as a caller gives them, checked."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np

from planifier.arrays import Order
from planifier.data.jobs import is_list, is_row
from planifier.errors import InputError, Note, shown, some, wrong_type
from planifier.instance import Instance
from planifier.shop.chain import first_arrivals
from planifier.shop.model import CANNOT
from planifier.shop.plans import Plan, chosen_copies, stage_finishes

Orders = tuple[tuple[tuple[int, ...], ...], ...]  # by machine and copy, the jobs as they run
SequenceOrOrders = tuple[int, ...] | Orders


def check_first(instance: Instance, first: Iterable[int | str] | None) -> tuple[int, ...]:
    """The jobs to pin to the front, given as indices or names."""
    if first is None:
        return ()
    if not is_list(first) or isinstance(first, str | bytes | Mapping | Set):
        raise wrong_type("first", first, Note("a_list_of_jobs"))
    named = {name: job for job, name in enumerate(instance.jobs)}
    pinned: dict[int, None] = {}
    for position, given in enumerate(first, 1):
        job = named.get(given) if isinstance(given, str) else given
        if isinstance(job, bool) or not (isinstance(job, Integral) and 0 <= job < instance.n):
            raise InputError("first_index", position=position, value=shown(given), last=instance.n - 1)
        if job in pinned:
            raise InputError("first_repeats", job=instance.jobs[job])
        pinned[int(job)] = None
    return tuple(pinned)


def check_sequence(instance: Instance, sequence: Iterable[int]) -> tuple[int, ...]:
    """The sequence as a tuple, if it holds every job exactly once."""
    if not is_list(sequence):
        raise InputError("sequence_index", position=1, value=shown(sequence), last=instance.n - 1)
    named: dict[object, int] = {name: job for job, name in enumerate(instance.jobs)}
    order = [named.get(job, job) if isinstance(job, str) else job for job in sequence]
    for position, job in enumerate(order, 1):
        if not (isinstance(job, Integral) and 0 <= job < instance.n):
            raise InputError("sequence_index", position=position, value=shown(job), last=instance.n - 1)
    counts = Counter(order)
    repeated = [instance.jobs[job] for job, count in counts.items() if count > 1]
    missing = [name for job, name in enumerate(instance.jobs) if job not in counts]
    if repeated and missing:
        raise InputError("sequence_mixed_up", repeated=some(repeated), missing=some(missing))
    if repeated or missing:
        raise InputError(
            "sequence_repeats" if repeated else "sequence_misses", jobs=some(repeated or missing)
        )
    return tuple(map(int, order))


def is_plan(given: Any) -> bool:
    """Whether this lists orders, and not jobs."""
    return isinstance(given, list | tuple | np.ndarray) and is_row(given) and any(map(is_row, given[:1]))


def check_plan(instance: Instance, given: Any) -> Plan:
    """For each machine, an order for each copy; or one order, whose jobs take copies as in a sequence."""
    shop = instance.shop
    if not instance.overtaking:
        raise InputError("plan_needs_overtaking")
    if len(given) != shop.m or not all(map(is_row, given)):
        raise InputError("plan_shape", expected=shop.m)
    plan, arrivals = Plan(*np.zeros((2, shop.m, shop.n), dtype=np.intp)), first_arrivals(shop)
    for machine, listed in enumerate(map(list, given)):
        lanes = [_jobs(instance, machine, lane) for lane in (listed if is_plan(listed) else [listed])]
        if len(lanes) > shop.capacity[machine]:
            raise InputError("plan_copies", machine=instance.machines[machine], count=len(lanes))
        order, copies = plan.orders[machine], plan.copies[machine]
        order[:] = _with_skippers(instance, machine, np.concatenate(lanes))
        for copy, jobs in enumerate(lanes):
            copies[jobs] = copy
        if not is_plan(listed):
            copies[:] = chosen_copies(shop, machine, order, arrivals)
        barred = np.flatnonzero(shop.times_on(machine)[copies, np.arange(shop.n)] == CANNOT)
        if len(barred):
            name = instance.copy_names[machine][copies[barred[0]]]
            raise InputError("plan_cannot", machine=name, job=instance.jobs[barred[0]])
        arrivals = stage_finishes(shop, machine, order, copies, arrivals)
    return plan


def _jobs(instance: Instance, machine: int, lane: Any) -> Order:
    listed = list(lane) if is_row(lane) else [None]
    if any(isinstance(job, str) for job in listed):
        named = {name: job for job, name in enumerate(instance.jobs)}
        listed = [named.get(job, job) if isinstance(job, str) else job for job in listed]
    for job in listed:
        if not (isinstance(job, int | np.integer) and 0 <= job < instance.n):
            name = instance.machines[machine]
            raise InputError("plan_index", machine=name, value=shown(job), last=instance.n - 1)
    return np.array(listed, dtype=np.intp)


def _with_skippers(instance: Instance, machine: int, listed: Order) -> Order:
    """The listed jobs, if each that visits the machine is among them once, and then the others."""
    counts, name = np.bincount(listed, minlength=instance.n), instance.machines[machine]
    faults = {"plan_repeats": counts > 1, "plan_misses": (counts == 0) & instance.shop.visits[:, machine]}
    for code, wrong in faults.items():
        if wrong.any():
            raise InputError(code, machine=name, jobs=some([instance.jobs[j] for j in np.flatnonzero(wrong)]))
    return np.concatenate([listed, np.flatnonzero(counts == 0)])
