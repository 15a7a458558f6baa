"""What benchmark files put around their times: due dates, weights, setups, bounds and solutions."""

from typing import Any, NamedTuple

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, Row, as_count, as_label, is_permutation, row_span
from planifier.formats.options import DUE, RELEASE, WEIGHT, Options
from planifier.formats.roles.proposal import Line, Proposal
from planifier.formats.shops.times import to_amounts
from planifier.formats.spelling import Cell, rough_value
from planifier.limits import MAX_TIME

_FEW_COPIES = 10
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


def add_appended(proposal: Proposal, found: list[Run], options: Options) -> None:
    """Takes what is understood, if extras are wanted, and names the rest as left out."""
    unused: list[Row] = []
    n, m = proposal.size
    for run in found:
        lines = _facts(run, n) if options.extras else []
        taken = {line.role for line in proposal.beside}
        if options.extras and _counts_machines(run, proposal):
            proposal.copies = run.cells[0]
            proposal.notes += [Note("file_count_line", row=run.rows[0].number)] * (not run.caption)
        elif options.extras and proposal.setups is None and _are_setups(run, n, m):
            proposal.setups = _setups(run, n, proposal.table.grid, options)
            if not run.caption:
                proposal.notes.append(Note("file_setup_tables", part=row_span(run.rows)))
        elif lines and taken.isdisjoint(line.role for line in lines):
            proposal.beside += lines
            if not run.caption:
                proposal.notes.append(Note("file_due_line", row=run.rows[0].number))
        else:
            unused += run.rows
    first = proposal.table.rows[0].number if proposal.rows else 0
    sides = [row for row in unused if row.number < first], [row for row in unused if row.number > first]
    proposal.unused += [row_span(rows) for rows in sides if rows]


def _counts_machines(run: Run, proposal: Proposal) -> bool:
    """A line between the size and the times, as files of shops with parallel machines have."""
    is_above = bool(proposal.rows) and run.rows[0].number < proposal.table.rows[0].number
    is_named = labels.counts_machines(run.caption) if run.caption else is_above
    is_named = is_named and not (proposal.size[0] == proposal.size[1] and is_permutation(run.cells[0]))
    are_few = all(0 < (as_count(cell) or 0) <= _FEW_COPIES for cell in run.cells[0])
    return is_named and are_few and [len(row) for row in run.cells] == [proposal.size[1]]


def _are_setups(run: Run, n: int, m: int) -> bool:
    """A table of n x n for each machine. Under a caption that says so, one table may serve them all."""
    captioned = run.caption.upper().startswith("SSD") or labels.is_setup(run.caption)
    counts = (n * m, n if n != m else 0) if captioned else () if run.caption else (n * m,)
    return n > 1 and len(run.rows) in counts and all(len(row) == n for row in run.cells)


def _setups(run: Run, n: int, grid: Grid, options: Options) -> list[Any]:
    cells = run.cells
    amounts, _ = to_amounts({cell for row in cells for cell in row}, grid.custom, options)
    rows: list[list[Any]] = [[amounts[cell][0] if cell in amounts else cell for cell in row] for row in cells]
    for k, row in enumerate(rows):  # programs mark the unused diagonal as they like
        if isinstance(row[k % n], str) or not 0 <= row[k % n] <= MAX_TIME:
            row[k % n] = 0
    return rows if len(rows) == n else [rows[k : k + n] for k in range(0, len(rows), n)]


def _facts(run: Run, n: int) -> list[Line]:
    rows = run.cells if len(run.rows) <= n else []
    if run.caption.lower().startswith("reldue") and len(rows) == n and all(len(row) == 4 for row in rows):
        columns = [["" if rough_value(row[k]) == -1 else row[k] for row in rows] for k in range(4)]
        return [Line(run.caption, columns[k], role) for role, k in _RELDUE.items() if set(columns[k]) != {""}]
    cells = [cell for row in rows for cell in row]
    is_due_line = not run.caption and len(rows) == 1 and n > 1 and not is_permutation(cells)  # or a solution
    role = DUE if is_due_line else labels.fact(run.caption)
    if len(cells) != n or role not in _RELDUE:
        return []
    return [Line(run.caption, cells, role, mark=str(run.rows[0].number))]


def _is_labelled(row: Row) -> bool:
    return row.kinds[row.start] == "t" and any(map(str.isalpha, str(row.cells[row.start])[:3]))
