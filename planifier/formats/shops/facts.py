"""What a file says of each job besides its times, as keywords of `Instance`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from planifier.arrays import Floats
from planifier.clock.calendar import Calendar
from planifier.clock.moments import Moment, write_moment
from planifier.clock.written import day_order, is_time_of_day, read_moment
from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import as_key, as_label
from planifier.formats.options import (
    DESCRIPTION,
    DUE,
    FAMILY,
    OPERATIONS_LEFT,
    RELEASE,
    WAITED,
    WEIGHT,
    Options,
)
from planifier.formats.roles.by_kind import are_dates
from planifier.formats.roles.proposal import Line, Proposal, Side
from planifier.formats.shops.serials import serials
from planifier.formats.shops.times import line_in_one_unit, to_amounts
from planifier.formats.shops.units import conversion_notes, converted
from planifier.formats.spelling import Cell, is_blank, is_number, rough_value

_WITH_YEAR = re.compile(r"\d{4}|\d+[-/.]\w+[-/.]\d+")


@dataclass
class JobFacts:
    """Reads those lines by the light of the times, and keeps what there is to report."""

    proposal: Proposal
    jobs: list[str]
    options: Options
    times: Floats  # a row for each machine
    unit: str  # of the times; failing that, of the first line that has one
    sample: Sequence[Cell]  # of their cells, to show how the file writes numbers
    notes: list[Note] = field(default_factory=list)
    left_out: list[str | Note] = field(default_factory=list)
    dates: dict[str, tuple[str, ...]] = field(default_factory=dict)  # that wait for a calendar

    def fields(self, lines: Side) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for line in lines.having(FAMILY):  # a job with none is its own
            key, first = as_label if self.proposal.table.is_export else as_key, dict[str, str]()
            named = zip(line.cells, self.jobs, strict=True)
            fields["families"] = [first.setdefault(key(cell), as_label(cell)) or job for cell, job in named]
        for line in lines.having(DESCRIPTION):
            fields["descriptions"] = list(map(as_label, line.cells))
        for line in lines.having(WEIGHT):
            fields["weights"] = self._numbers(line, line.cells)
        for line in lines.having(OPERATIONS_LEFT):
            fields["operations_left"] = self._numbers(line, line.cells)
        for line in lines.having(WAITED):
            waits = self._numbers(line, line.cells)
            fields["release"] = [-abs(wait) if isinstance(wait, float) else wait for wait in waits]
        timed = lines.having(DUE) + lines.having(RELEASE)
        texts = {line: self._date_texts(line) for line in timed}
        day_first = self.options.day_first
        if day_first is None:  # one line may settle the other's
            day_first = day_order(text for own in texts.values() for text in own)
        for line in timed:
            if not texts[line]:
                fields[line.role] = self._numbers(line, line.cells)
            elif self.options.calendar:
                fields[line.role] = self._moments(line, texts[line], self.options.calendar, day_first)
            else:
                self.dates[line.role] = texts[line]
                self.left_out.append(line.name)
        if self.dates:
            self.notes.append(Note("file_dates", labels=self.left_out))
        return fields

    def _date_texts(self, line: Line) -> tuple[str, ...]:
        """Its cells as text, if it has dates and not only working time."""
        table, chosen = line.table or self.proposal.table, self.options.serial_dates
        is_dated, shown = are_dates(line.cells, self.sample), {}
        is_open = chosen is None and not (line.stated.unit or table.is_export or table.grid.is_program)
        if chosen or is_open:
            shown = serials(line.cells, table.grid.epoch, only_likely=is_open)
        if shown:
            horizon = self.times.sum(axis=0).max() + self.times.sum(axis=1).max()
            is_dated = is_dated or chosen or all((rough_value(cell) or 0) > 2 * horizon for cell in shown)
            number, day = next(iter(shown.items()))
            code = "file_serials" if is_dated else "file_maybe_serials"
            self.notes.append(Note(code, label=line.name, number=as_label(number), date=day))
        texts = ("" if _is_none(cell) else shown.get(cell, as_label(cell)) for cell in line.cells)
        return tuple(texts) if is_dated else ()

    def _moments(
        self, line: Line, texts: Sequence[str], calendar: Calendar, day_first: bool | None
    ) -> list[Any]:
        """A number among the dates is still working time."""
        moments: dict[int, Moment] = {}
        for j, (text, job) in enumerate(zip(texts, self.jobs, strict=True)):
            if is_time_of_day(text) or (text and not is_number(text)):
                moments[j] = read_moment(text, Note(f"at_{line.role}", job=job), calendar, day_first)
        for j in [j for j in moments if not _WITH_YEAR.search(texts[j])][:1]:
            self.notes.append(Note("file_dates_counted", text=texts[j], date=write_moment(moments[j])))
        numbers = self._numbers(line, ["" if j in moments else cell for j, cell in enumerate(line.cells)])
        return [moments.get(j, number) for j, number in enumerate(numbers)]

    def _numbers(self, line: Line, cells: Sequence[Cell]) -> list[Any]:
        """Any other text is passed on, for the instance to refuse with its place."""
        amounts, notes = to_amounts(
            cells, (line.table or self.proposal.table).grid.custom, self.options, self.sample
        )
        calendar, usual = self.options.calendar, self.unit if self.options.unit else ""
        values, own, unit_notes = line_in_one_unit(amounts, line.stated.unit, usual, calendar)
        self.notes += notes + [
            note for note in unit_notes if note.code != "file_units_dropped" or not self.unit
        ]
        clocks = [str(cell) for cell in amounts if is_time_of_day(str(cell))]
        if clocks and len(clocks) == len(amounts) and line.role != WEIGHT:
            self.notes.append(Note("file_dates_as_durations", label=line.name, text=clocks[0]))
        if own and line.role not in (WEIGHT, OPERATIONS_LEFT):
            self.unit = self.unit or own
            values = {cell: converted(value, own, self.unit, calendar) for cell, value in values.items()}
            self.notes += conversion_notes(Note(f"all_{line.role}"), own, self.unit, calendar)
        return [values.get(cell, None if _is_none(cell) else cell) for cell in cells]


def _is_none(cell: Cell) -> bool:
    return is_blank(cell) or labels.opens_with(as_label(cell), "none")
