"""The shop while its tables are being joined."""

from dataclasses import dataclass, field

from planifier.errors import Note
from planifier.formats.joins.parts import Column, Part
from planifier.formats.options import Options
from planifier.formats.shops.by_job import Jobs


@dataclass
class Plant:
    jobs: Jobs
    options: Options
    keys: list[Column]  # with a cell for each job, for further tables to match; the jobs' names come first
    may_reorder: bool  # nothing but the order of their columns gives the route of the machines
    told: list[Note] = field(default_factory=list)  # what has come from where
    notes: list[Note] = field(default_factory=list)

    def note(self, code: str, part: Part, **fields: object) -> None:
        self.notes.append(Note(code, sheet=part.name, **fields))

    def tell(self, what: list[Note], part: Part, key: Column) -> None:
        self.told.append(Note("file_from_by", what=what, sheet=part.name, key=key.name))
