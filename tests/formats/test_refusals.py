"""Whatever the bytes, the outcome is an instance or an InputError that can be worded."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planifier import formats
from planifier.errors import InputError, english
from planifier.limits import MAX_FILE_BYTES
from tests.formats.helpers import FILES, SAMPLES, raw_workbook, refusal, unzipped, zipped

WORKBOOK = (FILES / "workbook.xlsx").read_bytes()
PIECES = [
    *'0123456789,;.\t \n"#:-|=[]{}<>/',
    "Job",
    "M1",
    "Total",
    "Time",
    "Machine",
    "Due",
    "Setup",
    "p = [",
    "\n\n",
    "1e999",
    "null",
]
REFUSED = {
    "empty": (b" \r\n", "file_empty"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(40), "file_old_excel"),
    "ods": (zipped({"mimetype": "", "content.xml": "<a/>"}), "file_other_sheet"),
    "docx": (zipped({"word/document.xml": ""}), "file_document"),
    "pdf": (b"%PDF-1.7\n1 0 obj", "file_document"),
    "png": (b"\x89PNG\r\n\x1a\n", "file_image"),
    "zip": (zipped({"times.csv": "4,6"}), "file_archive"),
    "html": (b"<html><table><tr><td>4", "file_markup"),
    "binary": (bytes(range(256)), "file_not_text"),
    "cut workbook": (WORKBOOK[:900], "file_damaged"),
    "entities": (raw_workbook("", prolog='<!DOCTYPE a [<!ENTITY b "c">]>'), "file_damaged"),
    "unpacks": (raw_workbook(" " * 20_000_000), "file_unpacks"),
    "sparse": (raw_workbook('<row><c r="XFD1"><v>1</v></c></row>' * 500), "file_too_much"),
    "large": (bytes(MAX_FILE_BYTES + 1), "file_too_large"),
    "cells": (b"1," * 2_000_000, "file_too_much"),
    "jobs": (b"Job,M1\n" + b"A,5\n" * 1_001, "file_many_jobs"),
    "machines": (b"Job" + b",M1" * 201 + b"\nJ1" + b",5" * 201, "machine_count"),
    "declared jobs": (b"2000 5\n1 2 3 4 5", "job_count"),
    "instances": (b"1 3\n4 5 6\n\n" * 501, "file_many_instances"),
    "open comments": (b"/* [" * 2_000_000, "file_too_much"),
    "deep JSON": (b"[" * 40 + b"1" + b"]" * 40, "file_json_deep"),
    "deeper JSON": (b"[" * 100_000, "file_json_deep"),
    "deepest JSON": (b'{"a":' * 1_000_000, "file_json_deep"),
}


@pytest.mark.parametrize(("data", "code"), REFUSED.values(), ids=REFUSED)
def test_refusal(data, code):
    assert refusal(data).code == code


@st.composite
def mangled(draw, data):
    data = bytearray(data)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        patch = draw(st.binary(max_size=3) | st.sampled_from(PIECES).map(str.encode))
        data[start : start + draw(st.sampled_from([0, 1, 2, 10, 100]))] = patch
    return bytes(data)


@st.composite
def mangled_inside(draw):
    parts = unzipped(WORKBOOK)
    name = draw(st.sampled_from([name for name in parts if "theme" not in name and "docProps" not in name]))
    return zipped(parts | {name: draw(mangled(parts[name]))})


JSON_VALUES = st.recursive(
    st.sampled_from(["0", "1", "7", "null", '"A"']),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{','.join(items)}]")
        | st.dictionaries(
            st.sampled_from(["job", "jobs", "machine", "times", "n", "a"]), inner, max_size=3
        ).map(lambda items: "{" + ",".join(f'"{key}":{item}' for key, item in items.items()) + "}")
    ),
)
SOURCES = {
    "bytes": st.binary(max_size=100),
    "pieces": st.lists(st.sampled_from(PIECES), max_size=40).map(lambda pieces: "".join(pieces).encode()),
    "JSON": JSON_VALUES.map(str.encode),
    "samples": st.sampled_from([path.read_bytes() for path in SAMPLES]).flatmap(mangled),
    "workbook parts": mangled_inside(),
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
@settings(max_examples=200)
@given(st.data(), st.sampled_from([None, "rows", "columns"]), st.booleans(), st.booleans())
def test_any_bytes_give_an_instance_or_a_refusal(source, data, jobs_in, blanks_as_zero, extras):
    try:
        readings = formats.read_all(data.draw(source), jobs_in, blanks_as_zero=blanks_as_zero, extras=extras)
    except InputError as error:
        assert str(error)
        return
    assert readings
    for reading in readings:
        assert all(map(str, (*reading.notes, *reading.left_out)))
        assert len(set(reading.columns)) == len(reading.columns)
        assert set(reading.chosen) <= set(reading.columns)
        assert len(reading.chosen) in (0, reading.instance.m)


def test_every_code_in_the_readers_has_a_message_in_both_languages():
    package = Path(formats.__file__).parent
    used = {
        code
        for path in package.rglob("*.py")
        for code in re.findall(r'"(file_\w+)"', path.read_text("utf-8"))
    }
    spanish = tomllib.loads((FILES.parents[2] / "pages/texts/es/files.toml").read_text("utf-8"))
    assert used <= set(spanish) == {code for code in english() if code.startswith("file_")}
