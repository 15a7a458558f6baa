"""Long form, benchmark files, tags and JSON."""

import pytest

from planifier.formats import read_all
from tests.formats.helpers import codes, first, refusal, times

SHOP = [[4, 6], [7, 2], [3, 9]]
TAILLARD = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
READABLE = {
    "long, by machine": "Job;Machine;Time\nA;1;4\nB;1;7\nC;1;3\nA;2;6\nB;2;2\nC;2;9",
    "long, with steps": "job,op,machine,p\n1,2,X,6\n1,1,Y,4\n2,1,Y,7\n2,2,X,2\n3,1,Y,3\n3,2,X,9",
    "long, merged names": "Pieza,Etapa,Minutos\nA,X,4\n,Y,6\nB,X,7\n,Y,2\nC,X,3\n,Y,9",
    "long, no header": "A,X,4\nA,Y,6\nB,X,7\nB,Y,2\nC,X,3\nC,Y,9",
    "long, shuffled": "job,machine,value\nA,M10,6\nB,M9,7\nA,M9,4\nC,M9,3\nB,M10,2\nC,M10,9",
    "paired columns": "Job,Machine,Time,Machine,Time\nA,1,4,2,6\nB,1,7,2,2\nC,1,3,2,9",
    "size, machines in rows": "3 2\n4 7 3\n6 2 9",
    "size with commas": "3,2,\n4,7,3\n6,2,9",
    "size, machines first": "machines jobs\n2 3\n4 7 3\n6 2 9",
    "size on two lines": "3\n2\n4 6\n7 2\n3 9",
    "size, numbered rows": "3 2\n1 4 6\n2 7 2\n3 3 9",
    "size, named rows": "3 2\nJ1 4 6\nJ2 7 2\nJ3 3 9",
    "size, one line": "3 2\n4 6 7 2 3 9",
    "size, then a solution": "3 2\n4 7 3\n6 2 9\n\nbest:\n21\n3 1 2",
    "Taillard, wrapped": TAILLARD + "3 2 0 0 0\nprocessing times :\n4 7\n3\n6 2\n9",
    "pairs from 1": "3 2\n1 4 2 6\n1 7 2 2\n1 3 2 9",
    "pairs, one route backwards": "3 2\n1 4 0 6\n1 7 0 2\n1 3 0 9",
    "pairs, no size": "0 4 1 6\n0 7 1 2\n0 3 1 9",
    "scheptk with routes": "[JOBS=3][MACHINES=2][PT=6,2,9;4,7,3][RT=1,0;1,0;1,0]",
    "matrix": "[[4, 6], [7, 2], [3, 9]]",
    "matrix with a header": '[["Job", "X", "Y"], ["A", 4, 6], ["B", 7, 2], ["C", 3, 9]]',
    "matrix by machine": '{"n": 3, "m": 2, "p": [[4, 7, 3], [6, 2, 9]]}',
    "jobs by name": '{"1": [4, 6], "2": [7, 2], "3": [3, 9]}',
    "machines by name": '{"M1": [4, 7, 3], "M2": [6, 2, 9]}',
    "columns by name": '{"job": ["A", "B", "C"], "X": [4, 7, 3], "Y": [6, 2, 9]}',
    "nested names": '{"A": {"X": 4, "Y": 6}, "B": {"Y": 2, "X": 7}, "C": {"X": 3, "Y": 9}}',
    "records": '{"jobs": [{"id": 1, "p": [4, 6], "due": 9}, {"id": 2, "p": [7, 2]}, {"id": 3, "p": [3, 9]}]}',
    "fenced": "// times\n```json\n[[4, 6], [7, 2], [3, 9]]\n```\n",
    "from a script": "p = np.array([[4, 6],\n  [7, 2],\n  [3, 9]])",
    "long, mixed case": "Job,Machine,Time\nA,x,4\na,Y,6\nB,X,7\nB,Y,2\nC,X,3\nC,Y,9",
    "JSON Lines": '{"job": 1, "X": 4, "Y": 6}\n{"job": 2, "X": 7, "Y": 2}\n{"job": 3, "X": 3, "Y": 9}\n',
    "operations": '{"jobs": [[[0, 4], [1, 6]], [[0, 7], [1, 2]], [[0, 3], [1, 9]]]}',
    "wrapped": '{"instance": {"times": [[4, 6], [7, 2], [3, 9]]}, "results": [{"sequence": [0, 1]}]}',
    "size with its own separator": "3 2\n4;7;3\n6;2;9",
    "size with a comma": "3,2\n4 7 3\n6 2 9",
    "size with a cross": "3 x 2\n4\t7\t3\n6\t2\t9",
    "size over short rows": "3 2\n4,6\n7,2\n3,9",
    "size over names": "3 2\nX,4,7,3\nY,6,2,9",
    "lone count": "3\n4,6\n7,2\n3,9",
    "lone count of columns": "3\n4 7 3\n6 2 9",
    "bounds after the size": "3 2\n21 19\n4 7 3\n6 2 9",
    "seed after the size": "3\n2\n873654221\n4 7 3\n6 2 9",
    "OPL": "/* shop */\nint n = 3; int m = 2;\nint p[1..n][1..m] = [[4 6] [7 2] [3 9]];",
    "OPL by machine": "nbJobs = 3;\nnbMchs = 2;\nOpDurations = [\n [4, 7, 3],\n [6, 2, 9],\n];",
    "MiniZinc": "% shop\nn_jobs = 3;\nn_machines = 2;\nduration = [| 4, 6\n | 7, 2\n | 3, 9 |];",
    "MiniZinc, flat": "n = 3;\nm = 2;\nd = array2d(1..n, 1..m, [4, 6, 7,\n 2, 3, 9]);",
    "MATLAB": "P = [4 6; 7 2; 3 9];",
    "MATLAB by lines": "clear\nP = [4 6\n     7 2\n     3 9]",
    "numpy": "[[4. 6.]\n [7. 2.]\n [3. 9.]]",
    "numpy with its type": "array([[4, 6],\n       [7, 2],\n       [3, 9]], dtype=int32)",
    "printed under a caption": ">>> print(p)\n[[4 6]\n [7 2]\n [3 9]]",
    "after a colon": "times: [[4, 6], [7, 2], [3, 9]]",
    "bounds as wide as the times": "3 2\n21 19\n4 6\n7 2\n3 9",
    "tuples": "times = [(4, 6), (7, 2), (3, 9)]",
    "C": "int p[3][2] = {{4, 6}, {7, 2}, {3, 9}};",
    "a list for each machine": "M1 = [4, 7, 3]\nM2 = [6, 2, 9]",
    "a list on each line": "[4, 6]\n[7, 2]\n[3, 9]",
    "a list after each name": "Job 1: [4, 6]\nJob 2: [7, 2]\nJob 3: [3, 9]",
}
NAMED = {
    "beside": '{"jobs": ["A", "B", "C"], "machines": ["X", "Y"], "machine_speeds": [1, 2], "times": TIMES}',
    "above": '{"jobs": ["A", "B", "C"], "machines": ["X", "Y"], "data": {"times": TIMES}}',
    "aside": '{"meta": {"job_names": ["A", "B", "C"], "machine_names": ["X", "Y"]}, "times": TIMES}',
    "records": '{"machines": [{"id": 1, "name": "X"}, {"id": 2, "name": "Y"}], "matrix": TIMES,'
    '"jobs": [{"id": 1, "name": "A"}, {"id": 2, "name": "B"}, {"id": 3, "name": "C"}]}',
    "beside records": '{"machines": ["X", "Y"], "jobs": [{"name": "A", "times": [4, 6]},'
    '{"name": "B", "times": [7, 2]}, {"name": "C", "times": [3, 9]}]}',
    "beside jobs by name": '{"stations": ["X", "Y"], "jobs": {"A": [4, 6], "B": [7, 2], "C": [3, 9]}}',
    "beside machines by name": '{"jobs": ["A", "B", "C"], "times": {"X": [4, 7, 3], "Y": [6, 2, 9]}}',
    "beside operations": '{"machines": ["X", "Y"], "job_names": ["A", "B", "C"],'
    '"jobs": [[[0, 4], [1, 6]], [[0, 7], [1, 2]], [[0, 3], [1, 9]]]}',
    "OPL": 'Jobs = {"A", "B", "C"};\nMachines = {X, Y};\np = TIMES;',
}
JOB_SHOPS = [
    "2 2\n0 4 1 6\n1 7 0 2",
    "0 4 1 6 2 1\n2 7 0 2 1 5",
    "Job,Machine,Time\nA,X,4\nA,Y,6\nB,Y,7\nB,X,2",
    "Job,Machine,Time\nA,X,4\nA,Y,6\nA,X,7",
    "Job,Machine,Time,Machine,Time\nA,1,4,2,6\nB,2,7,1,2",
    "Nb of jobs, Nb of Machines, Time seed\n2 3 840612802\nTimes\n9 6 10\n7 3 8\nMachines\n1 2 3\n3 1 2",
    "Job: A\n Oper: X;4;A\n Oper: Y;6;A\nJob: B\n Oper: Y;7;A\n Oper: X;2;A",
    "[JOBS=2][MACHINES=2][PT=4,7;6,2][RT=0,1;1,0]",
    '{"jobs": [[[0, 4], [1, 6]], [[1, 7], [0, 2]]]}',
    '{"times": [[4, 6], [7, 2]], "machines": [[0, 1], [1, 0]]}',
]
FAULTS = {
    "Job,Machine,Time\nA,X,4\nA,Y,6\nB,Y,7": ("time_blank", "Job B, machine X"),
    "Job,Machine,Time\n,X,4\nA,Y,6": ("file_name_blank", "Row 2, column Job"),
    "Job,Machine,Start,End\nA,1,0,4\nA,2,4,10": ("file_no_time_column", "Time"),
    "4 3\n1 2 3\n4 5 6\n7 8 9": ("file_size_mismatch", "3 rows of 3"),
    "2 3\n1 2 3\n4 5 6\n7 8 9\n5 5 5": ("file_size_mismatch", "4 rows of 3"),
    "3 3\n1 2 3\n4 5\n7 8 9": ("file_row_length", "Row 3"),
    "3 3\n1 2 3\n4O 5 6\n7 8 9": ("time_not_number", "Row 3, column 1"),
    "[JOBS=3][MACHINES=2][PT=4,7,3;6,2]": ("file_size_mismatch", "PT"),
    "[[4, null], [7, 2]]": ("time_blank", "Row 1, column B"),
    "[[4, true], [7, 2]]": ("time_not_number", "true"),
    "[[4, 6],\n [7 2]]": ("file_json_broken", "Line 2"),
    '{"A": [4, 6], "A": [7, 2]}': ("file_json_key", '"A"'),
    '{"n": 5, "times": [[4, 6], [7, 2]]}': ("file_size_mismatch", "5 jobs"),
    '{"jobs": [[[0, 4], [1, 6]], [[0, 7], [1]]]}': ("file_json_steps", "Job J2"),
    "n = 2;\np = [[4, 6],\n [7, 2];": ("file_brackets", "Line 2"),
    "[[4 6 ... 1]\n [7 2 ... 9]]": ("file_elided", "in full"),
    "3\n2\n0\n30\n4 6\n1\n25\n7 2\n2\n41\n3 9": ("file_layout", "not recognised"),
    '{"hello": "world"}': ("file_no_table", "No table"),
}


@pytest.mark.parametrize("text", READABLE.values(), ids=READABLE)
def test_layout(text):
    assert [reading.instance.times.tolist() for reading in read_all(text.encode())] == [SHOP]


@pytest.mark.parametrize("text", NAMED.values(), ids=NAMED)
def test_names_are_kept_wherever_they_stand(text):
    shop = first(text.replace("TIMES", str(SHOP))).instance
    assert (shop.times.tolist(), shop.jobs, shop.machines) == (SHOP, ("A", "B", "C"), ("X", "Y"))


@pytest.mark.parametrize("text", JOB_SHOPS)
def test_a_job_shop_is_refused_as_one(text):
    assert "job shop" in str(refusal(text))


@pytest.mark.parametrize("text", FAULTS)
def test_a_fault_is_refused_with_its_place(text):
    code, words = FAULTS[text]
    assert refusal(text).code == code
    assert words in str(refusal(text))


def test_layouts_that_name_each_machine_cannot_be_swapped():
    reading = first(READABLE["pairs from 1"], jobs_in="columns")
    assert (reading.instance.times.tolist(), reading.jobs_in, reading.columns) == (SHOP, None, ())


def test_a_skipped_operation_can_count_as_zero():
    assert times("Job,Machine,Time\nB,Y,7\nA,X,4\nA,Y,6", blanks_as_zero=True) == [[0, 7], [4, 6]]


@pytest.mark.parametrize("text", ["2 3\n4 7 3\n6 2 9", "2 2\n4 7 \n6 2"])
def test_a_size_that_could_be_either_way_round_gets_a_note(text):
    assert "file_guessed_rows" in codes(first(text))
    assert times(text, jobs_in="columns")[:2] == SHOP[:2]


def test_a_first_row_that_could_be_a_size_or_a_job_gets_a_note():
    typed, pasted = "3 2\n4 6\n7 2\n3 9", "3\t2\n4\t6\n7\t2\n3\t9"
    assert (times(typed), codes(first(typed))) == (SHOP, ["file_size_line"])
    assert times(pasted) == [[3, 2], *SHOP]
    assert "file_size_like" in codes(first(pasted))


def test_a_faulty_instance_does_not_hide_the_others():
    text = "".join(f"{TAILLARD}3 2 0 0 0\nprocessing times :\n{time} 7 3\n6 2 9\n" for time in ("-4", "4"))
    (reading,) = read_all(text.encode())
    assert reading.instance.times.tolist() == SHOP
    assert str(reading.notes[0]).startswith("Could not read instance 1. Row 4, column 1: -4 is negative")


def test_json_instances_take_the_names_of_their_keys():
    readings = read_all(b'{"small": [[4, 6]], "large": [[4, 6], [7, 2]]}')
    assert [(reading.instance.name, reading.instance.n) for reading in readings] == [
        ("small", 1),
        ("large", 2),
    ]
