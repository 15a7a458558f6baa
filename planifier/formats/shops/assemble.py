"""Makes the instance, once a layout has given a row of cells for each job."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np

from planifier.errors import Note
from planifier.formats.cells.grid import Grid
from planifier.formats.heading_units import Stated
from planifier.formats.options import QUANTITY, Options
from planifier.formats.shops.facts import Facts, with_facts
from planifier.formats.shops.quantities import Lots, read_lots, says_per_unit
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.times import Place, to_times
from planifier.formats.spelling import FULL_NAME, Cell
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
    headings: Sequence[Stated] = ()  # what is said of each column of cells


def assemble(parts: Parts, grid: Grid, options: Options) -> Reading:
    """`grid` gives the title and the separator."""
    n, m = len(parts.cells), len(parts.cells[0]) - len(parts.setups)
    check_size(n, m)
    jobs = [job or str(j) for j, job in enumerate(parts.jobs or [""] * n, 1)]
    machines = parts.machines or [str(i + 1) for i in range(m)]

    def operation(j: int, i: int) -> Note:
        return grid.at(Note("at_operation", job=jobs[j], machine=machines[i % m]))

    headings = parts.headings or [Stated()] * len(parts.cells[0])
    units = [heading.unit for heading in headings]
    units[m:] = [unit or units[i] for unit, i in zip(units[m:], parts.setups, strict=True)]
    columns, unit, notes = to_times(parts.cells, units, parts.place or operation, grid.custom, options)
    times, quantity, lots = np.array(columns[:m]), parts.facts.get(QUANTITY), Lots()
    if quantity:
        lots = read_lots(quantity, headings[:m], jobs, machines, grid, options)
    for i in lots.multiplied:
        times[i] *= np.array(lots.quantities)
    for i, setups in zip(parts.setups, columns[m:], strict=True):
        times[i] += setups
    instance = Instance(
        times.T,
        parts.jobs,
        parts.machines,
        grid.title,
        unit=FULL_NAME.get(unit),
        calendar=options.calendar,
        quantities=lots.quantities,
        per_unit=lots.per_unit,
    )
    reading = Reading(instance, says_per_unit=says_per_unit(headings[:m]))
    reading = reading.noting(*lots.notes, *notes, *instance.notes)
    if quantity and lots.quantities is None:
        reading = reading.without(quantity.name)
    sample = list(islice(dict.fromkeys(chain.from_iterable(parts.cells)), 200)) if parts.facts else []
    return with_facts(reading, parts.facts, grid, options, sample)
