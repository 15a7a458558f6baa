"""Lines such as "Jobs: 20" above a table."""

from dataclasses import replace
from itertools import pairwise

from planifier.formats import labels
from planifier.formats.cells.delimited import SIZE_LINE
from planifier.formats.cells.grid import Grid, Row, as_count, as_label
from planifier.formats.roles.table import Size


def split_size_line(grid: Grid) -> Grid:
    """Parts a size that has another separator than the times, as in "4 3" over "14,9,23,7"."""
    for k, (row, below) in enumerate(pairwise(grid.rows[:6])):
        size = SIZE_LINE.fullmatch(as_label(row.filled[0])) if len(row.filled) == 1 else None
        if size and isinstance(row.filled[0], str) and len(below.filled) > 1:
            widths = {later.kinds.count("n") for later in grid.rows[k + 1 : k + 4]}
            a, b = map(int, size.groups())
            if widths & {a, b, 2 * b}:
                parted = Row(row.number, size.groups(), "nn")
                return replace(grid, rows=[*grid.rows[:k], parted, *grid.rows[k + 1 :]], has_size=True)
        if "n" in row.kinds:
            break
    return grid


def without_settings(rows: list[Row]) -> tuple[list[Row], Size | None]:
    """The other rows, and the size that the settings give."""
    counts: dict[str, int] = {}
    kept = []
    for k, row in enumerate(rows):
        cells, kinds = row.filled, row.kinds.replace(".", "")
        if kinds in ("tn", "tntn") and all(labels.setting(as_label(label)) for label in cells[::2]):
            for label, value in zip(cells[::2], cells[1::2], strict=True):
                counts[labels.setting(as_label(label))] = as_count(value) or 0
        elif k == 0 and _is_size_over_names(rows):
            counts.update(job=as_count(cells[0]) or 0, machine=as_count(cells[1]) or 0)
        elif "n" in kinds or k >= 20:
            kept += rows[k:]
            break
        else:
            kept.append(row)
    return kept, (counts["job"], counts["machine"]) if counts.get("job") and counts.get("machine") else None


def _is_size_over_names(rows: list[Row]) -> bool:
    """As in 3 2 / J1 4 6, but not the header in 1 2 / J1 4 6."""
    named = len(rows) > 1 and rows[1].kinds.startswith(("tnn", "ttt"))
    return named and rows[0].kinds == "nn" and rows[0].filled not in (["1", "2"], ["0", "1"])
