"""What each copy of each machine does, in turn and day by day, to print and tick off."""

import re
from collections.abc import Iterator
from html import escape
from typing import NamedTuple

from pages.documents.printable import heading_html, note_html
from pages.texts import Texts
from pages.texts.fields import Delay
from pages.texts.hours import week_text
from pages.texts.rules import describe
from pages.texts.wording import due_date, instance_name, listed
from planifier import Instance, Schedule
from planifier.errors import Note
from planifier.shop.chain import first_arrivals
from planifier.what_if.changes import stops_of

_ONE_COLUMN = 12  # jobs; a longer slip goes on in a second column, if it then fits one page
_WORDY = ("table.job", "column.descriptions")


class Line(NamedTuple):
    """An operation. One that was running when the plan began has no turn."""

    turn: int | None
    job: int
    start: float
    finish: float
    work: float
    setup: tuple[float, float] | None = None


def lists_html(t: Texts, schedule: Schedule, made: Note) -> Iterator[str]:
    """A page for each copy. With nothing but times to tell, slips to cut apart."""
    shop, late = schedule.instance, set(schedule.late)
    columns = _columns(t, shop)
    is_bare = columns == ["table.job", "table.start", "table.finish"]
    yield '<div class="slips">'
    for machine, copies in enumerate(machine_lines(schedule)):
        notes = "".join(note_html(t, note) for note in _hours(shop, machine))
        for name, lines in zip(shop.copy_names[machine], copies, strict=True):
            title = heading_html(t, "wall.machine", machine=name, name=instance_name(shop))
            parts = [lines]
            if is_bare and _ONE_COLUMN < len(lines) <= 4 * _ONE_COLUMN:
                half = (len(lines) + 1) // 2
                parts = [lines[:half], lines[half:]]
            # The head of a table is repeated on each page that it takes.
            banner = "" if is_bare else title + note_html(t, made)
            tables = "".join(_table(t, shop, columns, part, late, banner, notes) for part in parts)
            if not lines:
                yield f'<section class="slip">{title}{note_html(t, "lists.idle")}</section>'
            elif is_bare:
                yield f'<section class="slip">{title}{notes}<div class="halves">{tables}</div></section>'
            else:
                yield f'<section class="sheet">{tables}</section>'
    yield "</div>"


def machine_lines(schedule: Schedule) -> Iterator[list[list[Line]]]:
    """For each machine, the lines of each of its copies."""
    shop = schedule.instance
    tables = schedule.start, schedule.finish, schedule.times
    setups = schedule.setup_times, schedule.setup_start, schedule.setup_end
    freed = shop.units(first_arrivals(shop.shop)).tolist()
    for machine, orders in enumerate(schedule.orders):
        copies: list[list[Line]] = [[] for _ in orders]
        for each in shop.present or ():
            if each.machine == machine and each.job is not None:
                copies[each.copy].append(Line(None, each.job, 0, freed[each.job], each.left))
        for lines, jobs in zip(copies, orders, strict=True):
            for turn, job in enumerate(jobs, 1):
                start, finish, work = (float(table[job, machine]) for table in tables)
                setup, begins, ends = (float(table[job, machine]) for table in setups)
                lines.append(Line(turn, job, start, finish, work, (max(begins, 0), ends) if setup else None))
        yield copies


def _columns(t: Texts, shop: Instance) -> list[str]:
    has = {
        "table.job": True,
        "column.descriptions": shop.descriptions,
        "column.quantities": shop.quantities,
        "chart.setup": "setups" in shop.rules,
        "table.start": True,
        "table.finish": True,
        "lists.work": t.calendar or shop.pauses,  # else it is the finish less the start
        "column.due": shop.due,
    }
    return [column for column, is_there in has.items() if is_there]


def _hours(shop: Instance, machine: int) -> Iterator[Note]:
    name = shop.machines[machine]
    if own := (shop.machine_hours or {}).get(name):
        yield Note("hours.then", machine=name, hours=week_text(own))
    stops = [describe(stop) for stop in stops_of(shop) if stop.machine == name]
    yield from [listed(stops)] if 0 < len(stops) <= 3 else stops


def _table(
    t: Texts, shop: Instance, columns: list[str], lines: list[Line], late: set[int], banner: str, notes: str
) -> str:
    kinds = ["", *(' class="long"' if column in _WORDY else "" for column in columns), ""]

    def row(tag: str, cells: list[str], style: str = "") -> str:
        inner = "".join(f"<{tag}{kind}>{cell}</{tag}>" for kind, cell in zip(kinds, cells, strict=True))
        return f'<tr class="{style}">{inner}</tr>'

    def across(html: str, style: str) -> str:
        return f'<tr class="{style}"><td colspan="{len(kinds)}">{html}</td></tr>'

    head = across(banner + notes, "banner") if banner else ""
    head += row("th", ["#", *(escape(t.plain(column)) for column in [*columns, "lists.done"])])
    body, today = [], ""
    for line in lines:
        day = _day(t.moment(line.start, end=line.start == line.finish)) if t.calendar else ""
        if day != today:
            body.append(across(f"<b>{escape(day)}</b>", "day"))
        cells = _cells(t, shop, line, day, line.job in late)
        words = [escape(_unbroken(column, cells[column] or "–")) for column in columns]
        body.append(
            row("td", [str(line.turn or "▸"), *words, '<i class="box"></i>'], "late" * (line.job in late))
        )
        today = _day(t.moment(line.finish, end=True)) if t.calendar else ""
        if today != day:  # whoever comes in that day finds it on the machine
            until = t.plain("lists.goes_on", job=shop.jobs[line.job], end=cells["table.finish"].split()[-1])
            body.append(across(f"<b>{escape(today)}</b> · {escape(until)}", "day"))
    return f'<table class="pf-table"><thead>{head}</thead><tbody>{"".join(body)}</tbody></table>'


def _cells(t: Texts, shop: Instance, line: Line, day: str, is_late: bool) -> dict[str, str]:
    """Under the heading of a day, its own moments need only their hour."""

    def brief(moment: str) -> str:
        is_that_day = day and moment.startswith(day) and ":" in moment.removeprefix(day).split()[0]
        return moment.removeprefix(day).strip() if is_that_day else moment

    job, due = line.job, due_date(shop, line.job)
    start = brief(t.moment(line.start, end=line.start == line.finish))
    return {
        "table.job": shop.jobs[job],
        "column.descriptions": shop.descriptions[job] if shop.descriptions else "",
        "column.quantities": t.show(shop.quantities[job]) if shop.quantities else "",
        "chart.setup": brief(t.span(*line.setup)) if line.setup else "",
        "table.start": start if line.turn else t.plain("hours.running"),
        "table.finish": brief(t.moment(line.finish, end=True)),
        "lists.work": t.show(Delay(line.work)),
        "column.due": t.plain("lists.late" if is_late else "app.just", value=due) if due else "",
    }


def _day(moment: str) -> str:
    return moment.rpartition(" ")[0]


def _unbroken(column: str, words: str) -> str:
    """A time may go on in a second line only between its two ends, or before a remark."""
    return words if column in _WORDY else re.sub(r"(?<!–) (?!\()", "\u00a0", words)
