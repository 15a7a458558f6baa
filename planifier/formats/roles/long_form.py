"""Tables that name the machine in a cell: a row for each operation, or pairs of machine and time columns."""

from dataclasses import replace

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label
from planifier.formats.options import (
    COPIES,
    JOB,
    LEFT_OUT,
    MACHINE,
    MACHINE_NAMES,
    NAMES,
    SETUP,
    STAGE,
    STEP,
    TIME,
    Options,
)
from planifier.formats.roles import corrections, rules
from planifier.formats.roles.operation_columns import heads_machines, is_known, operation_columns
from planifier.formats.roles.proposal import Line, Proposal, Side, columns_of, rows_of
from planifier.formats.roles.table import Table
from planifier.formats.spelling import is_blank, is_number

_NEEDED = NAMES, MACHINE_NAMES, TIME


def propose_long(table: Table, options: Options) -> Proposal | None:
    given = set(options.roles.values())
    by_hand = not given.isdisjoint((MACHINE_NAMES, TIME, STEP, STAGE))
    if not by_hand and (table.keyed or table.exact or given & {JOB, MACHINE}):
        return None
    roles, guessed = long_layout(table, options)
    if not roles and not by_hand:
        return None
    # There may be 200,000 rows, so only those that the user has named are lines.
    rows = Side(row for row in (rows_of(table) if options.roles else ()) if row.mark in options.roles)
    if rows:
        table = replace(
            table, rows=[row for row in table.rows if options.roles.get(str(row.number)) != LEFT_OUT]
        )
    proposal = Proposal(table, rows, columns_of(table))
    columns, is_paired = proposal.columns, list(roles.values()).count(TIME) > 1
    for line in columns:
        role = roles.get(line.position, "" if roles or line.position or table.is_route else NAMES)
        line.role = "" if role in given and not is_paired else role
    corrections.give_roles(proposal, options.roles)
    if guessed and not by_hand and columns.having(TIME):
        proposal.notes.append(guess_note(proposal))
    rules.apply(rules.JOB_FACTS, proposal)
    corrections.settle_extras(proposal, options)
    for line in columns.having(""):
        is_setup = labels.is_setup(line.label) and line.has_numbers
        if is_setup and not is_paired and not columns.having(SETUP):
            line.role = SETUP
        elif options.extras and labels.counts_machines(line.label) and line.has_numbers:
            line.role = COPIES
        else:
            _set_aside(line)
    return proposal


def guess_note(proposal: Proposal) -> Note:
    job, machine, time = ([line.name for line in proposal.columns.having(role)] for role in _NEEDED)
    return Note("file_long_guessed", job=job, machine=machine, time=time)


def _set_aside(line: Line) -> None:
    """Numbers under an unknown heading may be quantities, setups or due dates, so they are asked about."""
    line.role = LEFT_OUT
    if line.label and not all(is_number(cell) or is_blank(cell) for cell in line.cells[:200]):
        line.reason = "file_is_text"
    elif line.label:
        line.sure = is_known(line.label) or not line.has_numbers
        line.reason = "file_is_attribute" if line.sure else "file_is_unknown"


def long_layout(table: Table, options: Options) -> tuple[dict[int, str], bool]:
    """The roles by column, or none for another layout; and whether any of them is a guess."""
    if paired := paired_columns(table):
        return paired, False
    roles, guessed = operation_columns(table, options.roles)
    return (roles, guessed) if roles else (every_pair_once(table), True)


def paired_columns(table: Table) -> dict[int, str]:
    """As in Job,Machine,Time,Machine,Time / A,X,4,Y,6."""
    header = [label.rstrip("0123456789 ._") for label in table.header]
    times = [k for k in range(1, len(header)) if labels.is_time(header[k]) and heads_machines(header[k - 1])]
    if len(times) < 2 or len(header) - 2 * len(times) > 3:
        return {}
    return {0: NAMES} | {k - 1: MACHINE_NAMES for k in times} | dict.fromkeys(times, TIME)


def every_pair_once(table: Table) -> dict[int, str]:
    """As in A,X,4 / A,Y,6 / B,X,7 / B,Y,2."""
    if len(table.header) != 3 or len(table.rows) < 4 or any(map(labels.leaning, table.header[:2])):
        return {}
    first, second = table.column(0), table.column(1)
    pairs, sizes = set(zip(first, second, strict=True)), (len(set(first)), len(set(second)))
    if min(sizes) < 2 or not len(pairs) == len(first) == sizes[0] * sizes[1]:
        return {}
    if "t" not in table.kinds(1):  # plain numbers could be times, unless they number the machines
        numbers = {as_count(cell) for cell in second}
        if len(first) < 6 or numbers not in (set(range(sizes[1])), set(range(1, sizes[1] + 1))):
            return {}
    swapped = labels.leaning(as_label(first[0])) > labels.leaning(as_label(second[0]))
    return dict(enumerate((MACHINE_NAMES, NAMES, TIME) if swapped else (NAMES, MACHINE_NAMES, TIME)))
