"""The copy of the work that a browser tab keeps, for a refresh, a lost connection or a restart."""

import json
from dataclasses import replace
from typing import Any

from pages.state.saving import saved
from pages.state.saving.link import expand, squeeze
from pages.state.workspace import SAVED_PLAN, Work, Workspace
from pages.texts import LANGUAGES, method_name
from planifier.errors import Note

_MAX_BYTES = 50_000_000
_PLACES = ("way", "question", "kind", "asked")  # the switches that say where the visitor was


def snapshot(ws: Workspace) -> dict[str, str]:
    """In two parts, since the instance is large and seldom changes."""
    shop, found, view = ws.instance, ws.found, ws.view
    rest = saved.work_data(ws.work, ws.settings) | {
        "language": ws.language,
        "proofs": {key: (each.lower_bound, each.ended, each.first) for key, each in found.results.items()},
        "ran_with": found.ran_with and vars(found.ran_with),
        "forms": view.forms,
        "trying": view.trying,
        "plan": view.picks.get("plan"),
        SAVED_PLAN: view.picks.get(SAVED_PLAN),
        "places": {name: ws.choices[name] for name in _PLACES if name in ws.choices},
        # What only the server holds, so that its loss can be named.
        "running": sorted(found.awaited),
        "study": ws.study is not None,
        "history": bool(ws.past or ws.future),
    }
    instance = ws.packed("tab", shop, lambda: squeeze(json.dumps(shop.to_data())))
    return {"instance": instance, "rest": squeeze(json.dumps(rest))}


def restore(kept: dict[str, Any]) -> Workspace:
    """The workspace of a snapshot. `problems["tab"]` says what did not come back."""
    if "gone" in kept:
        return Workspace(problems={"tab": Note("tab.away" if kept["gone"] == "away" else "tab.not_kept")})
    try:
        rest = expand(kept["rest"], _MAX_BYTES)
        work, settings = saved.read_work(rest | {"instance": expand(kept["instance"], _MAX_BYTES)})
        ws = Workspace(rest["language"] if rest["language"] in LANGUAGES else "en", work, settings=settings)
        _fill(work, rest)
        ws.choices = dict(rest["places"])
        lost = [Note("tab.run", methods=[*map(method_name, rest["running"])])] if rest["running"] else []
        lost += [Note(f"tab.{part}") for part in ("study", "history") if rest[part]]
    except saved.DAMAGE:
        return Workspace(problems={"tab": Note("tab.damaged")})
    if lost:
        ws.problems["tab"] = Note("tab.partly", lost=lost)
    return ws


def _fill(work: Work, rest: dict[str, Any]) -> None:
    _, found, view = work
    for key, (bound, ended, *more) in rest["proofs"].items():  # unlike a file's, these are the server's own
        first = tuple(more[0]) if more else ()
        found.results[key] = replace(found.results[key], lower_bound=bound, ended=ended, first=first)
    found.ran_with = rest["ran_with"] and saved.read_settings(found.instance, rest["ran_with"])
    view.forms, view.trying = dict(rest["forms"]), rest["trying"]
    view.picks.update({name: rest[name] for name in ("plan", SAVED_PLAN) if rest.get(name)})
