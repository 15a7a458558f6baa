"""How people write a time: decimal and thousands marks, h:mm:ss, and units."""

import re

from planifier.errors import InputError, Note
from planifier.limits import check_time

Cell = str | float  # a float only where the file itself says "number", as a workbook or JSON does
Amount = tuple[float, str]  # a number, and its unit or ""

_GAPS = " '’\xa0\u202f\u2009"
_UNITS = {
    "s": "s sec secs second seconds seg segs segundo segundos seconde secondes sekunden сек",
    "min": "min mins mn minute minutes minuto minutos minuten minuti мин",
    "h": "h hr hrs hs hour hours hora horas heure heures std stunde stunden ч",
    "days": "day days dia dias día días jour jours",
}
UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
FULL_NAME = {"s": "seconds", "min": "minutes", "h": "hours", "days": "days"}  # as an instance has them
SHORT_NAME = {full: short for short, full in FULL_NAME.items()}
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
_SKIPPED = {"", "-", "--", "–", "—", "NaN", "nan", "NA", "N/A", "n/a", "null"}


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
    parsed = parse_cell(cell, "")
    return None if parsed is None else parsed[0]


def parse_time(text: str, place: Note) -> float:
    """One typed cell. A lone comma or point is the decimal mark, and h:mm:ss gives minutes."""
    text = "" if text is None else str(text).strip()
    parsed = parse_cell(text, "")
    if text and (parsed is None or parsed[1] not in ("", "min")):
        raise InputError("time_not_number", place=place, value=text[:40])
    return check_time(parsed and parsed[0], place)


def with_unit(cell: Cell, unit: str) -> Cell:
    """A bare number as if it had been typed with that unit."""
    if isinstance(cell, str):
        return f"{cell} {unit}" if unit in UNIT_OF.values() and _NUMBER.fullmatch(f"{cell} h") else cell
    digits = f"{cell:.15g}"
    return with_unit(digits + "0" * bool(_EITHER_WAY.fullmatch(digits)), unit) if unit else cell


def parse_cell(text: str, thousands: str) -> Amount | None:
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


def thousands_mark(texts: list[str], separator: str, decimal: str | None) -> tuple[str, list[Note]]:
    """The mark that groups thousands in cells like 1.234, or "" if it is the decimal mark."""
    if decimal:
        return "," if decimal == "." else ".", []
    doubtful, decimal_marks = [], set()
    for text in texts:
        has_mark = "." in text or "," in text
        match = _NUMBER.fullmatch(text) if has_mark and len(text) <= _LONGEST else None
        if match:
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
