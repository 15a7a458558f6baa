"""What a student hands in."""

from functools import partial
from typing import Any

import streamlit as st

from pages.documents.solution import Cover, solution_document
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.views.common.parts import download
from pages.views.common.widgets import kept
from planifier import Instance
from planifier.methods import METHODS
from planifier.methods.choices import methods_for


def worked_solution(ws: Workspace, t: Texts, followed: str) -> None:
    with st.popover(t("solution.take"), icon=":material/print:"):
        methods = _methods(t, ws.instance, f"solution_{followed}", [followed])
        cover = Cover(
            *(
                st.text_input(t(f"solution.{name}_field"), live=True, **kept(f"cover_{name}", ""))
                for name in Cover._fields
            )
        )
        if methods:
            build = partial(solution_document, t, ws.instance, methods, ws.settings, cover)
            download(t("solution.download"), build, "-solution.html", heavy=True)


def _methods(t: Texts, shop: Instance, name: str, first: list[str]) -> list[str]:
    """Among those that can be worked by hand."""
    labels = t.labels("method", [key for key in methods_for(shop) if not METHODS[key].is_search])
    box = kept(name, first, by="default")
    box["default"] = [key for key in box["default"] if key in labels]
    shape: dict[str, Any] = {"format_func": labels.__getitem__, "wrap": True}
    chosen = st.pills(t("solution.methods"), list(labels), selection_mode="multi", **shape, **box)
    return [key for key in labels if key in chosen]
