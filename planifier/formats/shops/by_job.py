"""Any layout as lines with a cell for each job: the machines in route order, their setups, and the rest."""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.fixed.corner import split_copy
from planifier.formats.heading_units import Stated, bare
from planifier.formats.options import COPIES, FACTS, LEFT_OUT, MACHINE, QUANTITY, SETUP, TIME, Options
from planifier.formats.roles.proposal import Job, Line, Proposal, Side
from planifier.formats.roles.route_lines import in_route_order, refuse_route_table
from planifier.formats.roles.routes import common_route
from planifier.formats.spelling import FULL_NAME, Cell
from planifier.limits import check_size


@dataclass
class Jobs:
    """What a table says of its jobs. Other tables may add to it before it becomes an instance."""

    names: list[str]
    lines: Side
    copies: dict[Line, Cell] = field(default_factory=dict)  # by machine

    def picked(self, places: list[int], names: list[str]) -> "Jobs":
        lines = {line: line.picked(places) for line in self.lines}
        for line in lines.values():
            line.machine = lines.get(line.machine) if line.machine else None
        return Jobs(names, Side(lines.values()), {lines[line]: count for line, count in self.copies.items()})

    @property
    def stages(self) -> list[list[Line]]:
        """The machines, with the alternatives of a stage together."""
        return [list(own) for _, own in groupby(self.lines.having(MACHINE), lambda line: line.stage or line)]


def by_job(proposal: Proposal, options: Options) -> Jobs:
    jobs = _of_operations(proposal) if proposal.operations else _of_table(proposal, options)
    facts = {line.role: line for line in jobs.lines.having(*FACTS, QUANTITY) + proposal.beside}  # one of each
    jobs.copies |= dict(zip(jobs.lines.having(MACHINE), proposal.copies, strict=False))
    return replace(jobs, lines=Side([*jobs.lines.having(MACHINE, SETUP), *facts.values()]))


def _of_table(proposal: Proposal, options: Options) -> Jobs:
    table, jobs = proposal.table, proposal.jobs.kept
    if not jobs or not proposal.machines.kept:
        others = [line for line in proposal.machines.having(*FACTS, QUANTITY, LEFT_OUT) if line.has_numbers]
        if jobs and any(table.header) and any(labels.is_attribute(line.label) for line in others):
            raise InputError("file_no_times", labels=some([line.label for line in others if line.label]))
        raise InputError("file_no_table")
    machines = in_route_order(proposal)
    if not options.cells and not table.exact:
        refuse_route_table(proposal)
    table.check_count(len(jobs))
    timed = machines + proposal.machines.having(SETUP)
    copies = {line: row.cells[line.position] for row in proposal.jobs.having(COPIES) for line in machines}
    whole = Jobs([], Side(timed + proposal.machines.having(*FACTS, QUANTITY)), copies)
    found = whole.picked([job.position for job in jobs], proposal.job_names)
    lines = dict(zip(whole.lines, found.lines, strict=True))
    has_mixed_line = len({line.unit for line in timed} & set(FULL_NAME)) > 1
    is_bare = (options.bare_names or has_mixed_line) and not table.is_export
    for offered, line in proposal.offers.items():
        if line.role == MACHINE:
            label = (bare(line.label) if is_bare else line.label) or offered
            lines[line].stage, lines[line].label = split_copy(label)
    check_size(len(jobs), len(found.stages))

    def place(line: Line, j: int) -> Note:
        row, column = (jobs[j], line) if proposal.jobs_in == "rows" else (line, jobs[j])
        mark = str(column.position + 1) if table.counted else column.mark
        return table.grid.cell_place(int(row.mark), row.label, column.label or mark)

    for line in timed:
        lines[line].at = partial(place, line)
    return found


def _of_operations(proposal: Proposal) -> Jobs:
    jobs, stages = proposal.operations, proposal.stages
    route, notes = common_route([_by_stage(job, stages) for job in jobs] if stages else jobs)
    proposal.notes += notes
    pools = {stage: sorted(name for name in stages if stages[name] == stage) for stage in route}
    stated = {line.role: line.stated for line in proposal.columns}
    times = [dict(zip(job.route, job.times, strict=True)) for job in jobs]
    setups = [dict(zip(job.route, job.setups, strict=False)) for job in jobs]

    def place(machine: str, j: int) -> Note:
        return proposal.table.grid.at(Note("at_operation", job=jobs[j].name, machine=machine))

    lines, copies = Side(), {}
    for stage, pool in pools.items():
        for name in pool or [stage]:
            machine = Line(stage, [own.get(name, "") for own in times], MACHINE, at=partial(place, name))
            machine.stated = stated.get(TIME, Stated())
            if len(pool) > 1:
                machine.stage, machine.label = stage, name
            lines.append(machine)
            copies[machine] = proposal.counts.get(name, "")
            if SETUP in stated:
                cells = [own.get(name, "") for own in setups]
                lines.append(Line(name, cells, SETUP, stated=stated[SETUP], machine=machine, at=machine.at))
        if len(pool) > 1:
            proposal.notes.append(Note("file_alternatives", stage=stage, machines=some(pool)))
    return Jobs(proposal.job_names, lines, copies)


def _by_stage(job: Job, stages: dict[str, str]) -> Job:
    """A machine that it has twice stays so, to be refused."""
    if len(set(job.route)) < len(job.route):
        return job
    return job._replace(route=list(dict.fromkeys(stages.get(name, name) for name in job.route)))
