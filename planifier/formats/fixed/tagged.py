"""The files of two teaching programs: LEKIN's .job and scheptk's tags."""

import re
from itertools import islice

from planifier.errors import InputError
from planifier.formats.cells.grid import MAX_CELLS, MAX_ROWS, Grid, as_count, too_much
from planifier.formats.options import DUE, RELEASE, WEIGHT, Options
from planifier.formats.roles.proposal import Job, Line, Proposal
from planifier.formats.spelling import Cell, rough_value
from planifier.instance import clean_name
from planifier.limits import check_size

_GRID = Grid([], is_program=True)
# With what the program writes for none.
_LEKIN_FACTS = {"Due": (DUE, 0), "Release": (RELEASE, 0), "Weight": (WEIGHT, 1)}
_TAG_FACTS = {"DD": DUE, "R": RELEASE, "W": WEIGHT}
_LEKIN_LINE = re.compile(r"^[ \t]*+(job|oper|release|due|weight):(.*)", re.MULTILINE | re.IGNORECASE)
_LEKIN_OPERATION = re.compile(r"^[ \t]*+oper:[^;\n]*+;", re.MULTILINE | re.IGNORECASE)
_TAG_LINE = re.compile(r"^[ \t]*+\[ *+\w++ *+=", re.MULTILINE)
_TAG = re.compile(r"\[ *+(\w{1,20}) *+=([^\[\]]*+)\]")


def propose_lekin(text: str, options: Options) -> Proposal | None:
    """A "Job:" line for each job, then an "Oper: machine;time;status" line for each operation."""
    if not _LEKIN_OPERATION.search(text):
        return None
    jobs: list[Job] = []
    values: dict[str, dict[int, str]] = {}  # by key and job
    for count, line in enumerate(_LEKIN_LINE.finditer(text)):
        key, value = line[1].title(), line[2].strip()
        if count > MAX_ROWS:
            raise too_much()
        if key == "Job":
            jobs.append(Job(clean_name(value[:400]), [], []))
        elif key != "Oper":
            values.setdefault(key, {})[len(jobs) - 1] = value[:400]
        elif not jobs:
            raise InputError("file_no_table")
        else:
            machine, time = f"{value};".split(";", 2)[:2]
            jobs[-1].route.append(machine.strip()[:400])
            jobs[-1].times.append(time.strip())
    proposal = Proposal.blank(_GRID, jobs)
    for key, cells in values.items():
        role, none = _LEKIN_FACTS[key]
        if not options.extras:
            proposal.unused.append(key)
        elif any(rough_value(cell) != none for cell in cells.values()):
            proposal.beside.append(Line(key, [cells.get(j, "") for j in range(len(jobs))], role))
    return proposal


def propose_scheptk(text: str, options: Options) -> Proposal | None:
    """[JOBS=n] [MACHINES=m] [PT=...], where semicolons part the machines and commas the jobs."""
    tags = {tag[1].upper(): tag[2].strip() for tag in islice(_TAG.finditer(text), 100)}
    if "PT" not in tags or not _TAG_LINE.search(text):
        return None
    rows = _matrix(tags.pop("PT"))
    n = as_count(tags.pop("JOBS", "")) or len(rows[0])
    m = as_count(tags.pop("MACHINES", "")) or len(rows)
    check_size(n, m)
    shape = len(rows), set(map(len, rows))
    if shape == (m, {n}):
        rows = [list(job) for job in zip(*rows, strict=True)]
    elif shape != (n, {m}):
        odd = next((len(row) for row in rows if len(row) != n), n)
        raise InputError("file_size_mismatch", place="PT", jobs=n, machines=m, rows=len(rows), columns=odd)
    routes = _routes(tags.pop("RT"), n, m) if "RT" in tags else [list(range(m))] * n
    proposal = Proposal.blank(_GRID)
    for j, (route, times) in enumerate(zip(routes, rows, strict=True), 1):
        proposal.operations.append(Job(f"J{j}", [f"M{k + 1}" for k in route], [times[k] for k in route]))
    for tag, values in tags.items():
        if options.extras and tag in _TAG_FACTS:
            proposal.beside.append(Line(tag, re.split(" *[,;] *", values, maxsplit=n), _TAG_FACTS[tag]))
        else:
            proposal.unused.append(tag)
    return proposal


def _matrix(text: str) -> list[list[Cell]]:
    if text.count(",") + text.count(";") > MAX_CELLS:
        raise too_much()
    return [[cell.strip() for cell in row.split(",")] for row in text.rstrip(";").split(";")]


def _routes(text: str, n: int, m: int) -> list[list[int]]:
    """The machines that each job visits, counted from 0."""
    routes = [[as_count(cell) for cell in row] for row in _matrix(text)]
    if len(routes) != n or any(k is None or k >= m for route in routes for k in route):
        raise InputError("file_routes")
    return [[k or 0 for k in route] for route in routes]
