"""An uploaded file or a pasted table, how the user wants it read, and what came of it."""

from dataclasses import dataclass, field
from itertools import count
from typing import Any

from pages.state.document import Document
from planifier import Instance, Reading
from planifier.errors import Note
from planifier.formats import Line, Proposal

_ids = count()


@dataclass(frozen=True)
class Source:
    data: bytes | dict[str, bytes] = field(repr=False)  # several files go by their names
    name: str
    corrections: dict[str, Any] = field(default_factory=dict)  # keywords of `read_all`
    readings: tuple[Reading, ...] = ()  # all that the file offers
    reading: Reading | None = None  # the one in use
    refusal: Note | None = None  # or why there is none
    proposal: Proposal | None = None  # the cells of either
    turned: Instance | None = None  # the other way round, while the file and the user leave that open
    opened: bool = False  # the cells have had to be shown, and stay so
    joins_opened: bool = False  # the same for how its tables are joined
    over: Document | None = None  # that it was pasted over, whose rules it keeps
    files: dict[str, bytes] = field(default_factory=dict, repr=False)  # that were uploaded, by name
    id: int = field(default_factory=lambda: next(_ids))

    @property
    def blank(self) -> Note | None:
        """The first blank time, which has refused the file or just one sheet of it."""
        reasons = (
            [note.fields.get("reason") for note in self.reading.notes] if self.reading else [self.refusal]
        )
        return next((why for why in reasons if isinstance(why, Note) and why.code == "time_blank"), None)

    @property
    def is_crowded(self) -> bool:
        """It has more orders than a plan can take."""
        return bool(self.refusal and self.refusal.code == "file_many_jobs" and self.proposal)

    @property
    def doubted(self) -> list[Line]:
        """The rows and columns to ask about next, all for the same reason."""
        lines = [line for line in self.proposal.lines if not line.sure] if self.proposal else []
        return [line for line in lines if line.reason and line.reason == lines[0].reason]
