"""Tells a table's header from its titles above and its jobs below."""

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import Row, as_count, as_label, counts_up
from planifier.formats.roles.blocks import Block
from planifier.formats.spelling import Cell, is_blank


def split_header(block: Block, typed: bool) -> tuple[list[Row], Row | None, list[Row], list[Note]]:
    """The rows above the header, the header if there is one, the rows below, and any doubts."""
    head, body, notes = list(block.head), block.body, list[Note]()
    if faulty := _faulty_jobs(head, body):
        return head[: -faulty - 1], head[-faulty - 1], head[-faulty:] + body, notes
    header = head.pop() if head and _covers(head[-1], body) else None
    if header and len(body) > 1 and _is_lower_header(header, body):
        head, header, body = [*head, header], body[0], body[1:]
    elif not header and len(body) > 1 and _opens_with_header(body, notes):
        header, body = body[0], body[1:]
    if header and typed and _lacks_corner(header, body):
        header = Row(header.number, ["", *header.cells], "." + header.kinds)
    return head, header, body, notes


def _covers(row: Row, body: list[Row]) -> bool:
    """A header has text over most of the numbers. A title does not."""
    numeric = {k for near in body[:3] for k, kind in enumerate(near.kinds) if kind == "n"}
    covered = sum(row.kinds[k : k + 1] == "t" for k in numeric)
    filled = row.kinds.count("t")
    return 2 * covered > len(numeric) or (filled > 1 and 2 * filled > len(numeric))


def _faulty_jobs(head: list[Row], body: list[Row]) -> int:
    """How many rows right below a plain header are jobs with no number in them."""
    for count, row in enumerate(reversed(head[-20:])):
        if row.number != body[0].number - count - 1:
            break
        first, *others = [as_label(cell) for cell in row.cells[body[0].start :][:20]] or [""]
        if is_blank(first) or labels.is_id(first) or any(map(labels.leaning, others)):
            whole = len(row.kinds) == len(body[0].kinds) and "." not in row.kinds[body[0].start + 1 :]
            return count if whole and others else 0
    return 0


def _corner(body: list[Row]) -> str:
    """Whether the first row starts with a "word" such as Job, with a "blank" over the names, or neither."""
    first = body[0]
    label = as_label(first.cells[first.start])
    if first.kinds[first.start] == "t" and labels.is_id(label):
        may_be_job = label in ("i", "j", "N") and not counts_up(_numbers(first))
        return "" if may_be_job or body[1].filled[0] == label else "word"
    return "blank" if all(row.start < first.start for row in body[1:3]) else ""


def _numbers(row: Row) -> list[Cell]:
    return [cell for cell, kind in zip(row.cells, row.kinds, strict=False) if kind == "n"]


def _is_lower_header(upper: Row, body: list[Row]) -> bool:
    """Whether the first row is 1 2 3 under a merged heading, which leaves gaps or repeats in its own row."""
    gaps = any(kind == "n" and upper.kinds[k : k + 1] != "t" for k, kind in enumerate(body[0].kinds))
    repeats = len(set(upper.filled)) < len(upper.filled)
    return (gaps or repeats) and bool(_corner(body)) and counts_up(_numbers(body[0]))


def _opens_with_header(body: list[Row], notes: list[Note]) -> bool:
    """Whether the first row with numbers is a header, as in "Job 1 2 3"."""
    first, second = body[:2]
    numbers, named, corner = _numbers(first), second.kinds[second.start] == "t", _corner(body)
    if corner == "word" or (corner and (named or counts_up(numbers))):
        return True
    over_numbers = [str(cell) for cell, kind in zip(first.cells, second.kinds, strict=False) if kind == "n"]
    if 2 * sum(cell[:1].isalpha() for cell in over_numbers) > len(over_numbers):
        return True
    if len(numbers) < 3 or not counts_up(numbers):
        return False
    if "t" in first.kinds:  # an unknown word in the corner, or a job whose times are 1 2 3
        likely = not named or (len(numbers) > 3 and not labels.is_serial(as_label(first.filled[0])))
    else:  # bare 1 2 3 may well be times, but hardly 0 1 2 or 1 2 3 4 5
        likely = named or as_count(numbers[0]) == 0 or len(numbers) > 4
        likely = likely and not counts_up(first.filled + second.filled)
    notes.append(Note("file_counting_header" if likely else "file_counting_row", row=first.number))
    return likely


def _lacks_corner(header: Row, body: list[Row]) -> bool:
    """Typed tables, and cells pasted without their first tab, start the header one cell early."""
    if header.start or not len(header.cells) == len(header.kinds) == len(body[0].kinds) - 1:
        return False
    if labels.is_id(as_label(header.cells[0])):
        return False
    return body[0].kinds[0] == "t" or (len(body) > 1 and counts_up([row.cells[0] for row in body]))
