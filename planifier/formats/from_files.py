"""Several files as the sheets of one workbook."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from planifier.formats.cells.grid import Grid
from planifier.formats.cells.workbook import open_workbook
from planifier.formats.from_text import text_grid
from planifier.formats.from_workbook import Sheets
from planifier.formats.options import Options
from planifier.instance import clean_name


def sheets_of(files: list[tuple[str, bytes]], options: Options) -> Sheets:
    """A text, or a workbook of one sheet, goes by the name of its file."""
    found: dict[str, tuple[int, Callable[[], Grid]]] = {}
    for number, (file, data) in enumerate(files):
        stem = clean_name(file)[:60] or f"({number + 1})"
        own = open_workbook(data) or {stem: partial(text_grid, data, options)}
        for sheet, load in own.items():
            name = sheet if len(own) > 1 else stem
            while name in found:
                name += f" ({number + 1})"
            found[name] = number, load

    def cells(name: str) -> Grid:
        number, load = found[name]
        grid = load()
        return replace(grid, title=grid.title or name, sheet=name, sheets=tuple(found), file=number)

    return {name: partial(cells, name) for name in found}
