"""How many there are of each machine: as a number, or as a row for each."""

from collections import Counter

from planifier.clock.written import is_moment
from planifier.errors import Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label, counts_up
from planifier.formats.heading_units import bare
from planifier.formats.joins.keys import links, look_up, named_twice, spelled
from planifier.formats.joins.parts import Column, Part
from planifier.formats.joins.plant import Plant
from planifier.formats.options import COPIES, KEY, MACHINE, MACHINES
from planifier.formats.roles.operation_columns import heads_machines
from planifier.formats.roles.proposal import Side
from planifier.formats.spelling import Cell, is_blank, rough_value
from planifier.limits import MAX_COPIES


def machine_names(plant: Plant) -> Column:
    return Column("", [bare(first.stage or first.label) for first, *_ in plant.jobs.stages])


def join_machines(plant: Plant, part: Part) -> bool:
    """Whether the table lists the machines."""
    names, is_said = machine_names(plant), "about" in part.said
    choices = [c for c in part.key_choices() if is_said or not c.is_numeric or heads_machines(c.label)]
    choices = [c.with_cells([bare(as_label(cell)) for cell in c.cells]) for c in choices]
    found = links(choices, [names], forced=is_said)
    found = [link for link in found if is_said or labels.axis(link.column.label) != "job"]
    if not found:
        return False
    key = max(found, key=lambda link: len(link.column.distinct & names.distinct)).column
    part.roles[KEY] = key
    if not plant.options.extras:
        plant.notes.append(Note("file_left_out", parts=[Note("file_sheet", sheet=part.name)]))
        return True
    others = [column for column in part.columns if column.position != key.position and column.distinct]
    steps = [
        c for c in others if c.is_numeric and labels.has(c.label, "step") and not labels.is_time(c.label)
    ]
    for step in steps[:1]:
        _follow_steps(plant, part, key, step)
    others = [column for column in others if column not in steps]
    counts = _counts(plant, part, key, others)
    if counts:
        part.about = MACHINES
        plant.tell([Note("file_the_copies")], part, key)
        names = machine_names(plant)
        for (first, *_), name in zip(plant.jobs.stages, names.keys, strict=True):
            plant.jobs.copies |= {first: counts[name]} if name in counts else {}
        if strays := key.distinct - names.distinct:
            plant.note("file_join_strays", part, keys=spelled(key, strays))
        if missing := names.distinct - key.distinct:
            plant.note("file_join_missing", part, keys=spelled(names, missing))
    if unused := [c for c in others if c.is_numeric and c is not part.roles.get(COPIES)]:
        code = "file_join_unused" if counts or part.said else "file_join_uncounted"
        plant.note(code, part, labels=some([column.label or column.mark for column in unused]))
    return True


def heads_counts(column: Column, machines: Column) -> bool:
    """Before the names of the machines, "No." over 1, 2, 3 only numbers them."""
    is_numbering = (
        column.position < machines.position and labels.is_id(column.label) and counts_up(column.cells)
    )
    is_count = labels.counts_machines(column.label) or labels.is_all(column.label, "counting", "copies")
    return is_count and not is_numbering and _is_few(column)


def _is_few(column: Column) -> bool:
    return column.is_numeric and all(
        is_blank(cell) or 0 < (as_count(cell) or 0) <= MAX_COPIES for cell in column.cells
    )


def _counts(plant: Plant, part: Part, key: Column, others: list[Column]) -> dict[str, Cell]:
    numbers = _count_column(plant, part, key, others)
    if numbers:
        part.roles[COPIES] = numbers
    members = [c for c in others if c is not numbers and _names_copies(c, key)]
    if key.is_unique or not members:
        if not key.is_unique and not numbers:
            plant.note("file_join_uncounted", part, labels=[column.name for column in others[:8]])
        elif numbers:
            plant.notes += named_twice(part.name, key, key.distinct)
        return dict(reversed(list(zip(key.keys, numbers.cells, strict=True)))) if numbers else {}
    is_clear = any(heads_machines(c.label) or labels.is_id(c.label) for c in members)
    if not is_clear and not part.said:
        plant.note("file_join_guessed", part, label=members[0].name, what=Note("file_the_members"))
    totals = Counter[str]()
    for k, name in enumerate(key.keys):
        totals[name] += (as_count(numbers.cells[k]) or 0) if numbers else 1
    return {name: float(total) for name, total in totals.items()}


def _count_column(plant: Plant, part: Part, key: Column, others: list[Column]) -> Column | None:
    if COPIES in part.said:
        return part.given(COPIES)

    if headed := [column for column in others if heads_counts(column, key)]:
        return headed[0]
    few = list(filter(_is_few, others))
    unknown = [c for c in few if c in part.numbers and not c.stated.unit and not labels.is_setup(c.label)]
    if len(unknown) != 1:
        return None
    plant.note("file_join_guessed", part, label=unknown[0].name, what=Note("file_the_copies"))
    return unknown[0]


def _names_copies(column: Column, key: Column) -> bool:
    """Not the operators of each machine, nor its stops."""
    is_other = labels.is_attribute(column.label) or labels.is_summary(column.label)
    is_name = not column.is_numeric or heads_machines(column.label) or labels.is_id(column.label)
    is_distinct = len(set(zip(column.keys, key.keys, strict=True))) == len(key.keys)
    return is_name and is_distinct and not is_other and not is_moment(as_label(column.cells[0]))


def _follow_steps(plant: Plant, part: Part, key: Column, step: Column) -> None:
    """The table may number the machines in route order."""
    stages, rows = plant.jobs.stages, look_up(machine_names(plant), key)
    places = [None if k is None else rough_value(step.cells[k]) for k in rows]
    if None in places or len(set(places)) < len(places) or not plant.may_reorder:
        return
    order = [stage for _, stage in sorted(zip(places, stages, strict=True), key=lambda pair: pair[0] or 0)]
    if order != stages:
        rest = [line for line in plant.jobs.lines if line.role != MACHINE]
        plant.jobs.lines = Side([*(line for stage in order for line in stage), *rest])
        route = some([str(cell) for cell in machine_names(plant).cells])
        plant.note("file_join_route", part, label=step.name, route=route)
        part.about = MACHINES
