"""A week of hours in words, and plans whose working time differs, compared by dates."""

from collections.abc import Mapping
from itertools import groupby

from pages.texts.fields import Moment
from pages.texts.wording import listed
from planifier import Schedule
from planifier.errors import Note
from planifier.what_if.hours import all_done


def week_text(hours: Mapping[int, str]) -> Note:
    """Days in a row with the same hours are named together."""
    parts = []
    for text, same in groupby(range(7), hours.get):
        days = [Note(f"weekday.{day}") for day in same]
        first, last = days[0], days[-1]
        if text:
            code = "hours.day" if first == last else "hours.days"
            parts.append(Note(code, first=first, last=last, hours=text))
    return listed(parts)


def done_on(schedule: Schedule) -> Moment:
    """As a date, which reads the same under any calendar."""
    return Moment(all_done(schedule) or schedule.indicators.makespan)


def dated_change(before: Schedule, after: Schedule) -> Note:
    old, new = done_on(before), done_on(after)
    ends = Note("hours.same_end" if old == new else "hours.new_end", before=old, after=new)
    if not after.instance.due:
        return ends
    was, now = len(before.late), len(after.late)
    return Note("hours.same_late" if was == now else "hours.new_late", ends=ends, before=was, after=now)
