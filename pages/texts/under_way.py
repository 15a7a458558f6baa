"""A shop that is under way: what of it is done or running."""

from collections.abc import Sequence

from planifier import Instance
from planifier.data.state import Present, done_mask
from planifier.errors import Note, some

_NAMES, _LETTERS = 12, 170  # in a sentence


def can_carry_on(shop: Instance) -> bool:
    """A plain table of times is an exercise, which has no next morning."""
    return bool(shop.calendar or shop.due or shop.release or shop.done or shop.setups is not None)


def running_now(shop: Instance) -> dict[tuple[int, int], tuple[Present, float]]:
    """By job and machine: what is on that copy, and when it ends."""
    state, hours = shop.shop.state, shop.shop.hours
    if not state:
        return {}
    ends = shop.units(hours.end(state.free) if hours else state.free)
    on = [each for each in shop.present or () if each.job is not None]
    return {(each.job or 0, each.machine): (each, float(ends[each.machine, each.copy])) for each in on}


def has_zeros(shop: Instance) -> bool:
    """Other than for work that is done."""
    return bool(((shop.ticks == 0) & ~done_mask(shop.done, shop.ticks.shape)).any())


def few(names: Sequence[str]) -> list[str | Note]:
    """As many as a sentence can hold."""
    longest = max(map(len, names), default=1)
    return some(list(names), min(max(_LETTERS // longest, 3), _NAMES))
