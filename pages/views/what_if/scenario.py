"""The scenario: the change that is being tried, and those that were kept."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.state.document import with_scenario
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.rules import describe
from pages.views.common.widgets import switch
from pages.views.what_if.change_forms import Form, forms_for
from planifier import InputError, Instance, Result
from planifier.errors import Note
from planifier.what_if.changes import Change, apply_changes, without


def change_form(ws: Workspace, t: Texts, start: Result) -> tuple[list[Change], Instance]:
    """Gives the changes that the form holds, and the shop after all changes."""
    kind = switch("kind", list(forms_for(ws.instance)))
    _turn_to(ws, t, start, kind)
    trial, changed = _try(ws, t, start, kind)
    st.button(
        t("shop.keep"), "keep", icon=":material/add:", disabled=not trial, on_click=_keep, args=(ws, trial)
    )
    return trial, changed


def stack(ws: Workspace, t: Texts, trial: list[Change]) -> None:
    st.markdown(f"**{t('shop.changes')}**")
    lines: list[tuple[str, Callable[[], None]]]
    lines = [(t(describe(change)), partial(_remove, ws, k)) for k, change in enumerate(ws.document.changes)]
    if trial:
        lines.append((t("shop.trying", change=[*map(describe, trial)]), partial(_drop_form, ws)))
    for k, (words, remove) in enumerate(lines):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(words, width="stretch")
            key = f"remove_{k}_of_{len(lines)}"  # another button, for the second click of a double click
            st.button(t("shop.remove"), key, icon=":material/close:", type="tertiary", on_click=remove)
    if problem := ws.problems.pop("stack", None):
        st.error(t(problem))
    if not lines:
        st.caption(t("shop.no_changes"))


def _try(ws: Workspace, t: Texts, start: Result, kind: str) -> tuple[list[Change], Instance]:
    kept = ws.document.changes
    shop = apply_changes(ws.instance, kept)
    sequence = [name for name in start.schedule.job_names if name in shop.jobs]
    form = Form(t, shop, sequence, ws.view.forms.setdefault(kind, {}), ws.document.day_first)
    try:
        trial = forms_for(ws.instance)[kind](form)
        return trial, with_scenario(ws.instance, [*kept, *trial]) if trial else shop
    except InputError as error:
        st.error(t(error.note), icon=":material/error:")
        return [], shop


def _turn_to(ws: Workspace, t: Texts, start: Result, kind: str) -> None:
    """The change that was being tried joins the scenario. A half-typed one waits in its form."""
    before, place = ws.view.trying, st.empty()
    if before != kind and before in forms_for(ws.instance) and ws.view.forms.get(before):
        with place.container():  # only a form knows what it holds, and a tap may just have finished it
            trial, _ = _try(ws, t, start, before)
        place.empty()
        if trial:
            _keep(ws, trial)
            place.caption(t("shop.joined", change=[*map(describe, trial)]))
    ws.view.trying = kind


def _keep(ws: Workspace, trial: list[Change]) -> None:
    if ws.view.forms.get(ws.view.trying):  # empty on the second click of a double click
        _drop_form(ws)
        ws.amend(changes=(*ws.document.changes, *trial))


def _drop_form(ws: Workspace) -> None:
    ws.view.forms.pop(ws.view.trying, None)


def _remove(ws: Workspace, index: int) -> None:
    if index < len(ws.document.changes):
        remaining = without(ws.document.changes, index)
        try:
            with_scenario(ws.instance, remaining)
            ws.amend(changes=tuple(remaining))
        except InputError as error:
            ws.problems["stack"] = Note("shop.needed", why=error.note)
