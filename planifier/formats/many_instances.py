"""Files of several sheets or instances, where a faulty one must not hide the others."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import islice

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import MAX_INSTANCES, Grid
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Proposal
from planifier.formats.shops.assemble import read_proposal
from planifier.formats.shops.reading import Reading

MAX_FAILURES_NAMED = 8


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
        raise min(errors, key=lambda error: {"file_no_table": 2, "file_no_times": 1}.get(error.code, 0))
    notes = [failure(name, error) for name, error in failures[:MAX_FAILURES_NAMED]]
    if len(failures) > MAX_FAILURES_NAMED:
        notes.append(Note("file_more_failed", count=len(failures) - MAX_FAILURES_NAMED))
    return [reading.noting(*notes) for reading in readings]


def read_instances(
    proposers: Iterable[Callable[[Grid], Proposal]], grid: Grid, options: Options
) -> list[Reading]:
    """The same for the instances of one text, or for the one of them that the user has chosen."""
    listed = list(islice(proposers, MAX_INSTANCES + 1))
    grid, chosen = replace(grid, tables=("",) * len(listed)), pick(len(listed), options)

    def read(number: int) -> list[Reading]:
        return [read_proposal(listed[number - 1](replace(grid, number=number)), options)]

    numbers = [chosen] if chosen else range(1, len(listed) + 1)
    return read_parts((Note("file_instance", number=k), partial(read, k)) for k in numbers)


def failure(part: Note, error: InputError) -> Note:
    """The reason goes without its sheet, since that has just been named."""
    place, reason = error.fields.get("place"), error.note
    if isinstance(place, Note) and place.code == "file_in_sheet":
        reason = Note(error.code, **error.fields | {"place": place.fields["place"]})
    return Note("file_part_failed", part=part, reason=reason)
