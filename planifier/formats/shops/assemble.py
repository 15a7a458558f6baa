"""Makes the instance, once a layout has given a row of cells for each job."""

from collections.abc import Callable, Sequence

from planifier.errors import Note
from planifier.formats.cells.grid import Grid
from planifier.formats.options import Options
from planifier.formats.shops.reading import Reading
from planifier.formats.spelling import Cell, to_times
from planifier.instance import Instance
from planifier.limits import check_size


def assemble(
    cells: Sequence[Sequence[Cell]],
    grid: Grid,
    options: Options,
    jobs: list[str] | None = None,
    machines: list[str] | None = None,
    place: Callable[[int, int], Note] | None = None,
) -> Reading:
    """`grid` gives the title and the separator. `place` names the cell of a job and a machine."""

    def operation(j: int, i: int) -> Note:
        job, machine = jobs[j] if jobs else j + 1, machines[i] if machines else i + 1
        return grid.at(Note("at_operation", job=job, machine=machine))

    check_size(len(cells), len(cells[0]))
    times, notes = to_times(cells, place or operation, grid.separator, options.blanks_as_zero)
    instance = Instance(times, jobs, machines, grid.title)
    return Reading(instance, (*notes, *instance.notes))
