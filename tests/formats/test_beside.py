"""What stands beside the times: setups, units, routes and other tables."""

import pytest

from planifier.formats import read_all
from tests.formats.helpers import codes, first, refusal, times, workbook

SHOP = [[4, 6, 1], [7, 2, 9], [3, 8, 5]]
TABLE = "Job,Saw,Plane,Oil\nA,4,6,1\nB,7,2,9\nC,3,8,5\n"
SETUPS = {
    "before": "Job,Setup Saw,Saw,Setup Oil,Oil\nA,1,4,2,6\nB,3,7,,2",
    "after": "Job,Saw,Saw set-up,Oil,Oil set-up\nA,4,1,6,2\nB,7,3,2,0",
    "bare": "Job,Saw,Setup,Oil,Setup\nA,4,1,6,2\nB,7,3,2,0",
    "apart": "Orden;Saw;Oil;Preparación Saw;Preparación Oil\nA;4;6;1;2\nB;7;2;3;0",
    "sub-columns": "Job,Saw,,Oil,\n,Setup,Run,Setup,Run\nA,1,4,2,6\nB,3,7,0,2",
    "merged": "Orden;Saw;Saw;Oil;Oil\n;Proceso;Alistamiento;Proceso;Alistamiento\nA;4;1;6;2\nB;7;3;2;0",
    "under banners": ",Setup times,,Processing times,\nJob,Saw,Oil,Saw,Oil\nA,1,2,4,6\nB,3,0,7,2",
    "in rows": "Machine,Stool,Bench\nSetup Saw,1,3\nSaw,4,7\nSetup Oil,2,0\nOil,6,2",
    "long": "Job,Machine,Setup time,Time\nA,Saw,1,4\nA,Oil,2,6\nB,Saw,3,7\nB,Oil,,2",
}
OTHER_FIRST = {
    "of machines": "Kone,Väki,Vuorot\nSaw,2,1\nPlane,1,2\nOil,3,2\n\n",
    "of due dates": "Job,Due date,Weight\nA,30,2\nB,25,4\nC,41,3\n\n",
    "of costs": "Cost per operation\nJob,Saw,Plane,Oil\nA,40,60,10\nB,70,20,90\nC,30,80,55\n\n",
    "of anything": "Month,Sales,Staff\nMay,400,12\nJune,380,11\n\n",
}
JOB_SHOPS = {
    "arrows": "Job,Saw,Oil,Path\nA,4,6,Saw > Oil\nB,7,2,Oil > Saw",
    "numbers": "Orden;Ruta;Corte;Lija;Cera\nA;1-2-3;4;6;1\nB;2-1-3;7;2;9",
    "a column for each step": "Job,M1,M2,Step 1,Step 2\nA,4,6,M1,M2\nB,7,2,M2,M1",
    "letters": "Job,A,B,C,Way\n1,5,8,3,ABC\n2,7,4,6,BAC",
    "with skips": "Job,Cut,Weld,Oil,Route\n1,5,8,0,Cut-Weld\n2,7,4,0,Weld-Cut",
    "numbered steps": "Job,T1,T2,T3,R1,R2,R3\nA,4,6,1,1,2,3\nB,7,2,9,3,1,2\nC,3,8,5,2,1,3",
    "table below": TABLE + "\nJob,Op 1,Op 2,Op 3\nA,1,2,3\nB,3,1,2\nC,2,1,3",
    "table above": "Job,Op 1,Op 2,Op 3\nA,1,2,3\nB,3,1,2\nC,2,1,3\n\n" + TABLE,
    "table of names": TABLE + "\nRoutes\nA,Saw,Plane,Oil\nB,Oil,Saw,Plane\nC,Saw,Oil,Plane",
    "under a size": "2 3\n4 6 1\n7 2 9\n1 2 3\n3 1 2",
    "MiniZinc": "d = [| 4, 6 | 7, 2 |];\nmachine = [| 1, 2 | 2, 1 |];",
}


@pytest.mark.parametrize("text", SETUPS.values(), ids=SETUPS)
def test_a_setup_is_added_to_its_machine(text):
    reading = first(text)
    assert (reading.instance.times.tolist(), reading.instance.machines) == ([[5, 8], [10, 2]], ("Saw", "Oil"))
    assert (codes(reading), reading.left_out) == (["file_setups_added"], ())


def test_setups_by_number_and_on_one_machine():
    assert times("Job,Setup 1,Machine 1,Setup 2,Machine 2\nA,1,4,2,6") == [[5, 8]]
    assert times("Job,S1,P1,S2,P2\nA,1,4,2,6") == times("Orden;Prep. M1;M1;M2\nA;1;4;8") == [[5, 8]]
    assert times("Job,Setup time,Processing time\nA,1,4") == [[5]]


def test_a_stage_of_preparation_is_no_setup():
    reading = first("Pedido,Preparación,Horno,Empaque\nA,1,4,2")
    assert (reading.instance.m, reading.notes) == (3, ())
    assert times("Job,Paint prep,Paint\nA,1,4") == [[1, 4]]


def test_sub_columns_in_an_unknown_language_are_named():
    reading = first("Job,Saw,,Plane,,Oil,\n,Asetus,Ajo,Asetus,Ajo,Asetus,Ajo\nA,1,4,2,6,1,8")
    assert "Asetus Saw, Ajo Saw" in str(reading.notes[0])


@pytest.mark.parametrize(
    "text",
    [
        "Job,Saw,Oil\n,h,min\nA,1.5,20",
        "Job,Saw,Oil,Area\nUnit,h,min,m2\nA,1.5,20,3",
        "Machine,Unit,A\nSaw,h,1.5\nOil,min,20",
    ],
)
def test_a_line_of_units_counts_as_units_in_the_cells_do(text):
    reading = first(text)
    assert (reading.instance.times.tolist(), reading.instance.machines) == ([[90, 20]], ("Saw", "Oil"))
    assert "file_units_mixed" in codes(reading)


def test_a_unit_unlike_the_others_is_named():
    reading = first("Job,Saw,Plane,Oil,Massa\n,perc,perc,perc,font\nA,4,6,1,9")
    assert (reading.instance.machines[0], reading.notes[0].fields) == ("Saw", {"labels": ["Massa"]})


@pytest.mark.parametrize("hours", ['0.000 "h"', '0.0" horas"', r"0\ \h", 'General" hrs"'])
def test_units_in_number_formats(hours):
    def show_units(book):
        book["Data"]["B2"].number_format, book["Data"]["C2"].number_format = hours, '#,##0 "min"'

    reading = first(workbook(show_units, Data=[["Job", "Saw", "Oil", "Wax"], ["A", 1.125, 850, 3]]))
    assert (reading.instance.times.tolist(), codes(reading)) == ([[67.5, 850, 3]], ["file_units_mixed"])


@pytest.mark.parametrize("other", OTHER_FIRST.values(), ids=OTHER_FIRST)
def test_a_table_of_something_else_does_not_win(other):
    assert times(other + TABLE) == SHOP
    sheets = [[line.split(",") for line in text.splitlines()] for text in (other, TABLE)]
    assert times(workbook(One=sheets[0], Two=sheets[1])) == SHOP


def test_times_with_plain_labels_are_not_passed_over_for_results():
    assert (
        times("Name,X,Y,Z\nA,4,6,1\nB,7,2,9\nC,3,8,5\n\nJob,M1,M2,M3\nA,4,10,11\nB,11,13,22\nC,14,22,27")
        == SHOP
    )


def test_a_table_of_another_shape_is_offered_after_those_of_the_other_sheets():
    one = [["Job", "M1", "M2"], ["A", 4, 6], [], ["Job", "M1"], ["A", 9]]
    readings = read_all(workbook(One=one, Two=[["Job", "M1"], ["A", 1]]))
    assert [reading.instance.times.tolist() for reading in readings] == [[[4, 6]], [[1]], [[9]]]


@pytest.mark.parametrize("text", JOB_SHOPS.values(), ids=JOB_SHOPS)
def test_differing_routes_are_refused_as_a_job_shop(text):
    assert "job shop" in str(refusal(text))


def test_routes_on_a_sheet_of_their_own():
    sheets = {"Times": TABLE, "Machines": "Job,O1,O2,O3\nA,1,2,3\nB,3,1,2\nC,2,1,3"}
    data = workbook(
        **{name: [line.split(",") for line in text.splitlines()] for name, text in sheets.items()}
    )
    assert "job shop: each job has a route of its own in sheet Machines" in str(refusal(data))
    assert times(data, sheet="Times") == SHOP


def test_routes_can_be_overruled():
    assert times(JOB_SHOPS["arrows"], roles={"D": "left_out"}) == [[4, 6], [7, 2]]
    assert times(JOB_SHOPS["table below"], cells="A1:D4") == SHOP


def test_a_shared_route_orders_the_machines():
    reading = first("Job,Saw,Oil,Route\nA,4,6,Oil-Saw\nB,7,2,Oil-Saw")
    assert (reading.instance.times.tolist(), codes(reading)) == ([[6, 4], [2, 7]], ["file_route_followed"])
