"""Widgets that keep their values in the visitor's workspace."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from pages.state.internals import is_fragment_run, memory
from pages.state.session import texts, workspace
from planifier import InputError

T = TypeVar("T")


def follow(name: str, value: object, store: Callable[[Any], object], by: str = "value") -> dict[str, Any]:
    """Arguments for a widget that always shows `value`, and hands each change to `store`.

    `by` names the widget's own parameter for its value. The session's state alone is not enough: a widget
    in a closed popover misses it, and would open blank.
    """
    # Streamlit knows an option by its label, so each language has widgets of its own.
    key = f"{name}_{workspace().language}"
    if st.session_state.get(key, value) != value:
        st.session_state[key] = value

    def changed() -> None:
        # A click in a fragment carries every widget's value: maybe an outdated one, maybe a new one
        # ahead of its own click. Neither counts, and that click must still be seen as a change.
        if is_fragment_run():
            memory()[key] = value
        else:
            store(memory()[key])

    return {"key": key, "on_change": changed, by: value}


def kept(
    name: str,
    default: object,
    among: Collection[Any] | None = None,
    home: dict[str, Any] | None = None,
    by: str = "value",
) -> dict[str, Any]:
    """Arguments for a widget whose value survives a change of page or language."""
    choices = workspace().choices if home is None else home
    value = choices.get(name, default)
    if among is not None and value not in among:
        value = default
    return follow(name, value, lambda new: choices.update({name: new}), by)


def select(label: str, options: Mapping[T, str], arguments: dict[str, Any], **more: Any) -> T:
    """A select box over labelled options, with the arguments that `follow` or `kept` gave."""
    keys, value = list(options), arguments.pop("value")
    index = None if value is None else keys.index(value)
    return st.selectbox(label, keys, index, options.__getitem__, **arguments, **more)


def choose(label: str, options: Mapping[T, str], name: str, default: T, **more: Any) -> T:
    """A kept select box."""
    return select(label, options, kept(name, default, options, more.pop("home", None)), **more)


def switch(name: str, options: Sequence[str], home: dict[str, Any] | None = None, default: str = "") -> str:
    """A kept row of buttons, one of them always on. Its texts are `name.label` and `name.<option>`."""
    t = texts()
    return st.segmented_control(
        t(f"{name}.label"),
        options,
        format_func=t.labels(name, options).__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **kept(name, default or options[0], options, home, by="default"),
    )


@contextmanager
def refusals(place: str) -> Iterator[None]:
    """Keep a refusal for `show_problem`, since a callback cannot draw in the right place."""
    workspace().problems.pop(place, None)
    try:
        yield
    except InputError as error:
        workspace().problems[place] = error.note


def show_problem(place: str, *comfort: str) -> None:
    if problem := workspace().problems.get(place):
        t = texts()
        st.error(" ".join([t(problem), *map(t, comfort)]), icon=":material/error:")
