"""A document as data for JSON, and back. Files, links and tabs all hold this."""

import math
from dataclasses import asdict, replace
from datetime import date
from typing import Any, get_args

from pages.state.document import MAX_CHANGES, Document, with_scenario
from pages.state.editor.draft import EXTRAS, Draft
from pages.state.saving.version_2 import migrated
from planifier import Calendar, Instance, evaluate
from planifier.clock.moments import as_moment
from planifier.limits import check_size
from planifier.what_if.changes import Change

_CHANGES = {kind.__name__: kind for kind in get_args(Change)}
_SWITCHES = ("start_said", "per_unit_open", "with_setups")
_NAMES = ("job", "machine", "after", "family")
_MOMENTS = ("due", "release", "start", "end")


def said(document: Document) -> dict[str, Any]:
    """All but the instance. What is empty is left out."""
    fields = {
        "draft": document.draft and vars(document.draft),
        "empty_columns": document.empty_columns,
        "week": document.week and document.week.to_data(),
        "either_way": document.either_way,
        "finished": document.finished,
        "own_sequence": document.order,
        "scenario": [_change_data(change) for change in document.changes],
        **{name: getattr(document, name) for name in _SWITCHES},
    }
    told = {} if document.day_first is None else {"day_first": document.day_first}
    return {name: value for name, value in fields.items() if value} | told


def read_document(data: dict[str, Any]) -> Document:
    """From `instance` and the keys of `said`, in any version."""
    if len(data.get("scenario", ())) > MAX_CHANGES:
        raise ValueError("too many changes")
    if data.get("calendar") or data.get("typed"):
        data = migrated(data)
    shop, order = Instance.from_data(data["instance"]), data.get("own_sequence")
    document = Document(
        shop,
        draft=_read_draft(shop, data["draft"]) if data.get("draft") else None,
        empty_columns=tuple(field for field in EXTRAS if field in data.get("empty_columns", ())),
        week=Calendar.from_data(data["week"]) if data.get("week") else None,
        day_first=None if data.get("day_first") is None else bool(data["day_first"]),
        either_way={str(date): str(text) for date, text in data.get("either_way", {}).items()},
        order=evaluate(shop, order).plan if order else None,
        finished=tuple(map(str, data.get("finished", ()))),
        changes=tuple(_read_change(**entry) for entry in data.get("scenario", ())),
        **{name: bool(data.get(name)) for name in _SWITCHES},
    )
    with_scenario(shop, document.changes)  # refuses a scenario that does not fit
    if document.draft and not (document.faults or document.questions):
        raise ValueError("the draft is another instance")
    return document


def _read_draft(shop: Instance, fields: dict[str, Any]) -> Draft:
    draft = replace(Draft(**fields), extras=tuple(fields["extras"]))
    check_size(max(len(draft.rows), 1), max(len(draft.machines), 1))
    lines = [draft.machines, *draft.rows]
    checks = [
        draft.extras == tuple(field for field in EXTRAS if field in draft.extras),
        all(len(row) == draft.width for row in draft.rows),
        all(isinstance(line, list) and all(isinstance(cell, str) for cell in line) for line in lines),
        _are_sources(draft.job_sources, len(draft.rows), shop.n),
        _are_sources(draft.machine_sources, len(draft.machines), shop.m),
    ]
    if not all(checks):
        raise ValueError("no such table")
    return draft


def _are_sources(sources: list[Any], count: int, among: int) -> bool:
    return len(sources) == count and all(
        at is None or (type(at) is int and 0 <= at < among) for at in sources
    )


def _change_data(change: Change) -> dict[str, Any]:
    fields = {
        key: value.isoformat() if isinstance(value, date) else value for key, value in asdict(change).items()
    }
    return {"kind": type(change).__name__, **fields}


def _read_change(kind: str, **fields: object) -> Change:
    return _CHANGES[kind](**{name: _read_field(name, value) for name, value in fields.items()})


def _read_field(name: str, value: Any) -> Any:
    if name == "resumes" and isinstance(value, bool):
        return value
    if name == "days" and isinstance(value, list | tuple) and all(type(day) is int for day in value):
        return tuple(value)
    if name in ("jobs", "times"):
        if not (isinstance(value, list) and value and None not in value):
            raise ValueError("no list")
        return tuple(_read_field(name[:-1], each) for each in value)
    if value is None or (name in _NAMES and isinstance(value, str)):
        return value
    if name in _MOMENTS and (moment := as_moment(value)):
        return moment
    if name in _NAMES or type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError("no number")
    return value
