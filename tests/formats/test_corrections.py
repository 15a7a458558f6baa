"""The user overrules the reader, and sees what it made of each row and column."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planifier.errors import InputError
from planifier.formats import read_all
from planifier.formats.options import ROLES
from tests.formats.helpers import SAMPLES, codes, first, refusal, times, workbook

TABLE = "Job,P,Q,S,T\nA,4,6,2,30\nB,7,2,3,25"


def roles(proposal):
    return {line.mark: line.role for line in proposal.lines}


def test_a_reading_has_the_role_of_each_line():
    proposal = first("Title\n\n,Job,M1,M2,Total,Due\n,A,4,6,10,30\n,B,7,2,9,25", extras=True).proposal
    assert (proposal.table.range, proposal.table.head, proposal.likelier) == ("B3:F5", [3], None)
    expected = {
        "B": "names",
        "C": "machine",
        "D": "machine",
        "E": "left_out",
        "F": "due",
        "4": "job",
        "5": "job",
    }
    assert roles(proposal) == expected
    assert [(line.reason, line.sure) for line in proposal.lines if line.reason] == [("file_is_total", True)]


def test_roles_by_column():
    shop = first(TABLE, roles={"d": "weight", "E": "due"}).instance
    assert (shop.times.tolist(), shop.weights, shop.due) == ([[4, 6], [7, 2]], (2, 3), (30, 25))
    assert times(TABLE, roles={"D": "quantity", "E": "left_out"}) == [[8, 12], [21, 6]]
    assert times(TABLE, roles={"D": "setup:B", "E": "left_out", 3: "left_out"}) == [[6, 6]]
    assert times(TABLE, roles={"B": "setup", "D": "setup"}) == [[10, 32], [9, 28]]
    assert first(TABLE, roles={"E": "names", "A": "left_out"}).instance.jobs == ("30", "25")


def test_a_role_overrules_a_rule_and_ends_its_note():
    reading = first("Job,M1,Total\nA,4,6\nMean,7,2", roles={"C": "machine", 3: "job"})
    assert (reading.instance.times.tolist(), reading.notes) == ([[4, 6], [7, 2]], ())
    shop = first("Job,M1,Due,X\nA,4,6,30", roles={"D": "due"}, extras=True).instance
    assert (shop.m, shop.due) == (1, (30,))


def test_a_role_settles_the_way_round():
    reading = first("4,7\n6,2\n30,25", roles={3: "due"})
    assert (reading.instance.times.tolist(), reading.instance.due, reading.notes) == (
        [[4, 6], [7, 2]],
        (30, 25),
        (),
    )
    assert first("71,93\n4,7\n6,2", jobs_in="columns", roles={1: "names"}).instance.jobs == ("71", "93")


def test_roles_make_and_unmake_a_row_per_operation():
    text = "Kone,Työ,Aika,Muu\nX,A,4,1\nY,A,6,1\nX,B,7,1\nY,B,2,1\nY,C,5,1"
    assert times(text, roles={"A": "machine_names", "B": "names", "C": "time", 6: "left_out"}) == [
        [4, 6],
        [7, 2],
    ]
    assert times("A,1,4\nA,2,6\nB,1,7\nB,2,2\nC,1,3\nC,2,9", roles={"B": "machine"})[0] == [1, 4]


def test_roles_apply_to_a_benchmark_and_to_json():
    assert times("3 2\n4 7 3\n6 2 9", roles={"B": "left_out"}) == [[4, 6], [3, 9]]
    assert first("[[4, 6, 30], [7, 2, 25]]", roles={"C": "due"}).instance.due == (30, 25)
    assert times("[[4, 6, 30], [7, 2, 25]]", cells="B1:C2") == [[6, 30], [2, 25]]


def test_range_and_header():
    text = "9,9,9,9\n9,10,20,9\n9,4,6,9\n9,7,2,9\n9,9,9,9"
    assert times(text, cells="b2:C4") == [[10, 20], [4, 6], [7, 2]]
    shop = first(text, cells="B2:C4", header=1).instance
    assert (shop.machines, shop.times.tolist()) == (("10", "20"), [[4, 6], [7, 2]])
    assert times(text, cells="C4") == [[2, 9], [9, 9]]
    assert times("1,2,3,4,5\n9,4,4,2,8", header=0)[0] == [1, 2, 3, 4, 5]


def test_sheet_and_table():
    two = [["Job", "M1", "M2"], ["A", 4, 6], [], ["Job", "M1", "M2"], ["A", 7, 2]]
    data = workbook(One=[["Job", "M1"], ["A", 1]], Two=two)
    (reading,) = read_all(data, sheet="Two", table=2)
    grid = reading.proposal.table.grid
    assert reading.instance.times.tolist() == [[7, 2]]
    assert (grid.sheets, grid.sheet, grid.tables, grid.number) == (
        ("One", "Two"),
        "Two",
        ("A1:C2", "A4:C5"),
        2,
    )
    assert times("1 3\n4 5 6\n\n1 3\n7 8 9", table=2) == [[7, 8, 9]]


def test_separator_decimal_mark_and_encoding():
    assert times("4,6\n7,2", decimal=",") == [[4.6], [7.2]]
    assert times("4/6\n7/2", separator="/") == [[4, 6], [7, 2]]
    assert [times("Job\tM1\tM2\nA\t1.200\t850", decimal=mark) for mark in ".,"] == [
        [[1.2, 850]],
        [[1200, 850]],
    ]
    reading = first("Job;M1\nΠόρτα;4".encode("cp1253"), encoding="cp1253")
    assert (reading.instance.jobs, codes(reading)) == (("Πόρτα",), [])


@pytest.mark.parametrize(
    ("corrections", "words"),
    [
        ({"sheet": "Two"}, "no sheet Two"),
        ({"table": 2}, "from 1 to 1"),
        ({"cells": "H5:J9"}, "no numbers in H5:J9"),
        ({"cells": "five"}, "such as C5:H9"),
        ({"header": 3}, "0, 1 or 2"),
        ({"roles": {"Z": "due"}}, "no column Z"),
        ({"roles": {"B": "setup:Z"}}, "no column Z"),
        ({"roles": {"B": "oven"}}, "names, job, machine"),
        ({"roles": {"B": "due", "C": "due"}}, "Both column B and column C"),
        ({"roles": {2: "machine"}, "jobs_in": "rows"}, "row 2 cannot"),
        ({"roles": {"A": "quantity"}}, '"A" is not a quantity'),
        ({"roles": {"E": "route"}}, "Job A: its route"),
        ({"roles": {"E": "time"}}, "one of machine names"),
        ({"separator": "ab"}, "one character"),
        ({"decimal": ";"}, "a point or a comma"),
        ({"encoding": "hex"}, "such as utf-8"),
        ({"colour": "red"}, "no option colour"),
    ],
)
def test_a_bad_correction_is_refused(corrections, words):
    assert words in str(refusal(TABLE, **corrections))


def test_a_refusal_has_the_cells_and_their_roles():
    error = refusal("Job,M1,M2\nA,4,x\nB,7,2")
    assert roles(error.proposal) == {"A": "names", "B": "machine", "C": "machine", "2": "job", "3": "job"}
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize("text", ["Dear Ana,\nno times", "2 2\n0 4 1 6\n1 7 0 2", "[[4, 6],\n [7 2]]"])
def test_a_refusal_with_no_table_still_has_the_cells(text):
    assert len(refusal(text).proposal.table.grid.rows) == text.count("\n") + 1


CORRECTIONS = st.fixed_dictionaries(
    {},
    optional={
        "jobs_in": st.sampled_from(["rows", "columns"]),
        "extras": st.booleans(),
        "blanks_as_zero": st.booleans(),
        "table": st.integers(1, 2),
        "cells": st.sampled_from(["A1", "B2:C4", "A2:A9", "C3:C3", "D9:A1"]),
        "header": st.integers(0, 2),
        "roles": st.dictionaries(
            st.sampled_from("ABCD2345"), st.sampled_from([*ROLES, "setup:B"]), max_size=3
        ),
        "separator": st.sampled_from(",; \t"),
        "decimal": st.sampled_from(",."),
    },
)


@settings(max_examples=400)
@given(st.sampled_from(SAMPLES), CORRECTIONS)
def test_any_corrections_give_an_instance_or_a_refusal(path, corrections):
    try:
        notes = [note for reading in read_all(path, **corrections) for note in reading.notes]
    except InputError as error:
        notes = [error.note]
    assert all(map(str, notes))
