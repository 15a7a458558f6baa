"""Pasted cells: laid over the table, or in its place."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from pages.state.editor.draft import HEADER, SKIP, Block, Draft
from pages.state.editor.revising import accept, shown_draft
from pages.state.editor.stages import MARKS
from pages.state.loading import read_source
from pages.state.source import Source
from pages.state.workspace import Notice, Workspace
from pages.texts import Texts, size
from planifier.errors import Note
from planifier.examples.built_in import worked_example
from planifier.formats.spelling import is_number

_MARK = re.compile(rf"(?<=\t)[{''.join(MARKS)}](?=\s|$)")


def paste(ws: Workspace, t: Texts, row: int, column: int, text: str, over_all: bool = False) -> None:
    """In the corner, a table with a heading is the new table. Any other block is laid over the cells."""
    draft, block = shown_draft(ws.document, t), cells_of(text)
    height, width = len(block), max(map(len, block))
    in_corner = row <= 0 and column <= 1 and min(height, width) >= 2
    has_heading = not any(is_number(cell) or cell in MARKS for cell in block[0][1:])
    is_whole = over_all or (ws.instance == worked_example() and not ws.document.draft)

    def lay(pasted: Draft) -> None:
        marked = pasted.marked(ws.instance)
        accept(ws, t, marked)
        if marked != pasted:
            ws.tell(Note("carry.marks_stay"), *(ws.notice.notes if ws.notice else []), undo=marked != draft)

    def as_table() -> None:
        if _are_times(block):  # the names and dates stay as far as they reach
            filled = [[*cells, *[""] * (width - len(cells))] for cells in block]
            lay(draft.resized(height, width).written(0, 1, filled))
        else:
            cells = _MARK.sub("0", text).encode(errors="replace")  # known jobs keep their marks by name
            read_source(ws, Source(cells, t.plain("source.pasted"), over=ws.document))
        said = ws.notice.notes if ws.notice else []
        ws.tell(Note("editor.replaced", size=size(ws.instance.n, ws.instance.m)), *said, undo=True)

    def instead(undo: bool) -> None:
        if undo:
            ws.undo()
        as_table()

    if not in_corner:
        lay(_laid_over(draft, row, column, block))
    elif is_whole or (has_heading and (column == 0 or not _are_times(block[1:]) or row != HEADER)):
        as_table()
    else:
        top, left = (HEADER if has_heading else 0), (1 if _are_times(block) else column)
        steps = ws.past[-1:]
        lay(_laid_over(draft, top, left, block))
        is_part = top + height < len(draft.rows) or left + width <= len(draft.machines)
        changed = ws.past[-1:] != steps  # the cells may have held these very values
        if is_part:
            notes = [Note("editor.laid_over"), *(ws.notice.notes if changed and ws.notice else [])]
            ws.notice = Notice(notes, undo=changed, instead=("editor.only_pasted", partial(instead, changed)))


def cells_of(text: str) -> list[list[str]]:
    """Spreadsheets copy cells with tabs between them, and quotes round a cell of several lines."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    if "\t" not in text and len(rows) > 1:  # a table from a PDF or a web page has spaces instead
        spaced = [line.split() for line in text.strip().splitlines()]
        rows = spaced if _are_times(spaced) else rows
    return [[cell.strip() for cell in row] or [""] for row in rows] or [[""]]


def _are_times(block: Block) -> bool:
    """Whether the first row and column hold no labels. A slip further in is marked in its cell."""
    edges = [*block[0], *(row[0] for row in block if row)] if block else [""]
    return all(is_number(cell) or cell in ("-", SKIP, *MARKS) for cell in edges)


def _laid_over(draft: Draft, top: int, left: int, block: Block) -> Draft:
    """A name that is pasted with its cells says which job or machine they are. Alone, it renames."""
    height, width = len(block), max(map(len, block))
    grown = draft.written(top, left, block)
    draft = draft.resized(len(grown.rows), len(grown.machines))
    rows = range(max(top, 0), top + height) if left == 0 and width > 1 else range(0)
    columns = range(max(left - 1, 0), min(left + width - 1, len(draft.machines)))
    columns = columns if top == HEADER and height > 1 else range(0)
    moved = draft.arranged(
        _moves(draft.jobs, grown.jobs, rows), _moves(draft.machines, grown.machines, columns)
    )
    new = moved.written(top, left, block)
    jobs, machines = list(new.job_sources), list(new.machine_sources)
    for k in rows:
        if new.jobs[k] != moved.rows[k][0] and new.rows[k][1:] != moved.rows[k][1:]:
            jobs[k] = None
    for i in columns:
        rewritten = any(a[i + 1] != b[i + 1] for a, b in zip(new.rows, moved.rows, strict=True))
        if new.machines[i] != moved.machines[i] and rewritten:
            machines[i] = None
    return replace(new, job_sources=jobs, machine_sources=machines)


def _moves(before: Sequence[str], after: Sequence[str], pasted: range) -> list[int]:
    """Where each line was. Among those that were pasted over, one that is named again has moved."""
    free = {before[k]: k for k in pasted}
    found = {k: free.pop(after[k]) for k in pasted if after[k] in free}
    others = iter(sorted(set(pasted).difference(found.values())))
    return [found[k] if k in found else next(others) if k in pasted else k for k in range(len(before))]
