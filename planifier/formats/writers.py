"""Tables and instances as CSV, Excel and Taillard text."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np

from planifier.errors import InputError
from planifier.formats.cells.grid import Grid, make_rows
from planifier.formats.cells.guard import guard
from planifier.formats.fixed.rule_sheets import rule_sheets
from planifier.formats.grids import read_grid
from planifier.formats.labels import EXACT_CORNER, INSTANCE_SHEET
from planifier.formats.options import DUE, FAMILY, RELEASE, WEIGHT, Options
from planifier.formats.shops.facts import FIELDS
from planifier.instance import Instance

Value = str | int | float | None
Rows = Iterable[Sequence[Value]]

_MARKS = {"en": (",", "."), "es": (";", ",")}  # the separator and the decimal mark that Excel expects
_CORNER = {"en": "Job", "es": "Orden"}
_HEADINGS = {
    "en": {DUE: "Due date", RELEASE: "Release", WEIGHT: "Weight", FAMILY: "Family"},
    "es": {DUE: "Fecha de entrega", RELEASE: "Fecha de llegada", WEIGHT: "Peso", FAMILY: "Familia"},
}
_NEEDS_QUOTES = re.compile(r'[,;|"#%:=\[\t\r\n]|^[ /`]| $')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def csv_bytes(rows: Rows, language: str = "en") -> bytes:
    """A CSV file that Excel opens properly in that language."""
    separator, decimal = _MARKS[language]

    def spell(value: Value | datetime) -> str:
        if isinstance(value, datetime):
            return value.isoformat(" ")
        if not isinstance(value, str):
            return _digits(value).replace(".", decimal)
        text = guard(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

    return "".join(separator.join(map(spell, row)) + "\r\n" for row in rows).encode("utf-8-sig", "replace")


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """An Excel workbook. The first row of each sheet is its header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)

    def cell(sheet: Any, value: Value, header: bool) -> Any:
        if not isinstance(value, str):
            return value if value is not None and math.isfinite(value) else None
        # Excel would read _x0041_ as an escaped letter.
        text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _NOT_XML.sub(" ", value))
        risky = guard(text) != text or text.startswith("#")
        if not header and not risky:
            return text
        styled = WriteOnlyCell(sheet, text)
        styled.data_type = "s"
        if risky:
            styled.quotePrefix = True  # stays text even after the cell is edited
        if header:
            styled.font = bold
        return styled

    for title, table in sheets.items():
        rows = list(table)
        sheet = book.create_sheet(_sheet_name(title, book.sheetnames))
        sheet.freeze_panes = "A2"
        for k, width in enumerate(_widths(rows), 1):
            sheet.column_dimensions[get_column_letter(k)].width = width
        for k, row in enumerate(rows):
            sheet.append([cell(sheet, value, k == 0) for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def instance_rows(instance: Instance, language: str = "en") -> list[list[Value]]:
    """A header, then a row for each job: its times, and its due date and the like if the instance has them.

    Where a name could mislead the reader, the corner cell says so, and an empty column follows the times.
    """
    times = (instance.ticks if instance.scale == 1 else instance.times).tolist()
    facts = _facts(instance, language)

    def table(corner: str, gap: list[Value]) -> list[list[Value]]:
        rows = enumerate(zip(instance.jobs, times, strict=True))
        body = ([job, *row, *gap, *(values[j] for values in facts.values())] for j, (job, row) in rows)
        return [[corner, *instance.machines, *gap, *facts], *body]

    plain = table(_CORNER[language], [])
    return plain if _reads_back(plain, instance) else table(EXACT_CORNER[language], [None] * bool(facts))


def instance_csv(instance: Instance, language: str = "en") -> bytes:
    return csv_bytes(instance_rows(instance, language), language)


def instance_sheets(instance: Instance, language: str = "en") -> dict[str, list[list[Value]]]:
    """The sheets that hold all of an instance, by title: its table, and any shop rules."""
    return {INSTANCE_SHEET[language]: instance_rows(instance, language), **rule_sheets(instance, language)}


def instance_xlsx(instance: Instance, language: str = "en") -> bytes:
    return workbook_bytes(instance_sheets(instance, language))


def instance_taillard(instance: Instance) -> bytes:
    """Taillard's layout, a line for each machine. It has no names; the seed and the bounds are 0.

    Any due dates, releases and weights follow, a line each under its caption.
    """
    cells = [[_digits(time) for time in row] for row in instance.times.T.tolist()]
    width = max(len(cell) for row in cells for cell in row) + 1
    lines = [
        "number of jobs, number of machines, initial seed, upper bound and lower bound :",
        "".join(f"{number:12}" for number in (instance.n, instance.m, 0, 0, 0)),
        "processing times :",
        *("".join(cell.rjust(width) for cell in row) for row in cells),
    ]
    for heading, values in _facts(instance, "en").items():
        if values is instance.families:
            continue
        lines += [f"{heading.lower()}s :", "".join(f" {_digits(value) or '-'}" for value in values)]
    return "".join(line + "\n" for line in lines).encode("ascii")


def _facts(instance: Instance, language: str) -> dict[str, Sequence[Any]]:
    columns = {heading: getattr(instance, FIELDS[role]) for role, heading in _HEADINGS[language].items()}
    return {heading: values for heading, values in columns.items() if values is not None}


def _reads_back(rows: list[list[Value]], instance: Instance) -> bool:
    cells = (
        [value if isinstance(value, str) else "" if value is None else float(value) for value in row]
        for row in rows
    )
    try:
        reading = read_grid(Grid(make_rows(enumerate(cells, 1))), Options(extras=True))[0]
    except InputError:
        return False
    fields = ("jobs", "machines", *FIELDS.values())
    same = all(getattr(reading.instance, field) == getattr(instance, field) for field in fields)
    return (
        same
        and np.array_equal(reading.instance.times, instance.times)
        and set(reading.notes) <= set(instance.notes)
    )


def _digits(value: float | None) -> str:
    """A number in full, never as 1e-06."""
    if value is None or not math.isfinite(value):
        return ""
    text = str(value).removesuffix(".0")
    return np.format_float_positional(value, trim="-") if "e" in text else text


def _sheet_name(title: str, taken: list[str]) -> str:
    """Excel bars some characters and allows 31. A repeated name needs room for a number."""
    name = re.sub(r"[\\/*?:\[\]]", " ", _NOT_XML.sub(" ", title))[:31].strip(" '") or "Sheet"
    return name[:28] if name.lower() in map(str.lower, taken) else name


def _widths(rows: list[Sequence[Value]]) -> list[int]:
    widths: dict[int, int] = {}
    for row in rows[:200]:
        for k, value in enumerate(row):
            length = len(value) if isinstance(value, str) else min(len(_digits(value)), 12)
            widths[k] = max(widths.get(k, 6), min(length, 50))
    return [width + 3 for width in widths.values()]
