"""The unit of the times, and whether they are per unit."""

from datetime import datetime

import pytest

import planifier as pf
from planifier.formats.heading_units import bare, in_heading
from tests.formats.helpers import codes, first, refusal, times, workbook

WEEK = pf.Calendar(datetime(2027, 4, 5, 8))
LOTS = "Order,Quantity,{},{}\nA,10,0.5,2\nB,4,1,3"


@pytest.mark.parametrize(
    ("label", "unit", "per_unit", "name"),
    [
        ("Saw (h)", "h", None, "Saw"),
        ("Saw （h）", "h", None, "Saw"),
        ("Saw [min]", "min", None, "Saw"),
        ("Corte horas", "h", None, "Corte"),
        ("Corte en minutos", "min", None, "Corte"),
        ("Horas de horno", "h", None, "horno"),
        ("saw_h", "h", None, "saw"),
        ("M1 (seg.)", "s", None, "M1"),
        ("Dry (working days)", "days", None, "Dry"),
        ("Saw (h/unit)", "h", True, "Saw"),
        ("Saw h/unit", "h", True, "Saw"),
        ("Lija (min/pieza)", "min", True, "Lija"),
        ("Lija, minutos por unidad", "min", True, "Lija"),
        ("Lija (min c/u)", "min", True, "Lija"),
        ("Saw per unit (h)", "h", True, "Saw"),
        ("Saw (per piece)", "", True, "Saw"),
        ("Oven (h/batch)", "h", False, "Oven"),
        ("Oven (total h)", "h", False, "Oven"),
        ("Minutes", "min", None, "Minutes"),
    ],
)
def test_what_a_heading_says(label, unit, per_unit, name):
    assert (*in_heading(label)[:2], bare(label)) == (unit, per_unit, name)


@pytest.mark.parametrize(
    "label",
    [
        *["Second", "Press H", "machine h", "Oven (S)", "Oven (24 h)", "Saw Std", "Saw (old)", "Saw (h:mm)"],
        *["Cost ($/h)", "Orders per day", "Hours per day", "Cut / Part", "Unit 2", "H"],
    ],
)
def test_a_heading_that_says_nothing_stays_whole(label):
    assert (*in_heading(label)[:2], bare(label)) == ("", None, label)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Saw (h),Oil (h)\nA,2,3",
        "Job,Saw,Oil\n,horas,horas\nA,2,3",
        "Job,Saw,Oil\nA,2 h,3 h",
        "Job (hours),Saw,Oil\nA,2,3",
        "Processing times in hours\n\nJob,Saw,Oil\nA,2,3",
        ",Tiempos (h),\nJob,Saw,Oil\nA,2,3",
        "Machine,Unit,A\nSaw,h,2\nOil,h,3",
        "Job,Machine,Time (h)\nA,Saw,2\nA,Oil,3",
        "Job,Machine,Time,Unit\nA,Saw,2,h\nA,Oil,3,h",
    ],
)
def test_the_file_gives_the_unit_and_the_caller_may_want_another(text):
    assert (first(text).instance.unit, times(text)) == ("hours", [[2, 3]])
    expected = pf.Instance([[120, 180]], ["A"], ["Saw", "Oil"], unit="minutes")
    assert first(text, unit="minutes").instance == expected


@pytest.mark.parametrize("top", ["Week of 40 hours\n\nJob", "Order(s)", "Due dates (days)\n\nJob"])
def test_a_title_about_something_else_gives_no_unit(top):
    assert first(f"{top},Saw,Oil\nA,2,3").instance.unit is None


def test_plain_numbers_are_in_the_callers_unit():
    assert first("Job,Saw\nA,2", unit="days").instance == pf.Instance([[2]], ["A"], ["Saw"], unit="days")
    assert times("Job,Saw,Oil\nA,2h,3", unit="minutes") == [[120, 3]]
    assert times("Job,Saw,Oil\nA,30 min,3", unit="hours") == [[0.5, 3]]
    assert first("2 3\n4 7 3\n6 2 9", unit="seconds").instance.unit == "seconds"


@pytest.mark.parametrize(
    ("text", "expected", "unit"),
    [
        ("Job,Saw (h),Oil (min)\nA,2,30", [120, 30], "minutes"),
        ("Job,Saw (h),Oil (h)\nA,2,30 min", [2, 0.5], "hours"),
        ("Job,Saw (min),Oil (min)\nA,2 h,30", [120, 30], "minutes"),
        ("Job,Setup Saw (min),Saw (h),Oil (h)\nA,30,2,1", [150, 60], "minutes"),
        ("Job,Machine,Setup (min),Time (h)\nA,Saw,30,2\nA,Oil,,1", [150, 60], "minutes"),
        ("Job,Machine,Time (h),Machine,Time (min)\nA,Saw,2,Oil,30", [120, 30], "minutes"),
        ("Job,Machine,Time,Unit\nA,Saw,2,h\nA,Oil,30,min", [120, 30], "minutes"),
    ],
)
def test_different_units_become_one_with_a_note(text, expected, unit):
    reading = first(text)
    assert (reading.instance.times.tolist(), reading.instance.unit) == ([expected], unit)
    assert "file_units_mixed" in codes(reading)


def test_a_setup_with_no_unit_has_that_of_its_machine():
    assert times("Job,Setup Saw,Saw (h),Oil (min)\nA,1,2,30") == [[180, 30]]


def test_a_machine_with_no_unit_beside_a_setup_with_one_gets_a_note():
    assert "file_unit_assumed" in codes(first("Job,Setup Saw (min),Saw\nA,30,2"))


def test_due_dates_and_releases_follow_the_times():
    shop = first("Job,Saw (h),Due,Release (min)\nA,2,5,30", extras=True, unit="minutes").instance
    assert (shop.times.tolist(), shop.due, shop.release) == ([[120]], (300,), (30,))
    shop = first("Job,Saw,Due (h),Release (min)\nA,2,5,30", extras=True).instance
    assert (shop.unit, shop.due, shop.release) == (None, (5,), (0.5,))


def test_a_day_is_a_working_day_where_there_is_a_calendar():
    text = "Job,Saw (h),Due (days)\nA,2,3"
    assert first(text, extras=True).instance.due == (72,)
    reading = first(text, extras=True, calendar=WEEK)
    assert (reading.instance.due, str(reading.notes[-1])) == ((24,), "A day counts as 8 hours.")


def test_a_calendar_needs_a_unit():
    assert refusal("Job,Saw\nA,2", calendar=WEEK).code == "calendar_needs_unit"
    assert first("Job,Saw\nA,2", calendar=WEEK, unit="hours").instance.calendar == WEEK
    assert '"hours"' in str(refusal("Job,Saw\nA,2", unit="h"))
    assert "a Calendar" in str(refusal("Job,Saw\nA,2", calendar="8-17"))


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"extras": True}, "Saw (h/unit)"),
        ({"bare_names": True}, "Saw"),
        ({"unit": "hours"}, "Saw"),
        ({"calendar": WEEK}, "Saw"),
        ({"calendar": WEEK, "bare_names": False}, "Saw (h/unit)"),
    ],
)
def test_a_machine_keeps_its_unit_in_its_name_unless_asked(options, name):
    assert first("Job,Saw (h/unit)\nA,2", **options).instance.machines == (name,)


@pytest.mark.parametrize(
    ("headings", "options", "says", "multiplied"),
    [
        (("Saw (h/unit)", "Oil (h/unit)"), {"extras": True}, True, True),
        (("Saw (h/unit)", "Oil (h/unit)"), {}, True, False),
        (("Saw (h/unit)", "Oil (h/unit)"), {"extras": True, "per_unit": False}, True, False),
        (("Saw", "Oil\n,,min/pieza,min/pieza"), {"extras": True}, True, True),
        (("Saw (total h)", "Oil (total h)"), {"extras": True}, False, False),
        (("Saw (h/lot)", "Oil (h/lot)"), {"per_unit": True}, False, True),
        (("Saw", "Oil"), {"extras": True}, None, False),
        (("Saw", "Oil"), {"per_unit": True}, None, True),
        (("Saw", "Oil"), {"roles": {"B": "quantity"}}, None, True),
        (("Saw", "Oil"), {"roles": {"B": "quantity"}, "per_unit": False}, None, False),
    ],
)
def test_times_are_multiplied_as_the_headings_or_the_caller_say(headings, options, says, multiplied):
    reading = first(LOTS.format(*headings), **options)
    assert reading.instance.times.tolist() == ([[5, 20], [4, 12]] if multiplied else [[0.5, 2], [1, 3]])
    assert (reading.says_per_unit, reading.instance.per_unit) == (says, multiplied)
    assert ("file_multiplied" in codes(reading)) == multiplied
    assert reading.instance.quantities == ((10, 4) if options else None)


def test_times_headed_as_totals_are_machines_beside_a_price_and_their_sum():
    assert times("Order,Saw (total h),Oil (total h),Price,Total (h)\nA,4,3,90,7\nB,5,9,70,14") == [
        [4, 3],
        [5, 9],
    ]


def test_a_machine_that_takes_the_whole_lot_is_not_multiplied():
    reading = first(LOTS.format("Saw (h/unit)", "Oven (h)"), extras=True)
    assert (reading.instance.times.tolist(), codes(reading)[-1]) == ([[5, 2], [4, 3]], "file_not_multiplied")


def test_times_per_unit_in_a_row_for_each_operation():
    text = "Order,Machine,Quantity,Setup (min),Time per unit (min)\nA,Saw,40,10,2.5\nA,Oil,40,5,1"
    assert times(text, extras=True) == [[110, 45]]


def test_the_times_show_the_thousands_mark_of_a_quantity():
    reading = first('Order,Quantity,Saw (h/unit)\nA,"1,200",0.5', extras=True)
    assert (reading.instance.times.tolist(), codes(reading)) == (
        [[600]],
        ["file_thousands", "file_multiplied"],
    )


def test_json_has_its_quantities_and_dates_beside_the_times():
    text = '{"jobs": [{"id": "A", "Saw (h/unit)": 2, "qty": 3}], "quantities": [3], "due": ["2027-04-06"]}'
    shop = first(text, extras=True, calendar=WEEK).instance
    assert (shop.times.tolist(), shop.quantities, shop.due) == ([[6]], (3,), (16,))


def test_a_faulty_quantity_stops_only_a_multiplication():
    text = "Order,Quantity,Saw{}\nA,10,2\nB,,3"
    reading = first(text.format(""), extras=True)
    assert (reading.instance.quantities, reading.left_out) == (None, ("Quantity",))
    assert refusal(text.format(" (h/unit)"), extras=True).code == "file_bad_quantity"


@pytest.mark.parametrize("heading", ["Description", "Descripción del producto", "Product", "Item name"])
def test_a_description_stays_with_its_order(heading):
    data = workbook(
        Data=[["Order", heading, "Family", "Saw"], ["A", "Oak table", "Oak", 2], ["B", None, "Ash", 3]]
    )
    reading = first(data, extras=True)
    assert (reading.instance.descriptions, reading.left_out) == (("Oak table", ""), ())
    assert (first(data).instance.descriptions, first(data).left_out) == (None, (heading, "Family"))


@pytest.mark.parametrize(
    "text",
    [
        LOTS.format("Saw (h/unit)", "Oil (h/unit)"),
        "Order,Machine,Quantity,Time per unit (h)\nA,Saw,10,0.5\nA,Oil,10,2\nB,Saw,4,1\nB,Oil,4,3",
    ],
)
def test_times_per_unit_are_multiplied_or_said_not_to_be(text):
    plain, whole = first(text), first(text, extras=True)
    assert plain.instance.times.tolist() == [[0.5, 2], [1, 3]] and "file_quantity" in codes(plain)
    assert whole.instance.times.tolist() == [[5, 20], [4, 12]] and "file_quantity" not in codes(whole)
