"""Tables that name the machine in a cell: a row for each operation, or pairs of machine and time columns."""

from dataclasses import replace

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label
from planifier.formats.options import JOB, LEFT_OUT, MACHINE, MACHINE_NAMES, NAMES, SETUP, STEP, TIME, Options
from planifier.formats.roles import corrections, rules
from planifier.formats.roles.proposal import Proposal, Side, columns_of, rows_of
from planifier.formats.roles.table import Table


def propose_long(table: Table, options: Options) -> Proposal | None:
    given = set(options.roles.values())
    by_hand = not given.isdisjoint((MACHINE_NAMES, TIME))
    if not by_hand and (table.keyed or table.exact or given & {JOB, MACHINE}):
        return None
    headed: dict[int, str] = {}
    if not given >= {MACHINE_NAMES, TIME}:
        headed = paired_columns(table) or headed_operations(table, by_hand)
    roles = headed or every_pair_once(table)
    if not roles and not by_hand:
        return None
    # There may be 200,000 rows, so only those that the user has named are lines.
    rows = Side(row for row in (rows_of(table) if options.roles else ()) if row.mark in options.roles)
    if rows:
        table = replace(
            table, rows=[row for row in table.rows if options.roles.get(str(row.number)) != LEFT_OUT]
        )
    proposal = Proposal(
        table, rows, columns_of(table), notes=[] if headed or by_hand else [Note("file_long_guessed")]
    )
    is_paired = list(roles.values()).count(TIME) > 1
    for line in proposal.columns:
        role = roles.get(line.position, NAMES if not roles and not line.position else "")
        line.role = "" if role in given and not is_paired else role
    corrections.give_roles(proposal, options.roles)
    rules.apply(rules.JOB_FACTS, proposal)
    corrections.settle_extras(proposal, options)
    for line in proposal.columns.having(""):
        is_setup = labels.is_setup(line.label) and line.has_numbers
        if is_setup and not is_paired and not proposal.columns.having(SETUP):
            line.role = SETUP
        else:
            line.role = LEFT_OUT
            line.reason = ("file_is_attribute" if line.has_numbers else "file_is_text") if line.label else ""
    return proposal


def paired_columns(table: Table) -> dict[int, str]:
    """As in Job,Machine,Time,Machine,Time / A,X,4,Y,6."""
    header = [label.rstrip("0123456789 ._") for label in table.header]
    times = [k for k in range(1, len(header)) if labels.is_time(header[k]) and _is_machine(header[k - 1])]
    if len(times) < 2 or len(header) - 2 * len(times) > 3:
        return {}
    return {0: NAMES} | {k - 1: MACHINE_NAMES for k in times} | dict.fromkeys(times, TIME)


def headed_operations(table: Table, by_hand: bool) -> dict[int, str]:
    """As in Job,Step,Machine,Time / A,1,X,4 / A,2,Y,6. The step is optional."""
    header = table.header[:30]
    jobs = [k for k, label in enumerate(header) if labels.axis(label) == "job" or label.lower() == "j"]
    machines = [k for k, label in enumerate(header) if _is_machine(label) or label == "i"]
    times = [k for k, label in enumerate(header) if labels.is_time(label)]
    if not (jobs and machines) or (not times and len(set(table.column(jobs[0]))) == len(table.rows)):
        return {}
    if not times:
        # Whatever its heading, a lone column of numbers beside a job and a machine is the time.
        times = [k for k in range(len(header)) if k not in jobs + machines and "n" in table.kinds(k)]
        if len(times) != 1 and not by_hand:
            raise InputError("file_no_time_column")
    steps = [k for k, label in enumerate(header) if labels.has(label, "step") and k not in times]
    # Of "Operation" and "Machine", or of "Order" and "Job", the first is the step.
    job, machine = (min(found, key=lambda k: k in steps) for found in (jobs, machines))
    steps = [k for k in steps if k not in (job, machine) and set(table.kinds(k)) == {"n"}]
    roles = {job: NAMES, machine: MACHINE_NAMES}
    return roles | dict.fromkeys(times[:1], TIME) | dict.fromkeys(steps[:1], STEP)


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


def _is_machine(label: str) -> bool:
    return labels.axis(label) == "machine" or label.lower() == "m"
