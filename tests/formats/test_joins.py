"""Several tables as one shop: orders and products, due dates, machines and changeovers."""

from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from planifier.formats import belong_together, csv_bytes, workbook_bytes
from planifier.formats.template import orders_template
from tests.formats.helpers import codes, first, refusal, workbook
from tests.formats.plants import LANGUAGES, LAYOUTS, Plant, damaged_plant, essence

# Notes that only say what was done. Any other is a question.
TOLD = {"joined", "joined_too", "join_unused", "multiplied", "divided", "skips", "set_aside", "left_out"}


def rows(text):
    def cell(word):
        return float(word) if word.replace(".", "").isdigit() else word or None

    return [[cell(word) for word in row.split(",")] for row in text.split(" / ")]


def book(**sheets):
    return workbook(**{title: rows(text) for title, text in sheets.items()})


def read(options=(), **sheets):
    return first(book(**sheets), **{"extras": True, "bare_names": True, **dict(options)})


def note(reading, code):
    return next(note.fields for note in reading.notes if note.code == f"file_{code}")


TIMES = "Order,Saw,Oil / A,4,6 / B,7,2 / C,3,9"
PAINTED = "Order,Colour,Saw,Oil / A,Red,4,6 / B,blue,7,2 / C,RED,3,9"
PRODUCTS = "Product,Saw (min/unit),Oil (min/unit) / Cot,2,3 / Bed,5,1 / Box,1,"
ORDERS = "Order,Product,Quantity,Due / A,Bed,10,90 / B,Cot,4,60 / C,Bed,2,30"
ORDERED = [[50, 10], [8, 12], [10, 2]]


@settings(max_examples=200)
@given(
    st.builds(
        Plant,
        st.integers(0, 10**6),
        st.sampled_from(LAYOUTS),
        st.sampled_from([*LANGUAGES, "mixed"]),
        st.booleans(),
        st.sampled_from(["", "number", "rows"]),
        st.sampled_from(["", "matrix", "list"]),
        st.booleans(),
    ),
    st.sampled_from(["en", "es", "es", "workbook"]),
)
def test_a_random_plant_reads_back_or_raises_a_question(plant, kind):
    sheets = {f"Table {k}": sheet for k, sheet in enumerate(plant.sheets)}
    source = (
        workbook_bytes(sheets) if kind == "workbook" else {k: csv_bytes(v, kind) for k, v in sheets.items()}
    )
    is_known = plant.language not in ("unknown", "mixed")
    try:
        reading = pf.read_all(source, **plant.options)[0]
    except pf.InputError:
        assert not is_known
        return
    asks = {code.removeprefix("file_") for code in codes(reading)} - TOLD
    if is_known or not (asks or any(not line.sure for line in reading.proposal.lines)):
        assert essence(reading.instance) == essence(plant.shop)


def test_orders_take_the_times_of_their_products():
    (reading,) = pf.read_all(book(Products=PRODUCTS, Orders=ORDERS), extras=True, bare_names=True)
    shop = reading.instance
    assert (shop.jobs, shop.machines, shop.times.tolist()) == (tuple("ABC"), ("Saw", "Oil"), ORDERED)
    assert (shop.due, shop.descriptions, shop.unit) == ((90, 60, 30), ("Bed", "Cot", "Bed"), "minutes")
    assert str(reading.notes[0]) == "3 orders from Orders, times per unit from Products, by Product."
    assert [join[:2] for join in reading.proposal.joins] == [("Products", "times"), ("Orders", "orders")]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sheet": f"{ORDERS} /  /  / {PRODUCTS}"},
        {"O": ORDERS, "P": "Minutes per unit,Cot,Bed / Saw,2,5 / Oil,3,1"},
        {
            "O": ORDERS + " / Total,,16,",
            "P": "Code,Product,Saw (h/unit),Oil (h/unit) / X1,Cot,2,3 / X2,Bed,5,1",
        },
        {"O": ORDERS, "P": "Product,Saw (pcs/h),Oil (pcs/h) / Cot,0.5,0.33333333333 / Bed,0.2,1"},
        {
            "O": ORDERS,
            "P": "Product,Route / Cot,R7 / Bed,R9",
            "R": "Route,Machine,Time per unit / R7,Saw,2 / R7,Oil,3 / R9,Saw,5 / R9,Oil,1 / "
            "R1,Oil,1 / R1,Saw,1",
        },
    ],
    ids=["one sheet", "products in columns", "codes and a total", "speeds", "by way of routes"],
)
def test_other_ways_to_lay_out_orders_and_products(sheets):
    shop = read(**sheets).instance
    assert (shop.jobs, shop.times.tolist(), shop.due) == (tuple("ABC"), ORDERED, (90, 60, 30))


def test_a_routing_with_setups_and_alternatives():
    steps = "Cot,1,Saw,5,2 / Cot,2,Oil 1,0,3 / Cot,2,Oil 2,10,1 / Bed,1,Saw,8,5 / Bed,2,Oil 1,0,1"
    shop = read(Orders=ORDERS, Routes=f"Product,Step,Machine,Setup,Time per unit / {steps}").instance
    assert shop.times[:, 0].tolist() == [58, 13, 18]
    assert shop.copy_times == {"Oil": {"Oil 1": (10, 12, 2), "Oil 2": (None, 14, None)}}


def test_orders_with_no_names_go_by_their_product():
    shop = read(Demand="Product,Quantity / Bed,10 / Cot,4", Products=PRODUCTS).instance
    assert (shop.jobs, shop.times.tolist()) == (("Bed", "Cot"), ORDERED[:2])


def test_an_order_whose_product_has_no_times_is_named():
    reading = read(Orders=ORDERS + " / D,Sofa,3,50", Products=PRODUCTS + " / bed,9,9")
    assert (reading.instance.times.tolist(), note(reading, "join_no_times")["jobs"]) == (
        ORDERED,
        ["D (Sofa)"],
    )
    assert note(reading, "join_twice")["keys"] == ["Bed"]


def test_keys_that_match_nothing_or_twice_are_named():
    reading = read(Due="Order,Due / b ,20 / Z,5 / A,30 / a,35", Times=TIMES)
    assert reading.instance.due == (30, 20, None)
    assert [note(reading, f"join_{kind}")["keys"] for kind in ("strays", "missing", "twice")] == [
        ["Z"],
        ["C"],
        ["A"],
    ]


def test_dates_on_another_sheet_and_a_table_that_they_turn():
    sheets = {
        "T": rows(",Cot,Bed / X,4,7 / Y,6,2 / Z,1,1"),
        "D": [["Name", "Due"], ["Bed", date(2027, 4, 6)]],
    }
    sheets["D"].append(["Cot", date(2027, 4, 5)])
    shop = first(
        workbook(**sheets), extras=True, unit="hours", calendar=pf.Calendar(datetime(2027, 4, 5, 8))
    ).instance
    assert (shop.jobs, shop.given("due")) == (("Cot", "Bed"), (date(2027, 4, 5), date(2027, 4, 6)))


def test_another_exercise_with_the_same_job_names_keeps_its_due_dates():
    one, two = pf.read_all(
        book(One=TIMES, Two="Order,Processing time,Due / A,4,9 / B,1,8 / C,2,7"), extras=True
    )
    assert (one.instance.due, one.notes, two.instance.due) == (None, (), (9, 8, 7))


def test_without_extras_the_other_sheets_are_named_and_not_used():
    reading = first(book(Counts="Machine,Copies / Saw,2 / Oil,1", Times=TIMES, Due="Order,Due / A,9 / B,8"))
    assert reading.instance == pf.Instance([[4, 6], [7, 2], [3, 9]], list("ABC"), ["Saw", "Oil"])
    assert all(name in " ".join(map(str, reading.notes)) for name in ("Counts", "Due"))


def test_a_column_that_is_not_understood_is_named_and_can_be_given_a_role():
    sheets = {"Frist": "Tilaus,Takaraja / B,20 / A,30 / C,25", "Times": TIMES}
    assert (read(**sheets).instance.due, note(read(**sheets), "join_unknown")["labels"]) == (
        None,
        ["Takaraja"],
    )
    reading = read({"joins": {"Frist": {"due": "Takaraja"}}}, **sheets)
    assert (reading.instance.due, codes(reading)) == ((30, 20, 25), ["file_joined"])


def test_two_columns_that_could_be_the_key():
    orders = "Order,Replaces,Makes,Quantity / A,Cot,Bed,10 / B,Bed,Cot,4 / C,Cot,Bed,2"
    assert note(read(O=orders, P=PRODUCTS), "join_rivals")["others"] == ["Makes"]
    assert read({"joins": {"O": {"key": "C"}}}, O=orders, P=PRODUCTS).instance.times.tolist() == ORDERED
    error = refusal(book(O=orders, P=PRODUCTS), joins={"O": {"about": "orders", "key": "A"}})
    assert (error.code, error.proposal.joins[0].columns["key"]) == ("file_join_no_key", "A")


def test_a_table_can_be_left_out():
    shop = read({"joins": {"Due": {"about": "left_out"}}}, Times=TIMES, Due="Order,Due / A,9 / B,8").instance
    assert (shop.n, shop.due) == (3, None)


@pytest.mark.parametrize(
    ("table", "copies", "asks"),
    [
        ("No.,Machine,Operators,Units / 1,oil,4,3 / 2,Saw,2,1", (1, 3), []),
        ("Work centre,Machine / Saw,S1 / Oil,Booth 1 / Oil,Booth 2", (1, 2), []),
        ("Kone,Kpl / Saw,2 / Oil,1", (2, 1), ["file_join_guessed"]),
        ("Machine,Operators / Saw,2 / Oil,1", None, ["file_join_uncounted"]),
        ("Machine,Operator / Saw,Ann / Oil,Bob / Oil,Cy", None, ["file_join_uncounted"]),
    ],
)
def test_a_table_of_machines(table, copies, asks):
    reading = read(Plant=table, Times=TIMES)
    assert reading.instance.copies == copies
    assert [code for code in codes(reading) if code.removeprefix("file_") not in TOLD] == asks


def test_a_table_of_machines_may_give_the_route():
    shop = read(Times=TIMES, Line="Step,Machine,Count / 2,Saw,3 / 1,Oil,1").instance
    assert (shop.machines, shop.times[0].tolist(), shop.copies) == (("Oil", "Saw"), [6, 4], (1, 3))


@pytest.mark.parametrize(
    "table",
    [
        "From / To,Blue,Red|Red,5,|Blue,,8",
        "To / From,Red,Blue|Blue,5,-|Red,-,8",
        "Minutes,To,From|5,Blue,Red|8,Red,Blue|9,Red,Green",
    ],
)
def test_changeovers_go_by_the_column_that_has_their_names(table):
    sheet = [row for text in table.split("|") for row in rows(text.replace(" / ", "/"))]
    shop = first(workbook(Changes=sheet, Times=rows(PAINTED)), extras=True).instance
    assert (shop.families, shop.setups.tolist()) == (("Red", "blue", "Red"), [[0, 5], [8, 0]])


def test_changeovers_by_machine_and_in_another_unit():
    times = PAINTED.replace("Saw,Oil", "Saw (h),Oil (h)")
    changes = "Machine,From,To,Minutes / Oil,Red,Blue,30 / Oil,Blue,Red,90 / Saw,Red,Blue,15"
    assert read(T=times, C=changes).instance.setups.tolist() == [[[0, 0.25], [0, 0]], [[0, 0.5], [1.5, 0]]]
    sheets = {"T": PAINTED, "Setups Oil": "From,Red,Blue / Red,0,5 / Blue,8,0"}
    assert read(**sheets).instance.setups.tolist() == [[[0, 0], [0, 0]], [[0, 5], [8, 0]]]


def test_a_change_that_is_missing_is_named():
    reading = read(T=PAINTED, C="From,To,Time / Red,Blue,5 / Red,Green,7 / Green,Red,2 / Blue,Green,2")
    assert note(reading, "join_no_change")["pairs"] == ["blue → Red"]


def test_a_sheet_of_setups_is_added_to_the_times():
    shop = read(Setups="Order,Oil,Saw / C,1,2 / A,0,5 / B,3,", Times=TIMES).instance
    assert shop.times.tolist() == [[9, 6], [7, 5], [5, 10]]


def test_several_files_with_their_own_separators(tmp_path):
    paths = [tmp_path / name for name in ("orders.csv", "products.xlsx", "other.csv")]
    paths[0].write_bytes(csv_bytes(rows(ORDERS.replace("10,90", "2.5,90")), "es"))
    paths[1].write_bytes(book(Sheet1=PRODUCTS))
    paths[2].write_bytes(csv_bytes(rows("Job,M1,M2 / X,1,2 / Y,3,4")))
    reading = pf.read_all(paths[:2], extras=True)[0]
    assert reading.instance.times.tolist() == [[12.5, 2.5], *ORDERED[1:]]
    assert str(reading.notes[0]).startswith("3 orders from orders, times per unit from products")
    assert (belong_together(paths[:2]), belong_together(paths)) == (True, False)


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_template_reads_with_no_question(language):
    (reading,) = pf.read_all(orders_template(language), extras=True)
    assert (reading.instance.times[0].tolist(), codes(reading)) == (
        [48, 72, 36],
        ["file_joined", "file_joined_too", "file_multiplied"],
    )


def long_list(header, line):
    states = ["Open", "Done", "Done"]
    return "\n".join(
        [header, *(line.format(k=k, due=5_000 - k, state=states[k % 3]) for k in range(1_500))]
    ).encode()


@pytest.mark.parametrize(
    "source",
    [
        long_list("Order,Status,Due,Saw,Oil", "W{k},{state},{due},4,6"),
        long_list("Order,Status,Due,Machine,Time", "W{k},{state},{due},Saw,4\nW{k},{state},{due},Oil,6"),
        [
            long_list("Order,Status,Due,Product", "W{k},{state},{due},Cot"),
            b"Product,Saw,Oil\nCot,4,6\nBed,1,2",
        ],
    ],
    ids=["wide", "operations", "orders"],
)
def test_too_many_orders_are_refused_with_a_way_out(source):
    error = refusal(source, extras=True)
    assert (error.code, error.fields["count"], "Status" in error.proposal.table.header) == (
        "file_many_jobs",
        1_500,
        True,
    )
    shop = first(source, extras=True, earliest=1_000).instance
    assert (shop.jobs[0], shop.n, max(shop.due), shop.times[0].tolist()) == ("W500", 1_000, 4_500, [4, 6])
    assert first(source, extras=True, where={"Status": "open"}).instance.jobs[:2] == ("W0", "W3")


def test_the_orders_due_first_by_their_dates():
    text = "Order,Due,Saw\nA,02/05/2027,1\nB,13/04/2027,2\nC,,3\nD,01/05/2027,4"
    assert first(text, earliest=2).instance.jobs == ("B", "D")


@pytest.mark.parametrize("heading", ["Pieces", "Units", "Qté commandée", "Boxes"])
def test_quantities_under_other_headings(heading):
    shop = read(Orders=ORDERS.replace("Quantity", heading), Products=PRODUCTS).instance
    assert shop.times.tolist() == ORDERED


def test_times_per_unit_with_no_quantity_are_named():
    assert "file_join_no_quantity" in codes(read(Orders="Order,Product / A,Bed / B,Cot", Products=PRODUCTS))


@pytest.mark.parametrize("speed", ["Sheets per hour", "Capacity (units/h)", "Velocidad (m/h)"])
def test_a_row_for_each_machine_with_its_speed_setup_and_count(speed):
    machines = f"Sequence,Machine,{speed},Setup (h),Number / 2,Cutter,500,0.25,1 / 1,Press,800,0.5,2"
    shop = read(Orders="Order,Sheets,Due / A,4000,100 / B,1000,200", Machines=machines).instance
    assert (shop.machines, shop.copies, shop.unit) == (("Press", "Cutter"), (2, 1), "hours")
    assert shop.times.tolist() == [[5.5, 8.25], [1.75, 2.25]]


def test_due_dates_and_counts_in_rows():
    shop = read(Times=TIMES, Due="Order,C,A,B / Due,40,20,30", Plant="Stage,Oil,Saw / Machines,2,3").instance
    assert (shop.due, shop.copies) == ((20, 30, 40), (3, 2))


def test_a_slip_in_a_name_does_not_pass_for_a_skipped_machine():
    steps = "Cot,Saw,2 / Cot,Oil,3 / Bed.,Saw,5 / Bed,Oil,1"
    for sheets in {"Orders": ORDERS}, {}:
        reading = read({"skip_zeros": True}, Routes=f"Product,Machine,Time / {steps}", **sheets)
        assert note(reading, "names_alike")["names"] == ["Bed.", "Bed"]


@settings(max_examples=150)
@given(st.randoms(use_true_random=True))
def test_a_damaged_plant_with_any_corrections_gives_a_shop_or_a_refusal(draw):
    files, options = damaged_plant(draw)
    try:
        assert pf.read_all(files, **options)[0].instance.n > 0
    except pf.InputError as error:
        assert "{" not in str(error)
