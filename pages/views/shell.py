"""What surrounds every page: navigation, the current instance, sharing and the language."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import streamlit as st

from pages.documents.tables import TABLE_STYLE
from pages.state.saving import link, saved
from pages.state.session import forget, texts, workspace
from pages.state.workspace import Workspace
from pages.texts import LANGUAGES, Texts, size
from pages.texts.rules import rule_names
from pages.texts.wording import instance_name
from pages.views.common.browser import ASSETS, page_scripts
from pages.views.common.parts import PAGES, answer, download, next_page, show_faults, show_link
from pages.views.common.running import prove_again
from pages.views.common.widgets import follow, refusals, show_problem
from pages.views.instance.meaning import meaning_panel, open_questions
from pages.views.study.design import open_study_link, share_study
from planifier.errors import Note

ICON = (ASSETS / "icon.svg").read_text("utf-8")  # an emoji or a Material icon would be fetched from the web
_LOGO = (ASSETS / "logo.svg").read_text("utf-8")


def navigation() -> Any:
    t = texts()
    # The default page answers at / only, so /instance is the same page again. A redirect would trap Back.
    by_name = st.session_state.setdefault("by_name", (st.context.url or "").endswith("/instance"))
    # No icons: Streamlit would fetch the page's icon from the web, for the browser's tab.
    twins = [
        st.Page(
            "pages/instance.py",
            title=t("page.instance"),
            url_path=path,
            default=path == "home",
            visibility="hidden" if k else "visible",
        )
        for k, path in enumerate(("instance", "home") if by_name else ("home", "instance"))
    ]
    others = [st.Page(f"pages/{name}.py", title=t(f"page.{name}")) for name in PAGES[1:]]
    return st.navigation([*twins, *others], position="top")


def begin(solves: bool = True) -> tuple[Workspace, Texts]:
    """The first call of every page. One that `solves` the instance never does so behind the user's back."""
    # On a fresh server a direct link runs the page without streamlit_app.py, until navigation is called.
    if not st.session_state.pop("framed", False):
        navigation()
        st.rerun()
    ws, t = workspace(), texts()
    with st.container(key="notices"):
        if solves and not ws.document.is_ready:
            _refuse(ws, t)
        if solves and (problem := ws.problems.get("source")):
            st.warning(
                t("source.unread", why=problem, name=instance_name(ws.instance)), icon=":material/warning:"
            )
            st.button(t("source.go_on"), "go_on", on_click=_dismiss, args=(ws, "source"))
        if solves:
            prove_again(ws)
    return ws, t


def top_bar(page: str) -> None:
    ws, t = workspace(), texts()
    if target := ws.next_page:
        ws.next_page = None
        st.switch_page(f"pages/{target}.py")
    ws.found.collect(ws.settings.objective)
    studying = page == "study"  # the one page that does not use the instance
    if studying:
        open_study_link(ws)
    st.set_page_config(page_title=f"{t(f'page.{page}')} · Planifier")
    st.session_state.framed = True
    st.logo(_LOGO, size="large")
    st.html(_style(Texts(t.language)))
    page_scripts(ws)
    with st.container(horizontal=True, gap="xsmall", key="phone_menu"):
        for name in PAGES:
            st.page_link(f"pages/{name}.py")
    with st.container(horizontal=True, vertical_alignment="center", key="top_bar"):
        current = t("app.current", name=instance_name(ws.instance), size=size(ws.instance.n, ws.instance.m))
        current = " · ".join([current, *map(t, rule_names(ws.instance))])
        with st.container(gap=None):
            st.title(t(f"title.{page}"), anchor=False)
            if not studying:
                st.markdown(f":material/factory: {current}")
        with st.popover(t("share.title"), icon=":material/save:"):
            (share_study if studying else _share)(ws, t)
            st.button(t("share.forget"), "forget", icon=":material/delete:", on_click=forget)
            st.caption(t("share.forget_help"))
        st.segmented_control(
            t("app.language"),
            list(LANGUAGES),
            format_func=LANGUAGES.__getitem__,
            required=True,
            label_visibility="collapsed",
            **follow(
                "language", ws.language, lambda language: setattr(ws, "language", language), by="default"
            ),
        )
    with st.container(key="news"):
        show_problem("link")
        ws.problems.pop("link", None)
        if lost := ws.problems.get("tab"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.info(t(lost), icon=":material/history:")
                st.button(t("tab.seen"), "seen", on_click=_dismiss, args=(ws, "tab"))
    _notice(ws, t, page)


def _notice(ws: Workspace, t: Texts, page: str) -> None:
    """It floats at the foot of the window, where it covers no control and moves no cell."""
    if ws.page not in ("", page):
        ws.notice = None
    ws.page = page
    with st.container(key="notice", horizontal=True, vertical_alignment="center"):
        if notice := ws.notice:
            st.markdown(" ".join(map(t, notice.notes)), width="stretch")
            if notice.instead:
                label, action = notice.instead
                st.button(t(label), "instead", on_click=_refusable, args=(action,))
            if notice.undo:
                st.button(t("editor.undo"), "take_back", icon=":material/undo:", on_click=ws.undo)
            st.button(t("tab.seen"), "noticed", type="tertiary", on_click=setattr, args=(ws, "notice", None))


def _refusable(action: Callable[[], None]) -> None:
    with refusals("editor"):
        action()


def _dismiss(ws: Workspace, place: str) -> None:
    ws.problems.pop(place, None)


def _refuse(ws: Workspace, t: Texts) -> None:
    """No verdict is given on a shop that is not yet the user's."""
    document = ws.document
    if document.faults:
        answer(Note("editor.blocked"))
        show_faults(document)
        with st.container(horizontal=True, vertical_alignment="center"):
            next_page("instance")
            valid = ws.work._replace(document=replace(document, draft=None))
            st.button(
                t("editor.discard"), "discard", icon=":material/undo:", on_click=ws.switch, args=(valid,)
            )
    else:
        answer(open_questions(document))
        meaning_panel(ws, t, expanded=True)
    st.stop()


def _share(ws: Workspace, t: Texts) -> None:
    work, settings = ws.work, ws.settings
    download(t("share.save"), lambda: saved.save(work, settings), ".json")
    st.caption(t("share.save_help"))
    plan = link.plan_to_share(ws.found)
    if plan and (packed := ws.packed("plan_link", plan, lambda: link.pack(ws.document, settings, plan))):
        show_link("overtaking.link", "results", f"{link.PARAMETER}={packed}")
    elif packed := ws.packed("link", ws.document, lambda: link.pack(ws.document, settings)):
        show_link("overtaking.link_without" if plan else "share.link", "", f"{link.PARAMETER}={packed}")
    else:
        st.warning(t("share.too_big"))


@cache
def _style(t: Texts) -> str:
    sheets = TABLE_STYLE + "".join(
        (ASSETS / f"{name}.css").read_text("utf-8") for name in ("app", "drag", "grid", "sheet")
    )
    return f"<style>:root {{ --pf-upload: '{t('source.browse')}'; }} {sheets}</style>"
