"""Rules for lines that say something else about each job: dates, weights, setups and routes."""

import re
from collections.abc import Iterable, Sequence

from planifier.clock.written import is_moment, is_time_of_day
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label, is_permutation
from planifier.formats.heading_units import in_heading
from planifier.formats.options import (
    DESCRIPTION,
    DUE,
    FAMILY,
    MACHINE,
    OPERATIONS_LEFT,
    QUANTITY,
    RELEASE,
    SETUP,
    WAITED,
    WEIGHT,
)
from planifier.formats.roles.proposal import Line, Side
from planifier.formats.roles.routes import route_of
from planifier.formats.spelling import Cell, is_blank, is_number
from planifier.limits import MAX_COPIES

_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?/\d\d?$|\d\d?[- ][^\W\d]{3}$|[^\W\d]{3,}\.? \d")


def are_dates(cells: Sequence[Cell], times: Iterable[Cell]) -> bool:
    """Whether they are dates or times of day, and not working time like those `times`."""
    texts = [as_label(cell) for cell in cells[:2_000] if not is_blank(cell)]
    if any(is_moment(text) or (_DATE.match(text) and not in_heading(text).unit) for text in texts):
        return True
    if texts and not any(map(is_number, texts)):
        return True
    # Beside times such as 0:40, or a due date such as 36:00, 14:30 is a duration too.
    clocks = [text for text in texts if ":" in text]
    has_durations = any(is_number(text) and not is_time_of_day(text) for text in clocks)
    return bool(clocks) and not has_durations and not any(":" in str(cell) for cell in times)


def _dates(machines: Side, role: str) -> list[Line]:
    """Of two lines, the one that needs no calendar."""
    lines = [] if machines.having(role) else _headed(machines, role)
    times = [cell for line in machines.kept if line not in lines for cell in line.cells[:20]]
    return sorted(lines, key=lambda line: are_dates(line.cells, times))[:1]


def due_dates(machines: Side, _: Side) -> list[Line]:
    """Job,M1,Fecha de entrega / A,4,30 -> Fecha de entrega"""
    return _dates(machines, DUE)


def releases(machines: Side, _: Side) -> list[Line]:
    """Job,r,M1 / A,0,4 -> r"""
    return _dates(machines, RELEASE)


def waits(machines: Side, _: Side) -> list[Line]:
    """Job,Days already waited,M1 / A,8,4 -> Days already waited"""
    return [] if machines.having(RELEASE) else _first(machines, WAITED)


def operations_left(machines: Side, _: Side) -> list[Line]:
    """Job,M1,Operations remaining / A,4,3 -> Operations remaining"""
    return _first(machines, OPERATIONS_LEFT)


def machine_counts(jobs: Side, machines: Side) -> list[Line]:
    """Job,M1,M2 / A,4,6 / B,7,2 / No. of machines,1,2 -> No. of machines"""
    lines = jobs.kept
    ends = [line for line in lines[:1] + lines[1:][-3:] if labels.counts_machines(line.label)]
    across = [line.position for line in machines.kept if not labels.fact(line.label)]

    def counts(line: Line) -> bool:
        return all(
            is_blank(line.cells[k]) or 0 < (as_count(line.cells[k]) or 0) <= MAX_COPIES for k in across
        )

    return list(filter(counts, ends))[:1] if len(lines) > 1 else []


def weights(machines: Side, _: Side) -> list[Line]:
    """Job,M1,Priority,Weight / A,4,1,3 -> Weight"""
    lines = [line for line in _numeric(machines, WEIGHT) if not labels.has(line.label, "priority")]
    return [] if machines.having(WEIGHT) else lines[:1]


def priorities(machines: Side, _: Side) -> list[Line]:
    """Job,M1,Priority / A,4,2 -> Priority"""
    return _first(machines, WEIGHT)


def families(machines: Side, _: Side) -> list[Line]:
    """Job,Family,M1 / A,Oak,4 -> Family"""
    return [] if machines.having(FAMILY) else _headed(machines, FAMILY)[:1]


def quantities(machines: Side, _: Side) -> list[Line]:
    """Job,Lot size,M1 / A,200,4 -> Lot size"""
    return _first(machines, QUANTITY)


def descriptions(machines: Side, _: Side) -> list[Line]:
    """Job,Product,Description,M1 / A,T4,Oak table,4 -> Description"""
    free = [line for line in machines if not line.role or line.reason == "file_is_text"]
    lines = [line for line in free if labels.is_description(line.label) and _is_wordy(line)]
    lines.sort(key=lambda line: not labels.has(line.label, "description"))
    return [] if machines.having(DESCRIPTION) else lines[:1]


def _is_wordy(line: Line) -> bool:
    filled = [cell for cell in line.cells if not is_blank(cell)]
    return 2 * sum(map(is_number, filled)) < len(filled)


def _headed(machines: Side, role: str) -> list[Line]:
    lines = [
        line for line in machines if not line.role or line.reason == "file_is_text" or line.role == MACHINE
    ]
    facts = labels.facts([line.label for line in lines])
    return [line for line, fact in zip(lines, facts, strict=True) if fact == role and not line.given]


def _numeric(machines: Side, role: str) -> list[Line]:
    return [line for line in _headed(machines, role) if line.has_numbers]


def _first(machines: Side, role: str) -> list[Line]:
    return [] if machines.having(role) else _numeric(machines, role)[:1]


def setups(machines: Side, _: Side) -> list[Line]:
    """Job,Setup M1,M1,Setup M2,M2 / A,1,4,2,6 -> Setup M1, Setup M2"""
    lines = [line for line in machines.kept if labels.is_setup(line.label) and not line.given]
    if len(lines) == 1 and labels.has(lines[0].label, "preparing") and not re.search(r"\d", lines[0].label):
        lines = [line for line in lines if labels.has(line.label, "time")]  # "Paint prep" is a stage
    lines = lines or _lettered_setups(machines.kept)
    times = [line for line in machines.kept if line not in lines and not labels.is_attribute(line.label)]
    bare = [line for line in lines if not labels.subject(line.label)]
    # A lone "Setup" may well be a stage, unless there is just one "Time" beside it.
    beside_each = len(bare) > 1 or (len(times) == 1 and not labels.subject(times[0].label))
    for line in lines:
        line.machine = (
            _neighbour(line, bare[0], times) if line in bare and beside_each else _namesake(line, times)
        )
    chosen = [line for line in machines.having(SETUP) if not line.machine]
    for line in chosen:
        line.machine = _namesake(line, times) or _neighbour(line, chosen[0], times)
    return [line for line in lines if line.machine]


def _lettered_setups(lines: list[Line]) -> list[Line]:
    """As in S1,P1,S2,P2."""
    text = " ".join(line.label for line in lines)
    return lines[::2] if re.fullmatch(r"(?i)(?:s_?(\d+) [pmt]_?\1\b ?){2,}", text) else []


def _namesake(setup: Line, times: list[Line]) -> Line | None:
    subject = labels.subject(setup.label)
    return next((line for line in times if subject and labels.subject(line.label) == subject), None)


def _neighbour(setup: Line, first: Line, times: list[Line]) -> Line | None:
    """The next machine, unless the first setup shows that they follow their machines."""
    before = [line for line in reversed(times) if line.position < setup.position]
    after = [line for line in times if line.position > setup.position]
    follows = times and times[0].position < first.position
    return next(iter(before + after if follows else after + before), None)


def routes(machines: Side, jobs: Side) -> list[Line]:
    """Job,M1,M2,Route / A,4,6,M1-M2 / B,7,2,M1-M2 -> Route"""
    kept, rows = [line for line in machines.kept if line.has_numbers], [job.position for job in jobs.kept]
    names, half = [line.label for line in kept], len(kept) // 2
    wordy = [s for s in machines if (s.reason == "file_is_text" or not s.role) and not s.has_numbers]
    lines = [line for line in wordy if all(route_of([line.cells[k]], names) is not None for k in rows)]
    if any(labels.has(line.label, "route") for line in lines):
        return lines
    if lines and any(
        len(route_of([line.cells[k] for line in lines], names) or ()) == len(kept) > 1 for k in rows
    ):
        return lines
    # Or as many columns again, which number the machines too often for chance.
    for part in (kept[half:], kept[:half]) if len(kept) == 2 * half > 2 and half * len(rows) > 8 else ():
        if all(is_permutation([line.cells[k] for line in part]) for k in rows):
            return part
    return []
