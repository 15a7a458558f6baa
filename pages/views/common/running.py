"""The run of the chosen methods: starting it, going on with it, and its best plan."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from pages.state.session import start_task, texts, workspace
from pages.state.settings import TIME_LIMITS
from pages.state.workspace import Workspace
from pages.tasks.calls import is_tiny, solve_step
from pages.texts import Fixed, is_own
from pages.views.common.waiting import PATIENCE, later, solved, watch
from planifier import Result
from planifier.analysis.comparison import ranking, reference
from planifier.methods import METHODS
from planifier.outlook import more_time
from planifier.solver import given

BEST = "best_plan"  # in a list of methods: whichever did best
_PROOF_SECONDS = 3.0
_LONGER = 5  # times the time limit


def start_run(ws: Workspace) -> None:
    """Run the chosen methods, the searches last so that they hold up nothing."""
    work, settings = ws.work, ws.settings
    methods = sorted(settings.methods_on(work.instance), key=lambda key: METHODS[key].is_search)
    own = {key: result.sequence for key, result in work.results.items() if is_own(key)}
    work.results = {
        key: given(work.instance, key, each, objective=settings.objective) for key, each in own.items()
    }
    work.skipped, work.ran_with, work.unproven, work.prolonged = {}, settings, False, 0
    steps = [
        solve_step(work.instance, key, settings.seed, settings.time_limit, settings.objective)
        for key in methods
    ]
    work.begin(run := start_task(steps))
    run.wait(PATIENCE)


def search_longer(ws: Workspace) -> None:
    """Offers to go on from the best plan while it is not proven, and says whether that is likely to help."""
    work, settings, t = ws.work, ws.settings, texts()
    if work.awaited or work.unproven or not work.results.keys() & METHODS.keys():
        return
    best, target = ranking(work.results.values())[0][1], reference(work.instance, work.results.values())
    if best.value <= target.value:
        return
    seconds = min(max(settings.time_limit, 2) * _LONGER * (1 + work.prolonged), TIME_LIMITS[1])
    start = replace(best, lower_bound=max(each.lower_bound for each in work.results.values()))
    last = work.results.get("best", best)

    def go_on() -> None:
        work.prolonged += 1
        work.skipped.pop("best", None)
        seed = settings.seed + work.prolonged  # or it would first repeat its old steps
        work.begin(
            start_task([solve_step(work.instance, "best", seed, seconds, best.objective, start=start)])
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            t("run.longer", time=Fixed(seconds, 0, "\u00a0s")),
            "longer",
            icon=":material/more_time:",
            on_click=go_on,
        )
        st.caption(t(f"run.longer_{more_time(last)}"))


def run_button(ws: Workspace) -> None:
    st.button(
        texts()("run.go", count=len(ws.settings.methods_on(ws.instance))),
        icon=":material/play_arrow:",
        type="secondary" if ws.work.results else "primary",
        disabled=not ws.settings.methods_on(ws.instance),
        on_click=start_run,
        args=(ws,),
        key="run",
    )


def say_if_older(ws: Workspace) -> None:
    if ws.work.ran_with not in (None, ws.settings):
        st.info(texts()("run.older"), icon=":material/history:")


def prove_again(ws: Workspace) -> None:
    """A file's word is not taken for a proof, so a short search looks for it again."""
    work = ws.work
    if not work.unproven:
        return
    if work.results and reference(work.instance, work.results.values()).kind != "optimum":
        step = solve_step(
            work.instance, "enumeration", ws.settings.seed, _PROOF_SECONDS, ws.settings.objective
        )
        if not (proof := later("proof", None, step._replace(key="proof"))):
            return
        bound = proof.lower_bound
        work.results = {key: replace(result, lower_bound=bound) for key, result in work.results.items()}
    work.unproven = False


def watch_run(ws: Workspace, extra: Callable[[], None] | None = None) -> bool:
    """Show the run's progress, if the page does not yet have all its results."""
    run, awaited = ws.work.run, ws.work.awaited
    if run and awaited:
        watch(run, "run", len(run.steps) - len(awaited), extra)
    return bool(awaited)


def start_method(ws: Workspace) -> str:
    """Whose sequence the what-ifs start from."""
    method = ws.work.picks.get("start", BEST)
    return BEST if is_own(method) and method not in ws.work.results else method


def best_plan(slot: str) -> Result | None:
    """The best of the run, or without a run the search's."""
    work = workspace().work
    if work.results.keys() & METHODS.keys():
        return ranking(work.results.values())[0][1]
    # Listing breaks a tie as the Run page does, so both pages start from the same plan.
    return solved(slot, work.instance, "enumeration" if is_tiny(work.instance) else "best")
