"""Excel sheets that are ready to print. Text is always written as text, so no name becomes a formula."""

import math
from collections.abc import Sequence
from datetime import date, datetime
from functools import cache
from typing import IO, Any

import xlsxwriter

_A4 = 9
_WIDEST, _MEASURED_ROWS = 48, 200
_HEADER = {"bold": True, "bg_color": "#E3EEF0", "bottom": 1, "text_wrap": True, "valign": "vcenter"}
LINE = 15  # points


class Book:
    def __init__(self, file: IO[bytes]) -> None:
        self.book = xlsxwriter.Workbook(file, {"in_memory": True})
        self.style = cache(lambda **look: self.book.add_format({"valign": "top", **look}))

    def sheet(self, title: str) -> Any:
        sheet = self.book.add_worksheet(title)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.5, 0.5, 0.5, 0.6)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N", {"margin": 0.3})
        return sheet

    def table(self, sheet: Any, rows: Sequence[Sequence[Any]], top: int = 0, rounded: bool = False) -> None:
        """The first row is the header, which every printed page repeats. `rounded` shows two decimals."""
        sheet.repeat_rows(top)
        if not top:
            sheet.freeze_panes(1, 0)
        lines = [1] * len(rows)
        for column in range(max(map(len, rows))):
            cells = [row[column] if column < len(row) else None for row in rows]
            shape = _number_format(cells[1:], rounded)
            words = str(cells[0] or "").split() or [""]
            longest = max(_length(cell, shape) for cell in [max(words, key=len), *cells[1:_MEASURED_ROWS]])
            width, side = min(max(longest + 3, 9), _WIDEST), "right" if shape else "left"
            sheet.set_column(column, column, width)
            look = self.style(align=side, indent=int(not shape), num_format=shape or "@", text_wrap=not shape)
            heading = self.style(align=side, indent=int(not shape), **_HEADER)
            for k, cell in enumerate(cells):
                own = (
                    self.style(align="right", num_format=_date_format(cell))
                    if isinstance(cell, date)
                    else look
                )
                _write(sheet, top + k, column, cell, own if k else heading)
                if isinstance(cell, str) and len(cell) > width - 2:
                    lines[k] = max(lines[k], math.ceil(len(cell) / (width - 3)))
        for k, count in enumerate(lines):
            if count > 1:
                sheet.set_row(top + k, LINE * min(count, 8))


def _write(sheet: Any, row: int, column: int, value: Any, look: Any) -> None:
    if isinstance(value, str):
        # XlsxWriter would take text between these tags for its own markup.
        sheet.write_string(row, column, value + " " * (value[:3] + value[-4:] == "<r></r>"), look)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, look)
    elif value is None or not math.isfinite(value):
        sheet.write_blank(row, column, None, look)
    else:
        sheet.write_number(row, column, value, look)


def _date_format(moment: date) -> str:
    if not isinstance(moment, datetime):
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm:ss" if moment.second else "yyyy-mm-dd hh:mm"


def _number_format(cells: Sequence[Any], rounded: bool) -> str:
    """As many decimals as the column needs; nothing for a column of text."""
    values = {cell for cell in cells if cell is not None and not isinstance(cell, str)}
    if any(isinstance(value, date) for value in values):
        return "General"  # for the numbers among them: each date has its own
    most = 2 if rounded and all(abs(value) >= 0.1 or not value for value in values) else 4 if rounded else 6
    needed = next(
        (k for k in range(most) if all(round(value, k) == round(value, 9) for value in values)), most
    )
    return ("0." + "0" * needed).rstrip(".") if values else ""


def _length(cell: Any, shape: str) -> int:
    if cell is None or isinstance(cell, str):
        return len(cell or "")
    return len(_date_format(cell)) if isinstance(cell, date) else len(f"{cell:.0f}") + len(shape) - 1
