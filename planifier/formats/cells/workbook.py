"""The sheets of an Excel workbook, the visible ones first."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from planifier.errors import InputError, Note, some
from planifier.formats.cells.delimited import split_column
from planifier.formats.cells.grid import Grid, make_rows
from planifier.formats.cells.package import Package
from planifier.formats.cells.sheet import Sheet, number_styles, shared_strings
from planifier.instance import clean_name

_OTHER_KINDS = {
    "content.xml": "file_other_sheet",  # OpenDocument
    "index/document.iwa": "file_other_sheet",  # Numbers
    "xl/workbook.bin": "file_other_sheet",
    "word/document.xml": "file_document",
    "ppt/presentation.xml": "file_document",
}


def open_workbook(data: bytes) -> list[tuple[str, Callable[[], Grid]]]:
    """The name of each sheet, and how to get its cells."""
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

    def load(hidden: bool, name: str, path: str) -> Grid:
        sheet = Sheet(package, path, strings, styles)
        grid = split_column(Grid(make_rows(sorted(sheet.rows.items()))))
        notes = [Note("file_hidden_sheet", sheet=name)] if hidden else []
        notes += [Note("file_hidden_cells", lines=some(sheet.hidden))] if sheet.hidden else []
        return replace(grid, title=name, sheet=name if len(sheets) > 1 else "", notes=(*grid.notes, *notes))

    return [(sheet[1], partial(load, *sheet)) for sheet in sorted(sheets, key=lambda sheet: sheet[0])]


def _main_part(package: Package) -> str:
    for part, code in _OTHER_KINDS.items():
        if part in package.parts:
            raise InputError(code)
    if "_rels/.rels" not in package.parts:
        raise InputError("file_damaged" if "xl/workbook.xml" in package.parts else "file_archive")
    return dict(package.links("").values()).get("officeDocument", "xl/workbook.xml")
