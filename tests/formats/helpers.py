"""Shorthands for reading text, and workbooks built the way Excel builds them."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from planifier.errors import InputError
from planifier.formats import read_all

FILES = Path(__file__).parent / "files"
SAMPLES = sorted(path for path in FILES.iterdir() if not path.name.startswith("."))
TIMES = [[12, 7, 30], [25, 9, 4], [8, 16, 11], [5, 21, 14]]  # of every sample


def first(source, **options):
    return read_all(source.encode() if isinstance(source, str) else source, **options)[0]


def times(source, **options):
    return first(source, **options).instance.times.tolist()


def codes(reading):
    return [note.code for note in reading.notes]


def refusal(source, **options):
    with pytest.raises(InputError) as caught:
        first(source, **options)
    return caught.value


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def raw_workbook(rows, strings="", prolog=""):
    """One sheet from its XML, for what openpyxl does not write: shared strings and saved results."""

    def links(**targets):
        tags = (f'<Relationship Id="{kind}" Type="a/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(tags)}</Relationships>"

    return zipped(
        {
            "_rels/.rels": links(officeDocument="xl/workbook.xml"),
            "xl/workbook.xml": '<workbook xmlns:r="r"><sheet name="Raw" r:id="worksheet"/></workbook>',
            "xl/_rels/workbook.xml.rels": links(worksheet="one.xml", sharedStrings="/xl/strings.xml"),
            "xl/strings.xml": f"<sst>{strings}</sst>",
            "xl/one.xml": f"{prolog}<worksheet><sheetData>{rows}</sheetData></worksheet>",
        }
    )
