"""The controls for random due dates, releases and weights, on the Instance page and in a study."""

import streamlit as st

from pages.state.session import workspace
from pages.texts import Texts
from pages.views.common.widgets import kept
from planifier import Dates

# By field of `Dates`: the column that it draws, its first value and its range.
_SLIDERS: dict[str, tuple[str, float, float, float]] = {
    "tightness": ("due", 0.3, 0.0, 1.0),
    "spread": ("due", 0.6, 0.0, 2.0),
    "release_spread": ("release", 0.4, 0.05, 1.0),
    "max_weight": ("weights", 3, 2, 10),
}


def dates_form(t: Texts, prefix: str, needs: tuple[str, ...] = ()) -> Dates:
    """`needs` names the columns that must be drawn, whatever the user ticks."""
    with st.container(horizontal=True):
        for column in ("due", "release", "weights"):
            box = {"value": True, "disabled": True} if column in needs else kept(f"{prefix}_{column}", False)
            st.checkbox(t(f"editor.add_{column}"), **box)
    with st.grid(2, min_column_width=170):
        for name, (column, first, low, high) in _SLIDERS.items():
            if _is_on(prefix, column, needs):
                step = 1 if isinstance(first, int) else 0.05
                box = kept(f"{prefix}_{name}", first)
                st.slider(t(f"dates.{name}"), low, high, step=step, help=t(f"dates.{name}_help"), **box)
    return chosen_dates(prefix, needs)


def chosen_dates(prefix: str, needs: tuple[str, ...] = ()) -> Dates:
    choices = workspace().choices
    return Dates(
        **{
            name: choices.get(f"{prefix}_{name}", first)
            for name, (column, first, *_) in _SLIDERS.items()
            if _is_on(prefix, column, needs)
        }
    )


def keep_dates(prefix: str, dates: Dates) -> bool:
    """Set the controls to these dates, if the sliders reach that far."""
    drawn = {
        "due": dates.tightness is not None,
        "release": dates.release_spread > 0,
        "weights": dates.max_weight > 1,
    }
    values: dict[str, float] = dict(drawn)
    for name, (column, first, low, high) in _SLIDERS.items():
        values[name] = type(first)(getattr(dates, name)) if drawn[column] else first
        if not low <= values[name] <= high:
            return False
    workspace().choices.update({f"{prefix}_{name}": value for name, value in values.items()})
    return True


def _is_on(prefix: str, column: str, needs: tuple[str, ...]) -> bool:
    return column in needs or workspace().choices.get(f"{prefix}_{column}", False)
