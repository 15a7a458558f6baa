"""The jobs of the shop: those of the table of times, or else the orders, each with its product's times."""

from dataclasses import replace
from itertools import pairwise

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_label, filled_down
from planifier.formats.joins.details import add_lines, facts_of
from planifier.formats.joins.keys import heads_orders, look_up, named_twice
from planifier.formats.joins.orders import Orders
from planifier.formats.joins.parts import Column, Part
from planifier.formats.joins.plant import Plant
from planifier.formats.joins.times import propose_alone, propose_ordered, propose_route
from planifier.formats.options import (
    DETAILS,
    DUE,
    KEY,
    MACHINE,
    MACHINE_NAMES,
    NAMES,
    ORDERS,
    QUANTITY,
    STAGE,
    STEP,
    Options,
)
from planifier.formats.roles.choosing import chosen_rows
from planifier.formats.roles.proposal import Proposal, showing
from planifier.formats.shops.by_job import by_job

Rows = dict[Part, list[int | None]]  # for each order, its row in each table on the way to its times


def of_times(times: Part, others: list[Part], options: Options) -> tuple[Proposal, Plant]:
    proposal = propose_alone(times, others, options)
    with showing(proposal):
        jobs = by_job(proposal, options)
    names = proposal.columns.names
    times.roles = {KEY: names} if names else {}
    keys = [Column(names.label if names else "", jobs.names), *_per_job(times, proposal)]
    return proposal, Plant(jobs, options, keys, may_reorder=not proposal.operations)


def of_orders(times: Part, orders: Orders, options: Options) -> tuple[Proposal, Plant]:
    _mark(times, orders)
    own, notes = _chosen(orders.part, options)
    rows: Rows = {orders.part: list(own)}
    for (part, link), (following, _) in pairwise(orders.steps):
        rows[following] = look_up(link.column.at_rows(rows[part]), link.target)
        notes += named_twice(following.name, link.target, link.column.distinct)
    proposal = _propose(times, orders, rows, replace(options, where={}, earliest=None))
    with showing(proposal):
        products = by_job(proposal, options)
    columns = _per_job(times, proposal)
    rows[times] = [0] * len(own)
    for part, link in orders.steps[-1:]:
        key = next((c for c in columns if c.mark == link.target.mark), Column("", products.names))
        rows[times] = look_up(link.column.at_rows(rows[part]), key)
        notes += named_twice(times.name, key, link.column.distinct)
    cells = filled_down(orders.names.cells) if orders.names else []
    names = [as_label(cells[k]) if cells else f"J{k + 1}" for k in own]
    found = [j for j, place in enumerate(rows[times]) if place is not None]
    if not found:
        raise InputError("file_join_no_key", sheet=orders.part.name, other=times.name)
    if len(found) < len(own):
        kinds = orders.steps[0][1].column.at_rows(rows[orders.part]).cells
        lost = [f"{names[j]} ({as_label(kinds[j])})" for j, at in enumerate(rows[times]) if at is None]
        notes.append(Note("file_join_no_times", sheet=times.name, jobs=some(lost)))
    rows = {part: [places[j] for j in found] for part, places in rows.items()}
    jobs = products.picked([k or 0 for k in rows[times]], [names[j] for j in found])
    keys = [Column(orders.names.label if orders.names else "", jobs.names)]
    for part, places in rows.items():
        keys += [column.at_rows(places) for column in (columns if part is times else part.may_be_keys)]
    plant = Plant(jobs, options, keys, may_reorder=not proposal.operations, notes=notes)
    _add_facts(plant, orders, rows)
    _tell(plant, times, orders)
    return proposal, plant


def _per_job(times: Part, proposal: Proposal) -> list[Column]:
    """The columns of the table of times that may be keys, with a cell for each of its jobs."""
    if proposal.jobs_in == "columns":
        return []
    places = proposal.first_rows or [line.position for line in proposal.jobs.kept]
    numbers = {row.number: k for k, row in enumerate(times.table.rows)}
    rows: list[int | None] = [numbers[proposal.table.rows[k].number] for k in places]
    of_machines = {line.position for line in proposal.columns.having(MACHINE, MACHINE_NAMES, STAGE, STEP)}
    return [column.at_rows(rows) for column in times.may_be_keys if column.position not in of_machines]


def _mark(times: Part, orders: Orders) -> None:
    """Before anything can be refused, so that the page still shows what was tried."""
    for part, link in orders.steps:
        part.about, part.roles = DETAILS, {KEY: link.column}
        times.roles = {KEY: link.target} if link.target.mark else {}
    orders.part.about = ORDERS
    if orders.names:
        orders.part.roles[NAMES] = orders.names


def _chosen(part: Part, options: Options) -> tuple[list[int], list[Note]]:
    """The rows that are orders, and are wanted."""
    due = part.headed(DUE)
    with showing(Proposal(part.table)):
        kept, notes = chosen_rows(part.table, replace(options, roles={due.mark: DUE} if due else {}))
        numbers = {row.number for row in kept.rows}
        last = kept.rows[-1]
        if len(numbers) > 1 and "." in last.kinds and labels.is_total(as_label(last.filled[0])):
            numbers.remove(last.number)
        part.table.check_count(len(numbers))
    return [k for k, row in enumerate(part.table.rows) if row.number in numbers], notes


def _propose(times: Part, orders: Orders, rows: Rows, options: Options) -> Proposal:
    if not orders.steps:
        return propose_route(times, options)
    part, link = orders.steps[-1]
    wanted = link.column.at_rows(rows[part]).distinct
    if wanted.isdisjoint(link.target.distinct):
        raise InputError("file_join_nothing", sheet=part.name, label=link.column.name, other=times.name)
    return propose_ordered(times, link.target, wanted, options)


def _add_facts(plant: Plant, orders: Orders, rows: Rows) -> None:
    """What an order says of itself goes before what its product says."""
    keys = [link.column for _, link in orders.steps[:1]]
    lines = facts_of(plant, orders.part, keys, orders.names, of_jobs=True)
    add_lines(plant, orders.part, [line.picked(rows[orders.part]) for line in lines], overrule=True)
    for (_, before), (part, link) in pairwise(orders.steps):
        lines = facts_of(plant, part, [link.column], before.target, of_jobs=False)
        add_lines(plant, part, [line.picked(rows[part]) for line in lines])


def _tell(plant: Plant, times: Part, orders: Orders) -> None:
    part, names = orders.part, orders.names
    stated = [line.stated for line in plant.jobs.lines.having(MACHINE)]
    kind = "unit_times" if plant.options.per_unit or any(each.per_unit for each in stated) else "times"
    what = Note(f"file_the_{'speeds' if any(each.speed for each in stated) else kind}")
    plant.told.append(Note("file_orders_from", count=len(plant.jobs.names), sheet=part.name))
    for (_, link), (middle, _) in pairwise(orders.steps):
        plant.tell([Note("file_the_routes")], middle, link.column)
    for _, link in orders.steps[-1:]:
        plant.tell([what], times, link.column)
    if not orders.steps:
        plant.told.append(Note("file_from", what=what, sheet=times.name))
    elif orders.rivals:
        others = [column.name for column in orders.rivals]
        plant.note("file_join_rivals", part, label=orders.steps[0][1].column.name, others=others)
    is_plain = names and (heads_orders(names.label) or labels.is_id(names.label))
    if names and not is_plain and not part.said and not part.headed(QUANTITY):
        plant.note("file_join_guessed", part, label=names.name, what=Note("file_the_names"))
