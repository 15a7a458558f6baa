"""Routes beside a table of times, in a column or a table of their own. If they differ, it is a job shop."""

from planifier.errors import InputError, Note, some
from planifier.formats.cells.grid import Row, row_span
from planifier.formats.options import ROUTE
from planifier.formats.roles.proposal import Job, Line, Proposal
from planifier.formats.roles.routes import common_route, route_of
from planifier.formats.spelling import Cell

_MOST_ROWS = 3_000


def in_route_order(proposal: Proposal) -> list[Line]:
    """The machines, in the order that the lines of routes give if there are any."""
    machines, lines = proposal.machines.kept, proposal.machines.having(ROUTE)
    if not lines:
        return machines
    by_name = {label: line for label, line in proposal.offers.items() if line in machines}
    names, jobs = list(by_name), []
    for j, job in enumerate(proposal.jobs.kept, 1):
        route = route_of([line.cells[job.position] for line in lines], [line.label for line in machines])
        if route is None:
            raise InputError("file_bad_route", job=job.label or j)
        jobs.append(Job(job.label or f"J{j}", [names[i] for i in route], []))
    route_names, _ = common_route(jobs)
    in_order = all(job.route == sorted(job.route, key=names.index) for job in jobs)
    order = names if in_order else route_names + [name for name in names if name not in route_names]
    proposal.notes.append(
        Note("file_route_followed", labels=[line.name for line in lines], route=some(order))
    )
    return [by_name[name] for name in order]


def refuse_route_table(proposal: Proposal) -> None:
    """Looks around the table for a row of machines for each job."""
    table, n = proposal.table, len(proposal.jobs.kept)
    names = [line.label for line in proposal.machines.kept]
    if len(names) < 2 or n * len(names) < 6 or len(table.grid.rows) > _MOST_ROWS:
        return
    own = {*table.head, *(row.number for row in table.rows)}
    run: list[tuple[Row, tuple[int, ...]]] = []
    for row in (*table.grid.rows, Row(0, [], "")):
        beside = [*row.cells[: table.left], *row.cells[table.left + len(table.header) :]]
        route = _closing_route(beside if row.number in own else list(row.cells), names)
        if route:
            run.append((row, route))
        elif len(run) in (n, n + 1) and len({route for _, route in run[-n:]}) > 1:  # a header is one more
            raise InputError("file_route_table", part=row_span([row for row, _ in run[-n:]]))
        else:
            run = []


def _closing_route(cells: list[Cell], machines: list[str]) -> tuple[int, ...]:
    filled, m = [cell for cell in cells if cell != ""], len(machines)
    for count in (m, 1):  # a cell for each step, or all in one, after the job's name if any
        if len(filled) in (count, count + 1):
            route = route_of(filled[-count:], machines) or []
            if sorted(route) == list(range(m)):
                return tuple(route)
    return ()
