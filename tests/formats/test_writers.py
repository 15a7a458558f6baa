"""Exports read back as they were, and open properly in a spreadsheet."""

import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.formats import (
    csv_bytes,
    instance_csv,
    instance_rows,
    instance_taillard,
    instance_xlsx,
    workbook_bytes,
)
from tests.formats.helpers import first, times
from tests.strategies import TIME_KINDS, shops

AWKWARD = [
    *["=1+1", "+1", "-", "@a", "'", "'=1", '="a"', "10", "1", "2", "1,5", "2024-01", "1:30", "5 min", "TRUE"],
    *["Total", "Due date", "Job", "Machine", "Time", "M1", "J1", "w", "Orden (tabla exacta)", "#N/A"],
    *["#1", "# a", "// a", "% a", "---", "a;b", "a,b", "a|b", '"', 'a "b"', "1 2 3", "M1: 4", "sep=;"],
    *["[PT=1]", "Oper: a;1", "<html>", "{", "_x0041_", "![a](b)", "ñ", "a\u200bb"],
]
NAMES = st.sampled_from(AWKWARD) | st.text(max_size=6)
KINDS = (*TIME_KINDS, st.sampled_from([1.234, 1000, 850, 12.345]))
LANGUAGES = st.sampled_from(["en", "es"])


@st.composite
def named_shops(draw):
    shop = draw(shops(kinds=KINDS))
    jobs, machines = (draw(st.none() | st.lists(NAMES, min_size=k, max_size=k)) for k in (shop.n, shop.m))
    return pf.Instance(shop.times, jobs, machines)


@settings(max_examples=300)
@given(named_shops(), LANGUAGES)
def test_csv_reads_back(shop, language):
    assert first(instance_csv(shop, language)).instance == shop


@given(named_shops(), LANGUAGES)
def test_a_workbook_reads_back(shop, language):
    assert first(instance_xlsx(shop, language)).instance == shop


@given(shops(kinds=KINDS))
def test_taillard_text_reads_back(shop):
    assert times(instance_taillard(shop)) == shop.times.tolist()


@pytest.mark.parametrize("name", AWKWARD)
def test_each_awkward_name_reads_back(name):
    for jobs, machines in [
        ([name, "B", "C"], ["X", "Y"]),
        (["A", "B", name], [name, "Y"]),
        (None, ["X", name]),
    ]:
        shop = pf.Instance([[1, 1.234], [2, 1000], [3, 850]], jobs, machines)
        assert [first(instance_csv(shop, language)).instance for language in ("en", "es")] == [shop, shop]


def test_the_instance_comes_first_in_a_workbook_of_results():
    shop = pf.Instance([[4], [7]], ["A", "Total"])
    results = [["Method", "Makespan", "Flow time"], ["NEH", 11, 15], ["FIFO", 11, 15]]
    assert first(workbook_bytes({"Instance": instance_rows(shop), "Comparison": results})).instance == shop


def test_the_corner_is_plain_unless_a_name_could_mislead():
    assert instance_rows(pf.Instance([[4, 6]]), "es") == [["Orden", "M1", "M2"], ["J1", 4, 6]]
    assert instance_rows(pf.Instance([[4, 6]], machines=["Saw", "Total"]))[0][0] == "Job (exact table)"


def test_a_total_added_to_an_exact_table_gets_a_note():
    reading = first("Job (exact table),Saw,Oil,Total\nA,4,6,10")
    assert (reading.instance.m, [note.code for note in reading.notes]) == (3, ["file_total_kept"])


def test_csv_suits_excel_in_each_language():
    rows = [["=1+1", "10", "2024-01", "a;b", "Año"], [1.5, 1000, None, 0.000001, -2.0]]
    assert csv_bytes(rows).decode() == '\ufeff"\'=1+1",\'10,\'2024-01,"a;b",Año\r\n1.5,1000,,0.000001,-2\r\n'
    assert csv_bytes(rows, "es").decode().splitlines()[1] == "1,5;1000;;0,000001;-2"


def test_text_stays_text_in_a_workbook():
    names = ["=1+1", "10", "2024-01", "#N/A", "A rather long name"]
    data = workbook_bytes({"A/B": [names, names, [1.5, 2, None, float("nan")]]})
    sheet = openpyxl.load_workbook(io.BytesIO(data))["A B"]
    for row in (1, 2):
        assert [(cell.value, cell.data_type) for cell in sheet[row]] == [(name, "s") for name in names]
    assert [cell.value for cell in sheet[3]] == [1.5, 2, None, None, None]
    assert (sheet.freeze_panes, sheet["A1"].font.bold, sheet["A2"].font.bold) == ("A2", True, False)
    assert sheet.column_dimensions["E"].width > len(names[-1])
