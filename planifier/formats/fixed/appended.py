"""What benchmark files put around their times: due dates, weights, routes, bounds and solutions."""

from typing import NamedTuple

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, Row, as_label, is_permutation, row_span
from planifier.formats.options import DUE, RELEASE, WEIGHT, Options
from planifier.formats.shops.facts import Fact, Facts, with_facts
from planifier.formats.shops.reading import Reading
from planifier.formats.spelling import Cell, rough_value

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
        if _is_labelled(row):
            caption = as_label(row.filled[0]) if "n" in row.kinds else row.text
            if "n" in row.kinds or labels.member(caption) != "machine":  # M0, M1... only part one long run
                found.append(Run(caption, []))
        if "n" in row.kinds:
            found[-1].rows.append(row)
    return [run for run in found if run.rows]


def with_appended(reading: Reading, found: list[Run], grid: Grid, options: Options) -> Reading:
    """Takes what is understood, if extras are wanted, and names the rest as left out."""
    facts: Facts = {}
    unused: list[Row] = []
    for run in found:
        new = _facts(run, reading.instance.n) if options.extras else {}
        if new and facts.keys().isdisjoint(new):
            facts |= new
            if not run.caption:
                reading = reading.noting(Note("file_due_line", row=run.rows[0].number))
        else:
            unused += run.rows
    first = reading.proposal.table.rows[0].number if reading.proposal and reading.proposal.rows else 0
    sides = [row for row in unused if row.number < first], [row for row in unused if row.number > first]
    return with_facts(reading, facts, grid, options).without(*(row_span(rows) for rows in sides if rows))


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
