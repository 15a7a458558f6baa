"""Keys: which columns name the same things, and which row goes with which."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from planifier.errors import Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_label
from planifier.formats.joins.parts import Column


class Link(NamedTuple):
    column: Column
    target: Column
    share: float  # of the column's values that the target has too

    @property
    def rank(self) -> tuple[float, ...]:
        """Values go first. Headings choose among columns that match about as well."""
        is_alike = labels.words(self.column.label) == labels.words(self.target.label)
        return self.share > 0.6, is_alike, self.share, not self.column.is_numeric


def links(columns: Iterable[Column], targets: Iterable[Column], forced: bool = False) -> list[Link]:
    """The pairs that share their values, the best first. If `forced`, one shared value is enough."""
    found = []
    for target in targets:
        for column in columns:
            shared = len(column.distinct & target.distinct)
            is_alike = bool(column.label) and labels.words(column.label) == labels.words(target.label)
            fewer = min(len(column.distinct), len(target.distinct))
            is_most = 2 * shared >= fewer and (shared > 1 or len(column.distinct) == 1)
            if shared and (forced or is_alike or is_most):
                found.append(Link(column, target, shared / len(column.distinct)))
    return sorted(found, key=lambda link: link.rank, reverse=True)


def look_up(wanted: Column, among: Column) -> list[int | None]:
    """The first row of `among` for each cell: spelled the same, or else but for case and spaces."""
    exact = {cell: k for k, cell in reversed(list(enumerate(among.cells)))}
    loose = {key: k for k, key in reversed(list(enumerate(among.keys)))}
    pairs = zip(wanted.cells, wanted.keys, strict=True)
    return [exact.get(cell, loose.get(key)) if key else None for cell, key in pairs]


def named_twice(sheet: str, column: Column, wanted: set[str]) -> list[Note]:
    counts = Counter(column.keys)
    twice = spelled(column, {key for key in wanted if counts[key] > 1})
    return [Note("file_join_twice", sheet=sheet, keys=twice)] if twice else []


def spelled(column: Column, keys: set[str]) -> list[str | Note]:
    """A few of those keys, as the column first writes them."""
    first: dict[str, str] = {}
    for cell, key in zip(column.cells, column.keys, strict=True):
        if key in keys and key not in first:
            first[key] = as_label(cell)
    return some(list(first.values()))


def heads_orders(label: str) -> bool:
    """As "Order no." does, and "Product" or "Job type" do not."""
    return labels.has(label, "job") and not labels.has(label, "kind") and not labels.is_attribute(label)
