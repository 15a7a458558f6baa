"""Matrices as programs write them: OPL, MiniZinc, MATLAB, Python and C, and what numpy prints."""

import re
from collections.abc import Iterator
from typing import Any

from planifier.errors import InputError
from planifier.formats.cells.grid import MAX_CELLS, as_count, too_much
from planifier.formats.fixed.json_around import as_cell
from planifier.formats.spelling import is_number

_DEEPEST = 12
_PREFACE = 30_000  # letters within which the first matrix starts
_COMMENT = re.compile(r"""("[^"\n]*+")|/\*(?s:.*?)(?:\*/|\Z)|(?://|%|#(?![\[<])|```).*+""")
_OPENING = r"(?:[\w.]++\((?:[\w.]++ *+, *+)*+\s*+)?"  # np.array( or array2d(1..n, 1..m,
_NAME = r"(?<![\w.])([^\W\d][\w.]*+)(?:\[[\w .]*+\])*+ *+(?::?=|<-|:)\s*+"
_STATEMENT = re.compile(rf"(?:{_NAME}|^ *+)(?:{_OPENING}(?=[\[{{])|(\d++)(?= *+(?:;|$)))", re.MULTILINE)
_TOKEN = re.compile(r""""[^"\n]*+"|'[^'\n]*+'|[][{}()<>,;|\n]|[^][{}()<>,;|\s]++""")
_MATRIX = re.compile(
    r'(?:^[^"\n]{0,200}?(?:=|<-|:(?=\s*+\[\s*+\[))|^(?= *+\[\[)|\A)\s*+'
    + _OPENING
    + r"[\[{][\s|\[{(<]*+[-\d.]",
    re.MULTILINE,
)


def load_brackets(text: str, fault: InputError | None = None) -> Any:
    """The values of a script by name, or its one matrix, as JSON would give them. None if it has none.

    `fault` is the refusal for a broken one, where a better one than ours is known.
    """
    if ("[" not in text and "{" not in text) or not _MATRIX.search(_uncommented(text[:_PREFACE])):
        return None
    if max(map(text.count, ",[\n")) > MAX_CELLS or text.count(" ") > 5 * MAX_CELLS:
        raise too_much()
    values: dict[str, Any] = {}
    text, end = _uncommented(text), 0
    while len(values) < 100:
        statement = _STATEMENT.search(text, end)
        if not statement:
            break
        name, end = (statement[1] or "").rpartition(".")[2], statement.end()
        if not statement[2]:
            value, end = _list(_TOKEN.finditer(text, end + 1), 0)
            if value is None:
                raise fault or InputError("file_brackets", row=text.count("\n", 0, statement.end()) + 1)
            values[name] = _wrapped(value, statement[0], values)
        elif name:
            values[name] = float(statement[2])
    matrices = [
        value for value in values.values() if isinstance(value, list) and value and isinstance(value[0], list)
    ]
    if not matrices:  # or else a list for each machine, or for each job
        lists = {name: value for name, value in values.items() if isinstance(value, list)}
        return lists if len(lists) > 1 else None
    return values[""] if "" in values and len(values) == 1 else values


def _wrapped(value: list[Any], opening: str, known: dict[str, Any]) -> list[Any]:
    """array2d(1..n, 1..m, [...]) gives the width of a flat list."""
    bounds = re.findall(r"\.\.(\w+)", opening)
    width = as_count(as_cell(known.get(bounds[1], bounds[1]))) if len(bounds) > 1 else None
    if not width:
        return value
    flat = [cell for part in value for cell in (part if isinstance(part, list) else [part])]
    return [flat[k : k + width] for k in range(0, len(flat), width)]


def _uncommented(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "", text)


def _list(
    tokens: Iterator[re.Match[str]], depth: int, styles: set[bool] | None = None
) -> tuple[list[Any] | None, int]:
    """What lies before the closing bracket, and where that ends. None if it never comes.

    `styles` has whether commas part the numbers of each row. A mix is a slip, such as a lost comma.
    """
    styles = set() if styles is None else styles
    rows: list[list[Any]] = [[]]
    lines: list[list[Any]] = [[]]
    comma = False
    for token in tokens if depth < _DEEPEST else ():
        text = token[0]
        if text in "]})>":
            return (_shape(rows, lines, depth) if len(styles) < 2 else None), token.end()
        if text in ";|":
            rows.append([])
        elif text == "\n":
            lines.append([])
        elif text == "...":
            raise InputError("file_elided")
        elif text != ",":
            item = _list(tokens, depth + 1, styles)[0] if text in "[{(<" else _value(text)
            if item is None:
                break
            if rows[-1] and lines[-1] and isinstance(item, float):
                styles.add(comma)
            rows[-1].append(item)
            lines[-1].append(item)
        comma = text == ","
    return None, 0


def _shape(rows: list[list[Any]], lines: list[list[Any]], depth: int) -> list[Any]:
    """Semicolons or bars part the rows. Failing those, line ends do if they leave a matrix."""
    if len(rows) > 1:
        return [row for row in rows if row]
    lines = [line for line in lines if line]
    is_matrix = not depth and len(lines) > 1 and len(set(map(len, lines))) == 1 and len(lines[0]) > 1
    return lines if is_matrix and not isinstance(lines[0][0], list) else rows[0]


def _value(text: str) -> float | str:
    try:
        return float(text) if is_number(text) else text.strip("\"'")
    except ValueError:
        return text
