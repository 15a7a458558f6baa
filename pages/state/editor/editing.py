"""What each action in the table editor does to the workspace. Every one is a step of the history."""

import csv
import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pages.clock.calendar import Calendar
from pages.state.editor.draft import HEADER, Draft, Typed, understand
from pages.state.loading import read_source
from pages.state.source import Source
from pages.state.workspace import Work, Workspace, with_scenario
from pages.texts import Texts, size
from planifier import InputError, Instance, evaluate
from planifier.errors import Note
from planifier.examples.built_in import best_known
from planifier.formats import parse_times


def shown_draft(ws: Workspace, t: Texts) -> Draft:
    return ws.work.typed.draft if ws.work.typed else Draft.of(t, ws.instance)


def edit(ws: Workspace, t: Texts, action: Mapping[str, Any]) -> None:
    """Carry out one action of the grid. `row` and `column` are where it starts, and `to` where it ends."""
    draft, row, column = shown_draft(ws, t), action["row"], action["column"]
    bottom, right = action.get("to", (row, column))
    match action["kind"]:
        case "type":
            accept(ws, t, draft.written(row, column, [[action["text"]]]))
        case "clear":
            accept(ws, t, draft.written(row, column, [[""] * (right - column + 1)] * (bottom - row + 1)))
        case "remove_rows":
            accept(ws, t, draft.without_rows(row, bottom))
        case "remove_column":
            accept(ws, t, draft.without_column(column))
        case "paste":
            _paste(ws, t, draft, row, column, action["text"])


def accept(ws: Workspace, t: Texts, draft: Draft) -> None:
    """Make the draft the instance if it is a valid one; keep it on screen either way."""
    if draft != shown_draft(ws, t):
        _step(ws, t, understand(t, draft, ws.instance))


def amend(ws: Workspace, t: Texts, **rules: Any) -> None:
    """Change the shop's rules. The table stays as it was typed."""
    if (shop := ws.instance.replace(**rules)) != ws.instance:
        _switch(ws, t, shop, ws.work.typed and ws.work.typed._replace(instance=shop))


def rename(ws: Workspace, name: str) -> None:
    """A title changes no number, so all that was worked out stays."""
    work, shop = ws.work, ws.instance.replace(name=name)
    work.instance, work.link, work.squeezed = shop, None, None
    work.results = {
        key: replace(each, schedule=evaluate(shop, each.sequence)) for key, each in work.results.items()
    }


def set_calendar(ws: Workspace, t: Texts, calendar: Calendar | None, draft: Draft | None = None) -> None:
    """What was typed as a date stays that date. Without a calendar it becomes its number."""
    t = replace(t, calendar=calendar)
    if draft or (ws.work.typed and (calendar or ws.work.faults)):
        _step(ws, t, understand(t, draft or shown_draft(ws, t), ws.instance))
    else:
        ws.switch(replace(ws.work, calendar=calendar, typed=None))


def overlaid(rows: Sequence[Sequence[str]], action: Mapping[str, Any]) -> list[list[str]]:
    """A small table of fixed shape and names, after an action of its grid."""
    row, column = action["row"], action["column"]
    bottom, right = action.get("to", (row, column))
    block = (
        [[""] * (right - column + 1)] * (bottom - row + 1) if action["kind"] != "type" else [[action["text"]]]
    )
    if action["kind"] == "paste":
        block = _cells(action["text"])
        if row + len(block) > len(rows) or column + max(map(len, block)) > len(rows[0]):
            raise InputError("editor.no_room", rows=len(block), columns=max(map(len, block)))
    changed = [list(line) for line in rows]
    for k, cells in enumerate(block, row):
        for i, cell in enumerate(cells, column):
            if k > HEADER and i > 0:
                changed[k][i] = cell.strip()
    return changed


def _step(ws: Workspace, t: Texts, typed: Typed) -> None:
    shop = typed.instance or ws.instance
    # The text is kept where the instance alone would not show it again: a bad cell, a unit, an empty column.
    blank = any(getattr(shop, field) is None for field in typed.draft.extras)
    _switch(ws, t, shop, typed if typed.faults or typed.notes or typed.has_dates or blank else None)


def _switch(ws: Workspace, t: Texts, shop: Instance, typed: Typed | None) -> None:
    """Results go with the old numbers. The user's sequence and scenario come along if they still fit."""
    old = ws.work
    if shop == old.instance:
        ws.switch(replace(old, typed=typed, calendar=t.calendar))
        return
    if best_known(old.instance) and not best_known(shop):  # it is no longer the instance of that name
        shop = shop.replace(name=t.plain("editor.edited", name=shop.name))
    work = Work(shop, typed=typed, calendar=t.calendar)
    work.order = old.order if shop.jobs == old.instance.jobs else None
    with suppress(InputError):
        with_scenario(shop, old.changes)
        work.changes = list(old.changes)
    ws.switch(work)
    if (old.order, old.changes) != (work.order, work.changes):
        ws.news.append(Note("editor.left_behind"))


def _paste(ws: Workspace, t: Texts, draft: Draft, row: int, column: int, text: str) -> None:
    """A table pasted in the top left corner is a new table. Any other block is laid over the cells."""
    block = _cells(text)
    jobs, width = len(block), max(map(len, block))
    if row > 0 or column > 1 or min(jobs, width) < 2:
        accept(ws, t, draft.written(row, column, block))
    elif column == 1 and row != HEADER and _are_times(block) and draft.extras and width == draft.width - 1:
        accept(ws, t, draft.resized(jobs, len(draft.machines)).written(0, 1, block))  # times and their dates
    elif column == 1 and row != HEADER and _are_times(block):
        # Bare times: the names and dates stay as far as they reach.
        sized = draft.resized(jobs, width)
        accept(ws, t, sized.written(0, 1, [[*cells, *[""] * (width - len(cells))] for cells in block]))
        ws.news.append(Note("editor.replaced", size=size(jobs, width)))
    else:
        read_source(ws, Source(text.encode(errors="replace"), t.plain("source.pasted")))
        ws.news.append(Note("editor.replaced", size=size(ws.instance.n, ws.instance.m)))


def _cells(text: str) -> list[list[str]]:
    """Spreadsheets copy cells with tabs between them, and quotes round a cell of several lines."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    if "\t" not in text and len(rows) > 1:  # a table from a PDF or a web page has spaces instead
        spaced = [line.split() for line in text.strip().splitlines()]
        rows = spaced if _are_times(spaced) else rows
    return [row or [""] for row in rows] or [[""]]


def _are_times(block: list[list[str]]) -> bool:
    """Whether the first row and column hold no labels. A slip further in is marked in its cell."""
    edges = [block[0], [row[0] for row in block if row]]
    return not parse_times(edges, lambda *_: Note("editor.no_jobs")).faults
