"""Shop rules: copies, buffers, stops and setups. A plain shop never opens this."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.state.editor.cells import read_duration
from pages.state.editor.draft import HEADER, Draft, spelled
from pages.state.editor.editing import Action, overlaid
from pages.state.editor.revising import accept, amend, rename_family, shown_draft
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.rules import describe
from pages.views.common.widgets import choose, follow, refusals, show_problem, switch
from pages.views.instance.grid import grid
from pages.views.instance.present import present_setups
from pages.views.what_if.change_forms import Form, stop
from planifier import InputError
from planifier.clock.units import Clock
from planifier.errors import Note
from planifier.what_if.changes import StopMachine, apply_changes, stops_of, with_unlike_copies

MAX_FAMILIES = 40  # in the table of setups
_STOPS_LISTED = 30
_ALL = -1  # in place of a machine: one table of setups for all


def shop_rules(ws: Workspace, t: Texts) -> None:
    with st.expander(t("rules.title"), icon=":material/tune:"):
        parts = {"machines": _machines, "stops": _stops, "setups": _setups}
        part = switch("rule_part", list(parts))
        st.caption(t(f"rules.{part}_help"))
        with st.container(width=760 if part != "setups" else "stretch"):
            with st.container():
                show_problem(part)
            parts[part](ws, t)


def _machines(ws: Workspace, t: Texts) -> None:
    shop = ws.instance
    rooms = [*(shop.buffers or [None] * (shop.m - 1)), None]
    lines = zip(shop.machines, shop.shop.capacity.tolist(), rooms, strict=True)
    rows = [[name, str(count), spelled(t, room)] for name, count, room in lines]

    def changed(action: Action) -> None:
        _, copies, rooms = zip(*overlaid(rows, action), strict=True)
        if rooms[-1]:
            raise InputError("buffer_after_last", machine=shop.machines[-1])
        for machine, count, was in zip(shop.machines, copies, rows, strict=True):
            if count != was[1] and len((shop.copy_times or {}).get(machine, ())) > 1:
                raise InputError("rules.has_columns", machine=machine)
        amend(ws, t, copies=[*map(_whole, copies)], buffers=[*map(_whole, rooms[:-1])])
        rows[:] = overlaid(rows, action)  # for the next action of the same message

    grid("machines", [*map(t.plain, ("table.machine", "rules.copies", "rules.room"))], rows, changed)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = choose(t("rules.unlike"), dict(enumerate(shop.machines)), "unlike_of", 0, width=300)
        st.button(
            t("rules.add_unlike"), "add_unlike", icon=":material/add:", on_click=_add_unlike, args=(ws, t, at)
        )
    if shop.m > 1:
        box = follow("no_wait", shop.no_wait, lambda on: _amender(ws, t, "machines")(no_wait=on))
        st.checkbox(t("rules.no_wait"), **box)


def _add_unlike(ws: Workspace, t: Texts, at: int) -> None:
    """Like copies get a column each. Any other machine gets one more copy, which starts with its times."""
    shop = ws.instance
    are_like = shop.shop.capacity[at] > 1 and shop.machines[at] not in (shop.copy_times or ())
    with refusals("machines"):
        unlike = with_unlike_copies(shop, at, *[] if are_like else [shop.times[:, at]])
        amend(ws, t, copy_times=unlike.copy_times)
        ws.tell(Note("rules.columns_added", machine=shop.machines[at]), undo=True)


def _stops(ws: Workspace, t: Texts) -> None:
    shop, change = ws.instance, _amender(ws, t, "stops")
    stops, values = stops_of(shop), ws.view.forms.setdefault("new_stop", {})
    for k, each in enumerate(stops[:_STOPS_LISTED]):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(t(describe(each)), width="stretch")
            remove = partial(change, **_stop_fields(stops[:k] + stops[k + 1 :]))
            st.button(
                t("shop.remove"),
                f"stop_{k}_of_{len(stops)}",
                icon=":material/close:",
                type="tertiary",
                on_click=remove,
            )
    if more := len(stops[_STOPS_LISTED:]):
        st.caption(t("and_more", count=more))
    longer = None
    try:
        if new := stop(Form(t, shop, (), values, ws.document.day_first)):
            longer = stops_of(apply_changes(shop, new))
    except InputError as error:
        st.error(t(error.note), icon=":material/error:")
    # Not a callback: a field typed just before the click is only read in this run.
    if st.button(t("rules.add_stop"), "add_stop", icon=":material/add:") and longer:
        values.clear()
        change(**_stop_fields(longer))
        st.rerun()


def _stop_fields(stops: Sequence[StopMachine]) -> dict[str, Any]:
    kinds = {"stops": False, "pauses": True}
    return {
        field: [(each.machine, each.start, each.end) for each in stops if each.resumes == resumes]
        for field, resumes in kinds.items()
    }


def _setups(ws: Workspace, t: Texts) -> None:
    shop, names, change = ws.instance, ws.instance.family_names, _amender(ws, t, "setups")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tables = {_ALL: t.plain("rules.all_machines")} | dict(enumerate(shop.machines))
        setups = np.zeros((len(names),) * 2) if shop.setups is None else shop.setups
        if setups.ndim == 3:
            del tables[_ALL]
        first = int(setups.sum(axis=(1, 2)).argmax()) if setups.ndim == 3 else _ALL
        machine = choose(t("table.machine"), tables, "setups_of", first, width=240)
        if not shop.families:
            group = partial(
                Draft.with_extra, field="families", cells=None if shop.setups is None else shop.jobs
            )
            st.button(
                t("rules.add_families"),
                "add_families",
                icon=":material/add:",
                on_click=lambda: accept(ws, t, group(shown_draft(ws.document, t))),
            )
        if shop.setups is not None:
            busy = [each._replace(family=None) for each in shop.present or () if each.left > 0]
            st.button(
                t("rules.no_setups"),
                "no_setups",
                icon=":material/close:",
                on_click=partial(change, setups=None, spare_families=None, present=busy),
            )
    if len(names) > MAX_FAMILIES:
        st.info(t("rules.many_families", count=len(names), limit=MAX_FAMILIES), icon=":material/info:")
        return
    table = setups if setups.ndim == 2 else setups[machine]
    rows = [
        [name, *(spelled(t, time) for time in times)]
        for name, times in zip(names, table.tolist(), strict=True)
    ]

    def changed(action: Action) -> None:
        if action["kind"] == "type" and (action["row"] == HEADER or action["column"] == 0):
            rename_family(ws, t, max(action["row"], action["column"] - 1), action["text"])
            return
        typed = overlaid(rows, action)
        new = _setup_times(typed, names, shop.clock)
        if machine != _ALL:
            each = np.array(np.broadcast_to(setups, (shop.m, *new.shape)))
            each[machine], new = new, each
        amend(ws, t, setups=new if new.any() else None)
        rows[:] = typed

    grid("setups", [t.titled("rules.from_to"), *names], rows, changed, renames=bool(shop.families))
    if shop.setups is not None:
        present_setups(ws, t)


def _setup_times(rows: Sequence[Sequence[str]], names: Sequence[str], clock: Clock) -> np.ndarray:
    return np.array(
        [
            [
                read_duration(cell or "0", Note("at_setup", before=before, after=after), clock)
                for after, cell in zip(names, cells, strict=True)
            ]
            for before, *cells in rows
        ]
    )


def _amender(ws: Workspace, t: Texts, place: str) -> Callable[..., None]:
    def change(**rules: Any) -> None:
        with refusals(place):
            amend(ws, t, **rules)

    return change


def _whole(cell: str) -> int | str:
    """Anything else is left for the solver's own refusal, which names the machine."""
    return int(cell) if cell.isdecimal() and len(cell) < 10 else cell
