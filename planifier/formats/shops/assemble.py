"""Makes the instance that a proposal describes, and reports what was left out or kept in doubt."""

from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from planifier.arrays import Floats
from planifier.errors import Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_count
from planifier.formats.fixed.corner import said_in
from planifier.formats.heading_units import Stated
from planifier.formats.options import LEFT_OUT, MACHINE, NAMES, QUANTITY, SETUP, Options
from planifier.formats.roles.proposal import Line, Proposal, showing
from planifier.formats.shops.by_job import Jobs, by_job
from planifier.formats.shops.facts import JobFacts
from planifier.formats.shops.quantities import multiply, says_per_unit
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import to_times
from planifier.formats.spelling import FULL_NAME, is_blank
from planifier.instance import Instance


def read_proposal(proposal: Proposal, options: Options, jobs: Jobs | None = None) -> Reading:
    """`jobs` takes the place of the table's own, where other tables have been joined to it."""
    with showing(proposal):
        jobs = jobs or by_job(proposal, options)
        reading = _assemble(jobs, proposal, options)
    offered = {line.mark: label for label, line in proposal.offers.items()}
    left_out, reasons = _report(proposal)
    if reading.says_per_unit and options.per_unit is None and not jobs.lines.having(QUANTITY):
        reasons += _unused_quantities(proposal)
    reading = replace(
        reading,
        notes=tuple(dict.fromkeys([*proposal.notes, *reasons, *reading.notes])),
        jobs_in=proposal.jobs_in,
        columns=tuple(proposal.offers),
        chosen=tuple(offered[line.mark] for line in jobs.lines.having(MACHINE) if offered),
        left_out=(*left_out, *reading.left_out),
        proposal=proposal,
    )
    return reading.without(*proposal.unused)


def _assemble(jobs: Jobs, proposal: Proposal, options: Options) -> Reading:
    grid, machines, setups = proposal.table.grid, jobs.lines.having(MACHINE), jobs.lines.having(SETUP)
    said = {**grid.said, **said_in(proposal.table.header[0] if proposal.table.is_export else "")}
    options = replace(options, skip_zeros=options.skip_zeros or said.get("skip_zeros", False))
    timed, unable = machines + setups, _fill_blanks(jobs, proposal.table.is_export and not options.skip_zeros)
    rows = list(zip(*(line.cells for line in timed), strict=True))
    columns, unit, notes = to_times(rows, timed, grid.custom, options)
    notes = [note for note in notes if note.code != "file_skips" or "skip_zeros" not in said]
    times = np.array(columns[: len(machines)])  # a row for each machine
    fields: dict[str, Any] = {
        "unit": FULL_NAME.get(unit),
        "calendar": options.calendar,
        "setups": proposal.setups,
        "skip_zeros": options.skip_zeros,
    }
    sample = list(islice(dict.fromkeys(chain.from_iterable(rows)), 200))  # shows how numbers are written
    fields |= multiply(times, jobs, sample, proposal, options)
    for line, values in zip(setups, columns[len(machines) :], strict=True):
        if line.machine:
            skipped = np.array([options.skip_zeros and is_blank(cell) for cell in line.machine.cells])
            times[machines.index(line.machine)] += np.where(skipped, 0, values)
    for line, cannot in unable.items():
        times[machines.index(line), cannot] = np.nan
    least, stages = _by_stage(times, jobs)
    facts = JobFacts(proposal, jobs.names, options, least, unit, sample)
    fields |= stages | facts.fields(jobs.lines) | (said if options.extras else {})
    instance = Instance(least.T, jobs.names, name=grid.title, **fields)
    reading = Reading(
        instance,
        left_out=tuple(facts.left_out),
        dates=facts.dates,
        says_per_unit=says_per_unit(machines),
        says_overtaking="overtaking" in said,
    )
    return reading.noting(*notes, *facts.notes, *instance.notes)


def _fill_blanks(jobs: Jobs, is_exact: bool) -> dict[Line, list[bool]]:
    """Puts 0 for a blank setup, and for an alternative that cannot do a job. It gives the places of those."""
    for line in jobs.lines.having(SETUP):
        line.cells = [0.0 if is_blank(cell) else cell for cell in line.cells]
        line.stated = line.stated.otherwise(Stated(line.machine.stated.unit if line.machine else ""))
    unable = {line: list(map(is_blank, line.cells)) for line in jobs.lines.having(MACHINE) if line.stage}
    for first, *others in (stage for stage in jobs.stages if stage[0].stage):
        # With no alternative at all, one blank stays: the job skips the stage, or is refused.
        stays = np.all([unable[line] for line in (first, *others)], axis=0) & (not is_exact)
        for line in first, *others:
            places = zip(line.cells, stays & (line is first), strict=True)
            line.cells = [0.0 if is_blank(cell) and not kept else cell for cell, kept in places]
    return unable


def _by_stage(times: Floats, jobs: Jobs) -> tuple[Floats, dict[str, Any]]:
    """The least times of each stage, and the instance's keywords for its machines."""
    rows, stages = dict(zip(jobs.lines.having(MACHINE), times, strict=True)), jobs.stages
    least = np.nan_to_num([np.fmin.reduce([rows[line] for line in stage]) for stage in stages])
    counts = [jobs.copies.get(stage[0], "") for stage in stages]
    unlike = {i: {line.label: rows[line] for line in own} for i, own in enumerate(stages) if own[0].stage}
    return least, {
        "machines": [stage[0].stage or stage[0].label for stage in stages],
        "copies": [None if is_blank(count) else as_count(count) or count for count in counts],
        "copy_times": unlike or None,
    }


def _unused_quantities(proposal: Proposal) -> list[Note]:
    """Times per unit that stay unmultiplied are not the shop's, which "left out" alone does not say."""
    unused = [line for line in proposal.machines.having(LEFT_OUT) if labels.fact(line.label) == QUANTITY]
    return [Note("file_quantity", labels=[line.name for line in unused])] if unused else []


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
