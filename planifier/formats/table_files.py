"""Rows of values as the bytes of a CSV file or an Excel workbook."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cache
from typing import Any

import numpy as np

from planifier.formats.cells.apostrophes import guard

Value = str | int | float | date | None
Rows = Iterable[Sequence[Value]]

_MARKS = {"en": (",", "."), "es": (";", ",")}  # the separator and the decimal mark that Excel expects
_NEEDS_QUOTES = re.compile(r'[,;|"#%:=\[\t\r\n]|^[ /`]| $')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def csv_bytes(rows: Rows, language: str = "en") -> bytes:
    """A CSV file that Excel opens properly in that language."""
    separator, decimal = _MARKS[language]

    def spell(value: Value) -> str:
        if isinstance(value, date):
            return str(value)
        if not isinstance(value, str):
            return digits(value).replace(".", decimal)
        text = guard(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

    return "".join(separator.join(map(spell, row)) + "\r\n" for row in rows).encode("utf-8-sig", "replace")


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """An Excel workbook. The first row of each sheet is its header."""
    import xlsxwriter

    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    style = cache(lambda **look: book.add_format(look))
    for title, table in sheets.items():
        rows = list(table)
        sheet = book.add_worksheet(_sheet_name(title, list(book.sheetnames)))
        sheet.freeze_panes(1, 0)
        for k, width in enumerate(_widths(rows)):
            sheet.set_column(k, k, width)
        for i, row in enumerate(rows):
            for k, value in enumerate(row):
                _write(sheet, i, k, value, style)
    book.close()
    return file.getvalue()


def digits(value: float | None) -> str:
    """A number in full, never as 1e-06."""
    if value is None or not math.isfinite(value):
        return ""
    text = str(value).removesuffix(".0")
    return np.format_float_positional(value, trim="-") if "e" in text else text


def _write(sheet: Any, row: int, column: int, value: Value, style: Any) -> None:
    if isinstance(value, date):
        sheet.write_datetime(row, column, value, style(num_format=_date_format(value)))
    elif not isinstance(value, str):
        if value is not None and math.isfinite(value):
            sheet.write_number(row, column, value)
    elif value:
        text = _NOT_XML.sub(" ", value)
        if text.startswith("<r>") and text.endswith("</r>"):  # the library would take it for its own markup
            text += " "
        risky = guard(text) != text or text.startswith("#")  # it has to stay text when the cell is edited
        sheet.write_string(row, column, text, style(bold=row == 0, quote_prefix=risky))


def _date_format(value: date) -> str:
    if not isinstance(value, datetime):
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm:ss" if value.second else "yyyy-mm-dd hh:mm"


def _sheet_name(title: str, taken: list[str]) -> str:
    """Excel bars some characters and allows 31. A repeated name gets a number."""
    name = re.sub(r"[\\/*?:\[\]]", " ", _NOT_XML.sub(" ", title))[:31].strip(" '") or "Sheet"
    names = [name, *(f"{name[:28]}{k}" for k in range(1, len(taken) + 1))]
    return next(name for name in names if name.lower() not in map(str.lower, taken))


def _widths(rows: list[Sequence[Value]]) -> list[int]:
    widths: dict[int, int] = {}
    for row in rows[:200]:
        for k, value in enumerate(row):
            length = len(str(value)) if isinstance(value, str | date) else min(len(digits(value)), 12)
            widths[k] = max(widths.get(k, 6), min(length, 50))
    return [width + 3 for width in widths.values()]
