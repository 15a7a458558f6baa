"""Lines that are no job or machine are left out or named, in any language. Clean tables get no note."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planifier as pf
from tests.formats.helpers import codes, first, times

JOBS = ["Stool", "Bench", "Shelf", "Desk", "Cot", "Door", "Tray", "Crate"]
MACHINES = ["Saw", "Plane", "Glue", "Oil", "Wax"]
FOREIGN = ["Erä", "Summa yht", "Пакет", "Tétel", "Miktar", "Aux", "批量", "Hulp", "Vara"]
TIMES = [[14, 6, 21], [9, 17, 5], [23, 8, 12], [7, 13, 19]]


def finishes(table):
    return pf.evaluate(pf.Instance(table), range(len(table))).finish[:, -1]


# Each makes a line from the times, with a row for each job, and a random generator.
COLUMNS = {
    "first two": lambda t, _: t[:, :2].sum(axis=1),
    "last two": lambda t, _: t[:, -2:].sum(axis=1),
    "total": lambda t, _: t.sum(axis=1),
    "least": lambda t, _: t.min(axis=1),
    "greatest": lambda t, _: t.max(axis=1),
    "mean": lambda t, _: t.mean(axis=1).round(2),
    "running total": lambda t, _: t[:, 0].cumsum(),
    "finish": lambda t, _: finishes(t),
    "slope": lambda t, _: t @ np.arange(1 - t.shape[1], t.shape[1], 2),
    "lot": lambda t, random: random.integers(600, 2000, len(t)),
    "order number": lambda t, random: 7000 + random.integers(1, 40, len(t)).cumsum(),
    "position": lambda t, _: 10 * np.arange(1, len(t) + 1),
}
ROWS = {
    "total": lambda t, _: t.sum(axis=0),
    "mean": lambda t, _: t.mean(axis=0).round(2),
    "capacity": lambda t, random: random.integers(8, 12, t.shape[1]) * 120,
    "weights": lambda t, _: np.arange(1 - t.shape[1], t.shape[1], 2),
}


def text(rows):
    return "\n".join(
        ";".join(f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in row) for row in rows
    )


@settings(max_examples=150)
@given(
    st.integers(0, 10**6),
    st.lists(st.sampled_from(list(COLUMNS)), max_size=3, unique=True),
    st.lists(st.sampled_from(list(ROWS)), max_size=2, unique=True),
    st.permutations(FOREIGN),
    st.booleans(),
    st.booleans(),
    st.booleans(),
)
def test_added_lines_are_left_out_or_named(
    seed, columns, rows, words, numbered_jobs, numbered_machines, turned
):
    random = np.random.default_rng(seed)
    n, m = random.integers(5, 9), random.integers(3, 6)
    clean = random.integers(5, 60, (n, m))
    jobs = [f"Työ {j + 1}" for j in range(n)] if numbered_jobs else JOBS[:n]
    machines = [f"Kone {i + 1}" for i in range(m)] if numbered_machines else MACHINES[:m]
    added = [COLUMNS[kind](clean, random).tolist() for kind in columns]
    table = [["", *machines, *words[: len(added)]]]
    table += [[job, *clean[j].tolist(), *(line[j] for line in added)] for j, job in enumerate(jobs)]
    table += [
        [words[-k], *ROWS[kind](clean, random).tolist(), *[""] * len(added)] for k, kind in enumerate(rows, 1)
    ]
    reading = first(
        text(zip(*table, strict=True) if turned else table), jobs_in="columns" if turned else "rows"
    )

    shop = reading.instance
    assert (shop.jobs[:n], shop.machines[:m]) == (tuple(jobs), tuple(machines))
    assert shop.times[:n, :m].tolist() == clean.tolist()
    named = [label for note in reading.notes for label in note.fields.get("labels", ())]
    assert set(shop.jobs[n:] + shop.machines[m:]) <= set(named)


@pytest.mark.parametrize("generator", ["uniform", "job_correlated", "machine_correlated", "bottleneck"])
def test_clean_tables_lose_nothing_and_are_seldom_doubted(generator):
    doubted = 0
    for seed in range(100):
        shop = pf.generate(
            3 + seed % 6, 2 + seed % 4, high=(9, 30, 99)[seed % 3], seed=seed, generator=generator
        )
        rows = shop.times.tolist()
        named = first(
            text([["Job", *MACHINES[: shop.m]], *([job, *row] for job, row in zip(JOBS, rows, strict=False))])
        )
        numbered = first(
            text([["Job", *shop.machines], *([job, *row] for job, row in zip(shop.jobs, rows, strict=True))])
        )
        assert named.instance.times.tolist() == numbered.instance.times.tolist() == rows
        assert not numbered.notes
        doubted += bool(named.notes)
    assert doubted <= 5


def shop_with(heading, values, machines=("Saw", "Plane", "Oil")):
    return text(
        [["Job", *machines, heading], *([j, *row, v] for j, row, v in zip(JOBS, TIMES, values, strict=False))]
    )


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("M1+M2", [20, 26, 31, 20]),
        ("Batch size", [20, 15, 4, 8]),
        ("Tamaño de lote", [20, 15, 4, 8]),
        ("PO number", [31, 17, 25, 12]),
        ("Mass (kg)", [20, 15, 4, 8]),
        ("Flow time", [41, 72, 115, 154]),
        ("Kerroin", [14, -8, -22, 24]),
    ],
)
def test_a_column_that_is_no_machine_is_left_out(heading, values):
    reading = first(shop_with(heading, values))
    assert (reading.instance.times.tolist(), reading.left_out) == (TIMES, (heading,))


@pytest.mark.parametrize(
    "headings", ["A,B,C,A+B,B+C", "M1,M2,M3,G,H", "Cut,Sew,Oil,Cut + Sew,Sum Sew Oil", "M1,M2,M3,M1*,M2*"]
)
def test_the_working_for_johnsons_rule_is_left_out_of_a_small_table(headings):
    rows = "1,15,8,3,23,11\n2,7,24,6,31,30\n3,4,9,12,13,21"
    assert times(f"Job,{headings}\n{rows}") == [[15, 8, 3], [7, 24, 6], [4, 9, 12]]


def test_a_small_table_still_has_its_odd_lines_named():
    reading = first("Item,Ordered,Cut,Sew,Press,Lead\nShirt,40,5,8,3,48\nSkirt,65,7,4,6,72\nCoat,30,4,9,2,60")
    assert [note.fields for note in reading.notes] == [{"labels": ["Ordered", "Lead"]}]


def test_a_known_stage_is_kept_whatever_its_times():
    assert first(shop_with("Drying", [480, 600, 480, 720])).notes == ()
    reading = first(shop_with("Painting", [20, 26, 31, 20]))
    assert (reading.instance.m, codes(reading)) == (4, ["file_worked_out"])


def test_lots_of_one_product_are_no_sums():
    lots = [[2 * size, 3 * size, 5 * size, 4 * size] for size in (4, 9, 2, 7, 5)]
    assert (
        times(text([["Job", *MACHINES[:4]], *([job, *row] for job, row in zip(JOBS, lots, strict=False))]))
        == lots
    )


def test_order_numbers_name_the_jobs():
    assert first("Nº de orden de taller,Saw,Oil\n7104,4,6\n7131,7,2").instance.jobs == ("7104", "7131")


@pytest.mark.parametrize("label", ["Available hours", "Horas disponibles", "Shifts"])
def test_facts_about_the_machines_do_not_turn_the_table(label):
    reading = first(f"Job,Saw,Oil\nStool,4,6\nBench,7,2\n{label},8,8")
    assert (reading.instance.times.tolist(), codes(reading)) == ([[4, 6], [7, 2]], ["file_set_aside"])


@pytest.mark.parametrize(
    ("rows", "columns", "likelier"), [(10, 100, "columns"), (3, 6, "columns"), (6, 3, "rows"), (4, 4, "rows")]
)
def test_a_bare_matrix_is_likelier_to_have_more_jobs_than_machines(rows, columns, likelier):
    reading = first(text(pf.generate(rows, columns).times.tolist()))
    assert (reading.jobs_in, reading.proposal.likelier) == ("rows", likelier)
    assert ("file_lopsided" in codes(reading)) == (columns == 100)


def test_a_column_of_words_is_no_slip_of_the_pen():
    words = "\n".join(f"J{k},{word},{word}s,4" for k, word in enumerate(JOBS))
    with pytest.raises(pf.InputError, match="not recognised"):
        first(f"Job,M1,M2,M3\n{words}")


def asked(reading):
    return [line.label for line in reading.proposal.lines if not line.sure]


@pytest.mark.parametrize(
    "heading", ["Precio de venta", "Margen", "Width", "Temperatura", "Preis", "Output (pcs/h)"]
)
def test_prices_sizes_and_temperatures_are_no_machines(heading):
    assert first(shop_with(heading, [20, 15, 4, 8])).left_out == (heading,)


@pytest.mark.parametrize(
    "header",
    ["Job,Cutting,Doblado,Oven,Humidity", "Job,Humidity,Saw,Drill,Paint", "Job,Saha,Höylä,Price,Humidity"],
)
def test_an_unlisted_attribute_is_asked_about(header):
    assert asked(first(f"{header}\nA,14,6,21,9\nB,9,17,5,22\nC,23,8,12,16")) == ["Humidity"]


def test_a_list_of_orders_with_no_times_says_so():
    with pytest.raises(pf.InputError, match="times are missing"):
        first("Pedido;Unidades pedidas;Precio;Entrega\nA;40;18;320\nB;15;42;180")
    assert asked(first("Order,Pallets,Price,Due\nA,4,18,320\nB,1,42,180")) == ["Pallets"]


@pytest.mark.parametrize(
    "table",
    [
        "Date,Order no.,Saw,Oil\n2027-01-04,{},4,6\n2027-01-05,{},7,2",
        "Seller,Order,Saw,Oil\nAnn,{},4,6\nBob,{},7,2",
        "Saw,Oil,SAP\n4,6,{}\n7,2,{}",
        "Fertigungsauftrag,Saw,Oil\n{},4,6\n{},7,2",
    ],
)
def test_order_numbers_are_the_names_wherever_they_stand(table):
    names = ("410027735186", "410027731942")
    shop = first(table.format(*names)).instance
    assert (shop.jobs, shop.times.tolist()) == (names, [[4, 6], [7, 2]])


@pytest.mark.parametrize(
    "label", ["Machines", "Nº de máquinas", "Parallel machines", "Anzahl Maschinen", "Copies"]
)
def test_a_row_that_counts_machines_is_no_job(label):
    table = f"Job,Saw,Oil,Due\nCot,14,16,50\nBed,19,17,60\n{label},1,3,"
    assert (first(table, extras=True).instance.copies, first(table).instance.jobs) == ((1, 3), ("Cot", "Bed"))
    assert asked(first(table.replace(label, "Kpl") + "9", extras=True)) == ["Kpl"]


@pytest.mark.parametrize("name", ["Flow meter", "Total Care", "Price tag", "Cliente Pérez"])
def test_a_job_that_is_named_like_a_total_or_a_fact_is_kept(name):
    reading = first(f"Job,Saw,Oil\nPump,4,6\nValve,7,2\n{name},9,3")
    assert (reading.instance.jobs[-1], asked(reading)) == (name, [name])


def test_a_lot_as_large_as_the_others_together_is_a_job():
    lots = [[2 * size, 3 * size, 7 * size, 4 * size] for size in (4, 9, 2, 15)]
    assert (
        times(text([["Job", *MACHINES[:4]], *([job, *row] for job, row in zip(JOBS, lots, strict=False))]))
        == lots
    )


def test_a_line_of_small_numbers_after_the_size_counts_the_machines():
    source = "4 3\n1 3 1\n" + "\n".join(" ".join(map(str, row)) for row in TIMES)
    assert (times(source), first(source, extras=True).instance.copies) == (TIMES, (1, 3, 1))


def test_one_stray_byte_leaves_the_other_accents_whole():
    reading = first("Orden;Inyección;Baño\nZócalo;4;6\nMesa 5".encode() + b"\xb0;7;2")
    assert (reading.instance.jobs, reading.instance.machines) == (
        ("Zócalo", "Mesa 5°"),
        ("Inyección", "Baño"),
    )
    assert reading.notes[0].fields == {"row": 3, "text": "°"}


def test_a_date_that_comes_back_after_an_empty_row_starts_no_new_table():
    assert times("Date,Order no.,Saw,Oil\n2027-01-04,71,4,6\n\n2027-01-04,58,7,2") == [[4, 6], [7, 2]]
