"""What each machine is set up for when the plan starts."""

from functools import partial

import streamlit as st

from pages.state.editor.revising import amend
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.views.common.widgets import follow, refusals, select
from planifier.data.state import Present


def present_setups(ws: Workspace, t: Texts) -> None:
    shop = ws.instance
    options = {"": t.plain("carry.no_family")} | {name: name for name in shop.family_names}
    stated = {each[:2]: each for each in shop.present or ()}
    st.markdown(f"**{t('carry.present')}**")
    st.caption(t("carry.present_help"))
    with st.grid(5, min_column_width=150, gap="small"):
        for machine, names in enumerate(shop.copy_names):
            for copy, name in enumerate(names):
                was = stated.get((machine, copy), Present(machine, copy))
                box = follow(f"present_{machine}_{copy}", was.family or "", partial(_set_up, ws, t, was))
                select(t("app.just", value=name), options, box, disabled=was.job is not None)


def _set_up(ws: Workspace, t: Texts, was: Present, family: str | None) -> None:
    """Time that has gone into a setup from another family no longer counts."""
    now = was._replace(family=family or None, left=max(was.left, 0))
    others = [each for each in ws.instance.present or () if each[:2] != was[:2]]
    with refusals("setups"):
        amend(ws, t, present=others + [now] * bool(now.family or now.left))
