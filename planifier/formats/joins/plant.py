"""The shop while its tables are being joined."""

from dataclasses import dataclass, field

from planifier.errors import Note
from planifier.formats.joins.parts import Column, Part
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Line
from planifier.formats.roles.table import Table
from planifier.formats.shops.by_job import Jobs


@dataclass
class Plant:
    jobs: Jobs
    options: Options
    keys: list[Column]  # with a cell for each job, for further tables to match; the jobs' names come first
    may_reorder: bool  # nothing but the order of their columns gives the route of the machines
    told: list[Note] = field(default_factory=list)  # what has come from where
    notes: list[Note] = field(default_factory=list)
    unused: dict[Part, list[Line]] = field(default_factory=dict)  # unless another table has them as its key
    matched: list[Column] = field(default_factory=list)

    def is_matched(self, line: Line, table: Table) -> bool:
        return any(key.table is table and key.mark == line.mark for key in self.matched)

    def note(self, code: str, part: Part, **fields: object) -> None:
        self.notes.append(Note(code, sheet=part.name, **fields))

    def tell(self, what: list[Note], part: Part, key: Column) -> None:
        self.told.append(Note("file_from_by", what=what, sheet=part.name, key=key.name))
