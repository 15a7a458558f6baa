"""The copy of the work that a browser tab keeps, for a refresh, a lost connection or a restart."""

import json
from dataclasses import replace
from typing import Any

from pages.state.saving import saved
from pages.state.saving.link import expand, squeeze
from pages.state.settings import Settings
from pages.state.workspace import Work, Workspace
from pages.texts import LANGUAGES, method_name
from planifier import Instance
from planifier.errors import Note

_MAX_BYTES = 50_000_000
_PLACES = ("way", "question", "kind")  # the switches that say where the visitor was


def snapshot(ws: Workspace) -> dict[str, str]:
    """In two parts, since the instance is large and seldom changes."""
    work = ws.work
    if work.squeezed is None:
        work.squeezed = squeeze(json.dumps(work.instance.to_data()))
    rest = saved.work_data(work, ws.settings) | {
        "language": ws.language,
        "proofs": {key: (result.lower_bound, result.ended) for key, result in work.results.items()},
        "ran_with": work.ran_with and vars(work.ran_with),
        "forms": work.forms,
        "trying": work.trying,
        "places": {name: ws.choices[name] for name in _PLACES if name in ws.choices},
        # What only the server holds, so that its loss can be named.
        "running": sorted(work.awaited),
        "study": ws.study is not None,
        "history": bool(ws.past or ws.future),
    }
    return {"instance": work.squeezed, "rest": squeeze(json.dumps(rest))}


def restore(kept: dict[str, Any]) -> Workspace:
    """The workspace of a snapshot. `problems["tab"]` says what did not come back."""
    if "gone" in kept:
        return Workspace(problems={"tab": Note("tab.away" if kept["gone"] == "away" else "tab.not_kept")})
    try:
        rest = expand(kept["rest"], _MAX_BYTES)
        work, settings = saved.read_work(Instance.from_data(expand(kept["instance"], _MAX_BYTES)), rest)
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
    for key, (bound, ended) in rest["proofs"].items():  # unlike a file's, these are the server's own
        work.results[key] = replace(work.results[key], lower_bound=bound, ended=ended)
    ran_with: Settings | None = rest["ran_with"] and saved.read_settings(work.instance, rest["ran_with"])
    work.ran_with, work.forms, work.trying = ran_with, dict(rest["forms"]), rest["trying"]
