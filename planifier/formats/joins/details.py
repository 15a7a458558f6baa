"""Due dates and other facts, from a table with a row for each job, product or customer."""

from dataclasses import replace

from planifier.errors import Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_key
from planifier.formats.heading_units import bare
from planifier.formats.joins.keys import Link, links, look_up, named_twice, spelled
from planifier.formats.joins.parts import Column, Part
from planifier.formats.joins.plant import Plant
from planifier.formats.options import (
    DESCRIPTION,
    DETAILS,
    FACTS,
    KEY,
    LEFT_OUT,
    MACHINE,
    ORDERS,
    QUANTITY,
    SETUP,
    WEIGHT,
)
from planifier.formats.roles import by_label, rules
from planifier.formats.roles.proposal import Line, Proposal, Side


def join_details(plant: Plant, part: Part) -> bool:
    """Whether the table has a key. Its text then serves as keys for others, even if it has no facts."""
    found = links(part.key_choices(), plant.keys, forced=KEY in part.said)
    found = [
        link for link in found if KEY in part.said or 2 * len(link.column.distinct) > len(part.table.rows)
    ]
    if not found:
        return False
    link = max(found, key=lambda link: (link.rank[0], link.target is plant.keys[0], link.column.is_unique))
    rows, is_own = look_up(link.target, link.column), link.target is plant.keys[0]
    part.roles[KEY] = link.column
    lines = _setups(plant, part) or facts_of(plant, part, [], link.column, of_jobs=is_own)
    taken = add_lines(plant, part, [line.picked(rows) for line in lines])
    plant.keys += [column.at_rows(rows) for column in part.may_be_keys if column is not link.column]
    if taken:
        part.about = DETAILS
        plant.matched.append(link.target)
        plant.tell([Note(f"file_the_{role}") for role in dict.fromkeys(taken)], part, link.column)
        _name_mismatches(plant, part, link, is_own)
    return True


def facts_of(plant: Plant, part: Part, keys: list[Column], names: Column | None, of_jobs: bool) -> list[Line]:
    """By the user's word, or else by their headings. What is neither used nor one of the `keys` is named."""
    columns = Side(replace(column) for column in part.columns if column.label or column.distinct)
    for line in columns:
        roles = [role for role in (*FACTS, QUANTITY) if part.given(role) is part.columns[line.position]]
        line.role, line.given = next(iter(roles), ""), bool(roles)
        if names and line.position == names.position:
            line.role = line.role or KEY
    if of_jobs and (pieces := part.headed(QUANTITY)) and pieces not in keys and pieces.has_numbers:
        for line in (line for line in columns.having("") if line.position == pieces.position):
            line.role = QUANTITY
    for line in by_label.other_units(columns, Side()):
        line.role, line.reason = line.role or LEFT_OUT, "file_is_attribute"
    rules.apply(rules.JOB_FACTS, Proposal(part.table, columns=columns))
    for line in columns.having(*FACTS, QUANTITY):
        # A product's lot size is no order's quantity, and its weight is a mass.
        is_alien = not of_jobs and (line.role == QUANTITY or (line.role == WEIGHT and line.sure))
        is_wanted = plant.options.extras or (line.role == QUANTITY and _needs_quantities(plant))
        if not line.given and (is_alien or line.role in part.said or not is_wanted):
            line.role = LEFT_OUT
        elif line.reason:
            plant.notes.append(Note(line.reason, labels=[line.name]))
    unknown = [line for line in columns.having("") if part.columns[line.position] in part.numbers]
    if of_jobs and QUANTITY not in part.said and not columns.having(QUANTITY):
        _guess_quantity(plant, part, unknown)
    unknown = [line for line in unknown if not line.role and not part.said]
    if unknown:
        plant.note("file_join_unknown", part, labels=some([line.label or line.mark for line in unknown]))
    positions = {line.position for line in (*keys, *unknown)}
    plant.unused[part] = [
        line for line in columns.having("", LEFT_OUT) if line.label and line.position not in positions
    ]
    return columns.having(*FACTS, QUANTITY)


def add_lines(plant: Plant, part: Part, lines: list[Line], overrule: bool = False) -> list[str]:
    """Gives the roles of those that were taken. Of two for one role, the other is named."""
    taken = []
    for line in lines:
        rivals = [] if line.role == SETUP else plant.jobs.lines.having(line.role)
        wins = overrule or line.given or not rivals
        if rivals and line.role != DESCRIPTION and list(rivals[0].cells) != list(line.cells):
            used, other = (line, rivals[0]) if wins else (rivals[0], line)
            plant.note(
                "file_join_both", part, what=Note(f"file_the_{line.role}"), used=used.name, other=other.name
            )
        if wins:
            plant.jobs.lines = Side([*(each for each in plant.jobs.lines if each not in rivals), line])
            part.roles |= {} if line.role == SETUP else {line.role: line}
            taken.append(line.role)
    return taken


def _needs_quantities(plant: Plant) -> bool:
    return bool(plant.options.per_unit) or any(line.stated.speed for line in plant.jobs.lines)


def _guess_quantity(plant: Plant, part: Part, unknown: list[Line]) -> None:
    """Times per unit need one, so a lone column of whole numbers is likely to be it."""
    is_per_unit = (
        plant.options.extras
        and plant.options.per_unit is not False
        and any(line.stated.per_unit for line in plant.jobs.lines.having(MACHINE))
    )
    is_needed = (is_per_unit or _needs_quantities(plant)) and not plant.jobs.lines.having(QUANTITY)
    if is_needed and len(unknown) == 1 and all(map(as_count, unknown[0].cells)):
        unknown[0].role = QUANTITY
        plant.note("file_join_guessed", part, label=unknown[0].name, what=Note("file_the_quantity"))
    elif is_needed and part.about == ORDERS and not unknown and not part.said:
        plant.note("file_join_no_quantity", part)


def _setups(plant: Plant, part: Part) -> list[Line]:
    """A second table like that of the times, whose title says that it has their setups."""
    machines = {as_key(bare(line.label)): line for line in plant.jobs.lines.having(MACHINE)}
    lines: list[Line] = []
    for column in part.columns:
        subject = " ".join(labels.subject(column.label))
        is_named = labels.is_setup(column.label) and bool(subject)
        named = (
            line for line in machines.values() if is_named and " ".join(labels.subject(line.label)) == subject
        )
        machine = machines.get(as_key(bare(column.label))) if labels.is_setup(part.title) else None
        if machine := machine or next(named, None):
            stated = column.stated.otherwise(part.unit_of_setups)
            lines.append(replace(column, role=SETUP, machine=machine, stated=stated))
    return lines


def _name_mismatches(plant: Plant, part: Part, link: Link, of_jobs: bool) -> None:
    """A table of products may well list more than are ordered."""
    own, wanted = link.column.distinct, link.target.distinct
    if of_jobs and own - wanted:
        plant.note("file_join_strays", part, keys=spelled(link.column, own - wanted))
    if wanted - own:
        plant.note("file_join_missing", part, keys=spelled(link.target, wanted - own))
    plant.notes += named_twice(part.name, link.column, wanted)
