"""Finds the column that names the rows of a table."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planifier.clock.written import is_moment
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label, counts_up
from planifier.formats.roles.table import Table
from planifier.formats.spelling import Cell, is_blank, rough_value
from planifier.limits import MAX_TIME

_FURTHEST = 12


class _Rank(NamedTuple):
    """What speaks for a column as the names, the weightiest first."""

    is_varied: bool
    is_no_date: bool
    is_no_fact: bool
    numbers_orders: bool
    is_text: bool
    is_side: bool  # headed as "Job" or "Machine" are
    is_unique: bool
    is_headed: bool
    nearness: int


def name_column(table: Table) -> int | None:
    """Of the columns before the times, the best. If none of those tells the rows apart, one further on."""
    if table.keyed:
        return 0
    first = 1 if side_label(table) else 0
    found = []
    for k in range(first, min(len(table.header), _FURTHEST)):
        label = table.header[k]
        if not table.kinds(k).strip("."):
            continue
        wordy = _is_wordy(table, k)
        if labels.member(label) and (k > first or not wordy):
            break
        if wordy or labels.is_id(label) or (k == first and _holds_ids(table, k)) or _is_numbering(table, k):
            found.append(k)
        elif not labels.is_attribute(label):
            break
    ranks = [_rank(table, k) for k in found]
    if not any(r.is_varied and r.is_no_date and r.is_no_fact and (r.is_side or r.is_unique) for r in ranks):
        found += [k for k, label in enumerate(table.header) if label and _names_further_on(table, k)]
    return max(found, key=lambda k: _rank(table, k), default=None)


def are_long_ids(label: str, cells: Sequence[Cell], others: Iterable[Cell]) -> bool:
    """Order numbers: all different, and too large for times, or of one length and far above the `others`."""
    if labels.is_attribute(label) or labels.leaning(label) > 0 or (as_count(cells[0]) or 0) < 1_000:
        return False
    numbers = {as_count(cell) or 0 for cell in cells}
    if len(numbers) < len(cells) or len(cells) < 2:
        return False
    digits = {len(str(number)) for number in numbers}
    is_long = len(digits) == 1 and min(digits) > (3 if labels.has(label, "job") else 4)
    sizes = sorted(filter(None, map(rough_value, others))) or [math.inf]
    return min(numbers) > MAX_TIME or (is_long and min(numbers) > 20 * sizes[len(sizes) // 2])


def _is_numbering(table: Table, k: int) -> bool:
    first = table.rows[0].cells
    return are_long_ids(table.header[k], table.column(k), [*first[:k], *first[k + 1 :]])


def _is_wordy(table: Table, k: int) -> bool:
    kinds = table.kinds(k)
    texts = [as_label(cell) for cell, kind in zip(table.column(k), kinds, strict=True) if kind == "t"]
    texts = [text for text in texts if not labels.is_summary(text) and not is_blank(text)]
    # One slip such as 1O does not make a column of times a column of names.
    return len(texts) + sum(text[:1].isalpha() for text in texts[:1]) > kinds.count("n")


def _names_further_on(table: Table, k: int) -> bool:
    label = table.header[k]
    if labels.axis(label) == "job":
        return True
    if labels.is_attribute(label) or labels.leaning(label) > 0 or labels.has(label, "route"):
        return False
    is_text = table.rows[0].kinds[k : k + 1] == "t" and _is_wordy(table, k)
    return (is_text or _is_numbering(table, k)) and len(set(table.column(k)) - {""}) == len(table.rows) > 1


def _rank(table: Table, k: int) -> _Rank:
    label, cells = table.header[k], table.column(k)
    distinct = len(set(cells) - {""})
    is_order = labels.has(label, "job") and not labels.has(label, "kind") and distinct == len(cells)
    return _Rank(
        2 * distinct > len(cells),
        not is_moment(as_label(cells[0])),
        not labels.is_attribute(label),
        is_order and labels.is_id(label) and not counts_up(cells),
        _is_wordy(table, k),
        bool(labels.axis(label)),
        distinct == len(cells),
        bool(label),
        -k,
    )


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
