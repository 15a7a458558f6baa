"""What a reader hands back."""

from dataclasses import dataclass, field, replace

from planifier.errors import Note
from planifier.formats.roles.proposal import Proposal
from planifier.instance import Instance


@dataclass(frozen=True)
class Reading:
    """An instance, and how the file was understood.

    `jobs_in` is "rows", "columns", or None where the layout cannot be swapped. `columns` labels all
    that could be a machine, `chosen` those that are, and `left_out` everything that was set aside.
    `dates` has the text of each job's "due" or "release", where those are dates and there is no calendar.
    `says_per_unit` is True where the headings give the times per unit, and False where they give totals.
    `says_overtaking` is True where the file settles whether jobs may overtake, as an export does.
    `proposal` has the file's own cells, with the role of each row and column.
    """

    instance: Instance
    notes: tuple[Note, ...] = ()
    jobs_in: str | None = None
    columns: tuple[str, ...] = ()
    chosen: tuple[str, ...] = ()
    left_out: tuple[str | Note, ...] = ()
    dates: dict[str, tuple[str, ...]] = field(default_factory=dict, compare=False)
    proposal: Proposal | None = field(default=None, compare=False, repr=False)
    says_per_unit: bool | None = None
    says_overtaking: bool = False

    def noting(self, *notes: Note) -> "Reading":
        """Nothing is said twice."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    def without(self, *parts: str | Note) -> "Reading":
        """Records parts of the file that are not in the instance."""
        if not parts:
            return self
        noted = self.noting(Note("file_left_out", parts=list(parts)))
        return replace(noted, left_out=(*self.left_out, *parts))
