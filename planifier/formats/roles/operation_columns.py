"""Tells the columns of a list of operations: by their values first, and by their headings second."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise, product

from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label, filled_down
from planifier.formats.options import MACHINE_NAMES, NAMES, STAGE, STEP, TIME
from planifier.formats.roles.table import Table
from planifier.formats.spelling import is_blank

_WIDEST, _SAMPLE = 40, 4_000  # columns and rows that are looked at


class Column:
    def __init__(self, table: Table, k: int) -> None:
        rows = table.rows[:_SAMPLE]
        self.position, self.label = k, table.header[k]
        cells = [row.cells[k] for row in rows]
        kinds = Counter(row.kinds[k] for row in rows if not is_blank(row.cells[k]))
        self.is_text, self.is_numeric = kinds["t"] > kinds["n"], kinds["n"] >= max(kinds["t"], 1)
        spelled = {cell: as_label(cell) for cell in set(cells)} if self.is_text else {}
        self.values = filled_down(spelled.get(cell, cell) for cell in cells)
        self.distinct = set(self.values)
        self.repeats = len(self.distinct) < len(rows)

    def pairs(self, other: "Column") -> int:
        return len(set(zip(self.values, other.values, strict=True)))

    def follows(self, other: "Column") -> bool:
        """Whether it has one value for each of the other's."""
        return self.pairs(other) == len(other.distinct)


def heads_machines(label: str) -> bool:
    is_qualified = labels.is_all(label, "machine", "id", "name", "eligible")
    return (
        labels.axis(label) == "machine"
        or label in ("m", "M", "i")
        or (is_qualified and labels.has(label, "machine"))
    )


def heads_times(label: str) -> bool:
    return labels.is_time(label) or (labels.speed_unit(label) is not None and not labels.is_attribute(label))


def is_known(label: str) -> bool:
    """Its heading says that the column is no time."""
    if heads_times(label) and not labels.fact(label):
        return False
    return bool(labels.fact(label)) or any(
        says(label) for says in (labels.is_attribute, labels.is_id, labels.is_summary, labels.is_description)
    )


def operation_columns(table: Table, given: Mapping[str, str]) -> tuple[dict[int, str], bool]:
    """The roles by column, or none if the rows are no operations; and whether any of them is a guess."""
    columns = [Column(table, k) for k in range(min(len(table.header), _WIDEST))]
    said = {given.get(table.letter(column.position)): column for column in columns}
    free = [column for column in columns if table.letter(column.position) not in given]
    jobs = [said[NAMES]] if NAMES in said else list(filter(_may_name_jobs, free))
    machines = [said[MACHINE_NAMES]] if MACHINE_NAMES in said else list(filter(_may_name_machines, free))
    pairs = [(job, machine) for machine, job in product(machines[:8], jobs[:12]) if job is not machine]
    if not pairs:
        return {}, False
    job, machine = max(pairs, key=lambda pair: _rank(pair[0], pair[1], free))
    is_headed = _heads_jobs(job.label) and (
        heads_machines(machine.label) or labels.opens_with(machine.label, "machine")
    )
    others = [column for column in free if column not in (job, machine)]
    step = said.get(STEP) or _step(job, machine, others)
    numbers = [column for column in others if column.is_numeric and column is not step]
    headed = [column for column in others if heads_times(column.label)]
    headed.sort(key=lambda column: (not column.is_numeric, not labels.is_time(column.label)))
    is_lone = is_headed and len(numbers) == 1  # then it is the time, whatever its heading
    times = (
        [said[TIME]]
        if TIME in said
        else headed[:1] or (numbers if is_lone else _unheaded_times(job, numbers))
    )
    if not times and step and not _heads_steps(step.label):
        times, step = [step], None
    is_said = TIME in said or MACHINE_NAMES in said or (is_headed and bool(headed or job.repeats))
    if not is_said and not _are_operations(job, machine, step, times, others):
        return {}, False
    found = {NAMES: job, MACHINE_NAMES: machine, STEP: step, STAGE: _stage(job, machine, step, others)}
    found[TIME] = times[0] if len(times) == 1 else None
    is_sure = is_headed and (not step or _heads_steps(step.label))
    return {column.position: role for role, column in found.items() if column}, not is_sure


def _heads_jobs(label: str) -> bool:
    is_kind = labels.has(label, "kind") and labels.is_all(label, "kind", "id") and not heads_times(label)
    return labels.axis(label) == "job" or label.lower() == "j" or is_kind


def _heads_steps(label: str) -> bool:
    return labels.has(label, "step") and not labels.is_time(label) and not labels.fact(label)


def _is_unheaded(column: Column) -> bool:
    label = column.label
    is_other = (
        labels.is_attribute(label) or labels.leaning(label) or heads_machines(label) or heads_times(label)
    )
    return not is_other and column.repeats and len(column.distinct) > 1


def _may_name_jobs(column: Column) -> bool:
    is_whole = column.is_text or all(as_count(cell) is not None for cell in column.distinct)
    return _heads_jobs(column.label) or (_is_unheaded(column) and is_whole)


def _may_name_machines(column: Column) -> bool:
    is_free = column.is_text and _is_unheaded(column) and not is_known(column.label)
    is_led = (
        column.is_text and labels.opens_with(column.label, "machine") and column.repeats
    )  # "Poste de charge"
    return heads_machines(column.label) or is_free or is_led


def _rank(job: Column, machine: Column, columns: list[Column]) -> tuple[float, ...]:
    """A job comes back on each of its machines, and only once. Headings choose among the pairs that do so."""
    others = [column for column in columns if column not in (job, machine)]
    fits = job.pairs(machine) >= 0.9 * len(job.values) and job.repeats and machine.repeats
    headed = _heads_jobs(job.label) + heads_machines(machine.label)
    is_step = machine.is_numeric and (
        labels.has(machine.label, "step") or labels.counts_machines(machine.label)
    )
    return (
        fits and (headed > 0 or job.is_text or _is_dense(job, machine)),
        _heads_jobs(job.label),
        not is_step,
        headed,
        job.pairs(machine),
        not labels.has(job.label, "kind"),
        not labels.has(machine.label, "step"),
        fits and _step(job, machine, others) is not None,
        machine.is_text,
        job.is_text,
        labels.leaning(as_label(machine.values[0])) - labels.leaning(as_label(job.values[0])),
        len(job.distinct) if not headed else 0,
    )


def _is_dense(job: Column, machine: Column) -> bool:
    return 3 * len(job.values) >= 2 * len(job.distinct) * len(machine.distinct)


def _step(job: Column, machine: Column, columns: list[Column]) -> Column | None:
    """It changes within a job. With no heading, it counts the machines, as 1, 2, 3 or 10, 20, 30."""

    def counts(column: Column) -> bool:
        numbers = sorted({as_count(cell) or 0 for cell in column.distinct})
        steps = {after - before for before, after in pairwise(numbers)}
        is_even = len(steps) == 1 and steps <= {1, 5, 10, 100} and numbers[0] in (0, *steps)
        is_once = column.pairs(job) == len(job.values) or column.follows(machine)
        is_free = (
            not is_known(column.label) and not heads_times(column.label) and not labels.is_setup(column.label)
        )
        return is_even and is_once and is_free and len(numbers) <= len(machine.distinct)

    numeric = [column for column in columns if column.is_numeric]
    found = [column for column in numeric if _heads_steps(column.label) or counts(column)]
    found = [column for column in found if not column.follows(job)]
    return min(found, key=lambda column: (not column.repeats, not _heads_steps(column.label)), default=None)


def _stage(job: Column, machine: Column, step: Column | None, columns: list[Column]) -> Column | None:
    """It gathers the machines that a job has for one step."""
    for column in columns:
        count = column.pairs(job) if column.is_text and column.follows(machine) else len(job.values)
        is_named = heads_machines(column.label) and labels.has(column.label, "step")
        if count < len(job.values) and (count == step.pairs(job) if step else is_named):
            return column
    return None


def _unheaded_times(job: Column, numbers: list[Column]) -> list[Column]:
    """Not what belongs to the whole job, nor a number for each row."""

    def is_id(column: Column) -> bool:
        counts = sorted(as_count(cell) or 0 for cell in column.distinct)
        return not column.repeats and len(counts) > 5 and counts[-1] - counts[0] == len(counts) - 1

    found = [column for column in numbers if not is_known(column.label) and not labels.is_setup(column.label)]
    return [column for column in found if not column.follows(job) and not is_id(column)] or found


def _are_operations(
    job: Column, machine: Column, step: Column | None, times: list[Column], others: list[Column]
) -> bool:
    """By the values alone, which a table of jobs with a colour and a size can also have by chance."""
    rows = len(job.values)
    if job.pairs(machine) < rows or not (job.repeats and machine.repeats and times):
        return False
    named = [
        column for column in others if not column.repeats and (column.is_text or _heads_jobs(column.label))
    ]
    if any(labels.member(column.label) or labels.has(column.label, "stages") for column in others):
        return False
    if step and rows >= 4 and (machine.is_text or _heads_jobs(job.label)):
        return not named or rows >= 6
    if any(_heads_jobs(column.label) for column in named) or not (job.is_text or _heads_jobs(job.label)):
        return False
    is_full = rows == len(job.distinct) * len(machine.distinct) >= 8
    return len(times) == 1 and rows >= 4 and (is_full or not named or heads_times(times[0].label))
