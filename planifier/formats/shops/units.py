"""Brings numbers to one unit of time: those of a table, and then the whole instance to the caller's."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from planifier.clock.calendar import Calendar
from planifier.clock.units import Clock, convert
from planifier.errors import Note
from planifier.formats.shops.reading import Reading
from planifier.formats.spelling import FULL_NAME, SHORT_NAME, Amount


class Converted(NamedTuple):
    columns: list[list[float]]
    unit: str
    notes: list[Note]


def in_one_unit(
    columns: Sequence[Sequence[Amount]], headings: Sequence[str], usual: str, calendar: Calendar | None
) -> Converted:
    """A plain number is in the unit of its column's heading, or else the `usual` one, or that of the rest."""
    own = [{unit for _, unit in column} for column in columns]
    in_cells = set[str]().union(*own) - {""}
    of_plain = {heading for heading, units in zip(headings, own, strict=True) if "" in units}
    in_headings = of_plain - {""}
    plain = usual or _only(in_headings) or _only(in_cells | in_headings)
    if not plain and (in_cells or in_headings):
        plain = "min"
    units = in_cells | {heading or plain for heading in of_plain}
    if len(units) > 1:
        values = [
            [converted(value, unit or heading or plain, plain, calendar) for value, unit in column]
            for column, heading in zip(columns, headings, strict=True)
        ]
        notes = [Note("file_units_mixed", unit=unit_name(plain)), *day_notes(units | {plain}, calendar)]
        return Converted(values, plain, notes)
    unit, notes = _only(units), []
    if in_headings and "" in of_plain and not usual:
        notes.append(Note("file_unit_assumed", unit=unit_name(unit)))
    elif in_cells and not in_headings and not usual:
        notes.append(Note("file_units_dropped", unit=unit_name(unit)))
    return Converted([[value for value, _ in column] for column in columns], unit, notes)


def in_unit(reading: Reading, new: str | None) -> Reading:
    """All of the instance's durations in another unit, which is named in full. Dates stay."""
    shop = reading.instance
    old = shop.unit
    if not old or not new or old == new:
        return reading

    def change(value: Any) -> Any:
        return convert(value, old, new, shop.calendar) if isinstance(value, int | float) else value

    if shop.today_worked:  # a day that is worked has no like in another unit
        dated = {
            field: zip(shop.given(field), getattr(shop, field), strict=True)
            for field in ("due", "release")
            if shop.given(field)
        }
        worked = {
            field: [a if isinstance(a, date) else b for a, b in pairs] for field, pairs in dated.items()
        }
        shop = shop.replace(today=None, **worked)
    factor = change(1)
    changed = shop.replace(
        unit=new,
        today=change(shop.today),
        times=shop.times * factor,
        copy_times={
            machine: {name: list(map(change, row)) for name, row in copies.items()}
            for machine, copies in (shop.copy_times or {}).items()
        },
        setups=None if shop.setups is None else shop.setups * factor,
        due=shop.due and map(change, shop.given("due")),
        release=shop.release and map(change, shop.given("release")),
        present=[each._replace(left=change(each.left)) for each in shop.present or ()],
        **{
            rule: [(machine, change(start), change(end)) for machine, start, end in shop.given(rule) or ()]
            for rule in ("stops", "pauses")
        },
    )
    notes = conversion_notes(Note("file_all_times"), SHORT_NAME[old], SHORT_NAME[new], shop.calendar)
    return replace(reading, instance=changed).noting(*notes, *changed.notes)


def converted(value: float, old: str, new: str, calendar: Calendar | None) -> float:
    return value if old == new else convert(value, FULL_NAME[old], FULL_NAME[new], calendar)


def conversion_notes(what: Note, old: str, new: str, calendar: Calendar | None) -> list[Note]:
    note = Note("file_dates_converted", what=what, old=unit_name(old), new=unit_name(new))
    return [] if old == new else [note, *day_notes({old, new}, calendar)]


def day_notes(units: set[str], calendar: Calendar | None) -> list[Note]:
    hours = Clock("days", calendar).seconds / 3600
    return [Note("file_day_length", hours=hours)] if "days" in units else []


def unit_name(unit: str) -> Note:
    return Note(f"file_unit_{FULL_NAME[unit]}")


def _only(units: set[str]) -> str:
    return next(iter(units)) if len(units) == 1 else ""
