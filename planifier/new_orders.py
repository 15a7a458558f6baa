"""A list of orders laid over a shop that is under way. Jobs and machines are known by their names."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from planifier.carrying_on import unfinished
from planifier.data.jobs import JOB_FIELDS
from planifier.errors import InputError, some
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.units import in_unit
from planifier.instance import Instance

_COLUMNS = (*JOB_FIELDS, "families", "descriptions")
_ROUNDING = 1e-5  # what converting a unit may leave


class Merged(NamedTuple):
    """The shop with the orders, and what became of each by name."""

    instance: Instance
    new: list[str]
    changed: dict[str, list[str]]  # with what changed: "times", "due" and so on
    gone: list[str]  # still to do, and not among the orders
    finished: list[str]  # among the orders: left out, or new if they are made again


def with_orders(
    shop: Instance,
    orders: Instance,
    *,
    finished: Iterable[str] = (),
    again: Collection[str] = (),
    drop_gone: bool = False,
) -> Merged:
    """What is left of `shop`, which comes from `under_way`, with these orders added or brought up to date.

    Work that has started stays as it is. Orders that are finished, in `shop` or by the names in `finished`,
    are left out unless they are to be made `again`. A new order skips the machines that `orders` lacks.
    """
    orders = in_unit(Reading(orders), shop.unit).instance
    columns, to_do = machine_columns(shop, orders), unfinished(shop)
    over = sorted({*finished, *shop.jobs} - {shop.jobs[job] for job in to_do})
    known = matches(orders.jobs, [*(shop.jobs[job] for job in to_do), *over])
    rows = {to_do[at]: row for row, at in enumerate(known) if at is not None and at < len(to_do)}
    returning = [row for row, at in enumerate(known) if at is not None and at >= len(to_do)]
    repeated = {row for row in returning if orders.jobs[row] in again}
    added = [row for row, at in enumerate(known) if at is None or row in repeated]
    kept = [job for job in to_do if job in rows or not drop_gone]
    if not (kept or added):
        raise InputError("nothing_left")
    pairs = [*((job, rows.get(job)) for job in kept), *((None, row) for row in added)]
    merged = shop.rearranged([job for job, _ in pairs], **_fields(shop, orders, pairs, columns))
    changes = {
        shop.jobs[job]: _differences(shop, job, merged, at) for at, job in enumerate(kept) if job in rows
    }
    return Merged(
        merged,
        [orders.jobs[row] for row in added],
        {name: fields for name, fields in changes.items() if fields},
        [shop.jobs[job] for job in to_do if job not in rows],
        [orders.jobs[row] for row in returning],
    )


def matches(names: Sequence[str], among: Sequence[str]) -> list[int | None]:
    """Where each name is: spelled the same, or else but for case and spaces. No place is taken twice."""
    exact, wanted = {name: at for at, name in enumerate(among)}, set(names)
    loose = {_loosely(name): at for at, name in enumerate(among) if name not in wanted}
    return [exact[name] if name in exact else loose.pop(_loosely(name), None) for name in names]


def machine_columns(shop: Instance, orders: Instance) -> dict[int, int]:
    """For each machine of the shop that the orders have, its column there."""
    places = matches(orders.machines, shop.machines)
    if unknown := [name for name, at in zip(orders.machines, places, strict=True) if at is None]:
        raise InputError("orders_machines", names=some(unknown), known=some(list(shop.machines)))
    return {at: column for column, at in enumerate(places) if at is not None}


def _loosely(name: str) -> str:
    return "".join(name.casefold().split())


Pairs = Sequence[tuple[int | None, int | None]]  # each job's row in the shop, and among the orders


def _fields(shop: Instance, orders: Instance, pairs: Pairs, columns: Mapping[int, int]) -> dict[str, Any]:
    # A job has passed every machine up to the last that it started on.
    passed = [max(shop.done[job], default=-1) if shop.done and job is not None else -1 for job, _ in pairs]
    names = [orders.jobs[row or 0] if job is None else shop.jobs[job] for job, row in pairs]
    times = np.array([np.zeros(shop.m) if job is None else shop.times[job] for job, _ in pairs])
    taken = [
        (k, row, at)
        for k, (_, row) in enumerate(pairs)
        if row is not None
        for at in columns
        if at > passed[k]
    ]
    for k, row, at in taken:
        if abs(times[k, at] - orders.times[row, columns[at]]) > _ROUNDING:
            times[k, at] = orders.times[row, columns[at]]
    lacks_machines = len(columns) < shop.m and any(job is None for job, _ in pairs)
    fields: dict[str, Any] = {
        "jobs": names,
        "times": times,
        "skip_zeros": bool(shop.skip_zeros or orders.shop.skips or lacks_machines),
    }
    for field in filter(orders.given, _COLUMNS):
        own: Any = shop.given(field) or (shop.jobs if field == "families" else [None] * shop.n)
        fields[field] = [
            own[job] if row is None or (field == "release" and last >= 0) else orders.given(field)[row]
            for (job, row), last in zip(pairs, passed, strict=True)
        ]
    if shop.setups is not None and not (shop.families or orders.families):
        # Setups go by job, and one that is made again finds its own by name.
        if any(
            job is None and name in shop.family_names for (job, _), name in zip(pairs, names, strict=True)
        ):
            fields["families"] = names
    elif shop.setups is not None:
        fields["spare_families"] = shop.family_names
    if orders.quantities and not shop.quantities:
        fields["per_unit"] = orders.per_unit
    if orders.copy_times:
        listed = shop.rearranged([job for job, _ in pairs], **fields)
        fields["copy_times"] = _copy_times(listed, orders, taken, columns)
    return fields


def _copy_times(
    shop: Instance, orders: Instance, taken: Sequence[tuple[int, int, int]], columns: Mapping[int, int]
) -> dict[str, Any]:
    """A copy that the orders lack cannot do them. Where they have one time, `shop` has it on all copies."""
    stages = {
        name: {copy: list(row) for copy, row in own.items()} for name, own in (shop.copy_times or {}).items()
    }
    for at, column in columns.items():
        if not (stated := (orders.copy_times or {}).get(orders.machines[column])):
            continue
        own = stages.get(shop.machines[at], {})
        places = matches(list(stated), list(own))
        if None in places:
            raise InputError("orders_copies", machine=shop.machines[at], names=some(list(stated)))
        rows = dict(zip(places, stated.values(), strict=True))
        for k, row, _ in (each for each in taken if each[2] == at):
            for place, times in enumerate(own.values()):
                times[k] = rows[place][row] if place in rows else None
    return stages


def _differences(before: Instance, job: int, after: Instance, row: int) -> list[str]:
    old, new = _facts(before, job), _facts(after, row)
    return [field for field in old if old[field] != new[field]]


def _facts(shop: Instance, job: int) -> dict[str, object]:
    copies = [times[job] for stage in (shop.copy_times or {}).values() for times in stage.values()]
    facts: dict[str, object] = {"times": [round(time or 0, 4) for time in (*shop.times[job], *copies)]}
    blanks = {field: each.blank for field, each in JOB_FIELDS.items()}
    blanks_too = {**blanks, "families": shop.jobs[job], "descriptions": ""}
    for field, blank in blanks_too.items():
        value = shop.given(field)[job] if shop.given(field) else blank
        facts[field] = value if isinstance(value, date | str | None) else round(value, 4)
    facts["release"] = (
        max(shop.release[job], 0) if shop.release else 0
    )  # any moment that has passed is as good
    return facts
