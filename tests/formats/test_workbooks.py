"""Excel workbooks."""

from datetime import date, time, timedelta

import pytest

from planifier.formats import read_all
from tests.formats.helpers import (
    FILES,
    codes,
    first,
    raw_workbook,
    refusal,
    times,
    unzipped,
    workbook,
    zipped,
)

GOOD = [["Job", "Saw", "Oil"], ["A", 4, 6], ["B", 7, 2]]
BLANK = [["Job", "Saw", "Oil"], ["A", None, 6], ["B", 7, 2]]


def test_a_cover_merged_headings_and_a_result_alongside():
    (reading,) = read_all(FILES / "workbook.xlsx")
    assert (reading.instance.name, reading.instance.machines) == ("Datos", ("1", "2", "3"))
    assert [str(part) for part in reading.left_out] == ["Total", "row 6 (Makespan 94)"]
    assert "sheet Portada" in str(reading.notes[-1])


def test_a_bad_sheet_is_named_and_does_not_hide_the_good_ones():
    data = workbook(Draft=BLANK, Empty=[], Final=GOOD)
    (reading,) = read_all(data)
    assert (reading.instance.name, codes(reading)) == ("Final", ["file_part_failed"])
    assert "Could not read sheet Draft. Row 2 (A), column Saw" in str(reading.notes[0])
    assert [reading.instance.name for reading in read_all(data, blanks_as_zero=True)] == ["Draft", "Final"]


def test_a_cover_does_not_hide_the_fault_of_the_only_table():
    error = refusal(workbook(Cover=[["Year", 2027]], Data=BLANK))
    assert (error.code, str(error)[:21]) == ("time_blank", "Sheet Data. Row 2 (A)")


def test_a_lone_list_of_times_is_still_an_instance():
    assert times(workbook(One=[[4], [7]], Two=[])) == [[4], [7]]


def test_hidden_sheets_come_last_and_hidden_cells_are_named():
    def hide(book):
        book["Old"].sheet_state = "hidden"
        book["New"].row_dimensions[3].hidden = book["New"].column_dimensions["B"].hidden = True
        book.active = 1

    new, old = read_all(workbook(hide, Old=GOOD, New=GOOD))
    assert (new.instance.name, new.instance.n, new.notes[0].fields) == ("New", 2, {"lines": ["B", "3"]})
    assert codes(old) == ["file_hidden_sheet"]


def test_chosen_machines_apply_to_the_sheets_that_have_them():
    other = [["Job", "M1", "M2"], *GOOD[1:]]
    readings = read_all(workbook(One=other, Two=GOOD), machines=["Oil"])
    assert [reading.chosen for reading in readings] == [("M1", "M2"), ("Oil",)]


def test_time_cells_are_minutes_and_dates_are_no_times():
    rows = [["Job", "Saw", "Oil", "When"], ["A", time(1, 30, 30), timedelta(hours=26), date(2027, 5, 1)]]
    assert (times(workbook(Data=rows)), first(workbook(Data=rows)).left_out) == ([[90.5, 1560]], ("When",))
    assert "2027-05-01" in str(refusal(workbook(Data=[*GOOD, ["C", date(2027, 5, 1), 3]])))


def test_numbers_stored_as_text_and_lines_stored_in_one_column():
    assert times(workbook(Data=[GOOD[0], ["A", "4,5", 1.234]])) == [[4.5, 1.234]]
    assert times(workbook(Data=[["Job,Saw,Oil"], ["A,4,6"], ["B,7,2"]])) == [[4, 6], [7, 2]]


def test_a_formula_needs_its_saved_result():
    error = refusal(workbook(Data=[*GOOD, ["C", "=B2+B3", 3]]), blanks_as_zero=True)
    assert (error.code, str(error)[:21]) == ("file_formula", "Row 4 (C), column Saw")


def test_shared_strings_rich_text_and_saved_results():
    strings = "<si><t>Job</t></si><si><r><t>Sa</t></r><r><t>w</t></r></si><si><t>A_x000A_B</t></si>"
    header = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>'
    job = '<row r="2"><c r="A2" t="s"><v>2</v></c><c r="B2"><f>2*2</f><v>4</v></c></row>'
    shop = first(raw_workbook(header + job, strings)).instance
    assert (shop.jobs, shop.machines, shop.times.tolist()) == (("A B",), ("Saw",), [[4]])


def test_errors_and_truth_values_are_no_times():
    assert "#DIV/0!" in str(refusal(workbook(Data=[*GOOD, ["C", "#DIV/0!", 3]])))
    assert "TRUE" in str(refusal(workbook(Data=[*GOOD, ["C", True, 3]])))


def ods(rows, styles=""):
    """An OpenDocument sheet from the XML of its rows."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = f'<office:spreadsheet><table:table table:name="Data">{rows}</table:table></office:spreadsheet>'
    body = f"{styles}<office:body>{table}</office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def ods_row(*cells, repeat=1):
    """Each cell is a type and a value."""
    tags = (
        f'<table:table-cell office:value-type="{kind}" office:{kind}-value="{value}"/>'.replace("float-", "")
        for kind, value in cells
    )
    return f'<table:table-row table:number-rows-repeated="{repeat}">{"".join(tags)}</table:table-row>'


ODS_HEADER = ods_row(*(("string", label) for label in ("Job", "Saw", "Oil", "Due date")))


def test_an_old_workbook_keeps_the_places_of_its_cells():
    reading = first(FILES / "old_excel.xls")
    assert (reading.instance.name, reading.proposal.table.range, reading.notes) == ("Orders", "B2:E6", ())


def test_an_open_document_with_durations_and_dates():
    job = ods_row(("string", "A"), ("float", 4.5), ("time", "PT01H30M00S"), ("date", "2027-05-01T14:35:00"))
    reading = first(ods(ODS_HEADER + job), extras=True)
    assert (reading.instance.times.tolist(), reading.dates) == ([[4.5, 90]], {"due": ("2027-05-01 14:35",)})


def test_units_that_the_library_does_not_give_get_a_note():
    styles = "".join(f"<number:number/><number:text> {unit}</number:text>" for unit in ("h", "min"))
    job = ods_row(("string", "A"), ("float", 4), ("float", 6))
    assert "file_format_units" in codes(first(ods(ODS_HEADER + job, styles)))


def test_an_open_document_that_is_cut_short_is_refused_as_damaged():
    parts = unzipped(ods(ODS_HEADER))
    parts["content.xml"] = parts["content.xml"].partition(b"</table:table>")[0]
    assert refusal(zipped(parts)).code == "file_damaged"


@pytest.mark.slow
def test_a_small_file_of_countless_cells_is_refused():
    assert refusal(ods(ods_row(*[("float", 1)] * 30, repeat=1_000_000))).code == "file_too_much"
