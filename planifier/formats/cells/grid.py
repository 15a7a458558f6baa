"""Cells in rows, wherever they came from, and the names of their places."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from planifier.errors import InputError, Note
from planifier.formats.spelling import Cell, is_number
from planifier.instance import clean_name
from planifier.limits import MAX_JOBS, MAX_MACHINES

# Room for the largest instance in long form: a row for each operation, with a few columns.
MAX_ROWS = MAX_JOBS * MAX_MACHINES + 10_000
MAX_CELLS = 5 * MAX_ROWS
MAX_INSTANCES = 500  # or sheets
EPOCH, MAC_EPOCH = date(1899, 12, 30), date(1904, 1, 1)  # Excel's two date systems


class Row(NamedTuple):
    """`kinds` has a letter per cell up to the last filled one: n for a number, t for text, . for none."""

    number: int
    cells: Sequence[Cell]
    kinds: str

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def start(self) -> int:
        return len(self.kinds) - len(self.kinds.lstrip("."))

    @property
    def text(self) -> str:
        return clean_name(" ".join(map(as_label, self.filled[:40])))

    def crop(self, left: int, right: int) -> "Row":
        return Row(self.number, self.cells[left:right], self.kinds[left:right].rstrip("."))

    def padded(self, width: int) -> list[Cell]:
        return [*self.cells[:width], *[""] * (width - len(self.cells))]


@dataclass(frozen=True)
class Grid:
    """The rows that hold something. `separator` is " " for runs of spaces, and "" outside text files."""

    rows: list[Row]
    separator: str = ""
    title: str = ""
    sheet: str = ""  # set where places need it: in a workbook of several sheets
    sheets: tuple[str, ...] = ()  # all those of its workbook
    file: int = 0  # among several that are read together
    tables: tuple[str, ...] = ()  # the range of each table on it, where that is known
    number: int = 1  # of the table that is being read
    encoding: str = ""
    has_size: bool = False  # its first numbers stand apart from the rest by their separator
    is_program: bool = False  # written by one, for which a point is the decimal mark
    epoch: date = EPOCH  # day 0 of its workbook
    said: dict[str, Any] = field(
        default_factory=dict
    )  # keywords of `Instance`, from a line such as "Today: 205"
    notes: tuple[Note, ...] = ()  # on how the cells were got

    @property
    def custom(self) -> str:
        """The separator whose customs tell what 1.200 means."""
        return "," if self.is_program and self.separator in ("", " ") else self.separator

    def at(self, place: Note) -> Note:
        return Note("file_in_sheet", sheet=self.sheet, place=place) if self.sheet else place

    def row_place(self, number: int) -> Note:
        return self.at(Note("file_at_row", row=number))

    def cell_place(self, number: int, name: str, column: str) -> Note:
        if name:
            return self.at(Note("file_at_named_cell", row=number, name=name, column=column))
        return self.at(Note("file_at_cell", row=number, column=column))


class _Kinds(dict[Cell, str]):
    """Most cells repeat, so each spelling is judged once."""

    def __missing__(self, cell: Cell) -> str:
        if len(self) > 2 * MAX_ROWS:
            raise too_much()
        self[cell] = kind = "n" if is_number(cell) else "t"
        return kind


def make_rows(numbered: Iterable[tuple[int, Sequence[Cell]]], keep_empty: bool = False) -> list[Row]:
    kind, count = _Kinds({"": "."}).__getitem__, 0
    rows: list[Row] = []
    for number, cells in numbered:
        count += len(cells)
        if count > MAX_CELLS or len(rows) > MAX_ROWS:
            raise too_much()
        kinds = "".join(map(kind, cells)).rstrip(".")
        if kinds or keep_empty:
            rows.append(Row(number, cells, kinds))
    return rows


def too_much() -> InputError:
    return InputError("file_too_much", jobs=MAX_JOBS, machines=MAX_MACHINES)


def unrecognised() -> InputError:
    """For cells so unlike a table that naming one of them as the fault would mislead."""
    return InputError("file_layout")


def as_label(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else clean_name(cell) if len(cell) <= 200 else cell[:400]


def as_key(cell: Cell) -> str:
    """The same for names that differ only in case, in spaces, or as a number does from its text."""
    text = unicodedata.normalize("NFKC", as_label(cell)).casefold()
    digits = text.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdecimal() else text


def as_count(cell: Cell) -> int | None:
    """The cell as a whole number, 0 or more, if it is one."""
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and cell >= 0 else None
    digits = cell.removesuffix(".0").removesuffix(".")
    return int(digits) if digits.isdecimal() and len(digits) < 19 else None


def filled_down(cells: Iterable[Cell]) -> list[Cell]:
    """A name is often written once, or merged, for all of its rows."""
    filled: list[Cell] = [""]
    for cell in cells:
        filled.append(filled[-1] if cell == "" else cell)
    return filled[1:]


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells read 1, 2, 3... or 0, 1, 2..."""
    first = as_count(cells[0]) if cells else None
    return first in (0, 1) and all(as_count(cell) == k for k, cell in enumerate(cells, first or 0))


def is_permutation(cells: Sequence[Cell]) -> bool:
    """Whether the cells count from 0 or from 1 in some order, as a route or a sequence does."""
    return set(map(as_count, cells)) in (set(range(len(cells))), set(range(1, len(cells) + 1)))


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def column_letter(index: int) -> str:
    """A for 0 and AA for 26, as in a spreadsheet."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def row_span(rows: Sequence[Row]) -> Note:
    if len(rows) == 1:
        return Note("file_one_row", row=rows[0].number, text=rows[0].text[:40])
    return Note("file_rows", first=rows[0].number, last=rows[-1].number)
