"""The key of a Gantt chart: each job's colour, short label and name."""

from collections.abc import Iterable
from html import escape

from pages.charts.gantt_layout import JobKey
from pages.charts.style import JOB_COLOURS
from pages.texts import Texts

_SHORT_NAME = 10
MAX_JOBS = 150  # beyond this no bar has room for its label


def key_html(t: Texts, key: JobKey, names: Iterable[str]) -> str:
    """In the order of the table, where a label is easiest to look up."""
    shown = set(names)
    entries = [_entry(key, name) for name in key.labels if name in shown]
    if len(entries) > MAX_JOBS:
        return ""
    kind = "pf-key short" if max(map(len, shown)) <= _SHORT_NAME else "pf-key"
    return (
        f'<ul class="{kind}" tabindex="0" aria-label="{escape(t.plain("parts.key"))}">{"".join(entries)}</ul>'
    )


def sequence_html(key: JobKey, names: Iterable[str]) -> str:
    """The key in the order of the sequence, which on paper is the sequence too."""
    return f'<ol class="pf-sequence">{"".join(_entry(key, name) for name in names)}</ol>'


def _entry(key: JobKey, name: str) -> str:
    label = key.labels[name]
    chip = f'<b style="background:{JOB_COLOURS[key.colours[name]]}">{escape(label)}</b>'
    return f"<li>{chip} {escape(name) * (name != label)}</li>"
