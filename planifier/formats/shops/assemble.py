"""Makes the instance that a proposal describes, and reports what was left out or kept in doubt."""

from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from planifier.errors import Note, some
from planifier.formats import labels
from planifier.formats.options import LEFT_OUT, MACHINE, NAMES, QUANTITY, SETUP, Options
from planifier.formats.roles.proposal import Proposal, Side, showing
from planifier.formats.shops.by_job import by_job
from planifier.formats.shops.facts import JobFacts
from planifier.formats.shops.quantities import multiply, says_per_unit
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import Place, to_times
from planifier.formats.spelling import FULL_NAME
from planifier.instance import Instance


def read_proposal(proposal: Proposal, options: Options) -> Reading:
    with showing(proposal):
        jobs, lines, place = by_job(proposal, options)
        reading = _assemble(jobs, lines, place, proposal, options)
    offered = {line.mark: label for label, line in proposal.offers.items()}
    left_out, reasons = _report(proposal)
    if reading.says_per_unit and options.per_unit is None:
        reasons += _unused_quantities(proposal)
    reading = replace(
        reading,
        notes=tuple(dict.fromkeys([*proposal.notes, *reasons, *reading.notes])),
        jobs_in=proposal.jobs_in,
        columns=tuple(proposal.offers),
        chosen=tuple(offered[line.mark] for line in lines.having(MACHINE) if offered),
        left_out=(*left_out, *reading.left_out),
        proposal=proposal,
    )
    return reading.without(*proposal.unused)


def _assemble(jobs: list[str], lines: Side, place: Place, proposal: Proposal, options: Options) -> Reading:
    grid, machines, setups = proposal.table.grid, lines.having(MACHINE), lines.having(SETUP)
    rows = list(zip(*(line.cells for line in machines + setups), strict=True))
    headings = [line.stated.unit for line in machines + setups]
    columns, unit, notes = to_times(rows, headings, place, grid.custom, options)
    times = np.array(columns[: len(machines)])  # a row for each machine
    fields: dict[str, Any] = {
        "unit": FULL_NAME.get(unit),
        "calendar": options.calendar,
        "setups": proposal.setups,
    }
    sample = list(islice(dict.fromkeys(chain.from_iterable(rows)), 200))  # shows how numbers are written
    for line in lines.having(QUANTITY):
        fields |= multiply(times, line, machines, sample, proposal, options)
    for line, values in zip(setups, columns[len(machines) :], strict=True):
        times[[machine is line.machine for machine in machines]] += values
    facts = JobFacts(proposal, options, times, unit, sample)
    fields |= facts.fields(lines)
    instance = Instance(times.T, jobs, [line.label for line in machines], grid.title, **fields)
    reading = Reading(
        instance, left_out=tuple(facts.left_out), dates=facts.dates, says_per_unit=says_per_unit(machines)
    )
    return reading.noting(*notes, *facts.notes, *instance.notes)


def _unused_quantities(proposal: Proposal) -> list[Note]:
    """Times per unit that stay unmultiplied are not the shop's, which "left out" alone does not say."""
    unused = [line for line in proposal.machines.having(LEFT_OUT) if labels.fact(line.label) == QUANTITY]
    if not unused or proposal.machines.having(QUANTITY):
        return []
    return [Note("file_quantity", labels=[line.name for line in unused])]


def _report(proposal: Proposal) -> tuple[list[str | Note], list[Note]]:
    """The lines that were left out, and a note for each reason."""
    by_reason: dict[str, dict[str | Note, None]] = {}  # without repeats: "Total" may stand on both sides
    left_out: dict[str, dict[str | Note, None]] = {}
    for line in proposal.lines:
        reason = "file_setups_added" if line.role == SETUP else line.reason
        if reason:
            by_reason.setdefault(reason, {})[line.name] = None
            if line.role in (LEFT_OUT, NAMES):
                left_out[reason] = by_reason[reason]
    notes = [
        Note("file_set_aside", parts=list(parts), reason=Note(code))
        if "_is_" in code
        else Note(code, labels=some(list[Any](parts), 40))
        for code, parts in by_reason.items()
    ]
    return [part for parts in left_out.values() for part in parts], notes
