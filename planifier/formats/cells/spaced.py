"""Splits lines at spaces, keeping together names such as "Machine 1" and "Silla alta"."""

import re
from collections import Counter
from itertools import pairwise

from planifier.formats import labels
from planifier.formats.cells.grid import MAX_CELLS, too_much
from planifier.formats.spelling import UNIT_OF, is_number

_TOKEN = re.compile(r'"([^"]*)"|([^ \t=]+)')
_LINKS = ("de", "del", "of")
_WIDE_GAP = re.compile(r"[ \t]{2,}|\t")
_LETTER = re.compile(r'[^\W\d]|"')
# More than a table with names can have. Beyond these, lines are split plainly.
_WORDY_LINES, _WORDY_CELLS, _WORDY_LENGTH = 5_000, 250_000, 50_000


def split_spaced(lines: list[str]) -> list[list[str]]:
    lines = [line.rstrip(" \t;,") for line in lines]  # as the rows of a matrix end in a script
    rows, count = [], 0
    for line in lines:
        rows.append(line.split())
        count += len(rows[-1])
        if count > MAX_CELLS:
            raise too_much()
    wordy = [k for k, line in enumerate(lines) if len(line) < _WORDY_LENGTH and _LETTER.search(line)]
    pieces = (len(rows[k]) + sum(map(lines[k].count, '=:"')) for k in wordy)
    if len(wordy) > _WORDY_LINES or sum(pieces) > _WORDY_CELLS:
        return rows
    if aligned := _aligned(lines, wordy):
        return aligned
    for k in wordy:
        rows[k] = _tokens(lines[k])
    starts = Counter(rows[k][0] for k in wordy if rows[k])
    for k in wordy:
        rows[k] = _join_names(rows[k], starts)
    return _join_titles(rows, lines, wordy)


def _aligned(lines: list[str], wordy: list[int]) -> list[list[str]] | None:
    """Where wide gaps part all the columns, single spaces belong to the names."""
    if not wordy or not _WIDE_GAP.search(lines[wordy[-1]].strip()):
        return None
    rows = [_WIDE_GAP.split(line.strip()) if line.strip() else [] for line in lines]
    data = [row for row in rows if len(row) > 1 and is_number(row[-1])]
    if len({len(row) for row in data}) != 1 or any(len(row) == 1 and row[0][0].isdigit() for row in rows):
        return None
    cells = {cell for row in data for cell in row}
    headings = [row for row in rows if len(row) > 1 and not is_number(row[-1])]
    fits = headings and all(len(row) >= len(data[0]) - 1 for row in headings)
    return rows if fits and not any(" " in cell and not _LETTER.search(cell) for cell in cells) else None


def _is_time(token: str) -> bool:
    """A dash stands where a job skips the machine."""
    return token in ("-", "–", "—") or is_number(token)


def _tokens(line: str) -> list[str]:
    line = re.sub(r"(?<=[^\W\d]):|^(\s*[^\W\d]\w*):", r"\1 ", line)
    tokens: list[str] = []
    for quoted, bare in _TOKEN.findall(line):
        is_unit = bare.strip("()[]") in UNIT_OF
        if tokens and is_unit and (bare[0] in "([" or is_number(tokens[-1])):
            tokens[-1] += f" {bare}"
        elif bare != ":":
            tokens.append(quoted.strip() or bare)
    return tokens


def _join_names(tokens: list[str], starts: Counter[str]) -> list[str]:
    """Joins a repeated word to the number after it, and the words that open a row of times."""
    repeats = Counter(tokens)
    joined: list[str] = []
    for k, token in enumerate(tokens):
        word = tokens[k - 1]
        repeated = repeats[word] > 1 or (k == 1 and starts[word] > 1)
        if k and repeated and word.isalpha() and joined[-1] == word and labels.member(f"{word} {token}"):
            joined[-1] += f" {token}"
        else:
            joined.append(token)
    first = next((k for k, token in enumerate(joined) if token[:1].isdigit() or _is_time(token)), 0)
    if first > 1 and _is_time(joined[-1]):
        return [" ".join(joined[:first]), *joined[first:]]
    return joined


def _join_phrases(tokens: list[str]) -> list[str]:
    """Headings such as "Due date" and "Fecha de entrega"."""
    joined = tokens[:1]
    for before, token in pairwise(tokens):
        if before.lower() in _LINKS or token.lower() in (*_LINKS, "date", "time"):
            joined[-1] += f" {token}"
        else:
            joined.append(token)
    return joined


def _join_titles(rows: list[list[str]], lines: list[str], wordy: list[int]) -> list[list[str]]:
    """Makes one cell of each line of prose, so that it is not taken for a header or a job."""
    data = [row for row in rows if row and _is_time(row[-1]) and any(map(is_number, row))]
    if not data:
        return rows
    widths: Counter[int] = Counter()
    for row in data:
        widths[len(row)] += len(row)
    width = widths.most_common(1)[0][0]
    named = not is_number(next(row for row in reversed(data) if len(row) == width)[0])
    for k in wordy:
        row = rows[k]
        numbers = any(map(is_number, row)) and sum(map(_is_time, row))
        if not numbers:
            row = rows[k] = _join_phrases(row) if len(row) > width else row
            # A header that does not fit is kept apart, and so reported.
            above_data = k + 1 < len(rows) and len(rows[k + 1]) == width and _is_time(rows[k + 1][-1])
            headed = above_data and named and any(map(labels.axis, row[:1]))
            caption = lines[k].endswith(":") or labels.is_time(lines[k])
            prose = caption or not (headed or len(row) in (width, width - 1))
        elif len(row) == width or is_number(row[0]) or labels.setting(row[0]):
            prose = is_number(row[0]) and numbers < len(row) - 1 and len(row) != width
        else:
            prose = 2 * numbers <= len(row) and (not named or numbers < len(row) - 1)
        if prose:
            rows[k] = [" ".join(row)]
    return rows
