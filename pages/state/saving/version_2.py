"""Version 2 kept the calendar beside the instance, and dates only as the editor's text."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from pages.state.editor.draft import Draft, spelled
from pages.state.editor.understanding import understand
from pages.texts import Texts
from planifier import Calendar, InputError, Instance
from planifier.clock.hours import write_hours
from planifier.clock.moments import Moment
from planifier.clock.written import is_moment, read_moment
from planifier.errors import Note
from planifier.limits import check_size


def migrated(data: dict[str, Any]) -> dict[str, Any]:
    """The same in today's keys. Every number stays as it was."""
    shop, old, typed = Instance.from_data(data["instance"]), data.get("calendar"), data.get("typed")
    new: dict[str, Any] = {}
    if old:
        # A night shift was kept as two parts, each on its own day, and so it stays.
        hours = write_hours(tuple((int(low), int(high)) for low, high in old["periods"]))
        calendar = Calendar(old["start"], dict.fromkeys(old["weekdays"], hours), old["holidays"])
        shop, new["day_first"] = shop.replace(unit=old["unit"], calendar=calendar), old["day_first"]
    if typed:
        check_size(max(len(typed["rows"]), 1), max(len(typed["machines"]), 1))
        jobs = _sources(shop.jobs, [row[0] for row in typed["rows"]])
        machines = _sources(shop.machines, typed["machines"])
        draft = Draft(typed["machines"], typed["rows"], tuple(typed["extras"]), jobs, machines)
        shop, draft = _with_dates(shop, draft)
        read = understand(draft, shop, new.get("day_first"))
        if read.faults or read.needs - {"unit"}:
            new["draft"] = vars(draft)
        new["empty_columns"] = [field for field in draft.extras if not shop.given(field)]
    return data | new | {"instance": shop.to_data()}


def _sources(old: Sequence[str], new: Sequence[str]) -> list[int | None]:
    """By name. Where as many names have gone as are new, they were renamed."""
    places = {name: k for k, name in enumerate(old)}
    found = [places.pop(name, None) for name in new]
    renamed = iter(places.values() if found.count(None) == len(places) else ())
    return [next(renamed, None) if at is None else at for at in found]


def _with_dates(shop: Instance, draft: Draft) -> tuple[Instance, Draft]:
    """Each typed date becomes the date that its saved number stands for."""
    for field in "due", "release":
        if not (shop.calendar and field in draft.extras and getattr(shop, field)):
            continue
        values, at = list(getattr(shop, field)), draft.column_of(field)
        rows = [list(row) for row in draft.rows]
        for row, job in zip(rows, draft.job_sources, strict=True):
            if job is None or not is_moment(row[at]):
                continue
            if moment := _meant(shop, field, job, row[at]):
                values[job], row[at] = moment, spelled(Texts("en"), moment)
        shop, draft = shop.replace(**{field: values}), replace(draft, rows=rows)
    return shop, draft


def _meant(shop: Instance, field: str, job: int, text: str) -> Moment | None:
    assert shop.calendar
    number, year = getattr(shop, field)[job], shop.calendar.start.year
    # Counted on from 2 March, a date without a year falls in that year.
    origins = [date(each, 3, 2) for each in (year, year + 1, year - 1)]
    for origin, day_first in ((origin, way) for origin in origins for way in (True, False)):
        with suppress(InputError):
            moment = read_moment(text, Note(f"column.{field}"), shop.calendar, day_first, origin)
            if number is not None and abs(shop.clock.worked(moment, field == "due") - number) < 1e-5:
                return moment
    return None
