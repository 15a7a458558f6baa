"""Which of several tables holds the times, and how it is read once the orders are known."""

from dataclasses import replace
from itertools import compress

from planifier.formats import labels
from planifier.formats.cells.grid import as_label
from planifier.formats.heading_units import bare
from planifier.formats.joins.changeovers import shape_of
from planifier.formats.joins.keys import links
from planifier.formats.joins.machines import heads_counts
from planifier.formats.joins.parts import Column, Part
from planifier.formats.options import (
    COPIES,
    DUE,
    JOB,
    KEY,
    MACHINE,
    MACHINE_NAMES,
    NAMES,
    QUANTITY,
    RELEASE,
    STEP,
    TIME,
    TIMES,
    Options,
)
from planifier.formats.roles.long_form import guess_note
from planifier.formats.roles.main_table import signs_of_times
from planifier.formats.roles.operation_columns import heads_machines, heads_times
from planifier.formats.roles.operations import named_alike
from planifier.formats.roles.proposal import Proposal
from planifier.formats.roles.propose import propose


def find_times(parts: list[Part], options: Options) -> Part | None:
    chosen = [part for part in parts if part.said.get("about") == TIMES]
    if not chosen and (options.sheet or options.table):
        chosen = [part for part in parts if options.sheet in (None, part.table.grid.sheet)]
        chosen = [part for part in chosen if options.table in (None, part.table.grid.number)]
    elif not chosen:
        free = [part for part in parts if part.may_be(TIMES)]
        chosen = [part for part in free if part.table.exact or part.name in labels.INSTANCE_SHEET.values()]
        chosen = chosen[:1] or [part for part in free if part.numbers and not shape_of(part)]
    return max(chosen, key=lambda part: _rank(part, parts), default=None)


def looks_like_times(part: Part) -> bool:
    """By its headings or its layout, whatever the other tables are."""
    if part.layout or part.table.exact:
        return True
    headings = [column.label for column in part.numbers]
    named = [labels.is_stage_like(label) or labels.is_serial(label) for label in headings]
    return bool(headings) and (2 * sum(named) >= len(named) or bool(part.stated.unit or part.stated.per_unit))


def header_of(part: Part) -> Column:
    """Its headings as a key: those of the machines, or of the jobs if those are in columns."""
    return Column(part.table.header[0], [bare(label) for label in part.table.header], table=part.table)


def _rank(part: Part, parts: list[Part]) -> tuple[int, ...]:
    others = [other for other in parts if other is not part and other.numbers and not shape_of(other)]
    machines = [_machine_names(other) for other in others]
    lists_machines = not part.layout and any(
        link.share > 0.6 for link in links([c for c in part.may_be_keys if not c.is_numeric], machines)
    )
    names = [other.names for other in others if other.names and (other.layout or other.names.is_unique)]
    refers = any(link.column is not part.names for link in links(part.may_be_keys, names))
    is_likely = looks_like_times(part) or bool(route_roles(part))
    is_other = signs_of_times(part.table) < 0 and not labels.has(part.title, "route") and not part.layout
    return (
        not lists_machines,
        not is_other,
        is_likely,
        is_likely or not part.headed(QUANTITY),
        3 if is_likely else min(len(part.numbers), 3),
        not refers,
    )


def _machine_names(part: Part) -> Column:
    found = [part.columns[k] for k, role in part.layout.items() if role == MACHINE_NAMES]
    return found[0] if found else header_of(part)


def route_roles(part: Part) -> dict[str, str]:
    """For a row per machine, with a speed or a time per unit that holds for every order."""
    timed = [c for c in part.columns if c.is_numeric and heads_times(c.label) and c.stated.per_unit]
    named = [
        c for c in part.may_be_keys if not c.is_numeric and c.is_unique and not labels.has(c.label, "job")
    ]
    if len(timed) != 1 or not named or any(labels.has(c.label, "kind") for c in part.may_be_keys):
        return {}
    if any(labels.axis(label) == "job" and not labels.has(label, "step") for label in part.table.header):
        return {}
    machine = max(named, key=lambda c: (heads_machines(c.label), not labels.has(c.label, "step")))
    steps = [c for c in part.columns if c.is_numeric and labels.has(c.label, "step") and c not in timed]
    counts = [c for c in part.columns if c not in timed and heads_counts(c, machine)]
    roles = {c.mark: role for found, role in ((steps, STEP), (counts, COPIES)) for c in found[:1]}
    return roles | {machine.mark: MACHINE_NAMES, timed[0].mark: TIME}


def propose_route(part: Part, options: Options) -> Proposal:
    table = replace(part.table, is_route=True)
    roles = route_roles(part)
    roles = {mark: role for mark, role in roles.items() if role not in options.roles.values()}
    return propose(table, replace(options, roles=roles | options.roles))


def propose_ordered(part: Part, key: Column, wanted: set[str], options: Options) -> Proposal:
    """Only the products that are ordered: the others may be many, and have gaps or other routes."""
    if key not in part.columns:  # the products are the headings
        return propose(part.table, replace(options, jobs_in="columns"))
    rows = list(compress(part.table.rows, (each in wanted for each in key.keys)))
    roles = {part.table.letter(k): role for k, role in part.layout.items()}
    if list(roles.values()).count(TIME) > 1 or MACHINE in options.roles.values():
        roles = {}
    if not part.layout:  # a row that is ordered is a product, whatever it looks like
        roles = {key.mark: NAMES} | {str(row.number): JOB for row in rows}
    marks = {part.table.letter(k) for k in range(len(part.table.header))} | {str(row.number) for row in rows}
    given = {mark: role for mark, role in options.roles.items() if mark in marks}
    roles = {mark: role for mark, role in roles.items() if role == JOB or role not in given.values()}
    proposal = propose(replace(part.table, rows=rows), replace(options, roles=roles | given))
    if part.layout:
        proposal.notes += named_alike(map(as_label, dict.fromkeys(key.cells)))
    if part.layout and part.long_layout[1] and not given and not proposal.jobs_in:
        proposal.notes.append(guess_note(proposal))
    return proposal


def propose_alone(part: Part, others: list[Part], options: Options) -> Proposal:
    """If the table does not say which way round it is, a table of due dates for its jobs does."""
    if key := part.given(KEY):
        options = replace(options, roles={key.mark: NAMES} | options.roles)
    proposal = propose(part.table, options)
    if proposal.likelier and not options.jobs_in and part.names:
        dated = [
            c for other in others if other.headed(DUE) or other.headed(RELEASE) for c in other.may_be_keys
        ]
        for link in links(dated, [part.names, header_of(part)])[:1]:
            return propose(
                part.table, replace(options, jobs_in="rows" if link.target is part.names else "columns")
            )
    return proposal
