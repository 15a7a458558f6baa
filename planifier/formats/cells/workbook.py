"""The sheets of a workbook, the visible ones first: .xlsx by our own reader, .xls and .ods by calamine."""

import json
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from planifier.errors import InputError, Note
from planifier.formats.cells import calamine_script
from planifier.formats.cells.delimited import split_column
from planifier.formats.cells.grid import EPOCH, MAC_EPOCH, MAX_CELLS, Grid, make_rows, too_much
from planifier.formats.cells.xlsx import Sheets, xlsx_sheets
from planifier.formats.cells.xlsx_archive import MAX_UNPACKED, Package
from planifier.formats.cells.xlsx_cells import from_days, from_iso
from planifier.formats.spelling import UNIT_OF, Cell
from planifier.instance import clean_name

_SECONDS = 20
# The text after the digits of a number format, in .xls and in .ods.
_FORMAT_TEXT = re.compile(rb'[0#](?:\\? )?" ?([a-z]{1,8})"|/><number:text> ?([a-z]{1,8})</number:text>')
_DATE_SYSTEM = re.compile(rb"\x22\0\x02\0([\0\x01])\0")  # the record in .xls; 1 for the year 1904


def open_workbook(data: bytes) -> dict[str, Callable[[], Grid]] | None:
    """How to get the cells of each sheet, by its name. None if the file is no workbook."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        found = _by_calamine(data, data.replace(b"\0", b""), "file_old_excel")
    elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        found = _zipped(data)
    else:
        return None
    sheets = [(clean_name(name), hidden, load) for name, hidden, load in found]
    sheets.sort(key=lambda sheet: sheet[1])
    names = tuple(name for name, _, _ in sheets)

    def cells(name: str, hidden: bool, load: Callable[[], Grid]) -> Grid:
        grid = split_column(load())
        notes = (*[Note("file_hidden_sheet", sheet=name)] * hidden, *grid.notes)
        return replace(grid, title=name, sheet=name if len(names) > 1 else "", sheets=names, notes=notes)

    return {sheet[0]: partial(cells, *sheet) for sheet in sheets}


def _zipped(data: bytes) -> Sheets:
    package = Package(data)
    if "content.xml" not in package.parts:
        return xlsx_sheets(package)
    if sum(part.file_size for part in package.parts.values()) > MAX_UNPACKED:
        raise too_much()
    package.parse("content.xml", lambda *_: None)  # on XML that is cut short, the library never returns
    return _by_calamine(data, package.start("content.xml") + package.start("styles.xml"), "file_other_sheet")


def _by_calamine(data: bytes, styles: bytes, refusal: str) -> Sheets:
    command = [sys.executable, "-P", calamine_script.__file__, str(2 * MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise too_much() from None
    except OSError:
        raise InputError("file_no_library") from None
    if done.returncode == calamine_script.TOO_MUCH or b"memory allocation" in done.stderr:
        raise too_much()
    if done.returncode:
        raise InputError("file_no_library" if done.returncode == calamine_script.NO_LIBRARY else refusal)
    # The library gives the number of a cell that shows "4 h", and not its unit.
    units = {UNIT_OF.get(b"".join(texts).decode(), "") for texts in _FORMAT_TEXT.findall(styles)} - {""}
    notes = (Note("file_format_units", units=sorted(units)),) if len(units) > 1 else ()
    system = None if data.startswith(b"PK") else _DATE_SYSTEM.search(data)
    epoch = MAC_EPOCH if system and system[1] == b"\x01" else EPOCH

    def load(rows: list[tuple[int, list[Any]]]) -> Grid:
        cells = ((number, list(map(_cell, row))) for number, row in rows)
        return Grid(make_rows(cells), epoch=epoch, notes=notes)

    return [(name, hidden, partial(load, rows)) for name, hidden, rows in json.loads(done.stdout)]


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        return from_iso(value["date"])
    return from_days(value[0]) if isinstance(value, list) else value
