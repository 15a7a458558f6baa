"""What goes along with a job or a machine when the table changes, and what is left behind."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pages.state.document import Document, with_scenario
from pages.state.editor.draft import EXTRAS
from pages.texts.rules import describe
from planifier import InputError, Instance, Schedule, evaluate
from planifier.data.rearranging import Sources, family_sources
from planifier.errors import Note, some
from planifier.sequences import SequenceOrOrders, is_plan
from planifier.what_if.changes import Change, Pin, Rush
from planifier.what_if.kept_plans import carried_over

_NAMED = 3


def follow(old: Document, shop: Instance, jobs: Sources, machines: Sources) -> tuple[Document, list[Note]]:
    """The document about `shop`, whose rows and columns were these, and all that it no longer has."""
    before = old.instance
    order = old.order and _own_plan(evaluate(before, old.order), shop, jobs, machines)
    names = {
        "job": _renamed(before.jobs, shop.jobs, jobs),
        "machine": _renamed(before.machines, shop.machines, machines),
        "family": _renamed_families(before, shop, jobs),
    }
    changes, dropped = list[Change](), list[Note]()
    for change in old.changes:
        try:
            if isinstance(change, Rush):
                names["job"][change.job] = change.job
            moved = _moved(change, names, machines)
            with_scenario(shop, [*changes, moved])
            changes.append(moved)
        except (InputError, KeyError):
            dropped.append(describe(change))
    lost = [*_lost(before, shop, jobs, machines)]
    if is_plan(old.order) and not shop.overtaking:
        lost.append(Note("drag.lost_orders"))
    if dropped:
        lost.append(Note("lost.changes", changes=dropped))
    return replace(old, instance=shop, order=order, changes=tuple(changes)), lost


def _own_plan(old: Schedule, shop: Instance, jobs: Sources, machines: Sources) -> SequenceOrOrders:
    """A new job goes last."""
    if shop.overtaking and not old.is_sequence:
        return carried_over(old, shop, jobs, machines).plan
    turns: dict[int | None, int] = {job: turn for turn, job in enumerate(old.sequence)}
    return tuple(sorted(range(shop.n), key=lambda row: turns.get(jobs[row], len(turns))))


def _renamed(before: Sequence[str], after: Sequence[str], sources: Sources) -> dict[str, str]:
    return {before[at]: name for name, at in zip(after, sources, strict=True) if at is not None}


def _renamed_families(before: Instance, shop: Instance, jobs: Sources) -> dict[str, str]:
    if not shop.families:
        return _renamed(before.families or before.jobs, shop.jobs, jobs)
    index = {name: at for at, name in enumerate(before.family_names)}
    was = [None if job is None else (before.families or before.jobs)[job] for job in jobs]
    sources = family_sources(index, was, [*shop.families, *(shop.spare_families or ())], inherit=True)
    kept = {name: name for name in sources if name in before.family_names}
    return _renamed(before.family_names, list(sources), list(sources.values())) | kept


def _moved(change: Change, names: Mapping[str, Mapping[str, str]], machines: Sources) -> Change:
    """With today's names. A `KeyError` says that it is about something that has gone."""
    if isinstance(change, Pin):
        pinned = tuple(names["job"][job] for job in change.jobs if job in names["job"])
        return Pin(pinned or (names["job"][change.jobs[0]],))
    kinds = {"job": "job", "machine": "machine", "after": "machine", "family": "family"}
    named = {field: getattr(change, field, None) for field in kinds}
    fields: dict[str, Any] = {field: names[kinds[field]][name] for field, name in named.items() if name}
    if isinstance(change, Rush):  # it has no time for a new machine
        times: dict[int | None, float] = dict(enumerate(change.times))
        fields["times"] = tuple(times[at] for at in machines)
    return replace(change, **fields)


def _lost(before: Instance, shop: Instance, jobs: Sources, machines: Sources) -> Iterator[Note]:
    def names(all_names: Sequence[str], places: Sequence[int]) -> list[str | Note]:
        return some([all_names[at] for at in places], _NAMED)

    if gone := sorted(set(range(before.n)).difference(jobs)):
        yield Note("lost.jobs", count=len(gone), names=names(before.jobs, gone))
    if gone := sorted(set(range(before.m)).difference(machines)):
        yield Note("lost.machines", count=len(gone), names=names(before.machines, gone))
    stopped = {stop[0] for field in ("stops", "pauses") for stop in before.given(field) or ()}
    rooms = [*(before.buffers or [None] * (before.m - 1)), None]
    own_setups = before.setups is not None and before.setups.ndim == 3
    ruled = {
        "stops": [at for at in gone if at in stopped],
        "hours": [at for at in gone if before.machines[at] in (before.machine_hours or ())],
        "copies": [at for at in gone if before.shop.capacity[at] > 1],
        "buffers": [at for at, room in enumerate(rooms) if room is not None and at not in machines[:-1]],
        "setups": [at for at in gone if own_setups and before.setups[at].any()],  # type: ignore[index]
    }
    for rule, places in ruled.items():
        if places:
            yield Note(f"lost.{rule}", names=names(before.machines, places))
    if before.setups is not None:
        used = before.setups.max(axis=0) if own_setups else before.setups
        kept = _renamed_families(before, shop, jobs)
        gone = [at for at, name in enumerate(before.family_names) if name not in kept]
        gone = [at for at in gone if used[at].any() or used[:, at].any()]
        if gone:
            yield Note("lost.setups", names=names(before.family_names, gone))
    for field in EXTRAS:
        if before.given(field) and not shop.given(field):
            yield Note("lost.column", name=Note(f"column.{field}"))
