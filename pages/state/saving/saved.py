"""The workspace file: an instance, the settings and the work on it, as JSON with a format version."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, get_args

from pages.clock.calendar import Calendar
from pages.state.editor.draft import Draft, understand
from pages.state.settings import MAX_SEED, TIME_LIMITS, Settings
from pages.state.workspace import Work, with_scenario
from pages.texts import OWN, Texts
from planifier import InputError, Instance, Result
from planifier.data.names import clean_name
from planifier.limits import MAX_FILE_BYTES
from planifier.methods import METHODS
from planifier.schedule import check_sequence
from planifier.shop.problem import Problem
from planifier.solver import given
from planifier.what_if.changes import Change

FORMAT = "planifier-workspace"
VERSION = 2
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError)
_CHANGES = {kind.__name__: kind for kind in get_args(Change)}


def is_workspace(data: bytes) -> bool:
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{FORMAT}"'.encode() in data


def save(work: Work, settings: Settings) -> bytes:
    head = {"format": FORMAT, "version": VERSION, "instance": work.instance.to_data()}
    return json.dumps(head | work_data(work, settings), ensure_ascii=False, separators=(",", ":")).encode()


def reopen(data: bytes) -> tuple[Work, Settings]:
    """Indicators and bounds are computed afresh: a file is trusted for its sequences only."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError("saved.too_large", megabytes=MAX_FILE_BYTES // 2**20)
    with _damage_in_words():
        document = json.loads(data)
        if document["format"] != FORMAT or type(document["version"]) is not int or document["version"] < 1:
            raise InputError("saved.damaged")
        if document["version"] > VERSION:
            raise InputError("saved.newer", version=document["version"], known=VERSION)
        return read_work(Instance.from_data(document["instance"]), document)


def work_data(work: Work, settings: Settings) -> dict[str, Any]:
    """All that is saved beside the instance."""
    return {
        "settings": vars(settings),
        "results": [
            {"method": key, "sequence": result.sequence, "seconds": result.seconds}
            for key, result in dict(work.results).items()
        ],
        "own_sequence": work.order,
        "calendar": work.calendar and work.calendar.to_data(),
        "typed": work.typed and asdict(work.typed.draft),
        "scenario": [{"kind": type(change).__name__, **asdict(change)} for change in work.changes],
    }


def read_work(instance: Instance, data: dict[str, Any]) -> tuple[Work, Settings]:
    """Later versions only add keys, so an earlier one is read by leaving them at their defaults."""
    settings = read_settings(instance, data["settings"])
    entries = {entry["method"]: entry for entry in data["results"]}
    work = Work(
        instance,
        {method: _read_result(instance, entry, settings.objective) for method, entry in entries.items()},
    )
    if data.get("own_sequence"):
        work.order = check_sequence(instance, data["own_sequence"])
    work.changes = [_read_change(**entry) for entry in data.get("scenario", [])]
    with_scenario(instance, work.changes)  # refuses a scenario that does not fit
    work.calendar = read_calendar(data)
    if typed := data.get("typed"):
        draft = Draft(**typed | {"extras": tuple(typed["extras"])})
        work.typed = understand(Texts("en", work.calendar), draft, instance)
        if work.typed.instance not in (None, instance) or {len(row) for row in draft.rows} - {draft.width}:
            raise ValueError("the typed table is another")
    return work, settings


def read_calendar(data: dict[str, Any]) -> Calendar | None:
    return Calendar.from_data(data["calendar"]) if data.get("calendar") else None


def read_settings(instance: Instance, fields: dict[str, Any]) -> Settings:
    methods, seed, limit = fields["methods"], fields["seed"], float(fields["time_limit"])
    seed_fits = type(seed) is int and 0 <= seed <= MAX_SEED
    if not (set(methods) <= set(METHODS) and seed_fits and TIME_LIMITS[0] <= limit <= TIME_LIMITS[1]):
        raise ValueError("settings out of range")
    problem = Problem(instance.shop, fields.get("objective", "makespan"))
    return Settings(tuple(key for key in METHODS if key in methods), seed, limit, problem.objective)


def _read_result(instance: Instance, entry: dict[str, Any], objective: str) -> Result:
    seconds = float(entry["seconds"])
    if not (entry["method"] in METHODS or _is_own_key(entry["method"])) or not 0 <= seconds < 1e9:
        raise ValueError("no such result")
    return given(instance, entry["method"], entry["sequence"], seconds, objective)


def _is_own_key(key: str) -> bool:
    name = clean_name(key.removeprefix(f"{OWN}:"))
    return key == OWN or (bool(name) and key == f"{OWN}:{name}")


def _read_change(kind: str, **fields: object) -> Change:
    return _CHANGES[kind](**{key: tuple(v) if isinstance(v, list) else v for key, v in fields.items()})


@contextmanager
def _damage_in_words() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except DAMAGE:
        raise InputError("saved.damaged") from None
