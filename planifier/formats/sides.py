"""The rows and the columns of a table, alike, since either may hold the jobs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planifier.errors import Note
from planifier.formats.spelling import Cell, is_number


class Line(NamedTuple):
    """A row or a column of a table."""

    position: int
    label: str
    cells: Sequence[Cell]
    mark: str  # the row's number or the column's letter

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))


@dataclass
class Side:
    """All the rows or all the columns of a table, and why some of them are left out."""

    kind: str  # "row" or "column"
    lines: list[Line]
    names: int | None = None  # the position of the line that names those of the other side
    reasons: dict[int, str] = field(default_factory=dict)  # the code of a note, by position

    @property
    def kept(self) -> list[Line]:
        return [
            line for line in self.lines if line.position not in self.reasons and line.position != self.names
        ]

    def drop(self, line: Line, reason: str) -> None:
        self.reasons[line.position] = reason

    def part(self, line: Line) -> str | Note:
        return line.label or Note(f"file_{self.kind}", **{self.kind: line.mark})
