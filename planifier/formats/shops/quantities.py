"""Each job's quantity, and which times are to be multiplied by it."""

from collections.abc import Sequence
from typing import NamedTuple

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import Grid
from planifier.formats.heading_units import Stated
from planifier.formats.options import Options
from planifier.formats.shops.facts import Fact
from planifier.formats.shops.times import to_amounts
from planifier.limits import MAX_QUANTITY


class Lots(NamedTuple):
    quantities: list[float] | None = None
    multiplied: Sequence[int] = ()  # the machines
    per_unit: bool = False
    notes: Sequence[Note] = ()


def says_per_unit(headings: Sequence[Stated]) -> bool | None:
    said = {heading.per_unit for heading in headings} - {None}
    return any(said) if said else None


def read_lots(
    fact: Fact,
    headings: Sequence[Stated],
    jobs: Sequence[str],
    machines: Sequence[str],
    grid: Grid,
    options: Options,
) -> Lots:
    said, is_included = says_per_unit(headings), fact.name in labels.INCLUDED_QUANTITY.values()
    wanted = options.per_unit
    if wanted is None:
        wanted = fact.given if said is None else said
    amounts, _ = to_amounts(fact.cells, grid.custom, options)
    values = [amounts[cell][0] if cell in amounts else -1 for cell in fact.cells]
    bad = [j for j, value in enumerate(values) if not 0 <= value < MAX_QUANTITY]
    if bad and wanted:
        raise InputError("file_bad_quantity", job=jobs[bad[0]], value=str(fact.cells[bad[0]])[:40])
    quantities = None if bad else values
    if is_included:
        return Lots(quantities, per_unit=True)
    if not wanted:
        return Lots(quantities, notes=[] if said is False else [Note("file_quantity", labels=[fact.name])])
    # Beside "Saw (h/unit)", "Oven (h)" takes the whole lot at once.
    whole = [
        i
        for i, (unit, per_unit) in enumerate(headings)
        if said and not per_unit and (unit or per_unit is False)
    ]
    notes = [Note("file_multiplied", labels=[fact.name])]
    if whole:
        notes.append(Note("file_not_multiplied", labels=some([machines[i] for i in whole])))
    return Lots(quantities, [i for i in range(len(headings)) if i not in whole], True, notes)
