"""Takes the tables in turn: the times, the orders for them, and then all that shares a key with those."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import Grid
from planifier.formats.joins.changeovers import Changeovers, join_changeovers, shape_of, with_changeovers
from planifier.formats.joins.details import join_details
from planifier.formats.joins.listing import of_orders, of_times
from planifier.formats.joins.machines import join_machines
from planifier.formats.joins.orders import find_orders
from planifier.formats.joins.parts import MOST_PARTS, Part, parts_of, reshaped
from planifier.formats.joins.plant import Plant
from planifier.formats.joins.times import (
    find_times,
    looks_like_times,
)
from planifier.formats.options import (
    CHANGEOVERS,
    DETAILS,
    LEFT_OUT,
    MACHINES,
    ORDERS,
    TIMES,
    Options,
)
from planifier.formats.roles.proposal import Join, Proposal, Refusal, showing
from planifier.formats.roles.table import Table
from planifier.formats.shops.assemble import read_proposal
from planifier.formats.shops.reading import Reading


class Joined(NamedTuple):
    reading: Reading | None  # None if the tables have nothing to do with each other
    joins: list[Join]
    settled: set[str]  # the tables that need not be read on their own

    def around(self, table: Table) -> list[Join]:
        """For a table that is read on its own."""
        own = table.grid.sheet, table.grid.number
        return [
            Join(name, TIMES if (each.grid.sheet, each.grid.number) == own else LEFT_OUT, {}, each)
            for name, _, _, each in self.joins
        ]

    @property
    def is_used(self) -> bool:
        return sum(join.about != LEFT_OUT for join in self.joins) > 1


def read_joined(grids: Iterable[Grid], options: Options) -> Joined:
    parts = [part for grid in grids for part in parts_of(grid, options)][:MOST_PARTS]
    for name in options.joins:
        if name not in (part.name for part in parts):
            raise InputError("file_no_sheet", sheet=str(name)[:40], known=some([part.name for part in parts]))
    for part in parts:
        part.said = options.joins.get(part.name, {})
    times = find_times(parts, options) if parts[1:] else None
    if not times:
        return Joined(None, [part.join for part in parts] if parts[1:] else [], set())
    others = [part for part in parts if part is not times and part.said.get("about") != LEFT_OUT]
    try:
        with showing(Proposal(times.table)):
            parts[parts.index(times)] = times = reshaped(times, options)
            times.about = TIMES
            reading, settled = _read(times, others, options)
    except Refusal as refusal:
        is_alone = all(part.about == LEFT_OUT for part in others) and not options.joins
        if is_alone and any(map(looks_like_times, others)):  # one faulty sheet does not hide the others
            return Joined(None, [part.join for part in parts], set())
        refusal.proposal.joins = [part.join for part in parts]
        raise
    joins = [part.join for part in parts]
    if reading and reading.proposal:
        reading.proposal.joins = joins
    return Joined(reading, joins, {part.name for part in parts if part in settled or part not in others})


def _read(times: Part, others: list[Part], options: Options) -> tuple[Reading | None, list[Part]]:
    orders = find_orders(times, others)
    for part in others if not orders else ():
        if part.said.get("about") == ORDERS:
            raise InputError("file_join_no_key", sheet=part.name, other=times.name)
    if not orders and not options.joins and all(_is_rival(part, times) for part in others):
        return None, []
    proposal, plant = of_orders(times, orders, options) if orders else of_times(times, others, options)
    with showing(proposal):
        waiting = [part for part in others if part.about == LEFT_OUT and not _is_rival(part, times)]
        changeovers, unjoined = _join_others(plant, waiting)
        _name_unused(plant, unjoined)
        for line in proposal.columns.having(LEFT_OUT):
            if plant.is_matched(line, times.table):
                line.reason = ""
        if not (plant.told or plant.notes or options.joins):
            return None, []
        reading = read_proposal(proposal, options, plant.jobs)
        if any(table.cells for table in changeovers):
            reading = replace(reading, instance=with_changeovers(reading.instance, changeovers, plant))
    if plant.told and not orders:
        plant.told.insert(0, Note("file_times_from", sheet=times.name))
    told = [Note("file_joined", parts=plant.told[:2])] if plant.told else []
    told += [Note("file_joined_too", part=part) for part in plant.told[2:]]
    reading = replace(reading, notes=(*told, *reading.notes)).noting(*plant.notes)
    used = [times, *(part for part in others if part.about != LEFT_OUT)]
    reading = reading.noting(*(note for part in used for note in part.table.grid.notes))
    around: list[Any] = [part.table.grid.at(span) for part in used for span in part.around]
    reading = reading.without(*some(around))
    lone = [part for part in unjoined if not part.numbers and any(c.is_numeric for c in part.columns)]
    return reading, [
        *used,
        *lone,
        *(part for part in waiting if part not in unjoined and not part.numbers[1:]),
    ]


def _name_unused(plant: Plant, unjoined: list[Part]) -> None:
    for part in unjoined:
        if part.said or any(column.is_numeric for column in part.columns):
            plant.note("file_join_none", part)
    for part, lines in plant.unused.items():
        if unused := [line.label for line in lines if not plant.is_matched(line, part.table)]:
            plant.note("file_join_unused", part, labels=some(unused))


def _is_rival(part: Part, times: Part) -> bool:
    """Another instance, whose due dates are its own even if its jobs have the same names."""
    if part.said or shape_of(part) or labels.is_setup(part.title):
        return False
    own = {column.label for column in part.numbers if not labels.is_setup(column.label)}
    is_timed = any(labels.leaning(label) or labels.is_serial(label) for label in own)
    is_alike = not own.isdisjoint(column.label for column in times.numbers) and not times.layout
    if part.names and labels.axis(part.names.label) == "machine" and len(own) < 3 and not is_alike:
        return False
    return bool(part.layout) or is_alike or is_timed or (len(own) > 1 and looks_like_times(part))


def _join_others(plant: Plant, waiting: list[Part]) -> tuple[list[Changeovers], list[Part]]:
    """One table may bring the key of another, so they go round until none is added."""
    changeovers: list[Changeovers] = []

    def joins(part: Part) -> bool:
        if part.may_be(CHANGEOVERS) and shape_of(part):
            table = join_changeovers(plant, part)
            changeovers.extend([table] if table else [])
            return table is not None
        if part.may_be(MACHINES) and join_machines(plant, part):
            return True
        return part.may_be(DETAILS) and join_details(plant, part)

    waiting = sorted(waiting, key=lambda part: bool(shape_of(part)))  # the families may be on any other
    while len(left := [part for part in waiting if not joins(part)]) < len(waiting):
        waiting = left
    return changeovers, left
