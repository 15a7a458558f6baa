"""Tables as people type, paste and save them."""

import pytest

from planifier.formats import read_all
from tests.formats.helpers import codes, first, refusal, times

SHOP = [[4, 6, 1], [7, 2, 9]]
CLEAR = {
    "no corner": "M1\tM2\tM3\nA\t4\t6\t1\nB\t7\t2\t9",
    "no names": "Machine_1,Machine_2,Machine_3\n4,6,1\n7,2,9",
    "numbered header": "Job,1,2,3\nA,4,6,1\nB,7,2,9",
    "numbered both ways": "Máquina,1,2\n1,4,7\n2,6,2\n3,1,9",
    "stages": ";Corte;Pintura;Empaque\nMesa;4;6;1\nSilla;7;2;9",
    "machines in rows": "Trabajo;1;2\nMáquina 1;4;7\nMáquina 2;6;2\nMáquina 3;1;9",
    "banner": "\tMáquinas\t\t\nTrabajos\t1\t2\t3\nA\t4\t6\t1\nB\t7\t2\t9",
    "banner of jobs": "Máquinas\tTrabajos\t\n\tA\tB\n1\t4\t7\n2\t6\t2\n3\t1\t9",
    "row of units": "Pieza;Sierra;Lija;Cera\n;(min);(min);(min)\nA;4;6;1\nB;7;2;9",
    "wrapped heading": 'Job,"Saw\n(min)",Plane (min),Oil (min)\nA,4,6,1\nB,7,2,9',
    "declared separator": "sep=~\nJob~M1~M2~M3\nA~4~6~1\nB~7~2~9",
    "spaces in names": "Job Machine 1 Machine 2 Machine 3\nJob 1 4 6 1\nJob 2 7 2 9",
    "aligned": "Producto    Corte fino  Lija  Cera\nSilla alta  4  6  1\nMesa        7  2  9",
    "uneven tabs": "Job\t\tM1\tM2\tM3\nA\t\t4\t6\t1\nLong name\t7\t2\t9",
    "prose above": "Problem 3 of chapter 5\nJob M1 M2 M3\nA 4 6 1\nB 7 2 9",
    "margins": ",,,,\n,Title,,,\n,,,,\n,Job,M1,M2,M3\n,A,4,6,1\n,B,7,2,9\n,,,,\n,Times in minutes,,,",
    "letter in the corner": "j 1 2\nM1 4 7\nM2 6 2\nM3 1 9",
    "counts in words": "Number of jobs: 2\nNumber of machines: 3\nProcessing times:\n4 6 1;\n7 2 9;",
    "numbers in names": "Size,M1,M2,M3\nBox 1 2 3 4 5 6 cm,4,6,1\nBag 2 4 6 8 9 9 cm,7,2,9",
    "double spaced": "Job,M1,M2,M3\n\nA,4,6,1\n\nB,7,2,9\n\n",
    "repeated header": "Job,M1,M2,M3\nA,4,6,1\nJob,M1,M2,M3\nB,7,2,9",
    "spacer after names": "Job,,M1,M2,M3\nA,,4,6,1\nB,,7,2,9",
    "quoted lines": '"Job,M1,M2,M3"\n"A,4,6,1"\n"B,7,2,9"',
    "colours": "Job,M1,M2,M3\n\x1b[1mA\x1b[0m,4,6,1\nB,7,2,9",
    "stray quote": 'Job,M1,M2,M3\n"A,4,6,1\nB,7,2,9',
    "hash in names": "# de orden;M1;M2;M3\n#1;4;6;1\n#2;7;2;9",
    "declared size": "Jobs,2\nMachines,3\n\n4,7\n6,2\n1,9",
    "names like attributes": "Pedido,M1,M2,M3\nCliente A,4,6,1\nCliente B,7,2,9",
    "a job called Max": "Job,M1,M2,M3\nAna,4,6,1\nMax,7,2,9",
    "a machine called D": "Job,B,C,D\nJ1,4,6,1\nJ2,7,2,9",
}
LEFT_OUT = {
    "total": ("Job,M1,M2,M3,Tiempo total\nA,4,6,1,11\nB,7,2,9,18", ["Tiempo total"]),
    "summaries": ("Job,M1,M2,M3\n1,4,6,1\n2,7,2,9\nSuma,11,8,10\nMax,7,6,9", ["Suma", "Max"]),
    "unnamed sums": ("Job,M1,M2,M3\nA,4,6,1\nB,7,2,9\n,11,8,10", ["row 4"]),
    "symbols": ("Job,r,M1,M2,M3,d\nA,0,4,6,1,30\nB,5,7,2,9,40", ["r", "d"]),
    "row numbers": ("#,Job,M1,M2,M3\n1,A,4,6,1\n2,B,7,2,9", ["#"]),
    "customer": ("Pedido,Cliente,M1,M2,M3\n101,Ana,4,6,1\n205,Luis,7,2,9", ["Cliente"]),
    "unknown word": ("Job,M1,M2,M3,Frist\nA,4,6,1,30\nB,7,2,9,40", ["Frist"]),
    "due dates in a row": ("Machine,J1,J2\nM1,4,7\nM2,6,2\nM3,1,9\nDue date,30,40", ["Due date"]),
    "timetable": ("Job,Saw,Plane,Oil,Start,Finish\nA,4,6,1,0,11\nB,7,2,9,4,22", ["Start", "Finish"]),
    "table alongside": ("Job,M1,M2,M3,,Job,M1\nA,4,6,1,,A,4\nB,7,2,9,,B,11", ["cells F2:G3"]),
    "table that touches": ("Job,X,Y,Z,X,Y,Z\n1,4,6,1,4,10,11\n2,7,2,9,11,13,22", ["X", "Y", "Z"]),
    "jobs listed again": ("Job,M1,M2,M3,Next,C1\nA,4,6,1,B,7\nB,7,2,9,A,11", ["Next", "C1"]),
    "jobs again below": ("Job,M1,M2,M3\nA,4,6,1\nB,7,2,9\n\nA,4,10,11", ["row 5 (A 4 10 11)"]),
    "after a gap": ("Job,M1,M2,M3,,C1\nA,4,6,1,,4\nB,7,2,9,,11", ["cells F2:F3"]),
    "below the total": ("Job,M1,M2,M3\nA,4,6,1\nB,7,2,9\nTotal,11,8,10\nHolgura,0,3,1", ["Total", "Holgura"]),
    "phrase between spaces": ("Job M1 M2 M3 Due date\nA 4 6 1 30\nB 7 2 9 40", ["Due date"]),
    "result below": ("Job,M1,M2,M3\nA,4,6,1\nB,7,2,9\n\nResultado,22", ["row 5 (Resultado 22)"]),
    "loose number": ("Job;M1;M2;M3\nA;4;6;1;22\nB;7;2;9", ["column E"]),
    "footnote": ("Job,M1,M2,M3\nA,4,6,1\nB,7,2,9\nMeasured in May", ["row 4 (Measured in May)"]),
}
FAULTS = {
    "Job,Saw,Oil\nA,4,6\nB,,3": ("time_blank", "Row 3 (B), column Saw"),
    "Job,Saw,Oil\nA,,\nB,1,3\nC,2,2": ("time_blank", "Row 2 (A), column Saw"),
    "Job,Saw,Oil\nA,4,6\nB,,\nC,2,2": ("time_blank", "Row 3 (B), column Saw"),
    "Job,Saw,Oil\nJ1,4,6\nJ2,1,3\nJ3,,": ("time_blank", "Row 4 (J3), column Saw"),
    "Job,M1,M2\nA,4,\nB,1,": ("time_blank", "Row 2 (A), column M2"),
    "Job,Saw,Oil\nA,4,-\nB,1,3": ("time_blank", "Row 2 (A), column Oil"),
    "7,3,\n5,2,3\n4,4,4": ("time_blank", "Row 1, column C"),
    "Machine,A,B\nSaw,4,\nOil,1,3": ("time_blank", "Row 2 (Saw), column B"),
    "Job,Saw,Oil\nA,x,y\nB,1,3": ("time_not_number", "Row 2 (A), column Saw"),
    "Job,Saw,Oil\nA,1,3\nB,x,y": ("time_not_number", "Row 3 (B), column Saw"),
    "Job,Saw,Oil\nA,4m,6\nB,7m,3": ("time_not_number", '"4m"'),
    "2O,3\n4,5\n6,7": ("time_not_number", '"2O"'),
    "Job,Saw,Oil\nA,4,−6\nB,1,3": ("time_negative", "column Oil"),
    "Job,Saw,Oil\nA,4,1e999\nB,1,3": ("time_too_large", "column Oil"),
    "Job,Saw,Oil\nA,12,5,8\nB,2,3": ("file_row_long", "Row 2"),
    "A 4 6\nB 7\nC 1 2": ("file_row_length", "Row 2"),
    "Job,M1\nA,4\nB\x00,7": ("file_control", "Row 3"),
    "4,6\n#REF!,2\n1,1": ("time_not_number", "#REF!"),
    "Job,M1,M2": ("file_no_table", "No table"),
    "Dear Ana,\nI have 3 cats and 2 dogs.\nThey are well.\nBye\nfor now": ("file_no_table", "No table"),
}


@pytest.mark.parametrize("text", CLEAR.values(), ids=CLEAR)
def test_a_clear_table_is_read_without_notes(text):
    assert (times(text), first(text).notes) == (SHOP, ())


@pytest.mark.parametrize(("text", "parts"), LEFT_OUT.values(), ids=LEFT_OUT)
def test_what_is_no_job_or_machine_is_left_out_and_named(text, parts):
    reading = first(text)
    assert reading.instance.times.tolist() == SHOP
    assert [str(part) for part in reading.left_out] == parts
    assert all(part in " ".join(map(str, reading.notes)) for part in parts)


@pytest.mark.parametrize("text", FAULTS)
def test_a_fault_is_refused_with_its_place(text):
    code, words = FAULTS[text]
    assert refusal(text).code == code
    assert words in str(refusal(text))


@pytest.mark.parametrize(
    "text", ["4\t6\t1\n7\t2\t9", "A 4 6 1\nB 7 2 9", "4, 6, 1\n7, 2, 9", ",0,1,2\n0,4,6,1\n1,7,2,9"]
)
def test_where_labels_cannot_tell_a_note_says_so_until_the_user_does(text):
    assert (times(text), codes(first(text))[0]) == (SHOP, "file_guessed_rows")
    swapped = first(text, jobs_in="columns")
    assert (swapped.instance.times.T.tolist(), swapped.jobs_in) == (SHOP, "columns")
    assert not [code for code in codes(swapped) if "guessed" in code]


def test_more_columns_than_there_can_be_machines_are_jobs():
    reading = first("\n".join([",".join(["5"] * 300)] * 2))
    assert (reading.instance.n, reading.instance.m, codes(reading)) == (300, 2, ["file_guessed_columns"])


def test_a_short_count_in_the_first_row_is_times_and_a_long_one_a_header():
    assert times("1,2,3\n4,5,6\n7,8,9") == [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
    assert "file_counting_row" in codes(first("1,2,3\n4,5,6\n7,8,9"))
    assert times("1,2,3,4,5\n9,4,4,2,8") == [[9, 4, 4, 2, 8]]
    assert "file_counting_header" in codes(first("1,2,3,4,5\n9,4,4,2,8"))


def test_a_first_column_that_counts_is_set_aside_and_can_be_taken_back():
    text = "1,7,2\n2,4,3\n3,8,1"
    assert (first(text).columns, first(text).chosen) == (("(A)", "M1", "M2"), ("M1", "M2"))
    taken = first(text, machines=first(text).columns)
    assert (taken.instance.times.tolist(), taken.left_out) == ([[1, 7, 2], [2, 4, 3], [3, 8, 1]], ())
    assert times("M1,M2\n1,7\n2,4\n3,8") == [[1, 7], [2, 4], [3, 8]]


def test_the_user_chooses_the_machines():
    text = "Job,Saw,Saw,Oil,Weight\nA,4,6,1,2\nB,7,2,9,3"
    assert first(text).columns == ("Saw", "Saw (2)", "Oil", "Weight")
    assert "names_repeated" in codes(first(text))
    reading = first(text, machines=["Weight", "Saw (2)"])
    assert reading.instance.times.tolist() == [[6, 2], [2, 3]]
    assert (reading.chosen, reading.left_out) == (("Saw (2)", "Weight"), ("Saw", "Oil"))
    assert refusal(text, machines=["Drill"]).code == "file_unknown_machines"
    assert refusal(text, machines=[]).code == "file_no_machines"


def test_the_machines_can_be_chosen_among_rows():
    assert times("Machine,A,B\nM1,4,7\nM2,6,2\nM3,1,9", machines=["M1", "M3"]) == [[4, 1], [7, 9]]


def test_blanks_count_as_zero_on_request():
    reading = first("Job,Saw,Oil\nA,,6\nB,1,-", blanks_as_zero=True)
    assert reading.instance.times.tolist() == [[0, 6], [1, 0]]
    assert [str(note) for note in reading.notes] == ["Blank cells counted as 0: 2."]


def test_tables_one_below_another_are_separate_instances():
    one, two = read_all(b"First\nJob,M1,M2\nA,4,6\nB,7,2\n\nSecond\nJob,M1,M2\nA,1,6\nB,7,3")
    assert (one.instance.name, one.instance.n, [str(part) for part in one.left_out]) == (
        "First",
        2,
        ["cells A8:C9"],
    )
    assert (two.instance.name, two.instance.times.tolist()) == ("Second", [[1, 6], [7, 3]])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Job,M1,M2,M3\nA,4,6,1\n#C,3,3,3\nB,7,2,9", "file_comments"),
        ("Job,M1,M2,,M3\nA,4,6,,1\nB,7,2,,9", "file_gap_column"),
        ("Job,M1,M2,Extra\nA,4,6,1\nB,7,2,9", "file_kept"),
        ("Job,Saw (h),Plane,Oil\nA,4,6,1\nB,7,2,9", "file_unit_assumed"),
        ("Jobs,5\nMachines,3\nJob,M1,M2,M3\nA,4,6,1\nB,7,2,9", "file_size_differs"),
    ],
)
def test_a_doubt_gets_a_note(text, code):
    assert (times(text), codes(first(text))) == (SHOP, [code])
