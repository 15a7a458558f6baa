"""The workspace file: a document, the settings and the results' plans, as JSON with a format version."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from pages.state.saving.document_data import read_document, said
from pages.state.settings import MAX_SEED, TIME_LIMITS, Settings
from pages.state.workspace import SAVED_PLAN, Work
from pages.texts import ADOPTED, EXPLORED, OWN
from planifier import InputError, Instance, Result
from planifier.data.names import clean_name
from planifier.data.rules import check_switch
from planifier.methods import METHODS
from planifier.methods.priorities import ATC_K
from planifier.methods.terms import check_atc_k
from planifier.shop.problem import Problem
from planifier.solver import given

FORMAT = "planifier-workspace"
VERSION = 3
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError)
MAX_BYTES = 48 * 2**20  # the largest instance, with all its setups, takes about 37 MB
_MOST_OF = {b",": 4_500_000, b"[": 1_000_000, b"{": 1_000_000}  # beyond any instance, and slow to parse
_MAX_RESULTS = 60


def is_workspace(data: bytes) -> bool:
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and f'"{FORMAT}"'.encode() in data


def save(work: Work, settings: Settings) -> bytes:
    head: dict[str, Any] = {
        "format": FORMAT,
        "version": VERSION,
        "instance": work.document.instance.to_data(),
    }
    if (shown := work.view.picks.get("plan")) in work.found.results:
        head["shown"] = shown
    text = json.dumps(head | work_data(work, settings), ensure_ascii=False, separators=(",", ":"))
    data = text.encode(errors="replace")
    if _is_too_large(data) and work.document.draft:  # only cells full of text can make it so
        return save(work._replace(document=replace(work.document, draft=None)), settings)
    return data


def reopen(data: bytes) -> tuple[Work, Settings]:
    """Indicators and bounds are computed afresh: a file is trusted for its sequences and orders only."""
    if _is_too_large(data):
        raise InputError("saved.too_large", megabytes=MAX_BYTES // 2**20)
    with _damage_in_words():
        fields = json.loads(data)
        if fields["format"] != FORMAT or type(fields["version"]) is not int or fields["version"] < 1:
            raise InputError("saved.damaged")
        if fields["version"] > VERSION:
            raise InputError("saved.newer", version=fields["version"], known=VERSION)
        work, settings = read_work(fields)
        if fields.get("shown") in work.found.results:
            work.view.picks["plan"] = fields["shown"]
        if work.found.results:
            work.view.picks[SAVED_PLAN] = work.found.results.get(fields.get("shown"), work.found.best).plan
        return work, settings


def work_data(work: Work, settings: Settings) -> dict[str, Any]:
    """All that is saved beside the instance."""
    results = [result_data(result) for result in list(work.found.results.values())]
    return {"settings": vars(settings), "results": results, **said(work.document)}


def result_data(result: Result) -> dict[str, Any]:
    """Where jobs overtake, `sequence` holds an order for each copy of each machine."""
    return {"method": result.method, "sequence": result.plan, "seconds": result.seconds}


def read_work(data: dict[str, Any]) -> tuple[Work, Settings]:
    if len(data["results"]) > _MAX_RESULTS:
        raise ValueError("too many results")
    document = read_document(data)
    work, settings = Work.on(document), read_settings(document.instance, data["settings"])
    results = [_read_result(document.instance, entry, settings.objective) for entry in data["results"]]
    work.found.results = {result.method: result for result in results}
    return work, settings


def read_settings(instance: Instance, fields: dict[str, Any]) -> Settings:
    methods, seed, limit = fields["methods"], fields["seed"], float(fields["time_limit"])
    seed_fits = type(seed) is int and 0 <= seed <= MAX_SEED
    if not (set(methods) <= set(METHODS) and seed_fits and TIME_LIMITS[0] <= limit <= TIME_LIMITS[1]):
        raise ValueError("settings out of range")
    problem = Problem(instance.shop, fields.get("objective", "makespan"))
    # What was saved without the key had its rules sort all jobs at once, and must give the same answers.
    dispatch = check_switch("dispatch", fields.get("dispatch", instance.shop.arrival is None))
    chosen = tuple(key for key in METHODS if key in methods)
    return Settings(chosen, seed, limit, problem.objective, dispatch, check_atc_k(fields.get("atc_k", ATC_K)))


def _is_too_large(data: bytes) -> bool:
    return len(data) > MAX_BYTES or any(data.count(mark) > most for mark, most in _MOST_OF.items())


def _read_result(instance: Instance, entry: dict[str, Any], objective: str) -> Result:
    method, seconds = entry["method"], float(entry["seconds"])
    if not (method in (*METHODS, ADOPTED, EXPLORED) or _is_own_key(method)) or not 0 <= seconds < 1e9:
        raise ValueError("no such result")
    return given(instance, method, entry["sequence"], seconds, objective)


def _is_own_key(key: str) -> bool:
    name = clean_name(key.removeprefix(f"{OWN}:"))
    return key == OWN or (bool(name) and key == f"{OWN}:{name}")


@contextmanager
def _damage_in_words() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except DAMAGE:
        raise InputError("saved.damaged") from None
