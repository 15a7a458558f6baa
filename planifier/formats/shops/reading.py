"""What a reader hands back."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import Grid
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Proposal
from planifier.instance import Instance

MAX_INSTANCES = 500
MAX_FAILURES_NAMED = 8


@dataclass(frozen=True)
class Reading:
    """An instance, and how the file was understood.

    `jobs_in` is "rows", "columns", or None where the layout cannot be swapped. `columns` labels all
    that could be a machine, `chosen` those that are, and `left_out` everything that was set aside.
    `dates` has the text of each job's "due" or "release", where those are dates and there is no calendar.
    `says_per_unit` is True where the headings give the times per unit, and False where they give totals.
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

    def noting(self, *notes: Note) -> "Reading":
        """Nothing is said twice."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    def without(self, *parts: str | Note) -> "Reading":
        """Records parts of the file that are not in the instance."""
        if not parts:
            return self
        noted = self.noting(Note("file_left_out", parts=list(parts)))
        return replace(noted, left_out=(*self.left_out, *parts))


class Refusal(InputError):
    """A refusal of a file whose cells can be shown, with what was made of them so far."""

    def __init__(self, error: InputError, proposal: Proposal) -> None:
        super().__init__(error.code, **error.fields)
        self.proposal = proposal

    def __reduce__(self) -> tuple[object, ...]:
        return InputError, (self.code,), {"fields": self.fields}


@contextmanager
def showing(proposal: Proposal) -> Iterator[None]:
    """Gives the cells to any refusal inside that has none yet."""
    try:
        yield
    except Refusal:
        raise
    except InputError as error:
        raise Refusal(error, proposal) from None


def pick(count: int, options: Options) -> int | None:
    """The number of the table that the user has chosen, if any."""
    if options.table and options.table > count:
        raise InputError("file_no_such_table", number=options.table, count=count)
    return options.table


Part = tuple[Note, Callable[[], list[Reading]]]  # what to call a sheet or an instance, and how to read it


def read_parts(parts: Iterable[Part]) -> list[Reading]:
    """Every part that can be read, with a note on each that cannot. If none can, the first refusal."""
    listed = list(islice(parts, MAX_INSTANCES + 1))
    readings: list[Reading] = []
    failures: list[tuple[Note, InputError]] = []
    for name, reader in listed:
        if max(len(listed), len(readings)) > MAX_INSTANCES:
            raise InputError("file_many_instances", limit=MAX_INSTANCES)
        try:
            readings += reader()
        except InputError as error:
            failures.append((name, error))
    if not readings:
        # A cover sheet with no table says less than the faulty table after it.
        errors = [error for _, error in failures] or [InputError("file_no_table")]
        raise next((error for error in errors if error.code != "file_no_table"), errors[0])
    notes = [failure(name, error) for name, error in failures[:MAX_FAILURES_NAMED]]
    if len(failures) > MAX_FAILURES_NAMED:
        notes.append(Note("file_more_failed", count=len(failures) - MAX_FAILURES_NAMED))
    return [reading.noting(*notes) for reading in readings]


def read_instances(
    readers: Iterable[Callable[[Grid], list[Reading]]], grid: Grid, options: Options
) -> list[Reading]:
    """The same for the instances of one text, or for the one of them that the user has chosen."""
    listed = list(islice(readers, MAX_INSTANCES + 1))
    grid, chosen = replace(grid, tables=("",) * len(listed)), pick(len(listed), options)
    return read_parts(
        (Note("file_instance", number=k), partial(reader, replace(grid, number=k)))
        for k, reader in enumerate(listed, 1)
        if chosen in (None, k)
    )


def failure(part: Note, error: InputError) -> Note:
    """The reason goes without its sheet, since that has just been named."""
    place, reason = error.fields.get("place"), error.note
    if isinstance(place, Note) and place.code == "file_in_sheet":
        reason = Note(error.code, **error.fields | {"place": place.fields["place"]})
    return Note("file_part_failed", part=part, reason=reason)
