"""Excel workbooks: every sheet that holds a table, the visible ones first."""

from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note, some
from planifier.formats.delimited import split_column
from planifier.formats.grid import Grid, make_rows
from planifier.formats.layouts import read_grid
from planifier.formats.package import Package
from planifier.formats.reading import Options, Reading, read_parts
from planifier.formats.sheet import Sheet, number_styles, shared_strings
from planifier.instance import clean_name

_OTHER_KINDS = {
    "content.xml": "file_other_sheet",  # OpenDocument
    "index/document.iwa": "file_other_sheet",  # Numbers
    "xl/workbook.bin": "file_other_sheet",
    "word/document.xml": "file_document",
    "ppt/presentation.xml": "file_document",
}


def read_workbook(data: bytes, options: Options) -> list[Reading]:
    package = Package(data)
    book = _main_part(package)
    links = package.links(book)
    paths = dict(links.values())
    strings = shared_strings(package, paths["sharedStrings"]) if "sharedStrings" in paths else []
    styles = number_styles(package, paths["styles"]) if "styles" in paths else {}
    sheets = [
        (sheet.get("state", "visible") != "visible", clean_name(sheet.get("name")), link[1])
        for _, sheet in package.tags(book, "sheet")
        if (link := links.get(sheet.get("id", ""), ("worksheet", "")))[0] == "worksheet"
    ]

    slight: list[Reading] = []

    def read_sheet(hidden: bool, name: str, path: str) -> list[Reading]:
        sheet = Sheet(package, path, strings, styles)
        if not sheet.rows:
            return []
        grid, notes = split_column(Grid(make_rows(sorted(sheet.rows.items()))))
        if hidden:
            notes.append(Note("file_hidden_sheet", sheet=name))
        if lines := sheet.hidden:
            notes.append(Note("file_hidden_cells", lines=some(lines)))
        grid = replace(grid, title=name, sheet=name if len(sheets) > 1 else "")
        readings = [reading.noting(*notes) for reading in read_grid(grid, options)]
        if _is_slight(readings[0]):
            slight.extend(readings)
            raise InputError("file_no_table")
        return readings

    sheets.sort(key=lambda sheet: sheet[0])
    try:
        return read_parts(
            (Note("file_sheet", sheet=sheet[1]), partial(read_sheet, *sheet)) for sheet in sheets
        )
    except InputError as error:
        if slight and error.code == "file_no_table":
            return slight
        raise


def _is_slight(reading: Reading) -> bool:
    """One line of unlabelled numbers, as on a cover sheet. It counts only if the workbook has no more."""
    guessed = any(note.code in ("file_guessed_rows", "file_guessed_columns") for note in reading.notes)
    return guessed and min(reading.instance.n, reading.instance.m) == 1


def _main_part(package: Package) -> str:
    for part, code in _OTHER_KINDS.items():
        if part in package.parts:
            raise InputError(code)
    if "_rels/.rels" not in package.parts:
        raise InputError("file_damaged" if "xl/workbook.xml" in package.parts else "file_archive")
    return dict(package.links("").values()).get("officeDocument", "xl/workbook.xml")
