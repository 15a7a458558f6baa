"""A file of orders for a shop that is under way, read in that shop's terms. What it leaves open is asked."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from pages.state.editor.cells import read_point
from planifier import InputError, Instance, Reading, read_all
from planifier.clock.units import UNITS
from planifier.clock.written import day_order, is_either_way
from planifier.errors import Note, some
from planifier.formats.shops.units import in_unit
from planifier.new_orders import machine_columns, matches

# Puts a question, by its key, and gives the option that was chosen. Raises `Unanswered` until one is.
Ask = Callable[[str, Note, Mapping[str, Note | str]], str]
_MOMENTS = ("due", "release")
_NEITHER = " "  # no name is a space


class Unanswered(Exception):
    pass


@dataclass
class OrdersFile:
    data: bytes | dict[str, bytes]
    _read: dict[str, list[Reading]] = field(default_factory=dict)

    def readings(self, **said: Any) -> list[Reading]:
        if (key := repr(said)) not in self._read:
            self._read[key] = read_all(self.data, extras=True, bare_names=True, **said)
        return self._read[key]


def read_orders(
    file: OrdersFile, before: Instance, shop: Instance, worked: float, day_first: bool | None, ask: Ask
) -> Reading:
    """`shop` is `before` once so much has been `worked`."""
    reading = _with_unit(_reading(file, shop, ask), shop, ask)
    orders = _with_machines(reading.instance, shop, ask)
    orders = _counted_from_now(orders, before, worked, ask)
    dated = {field: orders.given(field) for field in _MOMENTS} | _dates(reading, shop, day_first, ask)
    if not shop.calendar and any(
        isinstance(each, date) for column in dated.values() for each in column or ()
    ):
        raise InputError("carry.needs_calendar")
    calendar = shop.calendar and shop.calendar.replace(machine_hours={})
    return Reading(orders.replace(calendar=calendar, stops=None, pauses=None, **dated), reading.notes)


def with_known_families(shop: Instance, merged: Instance, ask: Ask) -> Instance:
    """A family that the table of setups lacks would change over in no time, so the user places it."""
    if shop.setups is None:
        return merged
    families = list(merged.families or merged.jobs)
    options: dict[str, Note | str] = {name: name for name in shop.family_names if name in merged.family_names}
    options[_NEITHER] = Note("carry.no_setups")
    unknown = [name for name in dict.fromkeys(families) if name not in shop.family_names]
    likes = {name: ask(f"family_{name}", Note("carry.ask_family", name=name), options) for name in unknown}
    likes = {name: like for name, like in likes.items() if like != _NEITHER}
    if not likes:
        return merged
    return merged.rearranged(
        range(merged.n),
        families=[likes.get(name, name) for name in families],
        spare_families=shop.family_names,
    )


def _options(group: str, *keys: str) -> dict[str, Note]:
    return {key: Note(f"{group}.{key}") for key in keys}


def _reading(file: OrdersFile, shop: Instance, ask: Ask) -> Reading:
    said: dict[str, Any] = {"skip_zeros": True} if shop.skip_zeros else {}
    try:
        file.readings(**said)
    except InputError as error:
        if error.code != "time_blank":
            raise
        question = Note("carry.ask_blank", place=error.note.fields["place"])
        said[ask("blank", question, _options("carry", "skip_zeros", "blanks_as_zero"))] = True
    if not _fitting(file.readings(**said), shop):  # the machines' names may run down the side
        for way in "rows", "columns":
            with suppress(InputError):
                said |= {"jobs_in": way} if _fitting(file.readings(**said, jobs_in=way), shop) else {}
    readings = file.readings(**said)
    if not (fitting := _fitting(readings, shop)):
        machine_columns(shop, readings[0].instance)
    titles = {str(k): readings[k].instance.name or str(k + 1) for k in fitting}
    number = int(ask("table", Note("carry.ask_table"), titles)) if fitting[1:] else fitting[0]
    reading = readings[number]
    orders, proposal = reading.instance, reading.proposal
    if reading.jobs_in and proposal and not any(line.label for line in proposal.jobs):
        raise InputError("carry.needs_names")
    if reading.says_per_unit and not orders.quantities:
        raise InputError("carry.needs_quantities")
    if orders.quantities and reading.says_per_unit is None and not orders.per_unit:
        answer = ask("per_unit", Note("clock.per_unit"), _options("per_unit", "yes", "no"))
        return file.readings(**said, per_unit=answer == "yes")[number]
    return reading


def _fitting(readings: list[Reading], shop: Instance) -> list[int]:
    """Those that name any of the shop's machines."""
    found = (matches(each.instance.machines, shop.machines) for each in readings)
    return [k for k, places in enumerate(found) if any(at is not None for at in places)]


def _with_unit(reading: Reading, shop: Instance, ask: Ask) -> Reading:
    orders, units = reading.instance, _options("unit", *UNITS)
    if shop.unit and not orders.unit:
        orders = orders.replace(unit=ask("unit", Note("carry.ask_unit"), units))
    unit = shop.unit or (orders.unit and ask("own_unit", Note("carry.ask_own_unit"), units))
    if shop.calendar and not orders.calendar:  # it says how long a day is
        orders = orders.replace(calendar=shop.calendar.replace(machine_hours={}))
    return in_unit(Reading(orders, reading.notes, dates=reading.dates), unit)


def _with_machines(orders: Instance, shop: Instance, ask: Ask) -> Instance:
    places = matches(orders.machines, shop.machines)
    lacking = {name: name for at, name in enumerate(shop.machines) if at not in places}
    names = {}
    for column, (name, at) in enumerate(zip(orders.machines, places, strict=True)):
        if at is not None:
            names[column] = shop.machines[at]
            continue
        options: dict[str, Note | str] = {**lacking, _NEITHER: Note("carry.leave_out")}
        if (machine := ask(f"column_{name}", Note("carry.ask_column", name=name), options)) in lacking:
            names[column] = lacking.pop(machine)
    if lacking:
        ask("lacking", Note("carry.ask_lacking", names=some(list(lacking))), _options("carry", "new_skip"))
    return orders.rearranged(range(orders.n), list(names), machines=list(names.values()))


def _counted_from_now(orders: Instance, before: Instance, worked: float, ask: Ask) -> Instance:
    """Due dates and releases that are numbers may count from now, or as the shop's own did."""

    def numbers(field: str) -> list[Any]:
        return [each for each in orders.given(field) or () if isinstance(each, int | float)]

    has_numbers = numbers("due") or any(numbers("release"))
    gone = 0.0
    is_open = has_numbers and orders.today is None and (worked or before.today is not None)
    origins = _options("carry", "from_start", "from_now")
    if is_open and ask("origin", Note("carry.ask_origin"), origins) == "from_start":
        orders, gone = orders.replace(today=before.today, today_worked=before.today_worked), worked
    moved = {
        field: [
            given if time is None or isinstance(given, date) else round(time - gone, 6)
            for given, time in zip(orders.given(field), getattr(orders, field), strict=True)
        ]
        for field in _MOMENTS
        if orders.given(field)
    }
    return orders.replace(today=None, **moved)


def _dates(reading: Reading, shop: Instance, day_first: bool | None, ask: Ask) -> dict[str, list[Any]]:
    cells = [cell for column in reading.dates.values() for cell in column if cell]
    told = day_order(cells)
    day_first = day_first if told is None else told
    if day_first is None and shop.calendar and any(map(is_either_way, cells)):
        day_first = ask("day_first", Note("clock.day_first"), _options("day_first", "yes", "no")) == "yes"
    return {
        field: [
            read_point(cell, Note(f"at_{field}", job=job), shop.clock, day_first) if cell else None
            for job, cell in zip(reading.instance.jobs, column, strict=True)
        ]
        for field, column in reading.dates.items()
    }
