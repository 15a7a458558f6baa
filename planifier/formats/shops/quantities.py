"""Each job's quantity, and which times are multiplied by it."""

from collections.abc import Sequence
from typing import Any

from planifier.arrays import Floats
from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.options import MACHINE, QUANTITY, Options
from planifier.formats.roles.proposal import Line, Proposal
from planifier.formats.shops.by_job import Jobs
from planifier.formats.shops.times import to_amounts
from planifier.formats.spelling import Cell
from planifier.limits import MAX_QUANTITY


def says_per_unit(machines: list[Line]) -> bool | None:
    said = {line.stated.per_unit for line in machines} - {None}
    return any(said) if said else None


def multiply(
    times: Floats, jobs: Jobs, sample: Sequence[Cell], proposal: Proposal, options: Options
) -> dict[str, Any]:
    """Changes the rows of `times` that are per unit, and gives the keywords for the instance."""
    machines, line = jobs.lines.having(MACHINE), next(iter(jobs.lines.having(QUANTITY)), None)
    has_speeds = any(machine.stated.speed for machine in machines)
    if not line:
        if has_speeds:
            raise InputError("file_speeds_alone")
        return {}
    said, wanted = says_per_unit(machines), has_speeds or options.per_unit
    if wanted is None:
        wanted = line.given if said is None else said
    amounts, doubts = to_amounts(line.cells, (line.table or proposal.table).grid.custom, options, sample)
    values = {cell: value for cell, (value, _) in amounts.items()}
    for job, cell in zip(jobs.names, line.cells, strict=True):
        if not 0 <= values.get(cell, -1) < MAX_QUANTITY:
            if wanted:
                raise InputError("file_bad_quantity", job=job, value=str(cell)[:40])
            proposal.unused.append(line.name)
            return {}
    proposal.notes += doubts
    quantities = [values[cell] for cell in line.cells]
    if line.label in labels.INCLUDED_QUANTITY.values():
        return {"quantities": quantities, "per_unit": True}
    if wanted:
        whole = [machine for machine in machines if said and _takes_whole_lot(machine)]
        times[[machine not in whole for machine in machines]] *= quantities
        proposal.notes.append(Note("file_divided" if has_speeds else "file_multiplied", labels=[line.name]))
        if whole:
            proposal.notes.append(Note("file_not_multiplied", labels=some([each.label for each in whole])))
    elif said is not False:
        proposal.notes.append(Note("file_quantity", labels=[line.name]))
    return {"quantities": quantities, "per_unit": wanted}


def _takes_whole_lot(machine: Line) -> bool:
    """As "Oven (h)" does beside "Saw (h/unit)"."""
    unit, per_unit, _ = machine.stated
    return bool(unit) if per_unit is None else not per_unit
