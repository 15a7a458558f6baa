"""Tables and sentences as HTML, for the pages and the report. All text is escaped here."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from pages.texts import Texts
from planifier.errors import Note

TABLE_STYLE = (Path(__file__).parent / "assets" / "tables.css").read_text("utf-8")


@dataclass(frozen=True)
class Cell:
    """A value with a small remark under it ("good" or "bad" in tone), or with a longer form to unfold."""

    value: object
    remark: object = None
    tone: str = ""
    unfolded: object = None


@dataclass(frozen=True)
class Table:
    """Values are numbers, notes, the user's strings or cells.

    `kinds` has a letter for each leading column: t for text, l for long text that wraps, n for a number.
    `styles` gives some rows the style "marked" or "faint".
    """

    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    kinds: str = "t"
    styles: Mapping[int, str] = field(default_factory=dict)


_CLASSES = {"t": ' class="text"', "l": ' class="long"', "n": ""}


def table_html(t: Texts, table: Table) -> str:
    classes = [_CLASSES[kind] for kind in table.kinds.ljust(len(table.header), "n")]

    def cells(tag: str, row: Sequence[object]) -> str:
        tags = (tag if value != "" else "td" for value in row)  # a screen reader expects words in a heading
        return "".join(
            f"<{each}{kind}>{_cell(t, value)}</{each}>"
            for each, kind, value in zip(tags, classes, row, strict=True)
        )

    body = "".join(
        f'<tr class="{table.styles.get(k, "")}">{cells("td", row)}</tr>' for k, row in enumerate(table.rows)
    )
    head = f"<thead><tr>{cells('th', table.header)}</tr></thead>"
    whole = f'<table class="pf-table">{head}<tbody>{body}</tbody></table>'
    return f'<div class="pf-scroll" tabindex="0">{whole}</div>'


def answer_html(t: Texts, sentences: Iterable[Note]) -> str:
    """The box that a page leads with, the user's own names in bold."""
    # The catalogues hold no markup, which a test checks, so only the user's strings need escaping.
    paragraphs = (t.word(sentence, lambda name: f"<b>{escape(name)}</b>") for sentence in sentences)
    return f'<div class="pf-answer">{"".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)}</div>'


def _cell(t: Texts, value: object) -> str:
    if not isinstance(value, Cell):
        return "–" if value is None else escape(t.show(value))
    if value.unfolded is not None:
        return f"<details><summary>{_cell(t, value.value)}</summary>{_cell(t, value.unfolded)}</details>"
    remark = "" if value.remark is None else f'<small class="{value.tone}">{_cell(t, value.remark)}</small>'
    return _cell(t, value.value) + remark
