"""The sheets of an .xlsx file."""

from collections.abc import Callable
from functools import partial

from planifier.errors import InputError, Note, some
from planifier.formats.cells.grid import EPOCH, MAC_EPOCH, Grid, make_rows
from planifier.formats.cells.xlsx_archive import Package
from planifier.formats.cells.xlsx_cells import Sheet, number_styles, shared_strings

# The name, whether it is hidden, and how to get its cells.
Sheets = list[tuple[str, bool, Callable[[], Grid]]]
_OTHER_KINDS = {
    "index/document.iwa": "file_other_sheet",  # Numbers
    "xl/workbook.bin": "file_other_sheet",
    "word/document.xml": "file_document",
    "ppt/presentation.xml": "file_document",
}


def xlsx_sheets(package: Package) -> Sheets:
    book = _main_part(package)
    links = package.links(book)
    paths = dict(links.values())
    strings = shared_strings(package, paths["sharedStrings"]) if "sharedStrings" in paths else []
    styles = number_styles(package, paths["styles"]) if "styles" in paths else {}
    settings = [attributes for _, attributes in package.tags(book, "workbookPr")]
    epoch = MAC_EPOCH if any(each.get("date1904") in ("1", "true") for each in settings) else EPOCH

    def load(path: str) -> Grid:
        sheet = Sheet(package, path, strings, styles, epoch)
        notes = (Note("file_hidden_cells", lines=some(sheet.hidden)),) if sheet.hidden else ()
        return Grid(make_rows(sorted(sheet.rows.items())), epoch=epoch, notes=notes)

    sheets: Sheets = []
    for _, sheet in package.tags(book, "sheet"):
        kind, path = links.get(sheet.get("id", ""), ("worksheet", ""))
        if kind == "worksheet":
            is_hidden = sheet.get("state", "visible") != "visible"
            sheets.append((sheet.get("name", ""), is_hidden, partial(load, path)))
    return sheets


def _main_part(package: Package) -> str:
    for part, code in _OTHER_KINDS.items():
        if part in package.parts:
            raise InputError(code)
    if "_rels/.rels" not in package.parts:
        raise InputError("file_damaged" if "xl/workbook.xml" in package.parts else "file_archive")
    return dict(package.links("").values()).get("officeDocument", "xl/workbook.xml")
