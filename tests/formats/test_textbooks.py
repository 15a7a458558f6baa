"""Tables for one machine, as books and courses print them."""

import pytest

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
