"""The run of the chosen methods: starting it, going on with it, and its best plan."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from pages.documents.result_tables import comparison_table
from pages.state.session import start_task, texts
from pages.state.settings import TIME_LIMITS
from pages.state.workspace import Workspace
from pages.tasks.calls import solve_step
from pages.texts import Texts
from pages.texts.fields import Fixed
from pages.texts.measures import measures_of
from pages.texts.proof import Proof
from pages.views.common.parts import table
from pages.views.common.waiting import PATIENCE, later, watch
from pages.views.common.widgets import switch
from planifier.analysis.comparison import reference
from planifier.measures.indicators import INDICATORS
from planifier.methods import METHODS
from planifier.outlook import more_time

_PROOF_SECONDS = 3.0
_LONGER = 5  # times the time limit


def start_run(ws: Workspace) -> None:
    """Run the chosen methods, the searches last so that they hold up nothing."""
    found, settings = ws.found, ws.settings
    methods = sorted(settings.methods_on(found.instance), key=lambda key: METHODS[key].is_search)
    found.clear(settings)
    ws.view.picks.clear()  # the new best plan comes first again
    steps = [
        solve_step(
            found.instance, key, settings.seed, settings.time_limit, settings.objective, **settings.terms
        )
        for key in methods
    ]
    run = start_task(steps)
    found.begin(run)
    run.wait(PATIENCE)


def search_longer(ws: Workspace) -> None:
    """Offers to go on from the best plan while it is not proven, and says whether that is likely to help."""
    found, settings, t = ws.found, ws.settings, texts()
    if found.awaited or found.unproven or not found.is_solved:
        return
    best, target = found.best, reference(found.instance, found.results.values())
    if best.value <= target.value:
        return
    seconds = min(max(settings.time_limit, 2) * _LONGER * (1 + found.prolonged), TIME_LIMITS[1])
    start = replace(best, lower_bound=max(each.lower_bound for each in found.results.values()))
    last = found.results.get("best", best)

    def go_on() -> None:
        found.prolonged += 1
        ws.view.picks.clear()
        found.skipped.pop("best", None)
        seed = settings.seed + found.prolonged  # or it would first repeat its old steps
        found.begin(
            start_task([solve_step(found.instance, "best", seed, seconds, best.objective, start=start)])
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
        type="secondary" if ws.found.ran_with else "primary",
        disabled=not ws.settings.methods_on(ws.instance),
        on_click=start_run,
        args=(ws,),
        key="run",
    )


def say_if_older(ws: Workspace) -> None:
    if ws.found.ran_with not in (None, ws.settings):
        st.info(texts()("run.older"), icon=":material/history:")


def prove_again(ws: Workspace) -> None:
    """A file's word is not taken for a proof, so a short search looks for it again."""
    found = ws.found
    if not found.unproven:
        return
    if found.results and reference(found.instance, found.results.values()).kind != "optimum":
        step = solve_step(
            found.instance,
            "best" if found.instance.overtaking else "enumeration",
            ws.settings.seed,
            _PROOF_SECONDS,
            ws.settings.objective,
        )
        proof = later("proof", None, step._replace(key="proof"), lambda proof: [proof.plan])
        if not proof:
            return
        bound = proof.lower_bound
        found.results = {key: replace(result, lower_bound=bound) for key, result in found.results.items()}
    found.unproven = False


def watch_run(ws: Workspace, extra: Callable[[], None] | None = None) -> bool:
    """Show the run's progress, if the page does not yet have all its results."""
    run, awaited = ws.found.run, ws.found.awaited
    if run and awaited:
        watch(run, "run", len(run.steps) - len(awaited), extra)
    return bool(awaited)


def ranking_table(ws: Workspace, t: Texts) -> None:
    shop, results = ws.instance, ws.found.results
    names = measures_of(shop)
    if names != INDICATORS and switch("measures", ["textbook", "paper"]) == "paper":
        names = INDICATORS
    table(comparison_table(shop, results, names))
    st.caption(" ".join(map(t, Proof.of(shop, results.values()).gap_notes)))
    if names != INDICATORS:
        st.caption(t("measures.help"))
