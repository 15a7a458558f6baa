"""Makes the instance, once a layout has given a row of cells for each job."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from planifier.errors import InputError, Note
from planifier.formats.cells.grid import Grid
from planifier.formats.options import QUANTITY, Options
from planifier.formats.shops.facts import Facts, with_facts
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import Place, to_numbers, to_times
from planifier.formats.spelling import Cell
from planifier.instance import Instance
from planifier.limits import check_size


@dataclass
class Parts:
    cells: Sequence[Sequence[Cell]]  # for each job: its times, and then any setups
    jobs: list[str] | None = None
    machines: list[str] | None = None
    place: Place | None = None  # names one of the cells
    setups: Sequence[int] = ()  # the machine of each
    facts: Facts = field(default_factory=dict)
    unit: str = ""  # that the machines' headings name


def assemble(parts: Parts, grid: Grid, options: Options) -> Reading:
    """`grid` gives the title and the separator."""
    m = len(parts.cells[0]) - len(parts.setups)
    check_size(len(parts.cells), m)

    def operation(j: int, i: int) -> Note:
        job, machine = (
            parts.jobs[j] if parts.jobs else j + 1,
            parts.machines[i % m] if parts.machines else i + 1,
        )
        return grid.at(Note("at_operation", job=job, machine=machine))

    values, unit, notes = to_times(parts.cells, parts.place or operation, grid.custom, options)
    table = np.array([[values[cell] for cell in row] for row in parts.cells])
    times, facts = table[:, :m], dict(parts.facts)
    if QUANTITY in facts:
        times *= np.array(_quantities(facts.pop(QUANTITY).cells, parts, grid, options))[:, None]
    for k, i in enumerate(parts.setups, m):
        times[:, i] += table[:, k]
    instance = Instance(times, parts.jobs, parts.machines, grid.title)
    reading = Reading(instance, (*notes, *instance.notes))
    return with_facts(reading, facts, grid, options, unit or parts.unit, list(islice(values, 200)))


def _quantities(cells: Sequence[Cell], parts: Parts, grid: Grid, options: Options) -> list[float]:
    values = to_numbers(cells, grid.custom, options).values
    for j, cell in enumerate(cells):
        if not 0 <= values.get(cell, -1) < 1e15:
            raise InputError(
                "file_bad_quantity", job=(parts.jobs and parts.jobs[j]) or j + 1, value=str(cell)[:40]
            )
    return [values[cell] for cell in cells]
