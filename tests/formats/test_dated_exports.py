"""Exports carry the unit, the calendar, dates, descriptions and quantities. Older ones read as they did."""

import io
import json
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.formats import instance_csv, instance_sheets, instance_taillard, instance_xlsx, workbook_bytes
from tests.formats.helpers import codes, first
from tests.formats.test_writers import LANGUAGES, NAMES, named_shops

EXPORTS = Path(__file__).parent / "exports"  # as earlier releases and other programs wrote them
WEEK = pf.Calendar(datetime(2027, 4, 5, 8), {0: "7:00-15:00", 4: "22:00-6:00"}, [date(2027, 4, 12)])
SHOP = pf.Instance(
    [[3, 2], [1 / 3, 1.5], [1, 1]],
    ["A", "B", "C"],
    ["Saw", "Oil"],
    unit="hours",
    calendar=WEEK,
    due=[date(2027, 4, 6), datetime(2027, 4, 10), 40],
    release=[datetime(2027, 4, 2, 9, 30), 0, date(2027, 4, 5)],
    stops=[("Saw", datetime(2027, 4, 5, 9), date(2027, 4, 5)), ("Oil", 1, 2)],
    setups=[[0, 1, 2], [1, 0, 2], [0.5, 1, 0]],
    descriptions=["Shelf", "", "Table, oak"],
    quantities=[6, 2, 1],
    per_unit=True,
)
DAYS = st.dates(date(2027, 3, 1), date(2027, 6, 1))
MOMENTS = DAYS | st.builds(datetime.combine, DAYS, st.sampled_from([time(), time(14, 30), time(9, 0, 1)]))


@st.composite
def planned_shops(draw):
    shop = draw(named_shops())

    def column(values):
        return draw(st.none() | st.lists(values, min_size=shop.n, max_size=shop.n))

    unit = draw(st.sampled_from([None, "seconds", "minutes", "hours", "days"]))
    calendar = draw(st.none() | st.builds(WEEK.replace, start=MOMENTS)) if unit else None
    dates = st.sampled_from([None, -3, 12.5, 46497]) | (MOMENTS if calendar else st.nothing())
    return shop.replace(
        machines=[name + draw(st.sampled_from(["", "", " (h)", " (min/unit)"])) for name in shop.machines],
        unit=unit,
        calendar=calendar,
        due=column(dates),
        release=column(dates),
        descriptions=column(NAMES),
        quantities=column(st.sampled_from([0, 1, 7, 2.5, 1200, 1.234])),
        per_unit=draw(st.booleans()),
    )


@given(planned_shops(), LANGUAGES, st.booleans())
def test_any_shop_reads_back(shop, language, bare_names):
    assert first(instance_xlsx(shop, language), extras=True, bare_names=bare_names).instance == shop
    assert first(instance_csv(shop, language), extras=True, calendar=shop.calendar).instance == shop


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_workbook_reads_back_without_notes_and_is_never_multiplied_again(language):
    data = instance_xlsx(SHOP, language)
    for per_unit in None, True, False:
        reading = first(data, extras=True, per_unit=per_unit)
        assert (reading.instance, reading.notes) == (SHOP, ())
    assert first(data).instance == SHOP.times_alone()


def test_dates_are_date_cells():
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(SHOP)))
    header, job, *_ = book["Instance"].values
    assert header[:4] == ("Job (total times in hours)", "Saw", "Oil", "Due date")
    assert job[3:5] == (datetime(2027, 4, 6), datetime(2027, 4, 2, 9, 30))
    assert book["Shop rules"]["C2"].value == datetime(2027, 4, 5, 9)
    assert book["Working calendar"]["B2"].value == WEEK.start


def test_the_callers_calendar_overrules_the_files_and_no_date_moves():
    other = pf.Calendar(datetime(2027, 4, 1, 8))
    assert first(instance_xlsx(SHOP), extras=True, calendar=other).instance == SHOP.replace(calendar=other)


def test_another_unit_converts_stops_and_setups_too():
    shop = first(instance_xlsx(SHOP), extras=True, unit="minutes").instance
    assert (shop.times[1].tolist(), shop.setups[2].tolist()) == ([20, 90], [30, 60, 0])
    assert shop.given("stops") == (SHOP.given("stops")[0], (1, 60, 120))
    assert shop.given("due") == (*SHOP.given("due")[:2], 2400)


def test_a_faulty_calendar_is_named_and_the_dates_wait_for_one():
    sheets = instance_sheets(SHOP.replace(stops=None))
    sheets["Working calendar"].append(["Lunch", "12:00"])
    reading = first(workbook_bytes(sheets), extras=True)
    assert (codes(reading), reading.dates["due"][0]) == (["file_dates", "file_part_failed"], "2027-04-06")


def test_taillard_text_has_dates_as_working_time():
    assert first(instance_taillard(SHOP), extras=True).instance.due == SHOP.due


@pytest.mark.parametrize("name", ["rules_en.xlsx", "plain_en.csv", "exact_es.xlsx", "exact_es.csv"])
def test_an_older_export_reads_as_it_did(name):
    expected = pf.Instance(
        [[7, 5], [8, 3.5], [1, 9]],
        ["A", "B", "C"],
        ["Cut (h)", "Quantity (min)" if "exact" in name else "Weld (h)"],
        due=[25, None, 12.5],
        release=[0, 4, 10],
        weights=[1, 3, 0.5],
        families=["Red", "Blue", "Red"],
        unit=None if "exact" in name else "hours",
    )
    if name.endswith("xlsx"):
        setups = [[[0, 2], [1.5, 0]], [[0, 1], [3, 0]]]
        expected = expected.replace(copies=[1, 2], stops=[(1, 6, 7.5)], setups=setups)
    reading = first(EXPORTS / name, extras=True)
    assert (reading.instance, reading.notes) == (expected, ())
    bare = first(EXPORTS / name, extras=True, bare_names=True).instance
    assert bare.replace(machines=expected.machines) == expected


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_shop_under_way_reads_back_with_its_pauses_and_own_hours(language):
    shop = pf.Instance(
        [[0, 2], [3, 1.5], [2, 2]],
        ["10", "Bed", "Cot"],
        ["Saw", "Oven"],
        unit="hours",
        calendar=WEEK.replace(machine_hours={"Oven": {0: "0:00-24:00", 5: "8:00-12:00"}}),
        skip_zeros=True,
        copies=[2, 1],
        families=["Oak", "Elm", "Oak"],
        spare_families=["Ash"],
        setups=[[0, 1, 2], [3, 0, 4], [5, 6, 0]],
        pauses=[(0, 4, 5), (1, datetime(2027, 4, 6, 9), datetime(2027, 4, 6, 10))],
        present=[(0, 1, "Oak", 0.5, 0), (1, 0, "Ash", -2, None)],
        done=[[0], [], []],
    )
    for data in instance_xlsx(shop, language), json.dumps(shop.to_data()).encode():
        reading = first(data, extras=True)
        assert (reading.instance, reading.notes) == (shop, ())
    minutes = first(instance_xlsx(shop, language), extras=True, unit="minutes").instance
    assert (minutes.given("pauses")[0], [each.left for each in minutes.present]) == (
        (0, 240, 300),
        [30, -120],
    )
