"""Tables for one machine, as books and courses print them."""

import pytest

import planifier as pf
from planifier.formats import instance_csv, instance_xlsx
from tests.formats.helpers import first

ROWS = "\nA\t8\t12\t50\nB\t6\t10\t66\nC\t3\t24\t58"


def read(*headings):
    reading = first("\t".join(headings) + ROWS, extras=True)
    assert reading.notes == ()
    return reading.instance


@pytest.mark.parametrize(
    "headings",
    [
        ("Job", "r_h", "p_h", "d_h"),
        ("j", "r_j", "p_j", "d_j"),
        ("Job", "r (h)", "p (h)", "d (h)"),
        ("Job", "rⱼ", "pⱼ", "dⱼ"),
        ("Job", "R_i", "P_i", "D_i"),
        ("Job", "r_min", "p_min", "d_min"),
        ("Job", "Date order received", "Processing time", "Due date"),
        ("Job", "Day received", "Processing time", "Due day"),
        ("Orden", "Día de recepción", "Tiempo de proceso", "Día de entrega"),
        ("Process", "Arrival time", "Burst time", "Deadline"),
        ("Proceso", "Tiempo de llegada", "Ráfaga de CPU", "Plazo"),
    ],
)
def test_a_release_a_time_and_a_due_date(headings):
    shop = read(*headings)
    assert (shop.release, shop.times.tolist(), shop.due) == ((8, 6, 3), [[12], [10], [24]], (50, 66, 58))


@pytest.mark.parametrize(
    "headings",
    [
        ("Job", "Days already waited", "Processing time", "Due date"),
        (
            "Order",
            "Time since order arrived (days ago)",
            "Processing time, including setup (days)",
            "Time until due date (days from now)",
        ),
        ("Orden", "Días de espera", "Tiempo de proceso (días)", "Fecha de entrega (días a partir de hoy)"),
        ("Trabajo", "Días transcurridos", "Días de trabajo restantes", "Fecha de vencimiento"),
    ],
)
def test_time_already_waited_is_a_release_in_the_past(headings):
    shop = read(*headings)
    assert (shop.release, shop.times.tolist(), shop.due) == ((-8, -6, -3), [[12], [10], [24]], (50, 66, 58))


def test_lettered_machines_with_a_unit_stay_machines():
    assert first("Job,B (h),C (h),D (h)\nA,4,6,5\nB,7,2,3", extras=True).instance.m == 3


@pytest.mark.parametrize(
    "headings",
    [
        ("Job", "Remaining processing time", "Due date", "Remaining number of operations"),
        ("Trabajo", "Tiempo de procesamiento", "Fecha de entrega", "Operaciones restantes"),
    ],
)
def test_operations_remaining(headings):
    shop = read(*headings)
    assert (shop.times.tolist(), shop.due, shop.operations_left) == (
        [[8], [6], [3]],
        (12, 10, 24),
        (50, 66, 58),
    )


@pytest.mark.parametrize("text", ["Today is day 205\n{}", "{}\n\nHoy es el día 205.", "Today\t205\n{}"])
def test_a_line_says_what_day_it_is(text):
    reading = first(text.format("Job\tProcessing time\tDue date\nA\t6\t212\nB\t3\t209"), extras=True)
    assert (reading.instance.today, reading.instance.due, reading.notes) == (205, (7, 4), ())


@pytest.mark.parametrize("write", [instance_csv, instance_xlsx])
@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("worked", [False, True])
def test_day_numbers_read_back_and_keep_their_meaning_in_another_unit(write, language, worked):
    days = {"due": [212, 209], "release": [-2, 206], "today": 205, "today_worked": worked}
    shop = pf.Instance([[6], [3]], unit="days", operations_left=[2, None], **days)
    assert first(write(shop, language), extras=True).instance == shop
    hours = first(write(shop, language), extras=True, unit="hours").instance
    assert (hours.due, hours.release) == ((24 * (7 + worked), 24 * (4 + worked)), (-48, 24))
