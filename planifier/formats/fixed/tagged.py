"""The files of two teaching programs: LEKIN's .job and scheptk's tags."""

import re
from itertools import islice

from planifier.errors import InputError
from planifier.formats.cells.grid import MAX_CELLS, MAX_ROWS, Grid, as_count, too_much
from planifier.formats.options import DUE, RELEASE, WEIGHT, Options
from planifier.formats.shops.assemble import Parts, assemble
from planifier.formats.shops.facts import Fact
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.routes import Job, read_routes
from planifier.formats.spelling import Cell, rough_value
from planifier.instance import clean_name
from planifier.limits import check_size

_GRID = Grid([], is_program=True)
_LEKIN_FACTS = {
    "Due": (DUE, 0),
    "Release": (RELEASE, 0),
    "Weight": (WEIGHT, 1),
}  # with what it writes for none
_TAG_FACTS = {"DD": DUE, "R": RELEASE, "W": WEIGHT}
_LEKIN_LINE = re.compile(r"^[ \t]*+(job|oper|release|due|weight):(.*)", re.MULTILINE | re.IGNORECASE)
_LEKIN_OPERATION = re.compile(r"^[ \t]*+oper:[^;\n]*+;", re.MULTILINE | re.IGNORECASE)
_TAG_LINE = re.compile(r"^[ \t]*+\[ *+\w++ *+=", re.MULTILINE)
_TAG = re.compile(r"\[ *+(\w{1,20}) *+=([^\[\]]*+)\]")


def read_lekin(text: str, options: Options) -> list[Reading] | None:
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
    if not options.extras:
        return [read_routes(jobs, _GRID, options).without(*values)]
    facts = {
        role: Fact([values[key].get(j, "") for j in range(len(jobs))])
        for key, (role, none) in _LEKIN_FACTS.items()
        if any(rough_value(cell) != none for cell in values.get(key, {}).values())
    }
    return [read_routes(jobs, _GRID, options, facts)]


def read_scheptk(text: str, options: Options) -> list[Reading] | None:
    """[JOBS=n] [MACHINES=m] [PT=...], where semicolons part the machines and commas the jobs."""
    tags = {tag[1].upper(): tag[2].strip() for tag in islice(_TAG.finditer(text), 100)}
    if "PT" not in tags or not _TAG_LINE.search(text):
        return None
    if tags["PT"].count(",") + tags["PT"].count(";") > MAX_CELLS:
        raise too_much()
    rows = _matrix(tags["PT"])
    n, m = as_count(tags.get("JOBS", "")) or len(rows[0]), as_count(tags.get("MACHINES", "")) or len(rows)
    check_size(n, m)
    by_job = n != m and len(rows) == n and all(len(row) == m for row in rows)
    if not by_job and (len(rows) != m or any(len(row) != n for row in rows)):
        odd = next((len(row) for row in rows if len(row) != n), n)
        raise InputError("file_size_mismatch", place="PT", jobs=n, machines=m, rows=len(rows), columns=odd)
    cells = rows if by_job else [list(job) for job in zip(*rows, strict=True)]
    known = [tag for tag in tags if tag in _TAG_FACTS and options.extras]
    facts = {
        _TAG_FACTS[tag]: Fact(tags[tag].replace(";", ",").replace(" ", "").split(",", n)) for tag in known
    }
    unused = [tag for tag in tags if tag not in ("JOBS", "MACHINES", "PT", "RT", *known)]
    if "RT" in tags:
        return [read_routes(_routed(cells, tags["RT"]), _GRID, options, facts).without(*unused)]
    return [assemble(Parts(cells, facts=facts), _GRID, options).without(*unused)]


def _matrix(text: str) -> list[list[Cell]]:
    return [[cell.strip() for cell in row.split(",")] for row in text.rstrip(";").split(";")]


def _routed(cells: list[list[Cell]], text: str) -> list[Job]:
    """RT lists the machines that each job visits, counted from 0."""
    m = len(cells[0])
    routes = [[as_count(cell) for cell in row] for row in _matrix(text[: 5 * MAX_ROWS])]
    if len(routes) != len(cells) or any(k is None or k >= m for route in routes for k in route):
        raise InputError("file_routes")
    return [
        Job(f"J{j}", [f"M{(k or 0) + 1}" for k in route], [times[k or 0] for k in route])
        for j, (route, times) in enumerate(zip(routes, cells, strict=True), 1)
    ]
