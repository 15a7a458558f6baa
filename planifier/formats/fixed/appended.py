"""What benchmark files put around their times: due dates, weights, setups, bounds and solutions."""

from typing import Any, NamedTuple

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, Row, as_label, is_permutation, row_span
from planifier.formats.options import DUE, RELEASE, WEIGHT, Options
from planifier.formats.shops.facts import Fact, Facts, with_facts, with_fields
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import to_amounts
from planifier.formats.spelling import Cell, rough_value
from planifier.limits import MAX_TIME

_RELDUE = {RELEASE: 0, DUE: 1, WEIGHT: 3}  # the fields of each line; -1 is none


class Run(NamedTuple):
    """Rows of numbers, and the text before them."""

    caption: str
    rows: list[Row]

    @property
    def cells(self) -> list[list[Cell]]:
        return [row.filled[_is_labelled(row) :] for row in self.rows]


def runs(rows: list[Row]) -> list[Run]:
    found = [Run("", [])]
    for row in rows:
        # M0, M1... or "machine 1" only part the tables of one long run.
        parts_tables = row.kinds.count("n") < 2 and labels.member(row.text) == "machine"
        if _is_labelled(row) and not parts_tables:
            found.append(Run(as_label(row.filled[0]) if "n" in row.kinds else row.text, []))
        if "n" in row.kinds and not parts_tables:
            found[-1].rows.append(row)
    return [run for run in found if run.rows]


def with_appended(reading: Reading, found: list[Run], grid: Grid, options: Options) -> Reading:
    """Takes what is understood, if extras are wanted, and names the rest as left out."""
    facts: Facts = {}
    unused: list[Row] = []
    n, m = reading.instance.times.shape
    for run in found:
        new = _facts(run, n) if options.extras else {}
        if options.extras and reading.instance.setups is None and _are_setups(run, n, m):
            reading = with_fields(reading, {"setups": _setups(run, n, grid, options)})
            if not run.caption:
                reading = reading.noting(Note("file_setup_tables", part=row_span(run.rows)))
        elif new and facts.keys().isdisjoint(new):
            facts |= new
            if not run.caption:
                reading = reading.noting(Note("file_due_line", row=run.rows[0].number))
        else:
            unused += run.rows
    first = reading.proposal.table.rows[0].number if reading.proposal and reading.proposal.rows else 0
    sides = [row for row in unused if row.number < first], [row for row in unused if row.number > first]
    return with_facts(reading, facts, grid, options).without(*(row_span(rows) for rows in sides if rows))


def _are_setups(run: Run, n: int, m: int) -> bool:
    """A table of n x n for each machine. Under a caption that says so, one table may serve them all."""
    captioned = run.caption.upper().startswith("SSD") or labels.is_setup(run.caption)
    counts = (n * m, n if n != m else 0) if captioned else () if run.caption else (n * m,)
    return n > 1 and len(run.rows) in counts and all(len(row) == n for row in run.cells)


def _setups(run: Run, n: int, grid: Grid, options: Options) -> list[Any]:
    cells = run.cells
    amounts, _ = to_amounts({cell for row in cells for cell in row}, grid.custom, options)
    values = {cell: value for cell, (value, _) in amounts.items()}
    rows: list[list[Any]] = [[values.get(cell, cell) for cell in row] for row in cells]
    for k, row in enumerate(rows):  # programs mark the unused diagonal as they like
        if isinstance(row[k % n], str) or not 0 <= row[k % n] <= MAX_TIME:
            row[k % n] = 0
    return rows if len(rows) == n else [rows[k : k + n] for k in range(0, len(rows), n)]


def _facts(run: Run, n: int) -> Facts:
    rows = run.cells if len(run.rows) <= n else []
    if run.caption.lower().startswith("reldue") and len(rows) == n and all(len(row) == 4 for row in rows):
        fields = {
            role: ["" if rough_value(row[k]) == -1 else row[k] for row in rows] for role, k in _RELDUE.items()
        }
        return {role: Fact(cells) for role, cells in fields.items() if set(cells) != {""}}
    cells = [cell for row in rows for cell in row]
    if len(cells) != n:
        return {}
    if run.caption:
        role = labels.fact(run.caption)
        return {role: Fact(cells)} if role in _RELDUE else {}
    return (
        {DUE: Fact(cells)} if len(rows) == 1 and n > 1 and not is_permutation(cells) else {}
    )  # or a solution


def _is_labelled(row: Row) -> bool:
    return row.kinds[row.start] == "t" and any(map(str.isalpha, str(row.cells[row.start])[:3]))
