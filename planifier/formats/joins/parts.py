"""The tables of a workbook or of several files, and what can be told of each alone."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, as_key, as_label, filled_down, make_rows
from planifier.formats.heading_units import Stated, in_heading, in_titles
from planifier.formats.options import KEY, LEFT_OUT, NAMES, QUANTITY, Options
from planifier.formats.roles.blocks import Block, block_in_range, find_blocks
from planifier.formats.roles.long_form import long_layout
from planifier.formats.roles.names import are_long_ids, name_column
from planifier.formats.roles.operation_columns import is_known
from planifier.formats.roles.proposal import Join, Line, columns_of
from planifier.formats.roles.settings import without_settings
from planifier.formats.roles.table import Table, exact_table, make_table
from planifier.formats.spelling import Cell, is_blank, is_number

MOST_PARTS = 30


@dataclass(eq=False)
class Column(Line):
    """A line that may be a key."""

    @cached_property
    def keys(self) -> list[str]:
        spelled = {cell: "" if is_blank(cell) else as_key(cell) for cell in set(self.cells)}
        return [spelled[cell] for cell in self.cells]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.keys) - {""}

    @cached_property
    def is_numeric(self) -> bool:
        sample = [cell for cell in self.cells[:200] if not is_blank(cell)]
        return 3 * sum(map(is_number, sample)) > 2 * len(sample)

    @property
    def is_unique(self) -> bool:
        return len(self.distinct) == len(self.keys) - self.keys.count("") > 0

    @staticmethod
    def of(line: Line) -> "Column":
        return Column(**{each.name: getattr(line, each.name) for each in fields(Line)})

    def with_cells(self, cells: list[Cell]) -> "Column":
        return replace(self, cells=cells)

    def at_rows(self, rows: list[int | None]) -> "Column":
        return self.with_cells(["" if k is None else self.cells[k] for k in rows])


@dataclass(eq=False)
class Part:
    name: str
    table: Table
    around: list[Note] = field(default_factory=list)  # figures beside it that are no table
    said: Mapping[str, str] = field(default_factory=dict)  # by the user
    about: str = LEFT_OUT
    roles: dict[str, Line] = field(default_factory=dict)

    @property
    def join(self) -> Join:
        marks = {role: line.mark for role, line in self.roles.items()}
        marks |= {
            role: self.table.letter(self.table.find(at))
            for role, at in self.said.items()
            if at and role != "about"
        }
        return Join(self.name, self.said.get("about", self.about), marks, self.table)

    @property
    def title(self) -> str:
        return " ".join([self.table.grid.title, self.table.caption, self.table.banner])

    @cached_property
    def stated(self) -> Stated:
        return in_titles(self.table.banner, self.table.caption, self.table.grid.title)

    @property
    def unit_of_setups(self) -> Stated:
        texts = (self.table.banner, self.table.header[0], self.table.caption, self.table.grid.title)
        return Stated(next(filter(None, (in_heading(text).unit for text in texts)), ""))

    @cached_property
    def columns(self) -> list[Column]:
        columns = list(map(Column.of, columns_of(self.table)))
        for column in columns:
            column.stated = in_heading(f"({column.unit})").otherwise(in_heading(column.label))
            column.table = self.table
            if self.layout.get(column.position) == NAMES:
                column.cells = filled_down(column.cells)
        return columns

    @cached_property
    def layout(self) -> dict[int, str]:
        """The roles of its columns, if it has a row for each operation."""
        return self.long_layout[0]

    @cached_property
    def long_layout(self) -> tuple[dict[int, str], bool]:
        return ({}, False) if self.table.exact else long_layout(self.table, Options())

    @cached_property
    def names(self) -> Column | None:
        k = next((k for k in self.layout if self.layout[k] == NAMES), name_column(self.table))
        return None if k is None else self.columns[k]

    @cached_property
    def may_be_keys(self) -> list[Column]:
        """Text, or numbers that name things. Quantities and times would match others by chance."""

        def names_things(column: Column) -> bool:
            label, is_named = (
                column.label,
                labels.is_all(column.label, "kind", "id") or labels.is_id(column.label),
            )
            is_named = is_named and not column.stated.per_unit
            return is_named or column is self.names or are_long_ids(label, column.cells, [1.0])

        return [column for column in self.columns[:60] if not column.is_numeric or names_things(column)]

    @cached_property
    def numbers(self) -> list[Column]:
        """The columns that may hold times."""
        free = [column for column in self.columns if column.is_numeric and column not in self.may_be_keys]
        facts = labels.facts([column.label for column in free])
        return [
            column
            for column, fact in zip(free, facts, strict=True)
            if not fact and (labels.is_symbol(column.label) or not is_known(column.label))
        ]

    def headed(self, role: str) -> Column | None:
        """The column that the user has named for a role, or else the first whose heading asks for it."""
        if role in self.said:
            return self.given(role)
        found = [column for column in self.columns if labels.fact(column.label) == role]
        if role == QUANTITY:  # "Pieces" may also head their names, or their numbers
            counted = (
                c for c in self.columns if c.is_numeric and c is not self.names and c.label.endswith("s")
            )
            found += [column for column in counted if labels.is_all(column.label, "piece")]
        return next(iter(found), None)

    def given(self, role: str) -> Column | None:
        return self.columns[self.table.find(self.said[role])] if self.said.get(role) else None

    def key_choices(self) -> list[Column]:
        key = self.given(KEY)
        return [key] if key else self.may_be_keys

    def may_be(self, subject: str) -> bool:
        return self.said.get("about", subject) == subject


def parts_of(grid: Grid, options: Options) -> list[Part]:
    """The tables of a sheet that have a header."""
    if table := exact_table(grid):
        return [Part(grid.sheet, table)]
    rows, _ = without_settings(grid.rows)
    blocks = find_blocks(rows)
    found = [block for block in blocks if block.is_table or (block.head and len(block.body) > 1)][:MOST_PARTS]
    found = found or sorted(blocks, key=lambda block: -block.numbers)[:1]
    if not blocks:  # nothing but text, as in a list of machines by stage
        wide = [row for row in rows if len(row.filled) > 1]
        found = [Block(wide[:1], wide[1:], width=max(len(row.kinds) for row in wide))] if wide[1:] else []
        options = replace(options, header=1, cells="A1")
    else:
        options = Options()
    numbers = {id(block): k for k, block in enumerate(sorted(found, key=lambda each: not each.is_table), 1)}
    parts = []
    for block in found:
        with suppress(InputError):
            table = make_table(replace(grid, number=numbers[id(block)]), block, options)
            if any(table.header):
                name = f"{grid.sheet} {table.range}".strip() if found[1:] else grid.sheet
                parts.append(Part(name, _upright(table)))
    ranges = {part.table.grid.number: part.table.range for part in parts}
    for part in parts:
        part.table.grid = replace(part.table.grid, tables=tuple(ranges.get(k, "") for k in numbers.values()))
    for part in parts[:1]:
        part.around = [block.span for block in blocks if all(block is not each for each in found)]
    return parts


def _upright(table: Table) -> Table:
    """A table whose few rows are all due dates, machine counts or the like gets them as columns."""
    names = [as_label(cell) for cell in table.column(0)[:8]]
    if not all(len(name) > 1 and (labels.fact(name) or labels.counts_machines(name)) for name in names):
        return table
    _, *columns = zip(table.header, *(row.cells for row in table.rows[:8]), strict=True)
    rows = make_rows(enumerate(columns, table.rows[0].number))
    return replace(table, header=[table.header[0], *names], rows=rows, units={}) if rows else table


def reshaped(part: Part, options: Options) -> Part:
    """With the range and the header that the user has given."""
    if not options.reshapes:
        return part
    grid = part.table.grid
    table = make_table(
        grid, block_in_range(grid, options.cells or part.table.range), replace(options, cells="A1")
    )
    return Part(part.name, table, said=part.said)
