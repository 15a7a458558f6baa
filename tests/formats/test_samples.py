"""One shop, saved in every kind of file."""

import io
import subprocess
import sys
import warnings

import pytest

from planifier.formats import read, read_all
from tests.formats.helpers import FILES, SAMPLES, TIMES, codes, first, refusal, times


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_sample_gives_the_same_times(path):
    assert times(path) == times(path.read_bytes()) == TIMES


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_no_sample_leaves_the_side_of_the_jobs_in_doubt(path):
    assert not [code for code in codes(first(path)) if "guessed" in code]


def test_a_spanish_file_keeps_its_names_and_says_what_it_left_out():
    reading = first(FILES / "excel_spanish.csv")
    assert reading.instance.name == "Carpintería del Ñandú"
    assert reading.instance.jobs == ("Taburete", "Banco", "Estantería", "Cajón")
    assert reading.columns == (*reading.chosen, "Total")
    assert reading.left_out == ("Total",)
    assert [str(note) for note in reading.notes] == ["Left out, as a total or a summary: Total."]


def test_a_plain_file_needs_no_note():
    reading = first(FILES / "plain.csv")
    assert (reading.notes, reading.left_out, reading.jobs_in, reading.instance.name) == ((), (), "rows", "")
    assert reading.columns == reading.chosen == reading.instance.machines == ("Saw", "Plane", "Oil")


def test_read_turns_notes_into_warnings():
    with pytest.warns(UserWarning, match="Left out"):
        assert read(str(FILES / "data_frame.csv")).times.tolist() == TIMES
    with warnings.catch_warnings(action="error"):
        assert read(FILES / "plain.csv").n == 4


def test_a_file_of_several_instances_gives_each():
    assert [reading.instance.times[0, 0] for reading in read_all(FILES / "taillard.txt")] == [12, 13]
    assert [reading.instance.name for reading in read_all(FILES / "or_library.txt")] == ["wood1", "wood2"]


def test_a_missing_file_and_a_bad_option_are_refused(tmp_path):
    assert refusal(tmp_path / "none.csv").code == "file_unreadable"
    assert refusal(FILES / "plain.csv", jobs_in="diagonal").code == "file_bad_jobs_in"


def test_open_files_are_read():
    path = FILES / "plain.csv"
    upload = io.BytesIO((FILES / "workbook.xlsx").read_bytes())
    with path.open("rb") as binary, path.open() as text:
        for file in (binary, text, io.StringIO(path.read_text()), upload, upload):
            assert times(file) == TIMES
    assert refusal(binary).code == "file_not_open"


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (None, {}, "a path, bytes or an open file"),
        (3, {}, "of type int"),
        ([[4, 6]], {}, "use Instance"),
        (b"4,6", {"jobs_in": ["rows"]}, '"rows" or "columns"'),
        (b"4,6", {"machines": 2}, "a list of labels"),
        (b"4,6", {"machines": [["M1"]]}, "a list of labels"),
        (b"4,6", {"blanks_as_zero": "no"}, "True or False"),
    ],
)
def test_a_wrong_type_is_refused_with_what_was_expected(source, options, words):
    assert words in str(refusal(source, **options))


def test_importing_the_readers_does_not_import_the_excel_writer():
    script = "import sys, planifier.formats; print('xlsxwriter' in sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=FILES.parents[2], text=True)
    assert output.strip() == "False"
