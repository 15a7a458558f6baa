"""An instance as CSV, Excel and Taillard text."""

from collections.abc import Sequence
from datetime import date, datetime, time

import numpy as np

from planifier.clock.moments import write_moment
from planifier.errors import InputError
from planifier.formats.cells.grid import Grid, make_rows
from planifier.formats.fixed.calendar_sheet import calendar_sheet
from planifier.formats.fixed.corner import copy_heading, corner_says
from planifier.formats.fixed.rule_sheets import rule_sheets
from planifier.formats.from_grid import read_grid
from planifier.formats.labels import EXACT_CORNER, INCLUDED_QUANTITY, INSTANCE_SHEET
from planifier.formats.options import Options
from planifier.formats.spelling import Cell
from planifier.formats.table_files import Value, csv_bytes, digits, workbook_bytes
from planifier.instance import Instance

_CORNER = {"en": "Job", "es": "Orden"}
_TIMES = {"en": "times", "es": "tiempos"}
_TOTAL_TIMES = {"en": "total times", "es": "tiempos totales"}
_IN_UNIT = {
    "seconds": {"en": "in seconds", "es": "en segundos"},
    "minutes": {"en": "in minutes", "es": "en minutos"},
    "hours": {"en": "in hours", "es": "en horas"},
    "days": {"en": "in days", "es": "en días"},
}
_HEADINGS = {  # by the keyword of `Instance`
    "due": {"en": "Due date", "es": "Fecha de entrega"},
    "release": {"en": "Release", "es": "Fecha de llegada"},
    "weights": {"en": "Weight", "es": "Peso"},
    "families": {"en": "Family", "es": "Familia"},
    "operations_left": {"en": "Operations remaining", "es": "Operaciones restantes"},
    "quantities": {"en": "Quantity", "es": "Cantidad"},
    "descriptions": {"en": "Description", "es": "Descripción"},
}


def instance_rows(instance: Instance, language: str = "en") -> list[list[Value]]:
    """A header, then a row for each job: its times, and its due date and the like if the instance has them.

    The corner cell names the unit. Where a name could mislead the reader, it says so too, and an empty column
    follows the times.
    """
    headings, times = _times(instance, language)
    facts, rules = _facts(instance, language), corner_says(instance, language)

    def table(corner: str, gap: list[Value]) -> list[list[Value]]:
        rows = enumerate(zip(instance.jobs, times, strict=True))
        body = ([job, *row, *gap, *(values[j] for values in facts.values())] for j, (job, row) in rows)
        return [[corner + _about_times(instance, language), *headings, *gap, *facts], *body]

    plain = table(_CORNER[language], [])
    if not rules and _reads_back(plain, instance):
        return plain
    return table(EXACT_CORNER[language] + rules, [None] * bool(facts))


def instance_csv(instance: Instance, language: str = "en") -> bytes:
    return csv_bytes(instance_rows(instance, language), language)


def instance_sheets(instance: Instance, language: str = "en") -> dict[str, list[list[Value]]]:
    """The sheets that hold all of an instance, by title: its table, and any shop rules and calendar."""
    sheets = {INSTANCE_SHEET[language]: instance_rows(instance, language), **rule_sheets(instance, language)}
    if instance.calendar:
        sheets = {title: [list(map(_for_excel, row)) for row in rows] for title, rows in sheets.items()}
    return sheets | calendar_sheet(instance.calendar, language)


def instance_xlsx(instance: Instance, language: str = "en") -> bytes:
    return workbook_bytes(instance_sheets(instance, language))


def instance_taillard(instance: Instance) -> bytes:
    """Taillard's layout, a line for each machine. It has no names; the seed and the bounds are 0.

    Any due dates, releases and weights follow as numbers, a line each under its caption.
    """
    cells = [[digits(time) for time in row] for row in instance.times.T.tolist()]
    width = max(len(cell) for row in cells for cell in row) + 1
    lines = [
        "number of jobs, number of machines, initial seed, upper bound and lower bound :",
        "".join(f"{number:12}" for number in (instance.n, instance.m, 0, 0, 0)),
        "processing times :",
        *("".join(cell.rjust(width) for cell in row) for row in cells),
    ]
    facts = {"due dates": instance.due, "releases": instance.release, "weights": instance.weights}
    for caption, values in facts.items():
        if values:
            lines += [f"{caption} :", "".join(f" {digits(value) or '-'}" for value in values)]
    return "".join(line + "\n" for line in lines).encode("ascii")


def _times(instance: Instance, language: str) -> tuple[list[str], list[tuple[Value, ...]]]:
    """The headings, and each job's row. Each unlike copy has a column, and a skipped machine a blank."""
    times = instance.ticks if instance.scale == 1 else instance.times
    columns: dict[str, Sequence[Value]] = {}
    for machine, column in zip(instance.machines, times.T.tolist(), strict=True):
        if copies := (instance.copy_times or {}).get(machine):
            columns |= {copy_heading(machine, name, language): row for name, row in copies.items()}
        else:
            columns[machine] = [time or None for time in column] if instance.skip_zeros else column
    return list(columns), list(zip(*columns.values(), strict=True))


def _about_times(instance: Instance, language: str) -> str:
    """It goes in the corner, since beside a machine it would become part of its name."""
    words = [(_TOTAL_TIMES if instance.quantities else _TIMES)[language]]
    if instance.unit:
        words.append(_IN_UNIT[instance.unit][language])
    return f" ({' '.join(words)})" if instance.unit or instance.quantities else ""


def _facts(instance: Instance, language: str) -> dict[str, Sequence[Value]]:
    headings = _HEADINGS | {"quantities": INCLUDED_QUANTITY} if instance.per_unit else _HEADINGS
    columns = {heading[language]: instance.given(field) for field, heading in headings.items()}
    return {heading: values for heading, values in columns.items() if values is not None}


def _for_excel(value: Value) -> Value:
    """A date cell at midnight is a whole day, so the moment 0:00 goes as text."""
    return write_moment(value) if isinstance(value, datetime) and value.time() == time() else value


def _reads_back(rows: list[list[Value]], instance: Instance) -> bool:
    grid = Grid(make_rows(enumerate(([_as_cell(value) for value in row] for row in rows), 1)))
    try:
        reading = read_grid(grid, Options(extras=True, calendar=instance.calendar, bare_names=True))[0]
    except InputError:
        return False
    fields = ("jobs", "machines", "unit", "per_unit", *_HEADINGS)
    return (
        all(reading.instance.given(field) == instance.given(field) for field in fields)
        and np.array_equal(reading.instance.times, instance.times)
        and set(reading.notes) <= set(instance.notes)
    )


def _as_cell(value: Value) -> Cell:
    if isinstance(value, str | date):
        return str(value)
    return "" if value is None else float(value)
