"""What a reader hands back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import islice

from planifier.errors import InputError, Note
from planifier.instance import Instance

MAX_INSTANCES = 500
MAX_FAILURES_NAMED = 8


@dataclass(frozen=True)
class Reading:
    """An instance, and how the file was understood.

    `jobs_in` is "rows", "columns", or None where the layout cannot be swapped. `columns` labels all
    that could be a machine, `chosen` those that are, and `left_out` everything that was set aside.
    """

    instance: Instance
    notes: tuple[Note, ...] = ()
    jobs_in: str | None = None
    columns: tuple[str, ...] = ()
    chosen: tuple[str, ...] = ()
    left_out: tuple[str | Note, ...] = ()

    def noting(self, *notes: Note) -> "Reading":
        return replace(self, notes=(*self.notes, *notes))

    def without(self, *parts: str | Note) -> "Reading":
        """Records parts of the file that are not in the instance."""
        if not parts:
            return self
        noted = self.noting(Note("file_left_out", parts=list(parts)))
        return replace(noted, left_out=(*self.left_out, *parts))


Part = tuple[Note, Callable[[], list[Reading]]]  # what to call a sheet or an instance, and how to read it


def read_parts(parts: Iterable[Part]) -> list[Reading]:
    """Every part that can be read, with a note on each that cannot. If none can, the first refusal."""
    listed = list(islice(parts, MAX_INSTANCES + 1))
    readings: list[Reading] = []
    failures: list[tuple[Note, Note]] = []
    for name, reader in listed:
        if max(len(listed), len(readings)) > MAX_INSTANCES:
            raise InputError("file_many_instances", limit=MAX_INSTANCES)
        try:
            readings += reader()
        except InputError as error:
            failures.append((name, error.note))
    if not readings:
        # A cover sheet with no table says less than the faulty table after it.
        reason = next((why for _, why in failures if why.code != "file_no_table"), Note("file_no_table"))
        raise InputError(reason.code, **reason.fields)
    notes = [
        Note("file_part_failed", part=name, reason=_within(why))
        for name, why in failures[:MAX_FAILURES_NAMED]
    ]
    if len(failures) > MAX_FAILURES_NAMED:
        notes.append(Note("file_more_failed", count=len(failures) - MAX_FAILURES_NAMED))
    return [reading.noting(*notes) for reading in readings]


def _within(reason: Note) -> Note:
    """The reason without its sheet, where the sheet has just been named."""
    place = reason.fields.get("place")
    if isinstance(place, Note) and place.code == "file_in_sheet":
        return Note(reason.code, **reason.fields | {"place": place.fields["place"]})
    return reason
