"""Turning an uploaded file or a pasted table into the instance, and correcting how it was read."""

from dataclasses import replace
from typing import Any

from pages.state.opening import open_reading
from pages.state.source import Source
from pages.state.workspace import Workspace
from planifier import InputError, Reading, read_all
from planifier.formats import Join, Refusal
from planifier.formats.options import (
    JOB,
    LEFT_OUT,
    MACHINE,
    MACHINE_NAMES,
    NAMES,
    ONE_LINE_ONLY,
    ORDERS,
    STEP,
    TIME,
    TIMES,
)

WAY_ROUND_NOTES = {"file_guessed_rows", "file_guessed_columns", "file_lopsided"}
# Guesses that the cells and the switches beside them can put right.
_GUESSES = {
    f"file_{guess}"
    for guess in (
        *("counting_header", "counting_row", "size_line", "size_like", "size_differs", "gap_rows"),
        *("gap_column", "long_guessed", "pairs_guessed", "sub_columns", "thousands", "decimals", "encoding"),
    )
}
_JOIN_GUESSES = {
    f"file_join_{guess}"
    for guess in ("rivals", "guessed", "unknown", "uncounted", "none", "list", "no_times", "no_quantity")
}
# A correction ends those that were made on the cells as they were before it.
_OF_A_TABLE = ("cells", "header", "jobs_in", "roles")
_ENDS = {
    "separator": ("table", "joins", *_OF_A_TABLE),
    "sheet": ("table", "joins", *_OF_A_TABLE),
    "table": ("joins", *_OF_A_TABLE),
    "cells": ("table", "header", "roles"),
    "header": ("roles",),
}


def read_source(ws: Workspace, source: Source) -> None:
    """A source that is refused is kept too, so that its cells can be shown and corrected."""
    try:
        readings = read_all(source.data, **_keywords(ws, source))
    except InputError as error:
        proposal = error.proposal if isinstance(error, Refusal) else source.proposal
        ws.source = replace(
            source, reading=None, refusal=error.note, proposal=proposal, turned=None, opened=True
        )
        if error.code.startswith("file_join_"):
            ws.source = replace(ws.source, joins_opened=True)
        if source.over and ws.source.blank:  # pasted in the editor, and asked about like any other table
            ws.problems["source"] = error.note
        raise
    if not source.readings or {"sheet", "table", "cells"}.isdisjoint(source.corrections):
        source = replace(source, readings=tuple(readings))
    reading, turned = _both_ways(source, readings[0], _keywords(ws, source))
    source = replace(source, reading=reading, refusal=None, proposal=reading.proposal)
    unsure = turned or source.doubted or any(note.code in _GUESSES for note in reading.notes)
    is_ill_joined = any(note.code in _JOIN_GUESSES for note in reading.notes)
    ws.source = replace(
        source,
        turned=turned.instance if turned else None,
        opened=source.opened or bool(unsure),
        joins_opened=source.joins_opened or is_ill_joined or "joins" in source.corrections,
    )
    part = reading.instance.name or (number_of(source) or 0) + 1
    open_reading(ws, source, reading, f"{source.name} · {part}" if source.readings[1:] else source.name)


def _keywords(ws: Workspace, source: Source) -> dict[str, Any]:
    """When a file is read again, what the user has said about its quantities holds."""
    answered = ws.document.origin == source.id and ws.instance.quantities and not ws.document.per_unit_open
    said = {"per_unit": ws.instance.per_unit} if answered else {}
    return {"extras": True, "bare_names": True, **said, **source.corrections}


def _both_ways(source: Source, reading: Reading, keywords: dict[str, Any]) -> tuple[Reading, Reading | None]:
    """Where the file does not say where the jobs are: the likelier reading, and the other one."""
    if not reading.proposal or not any(note.code in WAY_ROUND_NOTES for note in reading.notes):
        return reading, None
    other_way = "rows" if reading.jobs_in == "columns" else "columns"
    try:
        other = read_all(source.data, other_way, **_place(reading) | keywords)[0]
    except InputError:
        return reading, None
    if other.instance == reading.instance:
        return reading, None
    return (other, reading) if reading.proposal.likelier == other_way else (reading, other)


def number_of(source: Source) -> int | None:
    """Which of the offered readings is in use, with or without corrections."""
    places = [_place(reading) for reading in source.readings]
    place = _place(source.reading) if source.reading and "cells" not in source.corrections else None
    return places.index(place) if place is not None and place in places else None


def choose_reading(ws: Workspace, source: Source, number: int) -> None:
    correct(ws, source, **_place(source.readings[number]))


def correct(ws: Workspace, source: Source, **changes: Any) -> None:
    """Read again with these keywords of `read_all`. None leaves one to the reader."""
    corrections = dict(source.corrections)
    if source.proposal and not changes.keys().isdisjoint(_OF_A_TABLE):  # they are about the table in view
        grid = source.proposal.table.grid
        corrections |= {"sheet": grid.sheet or None, "table": grid.number if grid.tables[1:] else None}
        if changes.get("cells") and grid.encoding and not source.proposal.columns:
            corrections["separator"] = grid.separator  # as plain text, whatever it seemed to be
    if "jobs_in" in changes:  # a machine cannot stay one when it becomes a job
        roles = corrections.get("roles", {})
        corrections["roles"] = {mark: role for mark, role in roles.items() if role in (NAMES, LEFT_OUT)}
    for name in changes:
        corrections |= dict.fromkeys(_ENDS.get(name, ()))
    corrections = {name: value for name, value in (corrections | changes).items() if value not in (None, {})}
    read_source(ws, replace(source, corrections=corrections))
    if "per_unit" in changes and ws.source:  # from now on the instance says so
        corrections.pop("per_unit", None)
        ws.source = replace(ws.source, corrections=corrections)


def give_roles(ws: Workspace, source: Source, roles: dict[str, str]) -> None:
    """A new role takes the place of earlier ones that it cannot stand beside."""
    rivals = {role for role in roles.values() if role in (*ONE_LINE_ONLY, NAMES)}
    kinds: list[set[str]] = [{JOB, MACHINE}, {MACHINE_NAMES, TIME, STEP}]
    for own, other in kinds, kinds[::-1]:
        rivals |= other if own.intersection(roles.values()) else set()
    kept = {mark: role for mark, role in source.corrections.get("roles", {}).items() if role not in rivals}
    correct(ws, source, roles=kept | roles)


def set_join(ws: Workspace, source: Source, join: Join, name: str, value: str) -> None:
    """`name` is "about", for what the table lists, or a role for one of its columns."""
    grid, joins = join.table.grid, dict(source.corrections.get("joins", {}))
    if name == "about" and value == TIMES:
        correct(ws, source, sheet=grid.sheet or None, table=grid.number if grid.tables[1:] else None)
        return
    said = (
        {} if name == "about" else {role: at for role, at in joins.get(join.name, {}).items() if at != value}
    )
    if name == "about" and value == ORDERS:  # there is just one list of them
        joins = {table: own for table, own in joins.items() if own.get("about") != ORDERS}
    correct(ws, source, joins=joins | {join.name: said | {"about": join.about, name: value}})


def _place(reading: Reading) -> dict[str, Any]:
    grid = reading.proposal.table.grid if reading.proposal else None
    return {"sheet": grid.sheet or None, "table": grid.number} if grid else {}
