"""The cells of one worksheet, as the person who typed them sees them."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache

from planifier.clock.moments import exactly, write_moment
from planifier.formats.cells.grid import MAX_ROWS, column_index, column_letter, too_much
from planifier.formats.cells.xlsx_archive import Package, local
from planifier.formats.spelling import UNIT_OF, Cell, Formula, with_unit

_BUILT_IN = dict.fromkeys([14, 15, 16, 17, 22], "date") | dict.fromkeys([18, 19, 20, 21, 45, 46, 47], "clock")
_LAST_COLUMN = 16_384
_LAST_DAY = 2_000_000
_LONGEST_DURATION = 25_000  # days; more is a date of which the cell shows only the hour


def shared_strings(package: Package, path: str) -> list[str]:
    strings: list[str] = []
    pieces: list[str] = []
    kept: list[str] = []

    def end(tag: str) -> None:
        tag = local(tag)
        if tag == "t":
            kept.append("".join(pieces))
        elif tag == "rPh":  # a guide to pronunciation
            del kept[-1:]
        elif tag == "si":
            strings.append(_unescape("".join(kept)))
            kept.clear()

    package.parse(path, lambda *_: pieces.clear(), end, pieces.append)
    return strings


def number_styles(package: Package, path: str) -> dict[str, str]:
    """Gives "clock", "date" or a unit of time for each style that shows a number as one."""
    kinds, styles = {str(key): kind for key, kind in _BUILT_IN.items()}, list[str]()
    for tag, attributes in package.tags(path, "numFmt", "cellXfs", "xf", "dxfs"):
        if tag == "dxfs":
            break
        if tag == "cellXfs":
            styles.clear()
        elif tag == "xf":
            styles.append(attributes.get("numFmtId", ""))
        else:
            kinds[attributes.get("numFmtId", "")] = _format_kind(
                attributes.get("formatCode", "")[:255].lower()
            )
    return {str(k): kinds[style] for k, style in enumerate(styles) if kinds.get(style)}


def _format_kind(code: str) -> str:
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", code).replace("general", "0")
    if re.search("[dy]|mmm", bare):
        return "date"
    if re.search(r"[hs]|\[m", bare):
        return "clock"
    after_digits = re.split("[0#]|general", code.partition(";")[0])[-1]  # as in 0.0 "min"
    return UNIT_OF.get(re.sub(r'_.|["\\ .]', "", after_digits), "")


class Sheet:
    """`rows` has the cells by row number, and `hidden` the rows and columns that Excel does not show."""

    def __init__(
        self, package: Package, path: str, strings: list[str], styles: dict[str, str], epoch: date
    ) -> None:
        self.rows: dict[int, list[Cell]] = {}
        self._package, self._strings, self._styles = package, strings, styles
        self._epoch = epoch
        self._hidden_rows: list[int] = []
        self._hidden_columns: list[tuple[int, int]] = []
        self._row = self._column = 0
        self._cell: dict[str, str] = {}
        self._pieces: list[str] = []
        self._value = self._formula = ""
        package.parse(path, self._start, self._end, self._pieces.append)

    @property
    def hidden(self) -> list[str]:
        width = max(map(len, self.rows.values()), default=0)
        columns = (
            k for first, last in self._hidden_columns[:50] for k in range(max(first - 1, 0), min(last, width))
        )
        return [*map(column_letter, columns), *(str(row) for row in self._hidden_rows if row in self.rows)]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._pieces.clear()
        tag = local(tag) if ":" in tag else tag
        if tag == "c":
            self._cell, self._value, self._formula = attributes, "", ""
            place = attributes.get("r")
            self._column = _column(place.rstrip("0123456789")) if place else self._column + 1
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if len(self.rows) > MAX_ROWS:
                raise too_much()
            if attributes.get("hidden") in ("1", "true"):
                self._hidden_rows.append(self._row)
        elif tag == "col" and attributes.get("hidden") in ("1", "true"):
            self._hidden_columns.append((int(attributes["min"]), int(attributes["max"])))

    def _end(self, tag: str) -> None:
        tag = local(tag) if ":" in tag else tag
        if tag in ("v", "t"):
            self._value += "".join(self._pieces)[: max(1_000 - len(self._value), 0)]
        elif tag == "f":
            self._formula = "=" + "".join(self._pieces)
        elif tag == "c":
            self._put(self._content())

    def _put(self, cell: Cell) -> None:
        if cell == "":
            return
        cells = self.rows.setdefault(self._row, [])
        gap = self._column - 1 - len(cells)
        if gap < 0:
            cells[self._column - 1] = cell
            return
        if gap:
            self._package.spend(gap // 2)
            cells += [""] * gap
        cells.append(cell)

    def _content(self) -> Cell:
        kind, value = self._cell.get("t", "n"), self._value
        if not value:
            return Formula(self._formula[:200]) if self._formula and kind != "str" else ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind == "d":
            return from_iso(value)
        if kind != "n":
            return _unescape(value)
        style = self._styles.get(self._cell.get("s", "0"))
        if style == "clock" and float(value) < _LONGEST_DURATION:
            return from_days(float(value))
        if style in ("clock", "date"):
            return from_serial(float(value), self._epoch)
        return with_unit(float(value), style) if style else float(value)


@lru_cache(maxsize=_LAST_COLUMN)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return column_index(letters) + 1


def from_serial(days: float, epoch: date) -> Cell:
    """Excel counts dates in days. One at midnight is a day without an hour."""
    if not 0 <= days < _LAST_DAY:
        return days
    return _written(exactly(epoch) + timedelta(days))


def from_days(days: float) -> Cell:
    """A duration or a time of day, as h:mm:ss."""
    if not 0 <= days < _LAST_DAY:
        return days
    minutes, milliseconds = divmod(round(days * 86_400_000), 60_000)
    return f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")


def from_iso(text: str) -> str:
    try:
        return _written(datetime.fromisoformat(text).replace(tzinfo=None))
    except (ValueError, OverflowError):
        return text


def _written(moment: datetime) -> str:
    """To the nearest second, since a count of days seldom gives a whole one."""
    return write_moment(moment + timedelta(seconds=0.5)).removesuffix(" 00:00")


def _unescape(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return text.strip()[:1_000]
