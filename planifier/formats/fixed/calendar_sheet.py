"""The sheet that carries the working calendar in an Excel export: how it is written, and read back."""

from typing import Any

from planifier.clock.calendar import Calendar
from planifier.errors import InputError
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, as_label

TITLE = {"en": "Working calendar", "es": "Calendario de trabajo"}
_HEADINGS = {"en": ["Calendar", "Date or working hours"], "es": ["Calendario", "Fecha u horario"]}
_START = {"en": "Start", "es": "Inicio"}
_HOLIDAY = {"en": "Holiday", "es": "Festivo"}
_WEEKDAYS = {
    "en": ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"],
    "es": ["Lunes", "Martes", "Miércoles", "Jueves", "Viernes", "Sábado", "Domingo"],
}
_WEEKDAY_OF = {labels.words(name): k for names in _WEEKDAYS.values() for k, name in enumerate(names)}


def calendar_sheet(calendar: Calendar | None, language: str) -> dict[str, list[list[Any]]]:
    if not calendar:
        return {}
    own = calendar.machine_hours  # a column for each
    rows: list[list[Any]] = [[*_HEADINGS[language], *own], [_START[language], calendar.start]]
    weeks = [calendar.hours, *own.values()]
    rows += [[name, *(week.get(k) for week in weeks)] for k, name in enumerate(_WEEKDAYS[language])]
    rows += [[_HOLIDAY[language], day] for day in calendar.holidays]
    return {TITLE[language]: rows}


def read_calendar(grid: Grid) -> Calendar:
    start, hours, holidays = "", {}, []
    machines = [as_label(cell) for row in grid.rows[:1] for cell in row.cells[2:]]
    own: dict[str, dict[int, str]] = {}
    for row in grid.rows[1:]:
        name, value, *others = map(as_label, row.padded(2 + len(machines)))
        if name.capitalize() in _START.values():
            start = value
        elif name.capitalize() in _HOLIDAY.values():
            holidays.append(value)
        elif labels.words(name) in _WEEKDAY_OF:
            day = _WEEKDAY_OF[labels.words(name)]
            hours[day] = value
            for machine, text in zip(machines, others, strict=True):
                if machine and text:
                    own.setdefault(machine, {})[day] = text
        else:
            raise InputError("file_calendar_row", place=grid.row_place(row.number), value=name[:40])
    return Calendar(start, hours, holidays, machine_hours=own)
