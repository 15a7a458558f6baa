"""Encodings, separators and the ways to write a number."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planifier.errors import InputError, Note
from planifier.formats import parse_time, parse_times
from tests.formats.helpers import codes, first, refusal, times
from tests.strategies import shops

PLACE = Note("at_operation", job="A", machine="Saw")
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@given(
    shops(kinds=(st.integers(1, 99), st.integers(0, 5000).map(lambda ticks: ticks / 100))),
    st.sampled_from(ENCODINGS),
    st.sampled_from([",.", ";,", ";.", "\t,", "\t.", " ,", " .", "|."]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from([[], ["Año de producción", ""], ["", "# comentario, con coma"]]),
    st.booleans(),
)
def test_the_way_a_table_is_saved_does_not_change_it(shop, encoding, marks, end, case, above, swap):
    separator, decimal = marks
    rows = [["Máquina" if swap else "Orden", *shop.machines]]
    for job, row in zip(shop.jobs, shop.times.tolist(), strict=True):
        rows.append([job, *(f"{time:g}".replace(".", decimal) for time in row)])
    lines = [separator.join(row) for row in (zip(*rows, strict=True) if swap else rows)]
    reading = first(case(end.join([*above, *lines, "", ""])).encode(encoding))
    assert (reading.instance.times.tolist(), reading.notes) == (shop.times.tolist(), ())


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Śruba żółć", "cp1250"), ("Деталь", "cp1251"), ("Cajón añejo", "cp850"), ("Dřevo", "cp1250")],
)
def test_other_code_pages_are_guessed_with_a_note(name, encoding):
    reading = first(f"Job;M1\n{name};4".encode(encoding))
    assert (reading.instance.jobs, codes(reading)) == ((name,), ["file_encoding"])


@pytest.mark.parametrize("name", ["Tubo Ø20", "Eje ø 8 añejo", "Rør på lager", "Anillo 5 ±2"])
def test_western_signs_are_not_taken_for_czech_letters(name):
    reading = first(f"Job;M1\n{name};4".encode("cp1252"))
    assert (reading.instance.jobs, reading.notes) == ((name,), ())


@pytest.mark.parametrize(
    ("separator", "cells", "expected", "notes"),
    [
        (";", ["1.234,5", "1 200", "2,5"], [1234.5, 1200, 2.5], []),
        (",", ['"1,234.5"', "1e3", ".5"], [1234.5, 1000, 0.5], []),
        (",", ["1.234", "850", "2"], [1.234, 850, 2], []),
        (";", ["1,234", "2,5", "3"], [1.234, 2.5, 3], []),
        (";", ["1,234", "2", "3"], [1.234, 2, 3], ["file_decimals"]),
        (";", ["1.200", "2,5", "3"], [1200, 2.5, 3], ["file_thousands"]),
        (",", ['"1,200"', "850", "3"], [1200, 850, 3], ["file_thousands"]),
        ("\t", ["1.200", "850", "3"], [1200, 850, 3], ["file_thousands"]),
        ("\t", ["1.200", "8", "3"], [1.2, 8, 3], ["file_decimals"]),
        (";", ["1.000.000", "1.200", "3"], [1_000_000, 1200, 3], ["file_thousands"]),
        (",", ["1:30:00", "0:00:30", "26:00:00"], [90, 0.5, 1560], ["file_clock"]),
        (",", ["1:30", "0:05", "7"], [90, 5, 7], ["file_clock_short"]),
        (",", ["2 h", "1.5h", "3"], [2, 1.5, 3], ["file_units_dropped"]),
        (",", ["2 horas", "1h 30m", "30 s"], [120, 90, 0.5], ["file_units_mixed"]),
        (",", ["0.1234567", "1", "2"], [0.123457, 1, 2], ["times_rounded"]),
    ],
)
def test_numbers(separator, cells, expected, notes):
    text = separator.join(["Job", "M1", "M2", "M3"]) + "\n" + separator.join(["A", *cells])
    assert (times(text), codes(first(text))) == ([expected], notes)


@pytest.mark.parametrize(
    ("text", "time"),
    [("23,4", 23.4), (" 23.4 ", 23.4), ("1,000", 1), ("1.234,5", 1234.5), ("1:30:30", 90.5), ("0", 0)],
)
def test_a_typed_cell(text, time):
    assert parse_time(text, PLACE) == time


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "time_blank"),
        ("1O", "time_not_number"),
        ("1,2,3", "time_not_number"),
        ("inf", "time_not_number"),
        ("2 h", "time_not_number"),
        ("-1", "time_negative"),
        ("1000001", "time_too_large"),
    ],
)
def test_a_bad_typed_cell_is_refused_with_its_place(text, code):
    with pytest.raises(InputError, match="Job A, machine Saw") as caught:
        parse_time(text, PLACE)
    assert caught.value.code == code


def place(row, column):
    return Note("at_operation", job=row, machine=column)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2h", "1.5 h", "3"], [2, 1.5, 3]),
        (["2h", "30 min", "5"], [120, 30, 5]),
        (["1:30", "7", "0"], [90, 7, 0]),
    ],
)
def test_typed_cells_take_units_as_a_file_does(cells, expected):
    in_a_file = first("Job,M1,M2,M3\nA," + ",".join(cells))
    assert parse_times([cells], place) == ([expected], list(in_a_file.notes), {})
    assert in_a_file.instance.times.tolist() == [expected]


def test_a_typed_mark_is_decimal_whatever_the_other_cells_are():
    assert parse_times([["1.234", "850"], [" 1,234", "2,5"]], place).times == [[1.234, 850], [1.234, 2.5]]


def test_every_bad_typed_cell_has_its_own_refusal():
    parsed = parse_times([["1o", "4"], [None, "-1"], ["1o", "2000000"]], place)
    assert {cell: fault.code for cell, fault in parsed.faults.items()} == {
        (0, 0): "time_not_number",
        (1, 0): "time_blank",
        (1, 1): "time_negative",
        (2, 0): "time_not_number",
        (2, 1): "time_too_large",
    }
    assert (parsed.times[0][1], parsed.faults[2, 0].fields["place"]) == (4, place(2, 0))


def test_cut_utf16_is_refused():
    assert refusal("Job,M1\nA,4".encode("utf-16")[:-1]).code == "file_not_text"
