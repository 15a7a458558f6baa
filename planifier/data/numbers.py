"""From an instance's checked numbers to a `Shop`: whole ticks, and just the rules that bind."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from planifier.arrays import Floats, Times
from planifier.clock.units import Clock
from planifier.data.closures import in_own_time, opening_times, own_times
from planifier.data.copy_times import Stage, pool_ticks
from planifier.data.state import Done, Present, after_running, done_mask, state_of
from planifier.data.times import common_scale, to_ticks
from planifier.errors import InputError, Note
from planifier.shop.model import NEVER, UNLIMITED, Shop
from planifier.shop.stops import Stops


class Numbers(NamedTuple):
    """In the user's units."""

    work: Floats
    due: Floats  # NaN for none
    release: Floats
    weights: Floats
    setups: Floats
    stops: Floats  # rows (machine, from, to)
    pauses: Floats
    stages: Mapping[int, Stage]


class Facts(Protocol):
    """The rest of an instance."""

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    clock: Clock
    families: tuple[str, ...] | None
    copies: tuple[int, ...] | None
    buffers: tuple[int | None, ...] | None
    no_wait: bool
    skip_zeros: bool
    overtaking: bool
    done: Done | None
    present: tuple[Present, ...] | None

    @property
    def family_names(self) -> tuple[str, ...]: ...


def shop_of(facts: Facts, numbers: Numbers, notes: list[Note]) -> Shop:
    openings, present = opening_times(facts.clock, facts.machines), facts.present or ()
    scale = _scale(numbers, openings, present, notes, facts.clock)
    weight_scale = common_scale([numbers.weights], notes, "weights_rounded")
    times, arrival, setups = (
        to_ticks(each, scale) for each in (numbers.work, numbers.release, numbers.setups)
    )
    due = np.where(np.isnan(numbers.due), NEVER, to_ticks(np.nan_to_num(numbers.due), scale))
    due.flags.writeable = False
    hours = own_times(openings, _spans(numbers.pauses, scale), scale, facts.machines)
    stops = in_own_time(_spans(numbers.stops, scale), hours)
    if facts.done or present:  # under way, a stop from 0 was on before, and bars even a time of 0
        stops[stops[:, 1] == 0, 1] = -1
    names, copies = facts.family_names, facts.copies or [1] * len(facts.machines)
    state = state_of(present, copies, names, scale) if present else None
    release = np.maximum(after_running(arrival, present, state, hours) if state else arrival, 0)
    skipped = (times == 0) & (facts.skip_zeros or done_mask(facts.done, times.shape))
    turns = (times == 0) & ~skipped
    places = {family: number for number, family in enumerate(names)}
    shop = Shop(
        times,
        due,
        weights=to_ticks(numbers.weights, weight_scale),
        families=np.array([places[family] for family in facts.families or facts.jobs]),
        scale=scale,
        weight_scale=weight_scale,
        arrival=arrival if arrival.any() else None,
        release=release if release.any() else None,
        stops=Stops(stops, times) if len(stops) else None,
        copies=np.array(facts.copies) if facts.copies else None,
        setups=setups.reshape(-1, len(names), len(names)) if setups.any() else None,
        buffers=_binding_buffers(facts),
        no_wait=(facts.no_wait and len(facts.machines) > 1) or None,
        skips=bool(skipped.any()) or None,
        copy_times=pool_ticks(numbers.stages, times, facts.copies, scale),
        overtaking=facts.overtaking,
        turns=turns if skipped.any() and turns.any() else None,
        hours=hours,
        state=state,
    )
    _check_mix(facts, shop, bool(numbers.stages))
    return shop


def _scale(
    numbers: Numbers,
    openings: Sequence[Floats | None],
    present: Sequence[Present],
    notes: list[Note],
    clock: Clock,
) -> int:
    parts = [
        numbers.work,
        numbers.due,
        numbers.release,
        numbers.setups,
        numbers.stops[:, 1:],
        numbers.pauses[:, 1:],
    ]
    parts += [stage.times for stage in numbers.stages.values()]
    parts += [edges for edges in openings if edges is not None]
    parts.append(np.array([each.left for each in present], dtype=np.float64))
    return common_scale(parts, notes, "times_rounded", clock.seconds)


def _spans(rows: Floats, scale: int) -> Times:
    spans = np.column_stack([rows[:, 0].astype(np.int64), to_ticks(rows[:, 1:], scale)])
    return spans[spans[:, 1] < spans[:, 2]]


def _binding_buffers(facts: Facts) -> Times | None:
    """A buffer with a place for every job is as good as unlimited, and none is used if no job waits."""
    sizes = facts.buffers or ()
    places = np.array([UNLIMITED if size is None or size >= len(facts.jobs) else size for size in sizes])
    return None if facts.no_wait or (places == UNLIMITED).all() else places


def _check_mix(facts: Facts, shop: Shop, has_unlike: bool) -> None:
    """Skips count once there is one, so that a table without zeros is never refused for them."""
    routes = {
        "done": facts.done,
        "skip_zeros": shop.skips,
        "copy_times": has_unlike,
        "overtaking": facts.overtaking,
    }
    barred = [("buffers", rule) for rule, is_on in routes.items() if is_on and facts.buffers]
    barred += [
        ("no_wait", rule)
        for rule, is_on in (*routes.items(), ("hours", shop.hours))
        if is_on and facts.no_wait
    ]
    if barred:
        first, second = (Note(f"the_{rule}") for rule in barred[0])
        raise InputError("rules_clash", first=first, second=second)
    if shop.hours and shop.horizon >= NEVER // 4:
        raise InputError("hours_too_few")
