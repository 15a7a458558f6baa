"""Any layout as lines with a cell for each job: the machines in route order, their setups, and the rest."""

from dataclasses import replace

from planifier.errors import InputError, Note
from planifier.formats.heading_units import Stated, bare
from planifier.formats.options import FACTS, MACHINE, QUANTITY, SETUP, TIME, Options
from planifier.formats.roles.proposal import Line, Proposal, Side
from planifier.formats.roles.route_lines import in_route_order, refuse_route_table
from planifier.formats.roles.routes import common_route
from planifier.formats.shops.times import Place
from planifier.formats.spelling import FULL_NAME, is_blank
from planifier.limits import check_size


def by_job(proposal: Proposal, options: Options) -> tuple[list[str], Side, Place]:
    """The jobs' names, the lines, and how to name a cell of times in the file."""
    lines, place = _of_operations(proposal) if proposal.operations else _of_table(proposal, options)
    for line in lines.having(SETUP):
        line.cells = [0.0 if is_blank(cell) else cell for cell in line.cells]
        line.stated = line.stated.otherwise(line.machine.stated if line.machine else Stated())
    facts = {line.role: line for line in lines.having(*FACTS, QUANTITY) + proposal.beside}  # one of each
    return proposal.job_names, Side([*lines.having(MACHINE, SETUP), *facts.values()]), place


def _of_table(proposal: Proposal, options: Options) -> tuple[Side, Place]:
    table, jobs = proposal.table, proposal.jobs.kept
    if not jobs or not proposal.machines.kept:
        raise InputError("file_no_table")
    machines = in_route_order(proposal)
    if not options.cells and not table.exact:
        refuse_route_table(proposal)
    check_size(len(jobs), len(machines))
    timed = machines + proposal.machines.having(SETUP)
    lines = {
        line: replace(line, cells=[line.cells[job.position] for job in jobs])
        for line in timed + proposal.machines.having(*FACTS, QUANTITY)
    }
    has_mixed_line = len({line.unit for line in timed} & set(FULL_NAME)) > 1
    is_bare = (options.bare_names or has_mixed_line) and not table.is_export
    for offered, line in proposal.offers.items():
        if line.role == MACHINE:
            lines[line].label = (bare(line.label) if is_bare else line.label) or offered
    for line in lines.values():
        line.machine = lines.get(line.machine) if line.machine else None

    def place(j: int, i: int) -> Note:
        row, column = (jobs[j], timed[i]) if proposal.jobs_in == "rows" else (timed[i], jobs[j])
        mark = str(column.position + 1) if table.counted else column.mark
        return table.grid.cell_place(int(row.mark), row.label, column.label or mark)

    return Side(lines.values()), place


def _of_operations(proposal: Proposal) -> tuple[Side, Place]:
    jobs = proposal.operations
    route, notes = common_route(jobs)
    proposal.notes += notes
    stated = {line.role: line.stated for line in proposal.columns}
    times = [dict(zip(job.route, job.times, strict=True)) for job in jobs]
    setups = [dict(zip(job.route, job.setups, strict=False)) for job in jobs]
    lines = Side()
    for name in route:
        machine = Line(name, [own.get(name, "") for own in times], MACHINE, stated=stated.get(TIME, Stated()))
        lines.append(machine)
        if SETUP in stated:
            cells = [own.get(name, "") for own in setups]
            lines.append(Line(name, cells, SETUP, stated=stated[SETUP], machine=machine))

    def place(j: int, i: int) -> Note:
        return proposal.table.grid.at(Note("at_operation", job=jobs[j].name, machine=route[i % len(route)]))

    return lines, place
