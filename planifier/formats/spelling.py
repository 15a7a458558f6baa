"""How people write a time: decimal and thousands marks, h:mm:ss, and units."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from planifier.errors import InputError, Note
from planifier.limits import MAX_TIME, check_time

Cell = str | float  # a float only where the file itself says "number", as a workbook or JSON does

_GAPS = " '’\xa0\u202f\u2009"
_UNITS = {
    "s": "s sec secs second seconds seg segs segundo segundos seconde secondes",
    "min": "min mins mn minute minutes minuto minutos",
    "h": "h hr hrs hs hour hours hora horas heure heures",
    "d": "day days dia dias día días jour jours",
}
UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_MINUTES = {"s": 1 / 60, "min": 1, "h": 60, "d": 1440, "": 1}
_NUMBER = re.compile(
    rf"""(?P<sign>[-+−]?)(?:
        (?P<plain>(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:e[-+]?\d+)?)
      | (?P<whole>[1-9]\d{{0,2}}(?P<mark>[.,{_GAPS}])\d{{3}}(?:(?P=mark)\d{{3}})*)
        (?:(?!(?P=mark))[.,](?P<fraction>\d+))?
    )(?:\s*(?P<unit>{"|".join(UNIT_OF)})\.?)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?", re.ASCII)
_HOURS_MINUTES = re.compile(r"(\d+) ?h ?([0-5]?\d) ?(?:m|min)?", re.ASCII)
_EITHER_WAY = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 or 1,234
_LONGEST = 60
_SKIPPED = {"", "-", "--", "–", "—", "NaN", "nan", "NA", "null"}


class Formula(str):
    """A workbook's formula that was saved without its result."""


def is_number(cell: Cell) -> bool:
    if isinstance(cell, float | Formula):
        return True
    if len(cell) > _LONGEST or cell[:1].isalpha():
        return False
    return bool(_NUMBER.fullmatch(cell) or _CLOCK.fullmatch(cell) or _HOURS_MINUTES.fullmatch(cell))


def is_blank(cell: Cell) -> bool:
    return cell in _SKIPPED


def rough_value(cell: Cell) -> float | None:
    """A cell's number with no regard to its neighbours: enough to recognise a count or a sum."""
    if isinstance(cell, float):
        return cell
    parsed = _parse(cell, "")
    return None if parsed is None else parsed[0]


def parse_time(text: str, place: Note) -> float:
    """One typed cell. A lone comma or point is the decimal mark, and h:mm:ss gives minutes."""
    text = "" if text is None else str(text).strip()
    parsed = _parse(text, "")
    if text and (parsed is None or parsed[1] not in ("", "min")):
        raise InputError("time_not_number", place=place, value=text[:40])
    return check_time(parsed and parsed[0], place)


class Parsed(NamedTuple):
    """A table of times. A bad cell is NaN, and has its refusal in `faults` under (row, column)."""

    times: list[list[float]]
    notes: list[Note]
    faults: dict[tuple[int, int], Note]


def parse_times(rows: Sequence[Sequence[str | None]], place: Callable[[int, int], Note]) -> Parsed:
    """Typed cells, with units and clock times as in a file. A lone comma or point is the decimal mark."""
    cells = [["" if cell is None else str(cell).strip() for cell in row] for row in rows]
    distinct = list(dict.fromkeys(cell for row in cells for cell in row))
    values, notes = _values(distinct, "")
    bad = _bad(distinct, values)
    faults = {(i, k): _fault(cell, values, place(i, k)) for i, k, cell in _find(cells, bad)}
    return Parsed(
        [[math.nan if cell in bad else values[cell] for cell in row] for row in cells], notes, faults
    )


def to_times(
    rows: Sequence[Sequence[Cell]], place: Callable[[int, int], Note], separator: str, blanks_as_zero: bool
) -> tuple[list[list[float]], list[Note]]:
    """The times of a table. Its cells are judged together, since 12,5 tells what 1.200 means."""
    distinct = dict.fromkeys(cell for row in rows for cell in row)
    texts = [cell for cell in distinct if isinstance(cell, str)]
    thousands, notes = _thousands_mark(texts, separator)
    values, unit_notes = _values(texts, thousands)
    notes += unit_notes
    values |= {cell: cell for cell in distinct if isinstance(cell, float)}
    if blanks_as_zero and (blanks := _SKIPPED.intersection(texts)):
        values.update(dict.fromkeys(blanks, 0.0))
        notes.append(Note("file_blanks_zero", count=sum(cell in blanks for row in rows for cell in row)))
    for i, k, cell in _find(rows, _bad(distinct, values)):
        fault = _fault(cell, values, place(i, k))
        raise InputError(fault.code, **fault.fields)
    return [[values[cell] for cell in row] for row in rows], notes


def _values(texts: list[str], thousands: str) -> tuple[dict[Cell, float], list[Note]]:
    parsed = {text: number for text in texts if (number := _parse(text, thousands))}
    units = {unit for _, unit in parsed.values()} - {""}
    factors = _MINUTES if len(units) > 1 else dict.fromkeys(_MINUTES, 1)
    values: dict[Cell, float] = {text: value * factors[unit] for text, (value, unit) in parsed.items()}
    return values, _unit_notes(list(parsed), units)


def _bad(cells: Iterable[Cell], values: dict[Cell, float]) -> set[Cell]:
    return {cell for cell in cells if not 0 <= values.get(cell, -1) <= MAX_TIME}


def _find(rows: Sequence[Sequence[Cell]], cells: set[Cell]) -> Iterator[tuple[int, int, Cell]]:
    for i, row in enumerate(rows if cells else ()):
        yield from ((i, k, cell) for k, cell in enumerate(row) if cell in cells)


def _fault(cell: Cell, values: dict[Cell, float], place: Note) -> Note:
    if isinstance(cell, Formula):
        return Note("file_formula", place=place)
    if cell in values or is_blank(cell):
        try:
            check_time(values.get(cell), place)
        except InputError as error:
            return error.note
    return Note("time_not_number", place=place, value=str(cell)[:40])


def _parse(text: str, thousands: str) -> tuple[float, str] | None:
    """The number and its unit, if it has one."""
    if len(text) > _LONGEST:
        return None
    if match := _NUMBER.fullmatch(text):
        sign, plain, whole, mark, fraction, unit = match.groups("")
        if whole:
            plain = f"{whole.replace(mark, '')}.{fraction}"
        elif thousands and thousands in plain and _EITHER_WAY.fullmatch(plain):
            plain = plain.replace(thousands, "")
        value = float(plain.replace(",", "."))
        return -value if value and sign in ("-", "−") else value, UNIT_OF.get(unit.lower(), "")
    if match := _CLOCK.fullmatch(text) or _HOURS_MINUTES.fullmatch(text):
        hours, minutes, seconds = (*match.groups("0"), "0")[:3]
        return int(hours) * 60 + int(minutes) + float(seconds.replace(",", ".")) / 60, "min"
    return None


def _thousands_mark(texts: list[str], separator: str) -> tuple[str, list[Note]]:
    """The mark that groups thousands in cells like 1.234, or "" if it is the decimal mark."""
    doubtful, decimal_marks = [], set()
    for text in texts:
        if ("." in text or "," in text) and len(text) <= _LONGEST and (match := _NUMBER.fullmatch(text)):
            digits = match["plain"] or text.rstrip(".")
            if _EITHER_WAY.fullmatch(digits):
                doubtful.append(digits)
            elif match["plain"] or match["fraction"]:
                decimal_marks.add("," if digits.rfind(",") > digits.rfind(".") else ".")
            elif match["mark"] in ".,":
                decimal_marks.add("," if match["mark"] == "." else ".")
    if not doubtful:
        return "", []
    if len(decimal_marks) == 1:
        thousands = "." if "," in decimal_marks else ","
        grouped = [text for text in doubtful if thousands in text]
        return thousands, [_doubt(grouped[0], thousands)] if grouped else []
    marks = {text[-4] for text in doubtful}
    usual = {",": ".", ";": ","}.get(separator)
    if marks == {usual}:
        return "", [] if usual == "." else [_doubt(doubtful[0], "")]
    # Beside 850 and 975, 1.200 is hardly one and a fifth.
    hundreds = any(len(text) == 3 and text.isdigit() for text in texts)
    example = next(text for text in doubtful if text[-4] != usual)
    thousands = example[-4] if hundreds or len(marks) > 1 or usual == "," else ""
    return thousands, [_doubt(example, thousands)]


def _doubt(text: str, thousands: str) -> Note:
    if thousands:
        return Note("file_thousands", text=text, digits=text.replace(thousands, ""))
    return Note("file_decimals", text=text)


def _unit_notes(texts: list[str], units: set[str]) -> list[Note]:
    if not units:
        return []
    notes = [Note("file_units_mixed")] if len(units) > 1 else []
    if short := next((text for text in texts if text.count(":") == 1), None):
        notes.append(Note("file_clock_short", text=short))
    elif any(":" in text for text in texts):
        notes.append(Note("file_clock"))
    elif len(units) == 1:
        notes.append(Note("file_units_dropped", unit=min(units)))
    return notes
