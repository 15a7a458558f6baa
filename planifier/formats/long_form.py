"""Tables that name the machine in a cell: a row for each operation, or pairs of machine and time columns."""

from itertools import groupby

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.grid import as_count, as_label
from planifier.formats.reading import Options, Reading
from planifier.formats.routes import Job, read_routes
from planifier.formats.spelling import rough_value
from planifier.formats.table import Table
from planifier.limits import check_size

_STEP = {"step", "seq", "sequence", "position", "operation", "op", "order", "stage"}
_STEP |= {
    "paso",
    "secuencia",
    "posicion",
    "operacion",
    "orden",
    "etapa",
    "operacao",
    "ordem",
    "etape",
    "ordre",
}


def read_long(table: Table, options: Options) -> Reading | None:
    """A row for each operation: job, machine, time, and perhaps its step in the route."""
    headed = _by_headings(table)
    found = headed or _by_shape(table)
    if not found:
        return None
    job, machine, time, step = found
    names, machines = _filled_down(table, job), _filled_down(table, machine)
    # "saw" and "Saw" are one machine, unless a job has both.
    alike = _one_case(names), _one_case(machines)
    if alike != (names, machines) and len(set(zip(*alike, strict=True))) == len(names):
        names, machines = alike
    times = table.column(time)
    rows: dict[str, list[int]] = {}
    for i, name in enumerate(names):
        rows.setdefault(name, []).append(i)
    totals = [name for name in list(rows)[-1:] if labels.is_total(name) and len(rows[name]) == 1]
    for name in totals:
        del rows[name]
    check_size(len(rows), 1)
    notes = [] if headed else [Note("file_long_guessed")]
    if step is not None:
        steps = [rough_value(cell) or 0 for cell in table.column(step)]
        rows = {name: sorted(own, key=steps.__getitem__) for name, own in rows.items()}
    elif _is_shuffled(names, machines, rows):
        rows = {name: sorted(own, key=lambda i: _natural(machines[i])) for name, own in rows.items()}
        notes.append(Note("file_route_guessed", route=some(sorted(set(machines), key=_natural))))
    jobs = [Job(name, [machines[i] for i in own], [times[i] for i in own]) for name, own in rows.items()]
    reading = read_routes(jobs, options, table.title, table.grid.separator, table.grid.at)
    unused = [label for k, label in enumerate(table.header) if label and k not in found]
    return reading.noting(*notes).without(*unused, *totals)


def read_paired(table: Table, options: Options) -> Reading | None:
    """A row for each job, under "Machine, Time, Machine, Time..."."""
    header = [label.rstrip("0123456789 ._") for label in table.header]
    pairs = [k for k in range(1, len(header)) if labels.is_time(header[k]) and _is_machine(header[k - 1])]
    if len(pairs) < 2 or len(header) - 2 * len(pairs) > 3:
        return None
    check_size(len(table.rows), len(pairs))
    jobs = []
    for j, row in enumerate(table.rows, 1):
        own = [k for k in pairs if row.cells[k - 1] != "" or row.cells[k] != ""]
        name = as_label(row.cells[0]) if pairs[0] > 1 else f"J{j}"
        jobs.append(Job(name, [as_label(row.cells[k - 1]) for k in own], [row.cells[k] for k in own]))
    unused = [label for k, label in enumerate(table.header) if k and label and not {k, k + 1} & set(pairs)]
    return read_routes(jobs, options, table.title, table.grid.separator, table.grid.at).without(*unused)


def _is_machine(label: str) -> bool:
    return labels.axis(label) == "machine" or label.lower() == "m"


def _by_headings(table: Table) -> tuple[int, int, int, int | None] | None:
    header = table.header[:30]
    jobs = [k for k, label in enumerate(header) if labels.axis(label) == "job" or label.lower() == "j"]
    machines = [k for k, label in enumerate(header) if _is_machine(label) or label == "i"]
    times = [k for k, label in enumerate(header) if labels.is_time(label)]
    if not (jobs and machines):
        return None
    if not times:
        # Whatever its heading, a lone column of numbers beside a job and a machine is the time.
        rest = [k for k in range(len(header)) if k not in jobs + machines and "n" in table.kinds(k)]
        if len(set(table.column(jobs[0]))) == len(table.rows):
            return None
        if len(rest) != 1:
            raise InputError("file_no_time_column")
        times = rest
    steps = [
        k for k, label in enumerate(header) if _STEP.intersection(labels.words(label)) and k not in times
    ]
    # Of "Operation" and "Machine", or of "Order" and "Job", the first is the step.
    job, machine = (min(found, key=lambda k: k in steps) for found in (jobs, machines))
    steps = [k for k in steps if k not in (job, machine) and set(table.kinds(k)) == {"n"}]
    return job, machine, times[0], steps[0] if steps else None


def _by_shape(table: Table) -> tuple[int, int, int, None] | None:
    """Three columns, where the first two hold every pair of a job and a machine once."""
    if len(table.header) != 3 or len(table.rows) < 4 or any(map(labels.leaning, table.header[:2])):
        return None
    first, second = table.column(0), table.column(1)
    pairs, sizes = set(zip(first, second, strict=True)), (len(set(first)), len(set(second)))
    if min(sizes) < 2 or not len(pairs) == len(first) == sizes[0] * sizes[1]:
        return None
    if "t" not in table.kinds(1):  # plain numbers could be times, unless they number the machines
        numbers = {as_count(cell) for cell in second}
        if len(first) < 6 or numbers not in (set(range(sizes[1])), set(range(1, sizes[1] + 1))):
            return None
    swapped = labels.leaning(as_label(first[0])) > labels.leaning(as_label(second[0]))
    return (1, 0, 2, None) if swapped else (0, 1, 2, None)


def _filled_down(table: Table, k: int) -> list[str]:
    """A name is often written once, or merged, for all of its rows."""
    cells = table.column(k)
    if cells[0] == "":
        place = table.grid.cell_place(table.rows[0].number, "", table.header[k] or table.letter(k))
        raise InputError("file_name_blank", place=place)
    spelled = {cell: as_label(cell) for cell in set(cells)}
    names = [""]
    for cell in cells:
        names.append(spelled[cell] or names[-1])
    return names[1:]


def _one_case(names: list[str]) -> list[str]:
    first: dict[str, str] = {}
    return [first.setdefault(name.lower(), name) for name in names]


def _is_shuffled(names: list[str], machines: list[str], rows: dict[str, list[int]]) -> bool:
    """Rows that are not grouped by job, and disagree on the order, say nothing about routes."""
    if sum(1 for _ in groupby(names)) <= len(rows) + 1:
        return False
    routes = {tuple(machines[i] for i in own) for own in rows.values()}
    return len(routes) > len({frozenset(route) for route in routes})


def _natural(name: str) -> list[str]:
    return [word.zfill(12) if word.isdigit() else word for word in labels.words(name)]
