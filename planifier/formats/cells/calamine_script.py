"""Prints the sheets of an .xls or .ods file from standard input, as JSON.

It runs as a process of its own, with a cap on memory: the library fills in every cell between the corners
of a sheet and cannot be stopped, so a small file could otherwise take the server down.
"""

import datetime
import io
import json
import sys
from contextlib import suppress

_MEMORY = 2**30
TOO_MUCH, NO_LIBRARY = 3, 4  # exit codes


def main(most_cells: int) -> int:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such cap
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
    except ImportError:
        return NO_LIBRARY
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            top, left = sheet.start or (0, 0)
            most_cells -= sheet.height * (left + sheet.width)
            if most_cells < 0:
                return TOO_MUCH
            rows = [[top + k, [""] * left + [*map(_cell, row)]] for k, row in enumerate(sheet.to_python(), 1)]
            sheets.append([about.name, about.visible != SheetVisibleEnum.Visible, rows])
    json.dump(sheets, sys.stdout)
    return 0


def _cell(value: object) -> object:
    """A duration is a list of its length in days, as Excel counts it, and a date is an object."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return [value / datetime.timedelta(days=1)]
    if isinstance(value, datetime.date):
        return {"date": str(value)}
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else str(value).strip()[:1_000]


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
