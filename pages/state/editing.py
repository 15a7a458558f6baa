"""What each action in the table editor does to the workspace. Every one is a step of the history."""

import csv
import io
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pages.state.draft import HEADER, Draft, understand
from pages.state.sources import read_source
from pages.state.workspace import Source, Work, Workspace
from pages.texts import Texts, size
from planifier.errors import Note
from planifier.examples import best_known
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
        case "undo":
            ws.undo()
        case "redo":
            ws.redo()


def accept(ws: Workspace, t: Texts, draft: Draft) -> None:
    """Make the draft the instance if it is a valid one; keep it on screen either way."""
    if draft == shown_draft(ws, t):
        return
    typed, old = understand(t, draft, ws.instance), ws.work
    shop = typed.instance or old.instance
    # The text is kept where the instance alone would not show it again: a bad cell, a unit, an empty column.
    kept = typed if typed.faults or typed.notes or Draft.of(t, shop).extras != draft.extras else None
    if shop == old.instance:
        ws.switch(replace(old, typed=kept))
        return
    if best_known(old.instance) and not best_known(shop):  # it is no longer the instance of that name
        shop = shop.replace(name=t.plain("editor.edited", name=shop.name))
    ws.switch(Work(shop, typed=kept, order=old.order if shop.jobs == old.instance.jobs else None))


def _paste(ws: Workspace, t: Texts, draft: Draft, row: int, column: int, text: str) -> None:
    """A table pasted in the top left corner is a new table. Any other block is laid over the cells."""
    block = _cells(text)
    jobs, width = len(block), max(map(len, block))
    if row > 0 or column > 1 or min(jobs, width) < 2:
        accept(ws, t, draft.written(row, column, block))
    elif column == 1 and row != HEADER and _are_times(block):
        # Bare times: the names stay as far as they reach.
        accept(ws, t, Draft(draft.machines, []).written(0, 0, _named(draft, block)).resized(jobs, width))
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


def _named(draft: Draft, block: list[list[str]]) -> list[list[str]]:
    jobs = draft.resized(len(block), 1).rows
    return [[job, *cells] for (job, *_), cells in zip(jobs, block, strict=True)]
