"""Finds the tables in a grid: one below another, and side by side."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from planifier.clock.written import is_moment
from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.cells.grid import Grid, Row, as_label, column_index, column_letter, counts_up, too_much
from planifier.formats.options import RANGE

_MOST_BLOCKS = 5_000


@dataclass
class Block:
    """Rows with numbers, the rows of text above them, and loose text right below."""

    head: list[Row]
    body: list[Row]
    left: int = 0  # the sheet's column where the rows were cropped
    tail: list[Row] = field(default_factory=list)
    width: int = 0

    @property
    def numbers(self) -> int:
        return sum(row.kinds.count("n") for row in self.body)

    @property
    def is_table(self) -> bool:
        """More than a stray figure, or a list of labels and values."""
        wide = sum(row.kinds.count("n") > 1 for row in self.body)
        headed = bool(self.head) and any(labels.axis(as_label(cell)) for cell in self.head[-1].filled[:1])
        return wide > 1 or (headed and self.head[-1].kinds.count("t") > 1)

    @property
    def span(self) -> Note:
        if len(self.body) == 1 and not self.head:
            return Note("file_one_row", row=self.body[0].number, text=self.body[0].text[:40])
        start, end = min(row.start for row in self.body), max(len(row.kinds) for row in self.body)
        first = f"{column_letter(self.left + start)}{self.body[0].number}"
        return Note(
            "file_range", first=first, last=f"{column_letter(self.left + end - 1)}{self.body[-1].number}"
        )


def find_blocks(rows: list[Row]) -> list[Block]:
    """In reading order. Only the first few bands are looked at closely: the rest will be set aside."""
    blocks = []
    for k, band in enumerate(_stack(rows, 0)):
        cuts = _cuts(band) if k < 50 else []
        if len(cuts) < 3:
            blocks.append(band)
            continue
        for left, right in pairwise(cuts):
            cropped = (row.crop(left, right) for row in (*band.head, *band.body, *band.tail))
            blocks += _stack([row for row in cropped if row.kinds], left)
    return blocks


def block_in_range(grid: Grid, cells: str) -> Block:
    """All of a range such as C5:H9 as one block. C5 alone reaches to the end of the sheet."""
    match = RANGE.fullmatch(cells.upper())
    first, top, last, bottom = match.groups("") if match else ("A", "1", "", "")
    left, right = sorted([column_index(first), column_index(last or "ZZZ")])
    low, high = sorted([int(top), int(bottom or 10**9)])
    cropped = (row.crop(left, right + 1) for row in grid.rows if low <= row.number <= high)
    rows = [row for row in cropped if row.kinds]
    start = next((k for k, row in enumerate(rows) if "n" in row.kinds), None)
    if start is None:
        raise InputError("file_empty_range", cells=cells)
    return Block(rows[:start], rows[start:], left, width=max(len(row.kinds) for row in rows))


def _stack(rows: list[Row], left: int) -> list[Block]:
    blocks: list[Block] = []
    texts: list[Row] = []
    for row in rows:
        if "n" not in row.kinds:
            texts.append(row)
            continue
        if blocks and _continues(blocks[-1], texts, row):
            repeated = [above.cells for above in blocks[-1].head[-1:]]
            blocks[-1].body += [text for text in texts if text.cells not in repeated]
        else:
            if len(blocks) > _MOST_BLOCKS:
                raise too_much()
            head = _close(blocks[-1], texts) if blocks else texts
            blocks.append(Block(head, [], left, width=len(head[-1].kinds) if head else 0))
        blocks[-1].body.append(row)
        blocks[-1].width = max(blocks[-1].width, len(row.kinds))
        texts = []
    if blocks:
        _close(blocks[-1], texts)
    return blocks


def _continues(block: Block, texts: list[Row], row: Row) -> bool:
    last = block.body[-1]
    if row.number > last.number + 1 and _starts_again(block, row):
        return False
    if texts:
        if len(texts) == 1 and block.head and texts[0].cells == block.head[-1].cells:
            return row.kinds[row.start] == "t" and row.filled[0] != block.body[0].filled[0]  # on each page
        # Text amid the times is a faulty job, and has to be reported as one.
        amid = row.number - last.number == len(texts) + 1 and len(row.kinds) <= block.width
        return amid and not any(_is_heading(text, block) for text in texts)
    if row.kinds.endswith("nn") and counts_up(row.filled[1:]) and labels.axis(as_label(row.filled[0])):
        return bool(block.head) and row.number == last.number + 1  # "Job 1 2 3" opens a table
    if row.number == last.number + 1:
        return True
    if len(row.kinds) > block.width:
        return False
    spaced_out = last.number - (block.body[-2:-1] or block.head or [last])[-1].number > 1
    alike = len(row.kinds) == len(last.kinds) or row.kinds.count("n") > 1 or spaced_out
    return alike and 2 * len(row.filled) > len(last.filled)


def _starts_again(block: Block, row: Row) -> bool:
    """Whether the first job is back. In long form, with its column of times, jobs do come back."""
    if row.kinds[row.start] != "t" or row.kinds.count("t") > 1 or row.filled[0] != block.body[0].filled[0]:
        return False
    if is_moment(as_label(row.filled[0])):
        return False
    return not any(labels.is_time(as_label(cell)) for above in block.head[-1:] for cell in above.filled[:30])


def _is_heading(row: Row, block: Block) -> bool:
    cells = [as_label(cell) for cell in row.filled[:4]]
    if len(row.kinds) > block.width or labels.axis(cells[0]) or any(map(labels.member, cells[1:])):
        return True
    return len(cells) == 1 and all(near.kinds[near.start] == "n" for near in block.body[-2:])


def _close(block: Block, texts: list[Row]) -> list[Row]:
    """Gives the block the rows of text that touch it, and returns the others."""
    number = block.body[-1].number
    for k, row in enumerate(texts):
        if row.number != number + k + 1 or (len(row.filled) > 1 and _is_heading(row, block)):
            return texts[k:]
        last = block.body[-1]
        whole = len(row.filled) >= max(2, len(last.filled))
        # J4 after J3 is a job with no times yet, and not a footnote.
        in_series = row.start == last.start and all(
            labels.is_serial(as_label(r.filled[0])) for r in (row, last)
        )
        is_job = not block.tail and (whole or (in_series and last.kinds[last.start] == "t"))
        (block.body if is_job else block.tail).append(row)
    return []


def _cuts(band: Block) -> list[int]:
    """Where the tables of a band begin, and where the last ends. Some empty columns only make room."""
    header = band.head[-1:] if band.head and len(band.head[-1].filled) > 1 else []
    used = bytearray(b"." * band.width)
    for kinds in {row.kinds for row in (*header, *band.body)}:
        for run in re.finditer("[nt]+", kinds):
            used[run.start() : run.end()] = b"x" * len(run[0])
    runs = [run.span() for run in re.finditer(b"x+", used)]
    cuts, sample = [0], band.body[:1_100]
    for (_, end), (left, right) in list(pairwise(runs))[:250]:
        if len(cuts) > 20:
            break
        before = [row.kinds[cuts[-1] : end] for row in sample]
        after = [row.kinds[left:right] for row in sample]
        same_rows = all(bool(a.strip(".")) == bool(b.strip(".")) for a, b in zip(before, after, strict=True))
        if same_rows and not any("n" in kinds for kinds in before):
            continue  # only names so far
        are_facts = header and all(labels.fact(as_label(cell)) for cell in header[0].padded(right)[left:])
        if are_facts and all(
            own.strip(".") or not kinds.strip(".") for own, kinds in zip(before, after, strict=True)
        ):
            continue  # due dates, set apart from the times of their jobs
        headings = {cell for row in header for cell in row.cells[cuts[-1] : end]} - {""}
        again = any(not headings.isdisjoint(row.cells[left:right]) for row in header)
        unheaded = any("t" not in row.kinds[left:right] for row in header)
        own_names = 2 * sum(kinds.startswith("t") for kinds in after) > len(after)
        own_ids = any(labels.is_id(as_label(cell)) for row in header for cell in row.cells[left : left + 1])
        ends = [labels.member(as_label(row.padded(left + 1)[k])) for row in header for k in (end - 1, left)]
        if again or unheaded or own_names or own_ids or not same_rows or ends == ["machine", ""]:
            cuts.append(left)
    return [*cuts, band.width]
