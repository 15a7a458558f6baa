"""Asking for background work, and showing how it goes."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.state.found import Answer, Sequences
from pages.state.session import start_task, texts, workspace
from pages.state.settings import PATIENT
from pages.tasks.background import Step, Task
from pages.tasks.calls import solve_step
from pages.texts import method_name
from pages.texts.fields import duration
from planifier import Instance, Result
from planifier.errors import Note
from planifier.methods import METHODS
from planifier.methods.priorities import PRIORITIES

PATIENCE = 0.4  # seconds to wait for an answer before showing a progress bar instead


@st.fragment(run_every=0.5)
def watch(
    task: Task,
    key: str,
    seen: int = 0,
    extra: Callable[[], None] | None = None,
    status: Callable[[], tuple[float, Note]] | None = None,
) -> None:
    """A progress bar with Stop. The page is drawn again once the task has more than `seen` outcomes."""
    step, t = task.current, texts()
    if step is None or len(task.outcomes) > seen:
        st.rerun()
    if place := task.place:
        share, words = 0.0, Note("work.queued", place=place)
    elif status:
        share, words = status()
    else:
        share = (seen + (min(task.seconds / step.limit, 1) if step.limit else 0)) / len(task.steps)
        what = method_name(step.key) if step.key in METHODS else Note("work.working")
        what = Note("work.proving") if step.key == "proof" else what
        words = Note("work.running", what=what, seconds=duration(max(task.seconds, 1.0)))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(share, t(words))
        st.button(t("work.stop"), icon=":material/stop:", key=f"stop_{key}", on_click=task.stop)
    if extra:
        extra()


def later(slot: str, question: object, step: Step, plans: Sequences | None = None) -> Any:
    """The step's outcome, worked out once per question; until then None, and a progress bar.

    `plans` gives the sequences in an outcome. If one is a new best plan, the page is drawn again on it.
    """
    ws, t = workspace(), texts()
    answers = ws.found.answers
    if slot in answers and answers[slot].question != question:
        answers.pop(slot).task.stop()
    if slot not in answers:
        answers[slot] = Answer(question, start_task([step]), plans)
        answers[slot].task.wait(PATIENCE if step.lane == "instant" else 0)
    task = answers[slot].task
    if task.current:
        watch(task, slot)
        return None
    if answers[slot].plans and ws.found.collect(ws.settings.objective):
        st.rerun()
    outcome = task.outcomes[step.key]
    if not isinstance(outcome, Note):
        return outcome
    st.info(t(outcome), icon=":material/info:")
    if outcome.code.startswith("work."):
        st.button(t("work.again"), key=f"again_{slot}", on_click=_forget, args=(slot,))
    return None


def solved(slot: str, instance: Instance, method: str, start: object = None, **more: Any) -> Result | None:
    """A method's result under the current settings, for a page that needs no earlier run.

    Another `start` does not make it search again, or each better plan that it finds would.
    """
    settings = workspace().settings
    limit = PATIENT if more.get("record") else settings.time_limit
    question = instance, method, settings.seed, limit, settings.objective
    more |= settings.terms if method in PRIORITIES else {}
    step = solve_step(*question, start=start, **more)
    return later(slot, (question, more), step, lambda result: [result.schedule])


def result_of(slot: str, method: str) -> Result | None:
    """The method's result on the current instance: the run's, if it has one."""
    return workspace().found.results.get(method) or solved(slot, workspace().instance, method)


def _forget(slot: str) -> None:
    workspace().found.answers.pop(slot, None)
