"""When machines are closed, by their own hours or for a pause, as `Shop.hours` has it."""

from collections.abc import Sequence

import numpy as np

from planifier.arrays import Floats, Times
from planifier.clock.units import Clock
from planifier.data.times import to_ticks
from planifier.errors import InputError
from planifier.limits import MAX_DECIMALS, MAX_PAUSED_WEEKS
from planifier.shop.own_time import Opening, OwnTimes


def opening_times(clock: Clock, machines: Sequence[str]) -> list[Floats | None]:
    """For each machine that closes while others work: when its spans begin and end, settle and repeat."""
    found = [clock.calendar and clock.calendar.open_spans(machine) for machine in machines]
    shared = {
        id(each): (np.append(each.spans, [each.settled, each.period]) / clock.seconds).round(MAX_DECIMALS)
        for each in found
        if each
    }
    return [shared.get(id(each)) for each in found]


def own_times(
    edges: Sequence[Floats | None], pauses: Times, scale: int, machines: Sequence[str]
) -> OwnTimes | None:
    """`pauses` has rows (machine, from, to)."""
    shared = {id(each): _opening(to_ticks(each, scale)) for each in edges if each is not None}
    openings = [shared.get(id(each)) for each in edges]
    for machine in np.unique(pauses[:, 0]).tolist():
        own = pauses[pauses[:, 0] == machine, 1:]
        opening = openings[machine] or Opening.always(int(own.max()))
        if own.max() - opening.settled > MAX_PAUSED_WEEKS * opening.period:
            raise InputError("pause_too_late", machine=machines[machine], limit=MAX_PAUSED_WEEKS)
        openings[machine] = opening.without(own)
    return OwnTimes(openings) if any(openings) else None


def _opening(edges: Times) -> Opening:
    settled, period = edges[-2:].tolist()
    return Opening(np.minimum(edges[:-2].reshape(-1, 2), settled + period), settled, period)


def in_own_time(stops: Times, hours: OwnTimes | None) -> Times:
    """Rows (machine, from, to). A stop that falls wholly within closed hours stops nothing."""
    own = stops.copy()
    for machine, opening in enumerate(hours.openings if hours else ()):
        if opening:
            own[stops[:, 0] == machine, 1:] = opening.own(stops[stops[:, 0] == machine, 1:])
    return own[own[:, 1] < own[:, 2]]
