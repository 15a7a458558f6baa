"""What surrounds every page: navigation, the current instance, sharing and the language."""

from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from pages.documents.tables import TABLE_STYLE
from pages.state import link, saved
from pages.state.session import texts, workspace
from pages.state.workspace import Settings, Workspace
from pages.texts import LANGUAGES, Texts, size
from pages.texts.wording import instance_name
from pages.views.parts import download
from pages.views.widgets import follow, show_problem
from planifier.examples import worked_example

_ASSETS = Path(__file__).parent / "assets"
ICON = (_ASSETS / "icon.svg").read_text("utf-8")  # an emoji or a Material icon would be fetched from the web
_LOGO = (_ASSETS / "logo.svg").read_text("utf-8")
_DEFAULT_LINK = link.pack(worked_example(), Settings())

PAGES = ("instance", "run", "results", "what_if", "steps", "study")  # each is a file name and an address


def navigation() -> StreamlitPage:
    t = texts()
    # No icons: Streamlit would fetch the page's icon from the web, for the browser's tab.
    home = st.Page("pages/instance.py", title=t("page.instance"), url_path="home", default=True)
    others = [st.Page(f"pages/{name}.py", title=t(f"page.{name}")) for name in PAGES[1:]]
    # The default page answers at / only, so /instance needs a page of its own that leads there.
    alias = st.Page(lambda: st.switch_page(home), title="Planifier", url_path="instance", visibility="hidden")
    return st.navigation([home, *others, alias], position="top")


def begin() -> tuple[Workspace, Texts]:
    """The first call of every page."""
    # On a fresh server a direct link runs the page without streamlit_app.py, until navigation is called.
    if not st.session_state.pop("framed", False):
        navigation()
        st.rerun()
    ws, t = workspace(), texts()
    ws.work.collect()
    return ws, t


def top_bar(page: str) -> None:
    ws, t = workspace(), texts()
    st.set_page_config(page_title=f"{t(f'page.{page}')} · Planifier")
    st.session_state.framed = True
    st.logo(_LOGO, size="large")
    st.html(_style(t))
    if ws.work.link is None or ws.work.link[0] != ws.settings:
        ws.work.link = ws.settings, link.pack(ws.instance, ws.settings)
    packed = ws.work.link[1]
    _keep_address(ws, packed)
    with st.container(horizontal=True, gap="xsmall", key="phone_menu"):
        for name in PAGES:
            st.page_link(f"pages/{name}.py")
    with st.container(horizontal=True, vertical_alignment="center", key="top_bar"):
        current = t("app.current", name=instance_name(ws.instance), size=size(ws.instance.n, ws.instance.m))
        with st.container(gap=None):
            st.title(t(f"title.{page}"), anchor=False)
            st.markdown(f":material/factory: {current}")
        with st.popover(t("share.title"), icon=":material/share:"):
            _share(ws, t, packed)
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
    if not packed:
        st.caption(t("share.not_in_address"))
    show_problem("link")
    ws.problems.pop("link", None)


def _keep_address(ws: Workspace, packed: str | None) -> None:
    """With the instance in the address, a refresh brings it back."""
    wanted = {link.PARAMETER: packed} if packed and packed != _DEFAULT_LINK else {}
    if ws.language != (st.context.locale or "en")[:2].lower():
        wanted["lang"] = ws.language
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def _share(ws: Workspace, t: Texts, packed: str | None) -> None:
    if packed:
        url = urlsplit(st.context.url or "")
        root, _, last = url.path.rstrip("/").rpartition("/")
        path = root if last in PAGES else url.path.rstrip("/")
        st.markdown(t("share.link"))
        st.code(url._replace(path=f"{path}/", query=f"{link.PARAMETER}={packed}").geturl(), language=None)
        if url.hostname in ("localhost", "127.0.0.1"):
            st.caption(t("share.local"))
    else:
        st.warning(t("share.too_big"))
    work, settings = ws.work, ws.settings
    download(t("share.save"), lambda: saved.save(work.instance, settings, dict(work.results)), ".json")
    st.caption(t("share.save_help"))


@cache
def _style(t: Texts) -> str:
    sheets = TABLE_STYLE + (_ASSETS / "app.css").read_text("utf-8")
    return f"<style>:root {{ --pf-upload: '{t('source.browse')}'; }} {sheets}</style>"
