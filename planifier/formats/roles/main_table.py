"""Among the tables of a sheet or a workbook, tells those of times from those of something else."""

from planifier.formats import labels
from planifier.formats.cells.grid import Row, as_label, is_permutation
from planifier.formats.roles.table import Table


def main_table(tables: list[Table | None]) -> int:
    """The first, unless it shows no sign of times and a later one does. None is a faulty table."""
    first = tables[0]
    signs = signs_of_times(first) if first else 0
    if not first or signs > 0:
        return 0
    return next((k for k, table in enumerate(tables) if k and table and _outranks(table, first, signs)), 0)


def _outranks(table: Table, first: Table, signs: int) -> bool:
    clues = signs_of_times(table)
    if signs < 0:
        return clues >= 0
    if _size(table) <= _size(first) or not any(first.header):
        return False
    if _names(first) & _names(table):  # results for the same jobs are often wider than their times
        return sum(labels.leaning(label) > 0 for label in table.header) > len(_headings(first))
    return clues > 0 and _names(table).isdisjoint(first.header)


def signs_of_times(table: Table) -> int:
    """Each clue votes: above 0 for processing times, below 0 for something else."""
    corner, headings = table.header[0], _headings(table)
    title = f"{table.caption or table.grid.title} {table.banner}"

    def most(found: list[bool]) -> bool:
        return 2 * sum(found) >= len(found) > 0

    signs = int(labels.axis(corner) == "job") + 2 * most([labels.leaning(label) != 0 for label in headings])
    signs += bool(labels.axis(corner)) and most([labels.is_serial(label) for label in headings])
    signs -= 4 * (bool(headings) and all(labels.is_attribute(s) or labels.is_summary(s) for s in headings))
    if labels.has(title, "not_times") or labels.has(title, "route") or labels.is_setup(title):
        signs -= 0 if labels.has(title, "processing") else 4
    else:
        signs += 2 * labels.has(title, "time")
    return -4 if all(map(_is_route, table.rows[:20])) else signs


def _is_route(row: Row) -> bool:
    """Machine numbers, perhaps after the number of the job."""
    numbers = [cell for cell, kind in zip(row.cells, row.kinds, strict=False) if kind == "n"]
    return any(len(cells) > 1 and is_permutation(cells) for cells in (numbers, numbers[1:]))


def _names(table: Table) -> set[str]:
    return {as_label(cell) for cell, kind in zip(table.column(0), table.kinds(0), strict=True) if kind == "t"}


def _headings(table: Table) -> list[str]:
    return [label for label in table.header[1:60] if label]


def _size(table: Table) -> int:
    return sum(row.kinds.count("n") for row in table.rows)
