"""Cuts a long list of orders down: to the rows with certain values, or to the orders due first."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from itertools import compress

from planifier.clock.calendar import Calendar
from planifier.clock.moments import exactly
from planifier.clock.written import day_order, read_moment
from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.cells.grid import as_key, as_label, filled_down
from planifier.formats.options import DUE, Options
from planifier.formats.roles.table import Table
from planifier.formats.spelling import Cell, is_blank, is_number, parse_cell, thousands_mark


def chosen_rows(table: Table, options: Options, names: int | None = None) -> tuple[Table, list[Note]]:
    """In the file's order. Rows with one value in the column of `names` are one order."""
    if not options.where and not options.earliest:
        return table, []
    count = len(table.rows)
    for name, wanted in options.where.items():
        values = [wanted] if isinstance(wanted, str) or not isinstance(wanted, Iterable) else wanted
        keys = {as_key(str(value)) for value in values}
        kept = (as_key(cell) in keys for cell in table.column(table.find(name)))
        table = replace(table, rows=list(compress(table.rows, kept)))
        if not table.rows:
            raise InputError("file_none_kept", label=str(name)[:40])
    if options.earliest:
        table = _due_first(table, options, names)
    return table, [Note("file_some_rows", kept=len(table.rows), count=count)] * (len(table.rows) < count)


def due_column(table: Table, options: Options) -> int | None:
    given = [k for k in range(len(table.header)) if options.roles.get(table.letter(k)) == DUE]
    return next(iter(given + [k for k, role in enumerate(labels.facts(table.header)) if role == DUE]), None)


def _due_first(table: Table, options: Options, names: int | None) -> Table:
    k = due_column(table, options)
    if k is None:
        raise InputError("file_no_due_column")
    cells = table.column(k)
    jobs: list[object] = list(range(len(cells)))
    if names is not None:
        jobs = list(map(as_key, filled_down(table.column(names))))
    ranks, due = _ranks(cells, table, k, options), dict[object, tuple[int, float]]()
    for job, cell in zip(jobs, cells, strict=True):
        if not is_blank(cell):
            due[job] = max(due.get(job, ranks[cell]), ranks[cell])
    first = set(sorted(dict.fromkeys(jobs), key=lambda job: due.get(job, (2, 0)))[: options.earliest])
    return replace(table, rows=[row for row, job in zip(table.rows, jobs, strict=True) if job in first])


def _ranks(cells: list[Cell], table: Table, k: int, options: Options) -> dict[Cell, tuple[int, float]]:
    """What to sort each due date by: numbers go before dates."""
    rows = {cell: row.number for cell, row in zip(cells, table.rows, strict=True) if not is_blank(cell)}
    texts = [cell for cell in rows if isinstance(cell, str)]
    thousands, _ = thousands_mark(texts, table.grid.custom, options.decimal)
    day_first = day_order(texts) if options.day_first is None else options.day_first
    calendar = options.calendar or Calendar(date.today())

    def rank(cell: Cell) -> tuple[int, float]:
        if is_number(cell):
            amount = parse_cell(cell, thousands) if isinstance(cell, str) else (cell, "")
            return 0, amount[0] if amount else 0
        place = table.grid.cell_place(rows[cell], "", table.header[k])
        moment = exactly(read_moment(as_label(cell), place, calendar, day_first), end=True)
        return 1, (moment - datetime.min).total_seconds()

    return {cell: rank(cell) for cell in rows}
