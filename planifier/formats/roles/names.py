"""Finds the column that names the rows of a table."""

from planifier.formats import labels
from planifier.formats.cells.grid import as_label, counts_up
from planifier.formats.roles.table import Table

_FURTHEST = 12


def name_column(table: Table) -> int | None:
    """Of the columns before the times, the best: distinct text, or else one headed as an identifier."""
    if table.keyed:
        return 0
    first = 1 if side_label(table) else 0
    ranks = []
    for k in range(first, min(len(table.header), _FURTHEST)):
        label, kinds = table.header[k], table.kinds(k)
        if not kinds.strip("."):
            continue
        texts = [as_label(cell) for cell, kind in zip(table.column(k), kinds, strict=True) if kind == "t"]
        texts = [text for text in texts if not labels.is_summary(text)]
        # One slip such as 1O does not make a column of times a column of names.
        wordy = len(texts) + sum(text[:1].isalpha() for text in texts[:1]) > kinds.count("n")
        if labels.member(label) and (k > first or not wordy):
            break
        if wordy or labels.is_id(label) or (k == first and _holds_ids(table, k)):
            distinct = 2 * len(set(table.column(k)) - {""}) > len(kinds)
            ranks.append(
                (distinct, not labels.is_attribute(label), wordy, bool(labels.axis(label)), bool(label), -k)
            )
        elif not labels.is_attribute(label):
            break
    if ranks:
        return -max(ranks)[-1]
    return next((k for k, label in enumerate(table.header) if labels.axis(label) == "job"), None)


def side_label(table: Table) -> str:
    """A word such as "Jobs" in a cell merged down the side of the table."""
    side = [cell for cell in table.column(0) if cell != ""]
    alone = len(side) == 1 and len(table.rows) > 1 and len(table.header) > 2
    return as_label(side[0]) if alone and labels.axis(as_label(side[0])) else ""


def _holds_ids(table: Table, k: int) -> bool:
    """Whether a first column of numbers is under a blank corner, before machine 1, or counts the rows."""
    label, *others = table.header[k:]
    if not others or labels.leaning(label) > 0 or labels.is_attribute(label):
        return False
    if not label and any(others):
        return True
    if len(others) > 1 and labels.member(others[0]) and labels.words(others[0])[-1] in ("0", "1"):
        return True
    numbers = [cell for cell, kind in zip(table.column(k), table.kinds(k), strict=True) if kind == "n"]
    return len(numbers) > 2 and not labels.is_serial(label) and counts_up(numbers)
