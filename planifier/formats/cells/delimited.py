"""Text to a grid: finds the separator, drops comments and rules, and splits the lines."""

import csv
import re
from dataclasses import replace

from planifier.errors import Note, some
from planifier.formats import labels
from planifier.formats.cells.apostrophes import unguard
from planifier.formats.cells.grid import MAX_CELLS, MAX_ROWS, Grid, make_rows, too_much
from planifier.formats.cells.spaced import split_spaced
from planifier.formats.spelling import is_number
from planifier.limits import MAX_FILE_BYTES

_LONGEST_LINE = 1_000_000
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*', re.IGNORECASE)
# "#" alone heads a column of numbers, "#1" is a name, and "#REF!" a spreadsheet's error.
_COMMENT = re.compile(r" *+(?:#(?! ?\d* ?[,;\t|]|\d+ +\d|N/[AD]|[¡¿]?[A-Z/0]+[!?])|//|% )")
_RULE = re.compile(r"(?=[-=+|:\s]*+$).*?(?:---|===|\|:?-+:?\|).*|```\w*")
_LABELLED = re.compile(r' *+([^\W\d][^,;\t|:="]{0,40}+)[:=] *+(?=\d)(?!\d\d:)')  # M1: 54 83
SIZE_LINE = re.compile(r"(\d{1,4})(?: *[,;x×] *|[ \t]+)(\d{1,4})", re.ASCII)
_BRACKETED = re.compile(
    r"[\[({]{1,2}+ *+(\d[\d.]*+[ ,;\t][\d.,; \t]*+)[\])}]{1,2}+[,;]? *+$", re.MULTILINE
)  # J1: [4, 6]
_QUOTED = re.compile(r'"[^"]*"')
_NAME = re.compile(r"[^\W\d]\D*+\d*+\D*+")
_TWO_NUMBERS = re.compile(r"[\d.,]++\s+\d[\d.,\s]*+")


def split_text(text: str, separator: str | None = None, decimal: str | None = None) -> Grid:
    text = text.rstrip("\n")
    most_marks = max(map(text.count, ",;\t|" + (separator or "").strip()))
    if text.count("\n") > 2 * MAX_ROWS or most_marks > MAX_CELLS:
        raise too_much()
    if len(_BRACKETED.findall(text, 0, 50_000)) > 1:
        text = _BRACKETED.sub(r"\1", text)
    lines = text.split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise too_much()
    lines = ["" if _RULE.fullmatch(line) else line for line in lines]
    declared = _DECLARED.fullmatch(lines[0].strip(" "))
    if declared:
        lines[0] = ""
    comments = {k: line for k, line in enumerate(lines) if _COMMENT.match(line)}
    for k in comments:
        lines[k] = ""
    if not separator:
        marks = "\t;|" if decimal == "," else "\t;|,"
        separator = declared[1] if declared and declared[1] != '"' else _separator(lines, marks)
    notes = _revisit_comments(lines, comments, separator)
    rows = split_spaced(lines) if separator == " " else _split(lines, separator)
    if "\u200b" in text:  # cells copied from the web carry zero-width spaces
        rows = [list(map(_without_zero_width, row)) for row in rows]
    if "'" in text or '="' in text:
        rows = [[unguard(cell) for cell in row] for row in rows]
    return Grid(make_rows(enumerate(rows, 1)), separator, notes=tuple(notes))


def split_column(grid: Grid) -> Grid:
    """Excel puts each line of a CSV file in one cell when it expects another separator."""
    if len(grid.rows) < 2 or any(row.kinds.lstrip(".") != "t" for row in grid.rows):
        return grid
    if not 0 < grid.rows[0].number <= grid.rows[-1].number <= MAX_ROWS:
        return grid
    if sum(len(str(row.filled[0])) for row in grid.rows) > MAX_FILE_BYTES:
        raise too_much()
    lines = [""] * grid.rows[-1].number
    for row in grid.rows:
        lines[row.number - 1] = str(row.filled[0])
    split = split_text("\n".join(lines))
    # Prose with a figure or two is not a table.
    is_table = sum("nn" in row.kinds for row in split.rows) > 1
    return replace(split, notes=grid.notes + split.notes) if is_table else grid


def _without_zero_width(cell: str) -> str:
    bare = cell.strip("\u200b")
    return bare if is_number(bare) else cell


def _separator(lines: list[str], marks: str) -> str:
    """The mark that parts the numbers. Commas come last, since they may be decimal marks."""
    filled = [line for line in lines if line.strip()]
    sample = [_QUOTED.sub("q", line[:2000]) for line in filled[:: len(filled) // 200 + 1]]
    # Prose has separators of its own, so only lines with numbers vote.
    voters = [line for line in sample if any(map(is_number, re.split(r"[\s,;|]", line)))] or sample
    if mark := next((mark for mark in marks if _parts_names(sample, mark)), ""):
        return mark
    are_sizes = [bool(SIZE_LINE.fullmatch(line.strip())) for line in voters[:2]]
    if are_sizes == [True, False]:
        del voters[0]  # it may have a separator of its own
    for mark in marks:
        if 2 * sum(mark in line.strip(" ") for line in voters) < len(voters) / (2 if mark == "," else 1):
            continue
        top = sample[0].split(mark) if sample else []
        is_header = len(top) > 2 and sample[0] not in voters
        even = is_header and all(line.count(mark) == len(top) - 1 for line in voters)
        if even or (len(top) > 1 and labels.axis(top[0])):  # the header shows it
            return mark
        cells = [cell.strip() for line in voters for cell in line.split(mark)]
        numbers = sum(map(is_number, cells))
        unsplit = sum(bool(_TWO_NUMBERS.fullmatch(cell)) and not is_number(cell) for cell in cells)
        if mark == ",":
            spaced = sum(is_number(word) for line in voters for word in line.split())
            if numbers - unsplit >= spaced or not spaced:
                return mark
        elif (numbers or "q" in cells) and 4 * unsplit < len(voters):
            return mark
    return " "


def _parts_names(lines: list[str], mark: str) -> bool:
    """A list of nothing but names, such as "Press,Press 2", whose numbers say nothing."""
    rows = [line.split(mark) for line in lines]
    is_even = len(rows) > 2 and len({len(row) for row in rows}) == 1 and len(rows[0]) > 1
    return is_even and all(_NAME.fullmatch(cell.strip()) for row in rows for cell in row)


def _revisit_comments(lines: list[str], comments: dict[int, str], separator: str) -> list[Note]:
    """Puts back a header that looks like a comment, and names comments that look like jobs."""
    first = next((k for k, line in enumerate(lines) if line.strip()), 0)
    cells = lines[first].split(separator)
    header = comments.get(first - 1, "").split(separator)
    same_shape = separator != " " and len(header) == len(cells) > 1
    if same_shape and is_number(cells[-1].strip()) and not is_number(header[-1].strip()):
        lines[first - 1] = comments.pop(first - 1).lstrip("#/% ")
    rows = [
        str(k + 1) for k, line in comments.items() if re.search(r"[\s,;]\d+[\s,;]{1,9}\d[\d.,]*$", line[-60:])
    ]
    return [Note("file_comments", rows=some(rows))] if rows else []


def _split(lines: list[str], separator: str) -> list[list[str]]:
    lines = [_part_label(line, separator) for line in lines]
    if separator == "|":
        lines = [line.strip().removeprefix("|").replace("**", "") for line in lines]
    try:
        ended = (line + "\n" for line in lines)
        rows = list(csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        # A stray quote must not swallow the rows after it.
        rows = [_split_loosely(line, separator) for line in lines]
    rows = [[cell.strip() for cell in row] for row in rows]
    return _without_padding(rows) if separator == "\t" else rows


def _part_label(line: str, separator: str) -> str:
    """Makes a cell of the label in "M1: 54,83". The name in "Lot: 7,54,83" looks much the same."""
    match = _LABELLED.match(line)
    if match and (separator not in line or match[1][-1].isdigit() or labels.member(match[1])):
        return match[1] + separator + line[match.end() :]
    return line


def _split_loosely(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True), [])
    except csv.Error:
        return [cell.strip('"') for cell in line.split(separator)]


def _without_padding(rows: list[list[str]]) -> list[list[str]]:
    """Typed tables line up with as many tabs as each name needs. A spreadsheet's rows are all as long."""
    data = [row for row in rows if row and is_number(row[-1])]
    if len(set(map(len, data))) > 1 and len({len(row) - row.count("") for row in data}) == 1:
        headings = [row for row in rows if len(row) - row.count("") > 1 and not is_number(row[-1])]
        if all(len(row) - row.count("") <= len(data[0]) - data[0].count("") for row in headings):
            return [[cell for cell in row if cell] for row in rows]
    return rows
