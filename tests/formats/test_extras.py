"""Due dates, releases and weights: in with `extras=True`, and out with every writer."""

from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.formats import instance_csv, instance_rows, instance_taillard, instance_xlsx, read_all
from tests.formats.helpers import codes, first, refusal, workbook
from tests.formats.test_writers import LANGUAGES, named_shops

SHOP = [[4, 6], [7, 2], [3, 9]]
DUE, RELEASE, WEIGHTS = (30, 25, 41), (0, 5, 2), (2, 1, 3)
PAIRS = "3 2\n0 4 1 6\n0 7 1 2\n0 3 1 9\n"
RELDUE = "Reldue\n-1\t30\t-1\t2\n-1\t25\t-1\t1\n-1\t41\t-1\t3\n"
LEKIN = "".join(
    f"Job: J{j}\n Release: {r}\n Due: {d}\n Weight: {w}\n Oper: X;{x};A\n Oper: Y;{y};A\n"
    for j, ((x, y), d, r, w) in enumerate(zip(SHOP, DUE, RELEASE, WEIGHTS, strict=True))
)
ALL = {
    "English": "Job,Release date,M1,M2,Due date,Weight\nA,0,4,6,30,2\nB,5,7,2,25,1\nC,2,3,9,41,3",
    "Spanish": "Pedido;Corte;Lija;Fecha de entrega;Llegada;Peso\nA;4;6;30;0;2\nB;7;2;25;5;1\nC;3;9;41;2;3",
    "letters": "job,st_1,st_2,d_j,r_j,w_j\n1,4,6,30,0,2\n2,7,2,25,5,1\n3,3,9,41,2,3",
    "in rows": "Machine,A,B,C\nM1,4,7,3\nM2,6,2,9\nDeadline,30,25,41\nAvailable from,0,5,2\nImportance,2,1,3",
    "set apart": "Job,M1,M2,,Due,Ready time,Weight\nA,4,6,,30,0,2\nB,7,2,,25,5,1\nC,3,9,,41,2,3",
    "long": "Job,Machine,Time,Due,Release,Weight\nA,X,4,30,0,2\nA,Y,6,,,\nB,X,7,25,5,1\nB,Y,2,25,5,1\n"
    "C,X,3,20,2,3\nC,Y,9,41,7,3",
    "LEKIN": LEKIN,
    "scheptk": "[JOBS=3][MACHINES=2][PT=4,7,3;6,2,9]\n[DD=30,25,41]\n[R=0,5,2]\n[W=2,1,3]",
    "captions": "3 2\n4 6\n7 2\n3 9\n\nDue dates:\n30 25 41\nrelease: 0 5 2\nweights\n2\n1\n3",
    "JSON lists": '{"times": [[4,6],[7,2],[3,9]], "due_dates": [30,25,41], "release": [0,5,2], "w": [2,1,3]}',
    "JSON records": '[{"id": "A", "times": [4,6], "due": 30, "release": 0, "weight": 2},'
    '{"id": "B", "times": [7,2], "due": 25, "release": 5, "weight": 1},'
    '{"id": "C", "times": [3,9], "due": 41, "release": 2, "weight": 3}]',
    "JSON around": '{"times": {"A": [4,6], "B": [7,2], "C": [3,9]}, "due": {"C": 41, "A": 30, "B": 25},'
    '"jobs": [{"release": 0, "weight": 2}, {"release": 5, "weight": 1}, {"release": 2, "weight": 3}]}',
    "OPL": "p = [[4,6],[7,2],[3,9]];\ndueDate = [30,25,41];\nreleaseDate = [0,5,2];\nweight = [2,1,3];",
}
DUE_ONLY = {
    "line after": "3 2\n4 6\n7 2\n3 9\n30 25 41",
    "line before": "3\n2\n30\t25\t41\n4\t6\n7\t2\n3\t9",
    "line after the machines": "3 2\n4 7 3\n6 2 9\n30 25 41",
    "line before the machines": "3 2\n30 25 41\n4 7 3\n6 2 9",
    "line after a gap": "3 2\n4 7 3\n6 2 9\n\n30 25 41",
    "line after pairs": PAIRS + "30 25 41",
}


def facts(shop):
    return shop.times.tolist(), shop.due, shop.release, shop.weights


@pytest.mark.parametrize("text", ALL.values(), ids=ALL)
def test_extras_come_in_on_request_and_are_named_otherwise(text):
    (reading,) = read_all(text.encode(), extras=True)
    assert (facts(reading.instance), reading.left_out) == ((SHOP, DUE, RELEASE, WEIGHTS), ())
    assert facts(first(text).instance) == (SHOP, None, None, None)
    assert first(text).left_out


@pytest.mark.parametrize("text", DUE_ONLY.values(), ids=DUE_ONLY)
def test_one_more_line_of_a_benchmark_is_its_due_dates(text):
    reading = first(text, extras=True)
    assert (facts(reading.instance), codes(reading)[-1]) == ((SHOP, DUE, None, None), "file_due_line")
    assert (facts(first(text).instance), len(first(text).left_out)) == ((SHOP, None, None, None), 1)


def test_a_square_benchmark_has_its_due_dates_and_a_solution_is_none():
    assert first("3 3\n4 6 1\n7 2 9\n3 9 5\n30 25 41", extras=True).instance.due == DUE
    assert first("3 2\n4 7 3\n6 2 9\n\n3 1 2", extras=True).instance.due is None


@pytest.mark.parametrize(
    "text",
    [
        PAIRS + RELDUE,
        PAIRS + "LBCmax: 21\n" + RELDUE,
        PAIRS + RELDUE + "LBCmax:\n21",
        PAIRS.replace("\n", "\nLBCmax: 21\n", 1) + RELDUE,
    ],
)
def test_reldue(text):
    (reading,) = read_all(text.encode(), extras=True)
    assert facts(reading.instance) == (SHOP, DUE, None, WEIGHTS)


def test_the_defaults_of_lekin_are_no_data():
    text = "Job: A\n Release: 0\n Due: 0\n Weight: 1\n Oper: X;4;A"
    assert facts(first(text, extras=True).instance) == ([[4]], None, None, None)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Processing time,Due date\nA,6,8\nB,2,6\nC,8,18",
        "Job\tJob Work (Processing) Time (Days)\tJob Due Date (Days)\nA\t6\t8\nB\t2\t6\nC\t8\t18",
        "Trabajo;Tiempo de proceso (días);Fecha de entrega (días)\n1;6;8\n2;2;6\n3;8;18",
        "Job,A,B,C\nProcessing time,6,2,8\nDue date,8,6,18",
        "jobs 1 2 3\npj 6 2 8\ndj 8 6 18",
        "Job,p,d\nA,6,8\nB,2,6\nC,8,18",
        "Job Processing time Due date\nA 6 8\nB 2 6\nC 8 18",
        "Job,Time,Due\nA,6 days,8 days\nB,2 days,6 days\nC,8 days,18 days",
    ],
)
def test_a_textbook_exercise_on_one_machine_reads_cleanly(text):
    reading = first(text, extras=True)
    assert facts(reading.instance) == ([[6], [2], [8]], (8, 6, 18), None, None)
    assert codes(reading) == ["file_units_dropped"] * ("6 days" in text)


def test_a_blank_is_no_due_date_an_early_release_and_an_ordinary_weight():
    shop = first("Job,M1,Due,Release,Weight\nA,4,,,\nB,7,25,5,2\nC,3,n/a,-,-", extras=True).instance
    assert (shop.due, shop.release, shop.weights) == ((None, 25, None), (0, 5, 0), (1, 2, 1))


@pytest.mark.parametrize(
    "source",
    [
        "Job,M1,Due date\nA,4,12/05/2027\nB,7,",
        "Job,M1,Due date\nA,4,Monday\nB,7,Friday",
        "Job,M1,Due date\nA,4,14:30\nB,7,16:00",
        "Machine,A,B\nM1,4,7\nDue date,2027-05-01,2027-05-03",
        workbook(Data=[["Job", "M1", "Due date"], ["A", 4, date(2027, 5, 1)], ["B", 7, 30]]),
    ],
    ids=["dates", "days", "times of day", "in a row", "Excel"],
)
def test_calendar_dates_are_left_out_with_a_note(source):
    reading = first(source, extras=True)
    assert (facts(reading.instance), codes(reading)) == (([[4], [7]], None, None, None), ["file_dates"])
    assert reading.left_out == ("Due date",)


def test_calendar_dates_are_handed_over_as_text():
    rows = [
        ["Job", "M1", "Due", "Arrival"],
        ["A", 4, datetime(2026, 12, 22, 14, 35), "1/12"],
        ["B", 7, date(2026, 12, 23)],
    ]
    dates = {"due": ("2026-12-22 14:35", "2026-12-23"), "release": ("1/12", "")}
    assert first(workbook(Data=rows), extras=True).dates == dates
    assert first("Job,M1,Eräpäivä\nA,4,3.5.2027", roles={"C": "due"}).dates == {"due": ("3.5.2027",)}


def test_times_per_unit_are_multiplied_on_request_and_setups_are_not():
    text = "Job,Quantity,Setup M1,M1,M2\nA,10,5,4,6\nB,2,1,7,2"
    assert first(text, extras=True).instance.times.tolist() == [[9, 6], [8, 2]]
    assert "file_quantity" in codes(first(text, extras=True))
    assert first(text, per_unit=True).instance.times.tolist() == [[45, 60], [15, 4]]


def test_dates_take_the_unit_of_the_times():
    reading = first("Job,Saw (min),Due (h)\nA,40,1.5", extras=True)
    assert (reading.instance.due, codes(reading)) == ((90,), ["file_dates_converted"])
    assert first("Job,Saw,Due\nA,0:40,1:30", extras=True).instance.due == (90,)


def test_the_times_show_the_decimal_mark_of_the_dates():
    assert first('Job,M1,Due\nA,12.5,"1,200"', extras=True).instance.due == (1200,)


def test_a_priority_is_a_weight_with_a_note_and_kilograms_are_none():
    reading = first("Job,M1,Priority,Weight (kg)\nA,4,2,80", extras=True)
    assert (reading.instance.weights, reading.left_out) == ((2,), ("Weight (kg)",))
    assert "file_priority" in codes(reading)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Job,M1,Weight\nA,4,2\nB,7,0", "Job B, weight: 0"),
        ("Job,M1,Release\nA,4,-2e12\nB,7,0", "Job A, release: -2"),
        ("Job,M1,Due\nA,4,2O\nB,7,30", 'Job A, due date: "2O"'),
        ("[JOBS=2][MACHINES=1][PT=4,7][DD=9]", "1 due dates for 2 jobs"),
    ],
)
def test_a_bad_extra_is_refused_with_its_place(text, words):
    assert words in str(refusal(text, extras=True))
    assert first(text).instance.times.tolist() == [[4], [7]]


@st.composite
def dated_shops(draw):
    shop = draw(named_shops())
    numbers = st.sampled_from([1, 2, 3, 30, 850, 1.234, 0.5, 1000])

    def column(values):
        return draw(st.none() | st.lists(values, min_size=shop.n, max_size=shop.n))

    due = column(numbers | st.sampled_from([None, 0, -5, 10**9]))
    return shop.replace(due=due, release=column(numbers | st.just(0)), weights=column(numbers))


@given(dated_shops(), LANGUAGES)
def test_every_export_reads_back(shop, language):
    assert first(instance_csv(shop, language), extras=True).instance == shop
    assert first(instance_csv(shop, language)).instance == shop.times_alone()
    assert first(instance_xlsx(shop, language), extras=True).instance == shop
    (reading,) = read_all(instance_taillard(shop), extras=True)
    assert facts(reading.instance) == facts(shop)


def test_an_export_is_plain_unless_a_machine_could_be_taken_for_a_date():
    shop = pf.Instance([[4], [7]], due=[None, 3], release=[0, 5])
    assert instance_rows(shop, "es")[:2] == [
        ["Orden", "M1", "Fecha de entrega", "Fecha de llegada"],
        ["J1", 4, None, 0],
    ]
    awkward = shop.replace(machines=["Due date"], release=None)
    assert instance_rows(awkward)[0] == ["Job (exact table)", "Due date", None, "Due date"]
