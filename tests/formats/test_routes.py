"""Lists of operations, skipped machines and alternative machines: read, written and read again."""

import json

import pytest

import planifier as pf
from planifier.formats import instance_csv, instance_xlsx
from tests.formats.helpers import codes, first, refusal, times


def table(text):
    return text.replace(" / ", "\n")


@pytest.mark.parametrize(
    "text",
    [
        "Job,Saw,Glue,Oil / A,4,,6 / B,-,3,2 / C,5,1,0",
        "Job Saw Glue Oil / A 4 - 6 / B - 3 2 / C 5 1 -",
        "Order,Machine,Time / A,Saw,4 / A,Oil,6 / B,Glue,3 / B,Oil,2 / C,Saw,5 / C,Glue,1",
        "Time,Machine,Job,Step / 6,Oil,A,2 / 2,Oil,B,2 / 1,Glue,C,2 / 4,Saw,A,1 / 3,Glue,B,1 / 5,Saw,C,1",
    ],
)
def test_a_blank_a_dash_or_a_missing_operation_is_a_skip(text):
    shop = first(table(text), skip_zeros=True).instance
    assert shop == pf.Instance(
        [[4, 0, 6], [0, 3, 2], [5, 1, 0]], list("ABC"), ["Saw", "Glue", "Oil"], skip_zeros=True
    )
    assert "skip_zeros" in str(refusal(table(text)))


def test_a_skipped_machine_gets_no_setup():
    assert times(table("Job,Setup M1,M1,Setup M2,M2 / A,1,4,2, / B,1,3,2,5"), skip_zeros=True) == [
        [5, 0],
        [4, 7],
    ]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Order,Step,Machine,Time", "A,1,Saw,4 / A,2,Press 1,6 / A,2,Press 2,9 / B,1,Saw,3 / B,2,Press 2,5"),
        (
            "Pedido,Etapa,Máquina alternativa,Minutos",
            "A,Saw,S1,4 / A,Press,Press 2,9 / A,Press,Press 1,6 / B,Saw,S1,3 / B,Press,Press 2,5",
        ),
    ],
)
def test_machines_for_one_step_are_unlike_copies(header, rows):
    shop = first(table(f"{header} / {rows}")).instance
    assert (shop.machines, shop.times.tolist()) == (("Saw", "Press"), [[4, 6], [3, 5]])
    assert shop.copy_times == {"Press": {"Press 1": (6, None), "Press 2": (9, 5)}}


def test_a_department_of_two_steps_is_no_stage():
    rows = "A,1,Metal,Lathe,4 / A,2,Metal,Mill,6 / B,1,Metal,Lathe,3 / B,2,Metal,Mill,5"
    shop = first(table(f"Order,Step,Stage,Machine,Time / {rows}")).instance
    assert (shop.machines, shop.copy_times) == (("Lathe", "Mill"), None)


def test_the_order_and_not_its_product_or_an_id_is_the_job():
    rows = "71,9,Cot,A,Saw,4 / 72,9,Cot,A,Oil,6 / 73,9,Cot,B,Saw,3 / 74,9,Cot,B,Oil,5"
    shop = first(table(f"Operation ID,Product ID,Product,Order,Machine,Time / {rows}"), extras=True).instance
    assert (shop.jobs, shop.machines, shop.descriptions) == (("A", "B"), ("Saw", "Oil"), ("Cot", "Cot"))


def test_unknown_headings_are_told_by_their_values_and_named():
    rows = "14,Saw,1,A / 6,Oil,2,A / 9,Saw,1,B / 17,Oil,2,B"
    reading = first(table(f"Kesto,Kone,Vaihe,Tilaus / {rows}"))
    assert (reading.instance.jobs, reading.instance.times.tolist()) == (("A", "B"), [[14, 6], [9, 17]])
    assert reading.notes[0].fields == {"job": ["Tilaus"], "machine": ["Kone"], "time": ["Kesto"]}


def test_the_jobs_that_conflict_are_named():
    long = "A,W,1 / A,X,1 / A,Y,1 / B,Y,1 / B,Z,1 / "
    error = refusal(table(f"Job,Machine,Time / {long}C,Z,1 / C,Y,1"), skip_zeros=True)
    assert (error.fields["job"], error.fields["other"]) == ("B", "C")
    error = refusal(table(f"Job,Machine,Time / {long}C,Z,1 / C,X,1"), skip_zeros=True)
    assert (error.code, sorted(error.fields["jobs"])) == ("file_route_circle", ["A", "B", "C"])


def test_quantities_that_differ_within_an_order_are_named():
    rows = "A,Saw,10,2 / A,Oil,8,1 / B,Saw,5,2 / B,Oil,5,1"
    reading = first(table(f"Order,Machine,Quantity,Time per unit / {rows}"), extras=True)
    assert reading.notes[0].fields == {"label": "Quantity", "jobs": ["A"]}


ROUTED = pf.Instance(
    [[1, 0, 3], [4, 5, 0], [0, 2, 2]],
    copy_times={1: {"old": [None, 5, None], "new": [None, 7.5, 2]}},
    unit="hours",
    due=[3, None, 9],
)
WRITERS = {
    "csv": instance_csv,
    "excel": instance_xlsx,
    "json": lambda shop, _: json.dumps(shop.to_data()).encode(),
}


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(("skip_zeros", "overtaking"), [(True, True), (True, False), (False, False)])
def test_exports_read_back_whole(kind, language, skip_zeros, overtaking):
    shop = ROUTED.replace(skip_zeros=skip_zeros, overtaking=overtaking)
    reading = first(WRITERS[kind](shop, language), extras=True)
    assert (reading.instance, codes(reading), reading.says_overtaking) == (shop, [], True)


def test_unlike_copies_change_unit_with_the_times():
    shop = first(instance_csv(ROUTED), extras=True, unit="minutes").instance
    assert shop.copy_times == {"M2": {"old": (None, 300, None), "new": (None, 450, 120)}}


def test_a_list_of_operations_may_count_the_machines_and_describe_each_step():
    rows = "A,10,Scie,4,2,cut / A,20,Four,6,1,bake / B,10,Scie,3,2,cut / B,20,Four,5,1,bake"
    header = "Commande,Opération,Poste de charge,Temps,Nombre de machines,Description"
    shop = first(table(f"{header} / {rows}"), extras=True).instance
    assert (shop.machines, shop.copies, shop.descriptions) == (("Scie", "Four"), (2, 1), None)
