"""The two sheets that carry the shop rules in an Excel export: how they are written, and read back."""

from collections.abc import Sequence
from typing import Any

from planifier.errors import InputError
from planifier.formats.cells.grid import Grid, as_count, as_label
from planifier.formats.fixed import calendar_sheet
from planifier.formats.spelling import Cell, rough_value
from planifier.instance import Instance
from planifier.limits import MAX_SETUPS

Rows = list[list[Any]]
_RULES = {"en": "Shop rules", "es": "Reglas del taller"}
_SETUPS = {"en": "Setups between jobs", "es": "Preparación entre órdenes"}
TITLES = {*_RULES.values(), *_SETUPS.values(), *calendar_sheet.TITLE.values()}
_HEADINGS = {
    "en": ["Rule", "Machine", "Number, or from", "To"],
    "es": ["Regla", "Máquina", "Número, o desde", "Hasta"],
}
_CORNER = {
    "en": ["Machine (blank: all)", "Before \\ after"],
    "es": ["Máquina (vacío: todas)", "Antes \\ después"],
}
_RULE_NAMES = {  # by the keyword of `Instance`
    "stops": ("Stop", "Parada"),
    "pauses": ("Pause", "Pausa"),
    "copies": ("Copies", "Copias"),
    "buffers": ("Buffer places after", "Lugares de buffer tras"),
    "no_wait": ("No wait", "Sin espera"),
    "present": ("At the start (copy, work left, family, job)", "Al inicio (copia, resto, familia, orden)"),
    "done": ("Done (job)", "Hecho (orden)"),
    "spare_families": ("Family with no job", "Familia sin órdenes"),
}
_NAMES = {
    language: {rule: names[k] for rule, names in _RULE_NAMES.items()} for k, language in enumerate(_RULES)
}
_RULE_OF = {name.casefold(): rule for names in _NAMES.values() for rule, name in names.items()}
# Past so many setups a cell holds several, or the workbook would be too large to read back.
_MOST_CELLS, _PER_CELL = 200_000, 60


def rule_sheets(shop: Instance, language: str) -> dict[str, Rows]:
    """Only those that have something to say."""
    name = _NAMES[language]
    rows: Rows = []
    for rule in "stops", "pauses":
        rows += [[name[rule], shop.machines[i], *ends] for i, *ends in shop.given(rule) or ()]
    for rule, usual in ("copies", 1), ("buffers", None):
        counts = zip(shop.machines, getattr(shop, rule) or (), strict=False)
        rows += [[name[rule], machine, count] for machine, count in counts if count != usual]
    rows += [[name["no_wait"]]] * shop.no_wait
    for i, copy, family, left, j in shop.present or ():
        job = None if j is None else shop.jobs[j]
        rows.append([name["present"], shop.machines[i], copy + 1, left, family, job])
    for job, passed in zip(shop.jobs, shop.done or (), strict=False):
        rows += [[name["done"], shop.machines[i], job] for i in passed]
    rows += [[name["spare_families"], None, family] for family in shop.spare_families or ()]
    sheets = {_RULES[language]: [_HEADINGS[language], *rows]} if rows else {}
    if shop.setups is not None:
        tables = (
            zip(shop.machines, shop.setups, strict=True) if shop.setups.ndim == 3 else [("", shop.setups)]
        )
        cells = _packed if shop.setups.size > _MOST_CELLS else list
        sheets[_SETUPS[language]] = [[*_CORNER[language], *shop.family_names]] + [
            [machine or None, before, *cells(row)]
            for machine, table in tables
            for before, row in zip(shop.family_names, table.tolist(), strict=True)
        ]
    return sheets


def with_rule_sheet(shop: Instance, headings: Sequence[str], grid: Grid) -> Instance:
    """A machine goes by its name, or by its heading, which may have a unit that the name has lost."""
    machines = {name: i for names in (headings, shop.machines) for i, name in enumerate(names)}
    read = _rules if grid.title in _RULES.values() else _setups
    return shop.replace(**read(shop, machines, grid))


def _packed(row: list[float]) -> list[str]:
    texts = [f"{time:.15g}" for time in row]
    return [" ".join(texts[k : k + _PER_CELL]) for k in range(0, len(texts), _PER_CELL)]


def _rules(shop: Instance, machines: dict[str, int], grid: Grid) -> dict[str, Any]:
    fields: dict[str, Any] = {rule: [] for rule in ("stops", "pauses", "present", "spare_families")}
    fields |= {"copies": [1] * shop.m, "buffers": [None] * (shop.m - 1), "done": [[] for _ in shop.jobs]}
    jobs = {job: j for j, job in enumerate(shop.jobs)}

    def job_in(cell: Cell) -> int:
        if as_label(cell) not in jobs:
            raise InputError("file_rule_job", place=place, value=as_label(cell)[:40])
        return jobs[as_label(cell)]

    for row in grid.rows[1:]:
        name, machine, first, second, family, job = row.padded(6)
        rule, place = _RULE_OF.get(as_label(name).casefold()), grid.row_place(row.number)
        i = machines.get(as_label(machine))
        if not rule:
            known = list(_NAMES["es" if grid.title == _RULES["es"] else "en"].values())
            raise InputError("file_unknown_rule", place=place, value=as_label(name)[:40], known=known)
        if rule == "no_wait":
            fields[rule] = True
        elif rule == "spare_families":
            fields[rule].append(as_label(first))
        elif i is None or (rule == "buffers" and i == shop.m - 1):
            raise InputError("file_rule_machine", place=place, value=as_label(machine)[:40])
        elif rule in ("stops", "pauses"):
            fields[rule].append((i, _number(first), _number(second)))
        elif rule == "done":
            fields[rule][job_in(first)].append(i)
        elif rule == "present":
            running = None if job == "" else job_in(job)
            fields[rule].append(
                (i, (as_count(first) or 0) - 1, as_label(family) or None, _number(second), running)
            )
        else:
            fields[rule][i] = _number(first)
    return fields


def _setups(shop: Instance, machines: dict[str, int], grid: Grid) -> dict[str, Any]:
    """By name, so that jobs may have been moved or left out since the export."""
    after = [as_label(cell) for row in grid.rows[:1] for cell in row.cells[2:]]
    tables: dict[str, dict[str, dict[str, Cell]]] = {}
    for row in grid.rows[1:]:
        machine, before = map(as_label, row.padded(2))
        cells = [
            part
            for cell in row.cells[2:]
            for part in (cell.split() or [""] if isinstance(cell, str) else [cell])
        ]
        machine = shop.machines[machines[machine]] if machine in machines else machine
        tables.setdefault(machine, {})[before] = dict(zip(after, cells, strict=False))
    names, numbers = shop.family_names, dict[Cell, Any]()

    def square(machine: str) -> Rows:
        rows = (tables.get(machine, tables.get("", {})).get(before, {}) for before in names)
        cells = [[row.get(name, "") for name in names] for row in rows]
        numbers.update({cell: _number(cell) for row in cells for cell in set(row).difference(numbers)})
        return [[numbers[cell] for cell in row] for row in cells]

    count = len(names) ** 2 * (shop.m if any(tables) else 1)
    if count > MAX_SETUPS:
        raise InputError("setup_count", count=count, limit=MAX_SETUPS)
    return {"setups": list(map(square, shop.machines)) if any(tables) else square("")}


def _number(cell: Cell) -> Cell:
    """Other text is passed on, for the instance to refuse with its place."""
    value = rough_value(cell)
    return cell if value is None else value
