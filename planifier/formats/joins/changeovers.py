"""Changeovers between families, as a matrix or as a list of from, to and a time."""

from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_key, as_label
from planifier.formats.heading_units import bare
from planifier.formats.joins.keys import links, spelled
from planifier.formats.joins.machines import machine_names
from planifier.formats.joins.parts import Column, Part
from planifier.formats.joins.plant import Plant
from planifier.formats.options import CHANGEOVERS, FAMILY, KEY
from planifier.formats.roles.proposal import Side
from planifier.formats.shops.times import to_amounts
from planifier.formats.shops.units import conversion_notes, converted
from planifier.formats.spelling import SHORT_NAME, Cell, is_blank, rough_value
from planifier.instance import Instance
from planifier.limits import MAX_SETUPS


class Shape(NamedTuple):
    before: Column
    after: Column | None  # in a matrix, the headings of the times
    times: list[Column]


@dataclass
class Changeovers:
    part: Part
    cells: dict[tuple[str, str, str], tuple[Cell, str]]  # a time and its unit, by machine or "", from and to


def shape_of(part: Part) -> Shape | None:
    """By the table alone: the same names down and across, or in two columns."""
    is_said = part.said.get("about") == CHANGEOVERS or labels.is_setup(f"{part.title} {part.table.header[0]}")
    for down in part.key_choices()[:3]:
        across = [c for c in part.columns if c is not down and as_key(c.label) in down.distinct]
        own = (c.cells[k] for c in across for k, key in enumerate(down.keys) if key == as_key(c.label))
        is_square = len(across) > 1 and 2 * len(across) >= len(down.distinct)
        if is_square and (is_said or not any(map(rough_value, own))):
            after = [c for c in part.columns if c.position > down.position and (c.is_numeric or c in across)]
            return Shape(down, None, after)
    for first, second in combinations(part.may_be_keys[:5], 2):
        shared = len(first.distinct & second.distinct)
        is_headed = bool(_direction(first.label, second.label))
        is_plain = not (
            first.is_numeric or first.is_unique or labels.axis(first.label) or labels.axis(second.label)
        )
        times = [c for c in part.columns if c.is_numeric and c not in part.may_be_keys]
        is_shared = 2 * shared >= max(len(first.distinct), len(second.distinct)) or (is_said and is_headed)
        if is_shared and times and (is_said or is_headed or is_plain):
            is_turned = (
                part.given(KEY) is second if KEY in part.said else _direction(first.label, second.label) < 0
            )
            return Shape(second, first, times) if is_turned else Shape(first, second, times)
    return None


def _direction(first: str, second: str) -> int:
    """Above 0 for from and to, below 0 for to and from."""
    onward = labels.has(first, "origin") + labels.has(second, "target")
    return onward - labels.has(first, "target") - labels.has(second, "origin")


def join_changeovers(plant: Plant, part: Part) -> Changeovers | None:
    """Makes the column that the table is about the jobs' family."""
    shape = shape_of(part)
    if not shape or (labels.has(part.title, "not_times") and "about" not in part.said):
        return None
    families = [Column.of(line) for line in plant.jobs.lines.having(FAMILY)]
    listed = shape.before.with_cells([*shape.before.cells, *(shape.after.cells if shape.after else ())])
    found = links([listed], [*families, *plant.keys], forced="about" in part.said)
    if not found:
        return None
    target = max(
        found, key=lambda link: len(listed.distinct & link.target.distinct) / len(link.target.distinct)
    ).target
    part.roles[KEY] = shape.before
    if not plant.options.extras:
        plant.notes.append(Note("file_left_out", parts=[Note("file_sheet", sheet=part.name)]))
        return Changeovers(part, {})
    rest = Side(line for line in plant.jobs.lines if line.role != FAMILY)
    plant.jobs.lines = rest if target is plant.keys[0] else Side([*rest, replace(target, role=FAMILY)])
    part.about = CHANGEOVERS
    plant.matched.append(target)
    plant.tell([Note("file_the_changeovers")], part, target)
    return Changeovers(part, _cells(plant, part, shape))


def _cells(plant: Plant, part: Part, shape: Shape) -> dict[tuple[str, str, str], tuple[Cell, str]]:
    """A column, a heading or the title may name a machine. Without one, a time holds on all."""
    names = machine_names(plant)
    free = [
        c for c in part.may_be_keys if c is not shape.before and c is not shape.after and c not in shape.times
    ]
    named = [link.column.keys for link in links(free, [names])[:1]]
    title = f" {' '.join(labels.words(part.title))} "
    titled = [key for key in names.keys if f" {' '.join(labels.words(key))} " in title and not key.isdigit()]
    machines = named[0] if named else [max(titled, key=len, default="")] * len(shape.before.keys)
    times, by_machine = shape.times, [c for c in shape.times if as_key(bare(c.label)) in names.distinct]
    corner = labels.words(shape.before.label) or ("",)
    is_turned = not shape.after and len(corner) > 1 and _direction(corner[0], " ".join(corner[1:])) < 0
    if shape.after:
        times = (
            by_machine
            or [c for c in times if labels.is_time(c.label) or labels.is_setup(c.label)][:1]
            or times
        )
        if not part.said and (
            not _direction(shape.before.label, shape.after.label) or (times[1:] and not by_machine)
        ):
            plant.note(
                "file_join_list", part, before=shape.before.name, after=shape.after.name, time=times[0].name
            )
        times = by_machine or times[:1]
    cells: dict[tuple[str, str, str], tuple[Cell, str]] = {}
    twice = set()
    for column in times:
        unit = column.stated.otherwise(part.unit_of_setups).unit
        afters = shape.after.keys if shape.after else [as_key(column.label)] * len(machines)
        own = [as_key(bare(column.label))] * len(machines) if shape.after and by_machine else machines
        for machine, before, after, cell in zip(own, shape.before.keys, afters, column.cells, strict=True):
            place = (machine, after, before) if is_turned else (machine, before, after)
            if cells.setdefault(place, (cell, unit))[0] != cell:
                twice.add(before)
    if twice:
        plant.note("file_join_twice", part, keys=spelled(shape.before, twice))
    if strays := set(machines) - names.distinct - {""}:
        plant.note("file_join_strays", part, keys=some(sorted(strays)))
    return cells


def with_changeovers(shop: Instance, tables: list[Changeovers], plant: Plant) -> Instance:
    """A change that no table has takes no time, and is named."""
    families, machines = [as_key(name) for name in shop.family_names], machine_names(plant).keys
    is_by_machine = any(machine for table in tables for machine, _, _ in table.cells)
    count = len(families) ** 2 * (shop.m if is_by_machine else 1)
    if count > MAX_SETUPS:
        raise InputError("setup_count", count=count, limit=MAX_SETUPS)
    times: dict[tuple[str, str, str], float] = {}
    for table in reversed(tables):
        times |= _times(table, set(families), shop, plant)
    pairs = list(product(families, families))
    setups = [
        [times.get((machine, *pair), times.get(("", *pair), 0)) for pair in pairs]
        for machine in (machines if is_by_machine else [""])
    ]
    listed, name = {place[1:] for place in times}, dict(zip(families, shop.family_names, strict=True))
    if missing := [f"{name[a]} → {name[b]}" for a, b in pairs if a != b and (a, b) not in listed]:
        plant.note("file_join_no_change", tables[0].part, pairs=some(missing))
    squares = np.reshape(setups, (-1, len(families), len(families)))
    return shop.replace(setups=squares if is_by_machine else squares[0])


def _times(
    table: Changeovers, families: set[str], shop: Instance, plant: Plant
) -> dict[tuple[str, str, str], float]:
    """In the unit of the shop."""
    cells = {place: timed for place, timed in table.cells.items() if families.issuperset(place[1:])}
    amounts, notes = to_amounts(
        {cell for cell, _ in cells.values()}, table.part.table.grid.custom, plant.options
    )
    usual, units, times = SHORT_NAME.get(shop.unit or "", ""), set(), {}
    for (machine, before, after), (cell, heading) in cells.items():
        if cell in amounts:
            value, unit = amounts[cell][0], amounts[cell][1] or heading or usual
            times[machine, before, after] = converted(value, unit, usual or unit, shop.calendar)
            units.add(unit)
        elif before != after and not is_blank(cell):
            place = table.part.table.grid.at(Note("at_setup", before=before, after=after))
            raise InputError("time_not_number", place=place, value=as_label(cell)[:40])
    for unit in sorted(units) if usual else ():
        notes += conversion_notes(Note("file_all_changeovers"), unit, usual, shop.calendar)
    plant.notes += notes
    return times
