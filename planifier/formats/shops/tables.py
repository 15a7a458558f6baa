"""Reads a table as its proposal says, and reports what was left out or kept in doubt."""

from planifier.errors import InputError, Note, some
from planifier.formats.options import Options
from planifier.formats.roles.proposal import MACHINE, Proposal
from planifier.formats.shops.assemble import assemble
from planifier.formats.shops.operations import read_operations
from planifier.formats.shops.reading import Reading


def read_proposal(proposal: Proposal, options: Options) -> Reading:
    if not proposal.jobs_in:
        return read_operations(proposal, options)
    grid, jobs, machines = proposal.table.grid, proposal.jobs.kept, proposal.machines.kept
    if not jobs or not machines:
        raise InputError("file_no_table")

    def place(j: int, i: int) -> Note:
        row, column = (jobs[j], machines[i]) if proposal.jobs_in == "rows" else (machines[i], jobs[j])
        return grid.cell_place(int(row.mark), row.label, column.label or column.mark)

    chosen = tuple(label for label, line in proposal.offers.items() if line.role == MACHINE)
    nameless = proposal.jobs_in == "rows" and not proposal.columns.names
    job_names = None if nameless else [job.label for job in jobs]
    machine_names = [line.label or label for line, label in zip(machines, chosen, strict=True)]
    cells = [[job.cells[machine.position] for machine in machines] for job in jobs]
    reading = assemble(cells, grid, options, job_names, machine_names, place)
    left_out, notes = _report(proposal)
    notes += reading.notes
    return Reading(reading.instance, tuple(notes), proposal.jobs_in, tuple(proposal.offers), chosen, left_out)


def _report(proposal: Proposal) -> tuple[tuple[str | Note, ...], list[Note]]:
    """What was left out, and a note for each reason."""
    odd = [label for label, line in proposal.offers.items() if line.reason == "file_kept"]
    notes = proposal.notes + ([Note("file_kept", labels=some(odd))] if odd else [])
    by_reason: dict[str, dict[str | Note, None]] = {}  # without repeats: "Total" may stand on both sides
    for line in (*proposal.columns, *proposal.rows):
        if line.reason not in ("", "file_kept"):
            by_reason.setdefault(line.reason, {})[line.name] = None
    notes += [
        Note("file_set_aside", parts=list(parts), reason=Note(code)) for code, parts in by_reason.items()
    ]
    return tuple(part for parts in by_reason.values() for part in parts), notes
