"""Where to invest: what a faster machine, another copy, one more buffer place or longer hours would save."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats
from planifier.instance import Instance
from planifier.limits import MAX_COPIES
from planifier.schedule import Schedule, evaluate
from planifier.search.callbacks import Stop
from planifier.shop.free_flow import heads, tails
from planifier.shop.problem import Problem
from planifier.what_if.changes import AddCopy, LimitBuffers, MoreHours, Speed, apply_changes, keep_sequence
from planifier.what_if.hours import hours_of, lengthened, value_in
from planifier.what_if.replanning import Done, Plan, replan

Option = Speed | AddCopy | LimitBuffers | MoreHours

_MORE_HOURS = 2  # a day


class Investment(NamedTuple):
    """What an option saves with the sequence kept, and what its own `plan` saves against today's best."""

    option: Option
    kept: float
    solved: float
    plan: Plan


class Investments(NamedTuple):
    """`today` is the best plan found for the shop as it is. `ranked` goes by falling `solved`."""

    today: Plan
    ranked: list[Investment]
    ended: str


def options(instance: Instance, percent: int) -> list[Option]:
    """Each machine faster; a copy more of each, if buffers allow it; a place more in each limited buffer.

    Under a calendar, also two more hours a day for each machine that has them to spare.
    """
    found: list[Option] = [Speed(machine, percent) for machine in instance.machines]
    if not instance.buffers:
        counts = zip(instance.machines, instance.shop.capacity, strict=True)
        found += [AddCopy(machine) for machine, count in counts if count < MAX_COPIES]
    if instance.shop.buffers is not None:
        gaps = zip(instance.machines, instance.shop.buffers.tolist(), strict=False)
        found += [LimitBuffers(room + 1, machine) for machine, room in gaps if room >= 0]
    if instance.calendar and not instance.no_wait:
        weeks = {machine: hours_of(instance, machine) for machine in instance.machines}
        found += [
            MoreHours(name, _MORE_HOURS)
            for name, week in weeks.items()
            if lengthened(week, _MORE_HOURS) != week
        ]
    return found


def kept_savings(schedule: Schedule, choices: Sequence[Option], objective: str = "makespan") -> Floats:
    """What each option saves in the same sequence.

    Never less than 0: where more capacity would draw a job to a worse copy or slot, it can be left unused.
    """
    shops = (apply_changes(schedule.instance, [option]) for option in choices)
    values = np.array(
        [value_in(schedule.instance, keep_sequence(schedule, shop, objective), objective) for shop in shops],
        float,
    )
    return np.maximum(schedule.value(objective) - values, 0).round(9)


def rank_investments(
    schedule: Schedule,
    percent: int,
    objective: str = "makespan",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    first: Sequence[int] = (),
    progress: Callable[[Done], object] | None = None,
    stop: Stop = None,
) -> Investments:
    """Every option, solved again within `time_limit` seconds in all.

    Each sequence that is found is also tried in today's shop. So an option is credited with no more than
    it really takes off its own plan, however lucky its search was. Values are in today's working time.
    """
    choices = options(schedule.instance, percent)
    variants = [[], *([option] for option in choices)]
    (today, *plans), ended = replan(schedule, variants, objective, seed, time_limit, first, progress, stop)

    def comparable(option: Option, plan: Plan) -> Plan:
        if not isinstance(option, MoreHours):
            return plan
        shop = apply_changes(schedule.instance, [option])
        both = evaluate(shop, plan.sequence), keep_sequence(schedule, shop, objective, first)
        value, kept = (value_in(schedule.instance, each, objective) for each in both)
        return plan._replace(value=value, kept=kept)

    plans = list(map(comparable, choices, plans))
    found = [
        Investment(option, saving(today.kept, plan.kept), saving(today.value, plan.value), plan)
        for option, plan in zip(choices, plans, strict=True)
    ]
    return Investments(today, sorted(found, key=lambda each: (-each.solved, -each.kept)), ended)


def saving(before: float, after: float) -> float:
    return max(round(before - after, 9), 0)


def savings(schedule: Schedule, percent: int, objective: str = "makespan") -> Floats:
    """Per machine, the value saved if its times alone were `percent` shorter, in the same sequence."""
    if Problem(schedule.instance.shop, objective).is_plain and schedule.is_sequence:
        return _plain_savings(schedule, percent)
    return kept_savings(
        schedule, [Speed(machine, percent) for machine in schedule.instance.machines], objective
    )


def _plain_savings(schedule: Schedule, percent: int) -> Floats:
    """All machines in one pass, from heads and tails."""
    times = 100 * schedule.instance.ticks[list(schedule.sequence)]  # hundredths keep the cut exact
    finish = heads(times)
    # What happens before a machine and after it does not change, so only its own column is redone.
    arrivals = np.pad(finish[:, :-1], ((0, 0), (1, 0)))
    remaining = np.pad(tails(times)[:, 1:], ((0, 0), (0, 1)))
    work = times // 100 * (100 - percent)
    total = work.cumsum(axis=0)
    sooner = total + np.maximum.accumulate(arrivals - total + work, axis=0)
    return (finish[-1, -1] - (sooner + remaining).max(axis=0)) / (100 * schedule.instance.scale)


def best_machines(saved: Floats) -> list[int]:
    """Those that save the most; none, if nothing can be saved."""
    return np.flatnonzero((saved == saved.max()) & (saved > 0)).tolist()
