import os
import subprocess
import threading
from functools import partial
from queue import SimpleQueue
from types import SimpleNamespace

import pytest

import planifier as pf
from pages.state import internals
from pages.state.settings import TIME_LIMITS
from pages.tasks import background, cores, worker
from pages.tasks.background import LANES, Step, Task
from pages.tasks.calls import solve_step, study_step
from pages.texts.wording import remarks
from planifier.errors import Note
from planifier.search.team.leader import cores_are_free
from planifier.study.plans import Plan
from tests import plain
from tests.pages.app import App, work_on

HARD = pf.generate(80, 30)


def until(condition):
    pause = threading.Event()
    for _ in range(3000):
        if condition():
            return True
        pause.wait(0.01)
    return False


def finished(task):
    task.wait(60)
    return task.outcomes


def test_stop_keeps_the_best_so_far_and_skips_the_rest():
    task = Task([solve_step(HARD, "best", 0, 120), solve_step(HARD, "enumeration", 0, 120)])
    assert until(lambda: task.events["best"])
    task.stop()
    outcomes = finished(task)
    assert outcomes["best"].ended == "stopped"
    assert outcomes["best"].makespan == task.events["best"][-1].value
    assert outcomes["enumeration"] == Note("work.stopped")


def test_long_work_queues_in_view_and_quick_work_passes_it(monkeypatch):
    monkeypatch.setitem(LANES, "long", background.Lane(1, apart=True))
    tasks = []
    for _ in range(3):
        tasks.append(Task([solve_step(HARD, "best", 0, 120)]))
        assert until(lambda: tasks[-1].place or tasks[-1].seconds)
    assert [task.place for task in tasks] == [0, 1, 2]
    quick = finished(
        Task([solve_step(HARD, "cds", 0, 2), solve_step(pf.generate(12, 3), "enumeration", 0, 2)])
    )
    assert quick["enumeration"].optimal and all(task.current for task in tasks)
    tasks[1].stop()
    assert until(lambda: tasks[2].place == 1)
    for task in tasks:
        task.stop()
    assert all(map(finished, tasks))


def test_abandoned_work_ends_by_itself_and_is_not_called_stopped(monkeypatch):
    monkeypatch.setattr(background, "ABANDONED_AFTER", 0)
    present = [True]
    task = Task(
        [solve_step(HARD, "best", 0, 120), solve_step(HARD, "enumeration", 0, 120)], lambda: present[0]
    )
    assert until(lambda: task.events["best"])
    present[0] = False
    assert finished(task)["best"].ended == "stopped"
    work = work_on(HARD).found
    work.begin(task)
    work.collect("makespan")
    assert [note.code for note in remarks(work.results, work.skipped)] == ["run.abandoned", "run.skipped"]
    assert work.skipped == {"enumeration": Note("work.abandoned")}


def test_a_visitor_who_left_is_noticed_by_the_work_that_they_started(monkeypatch):
    app = App("run", HARD, methods=("best",), time_limit=120.0).click("run")
    assert until(lambda: app.ws.found.run.events["best"])
    monkeypatch.setattr(background, "ABANDONED_AFTER", 0)
    server = SimpleNamespace(is_active_session=lambda each: each != app.ws.session)
    monkeypatch.setattr(
        internals, "runtime", SimpleNamespace(exists=lambda: True, get_instance=lambda: server)
    )
    assert until(lambda: app.ws.found.run.abandoned)


def test_work_waits_for_an_absent_visitor_longer_than_any_search_takes(monkeypatch):
    now, over = [0.0], threading.Event()
    monkeypatch.setattr(background, "time", SimpleNamespace(monotonic=lambda: now[0]))
    task = Task([Step("held", lambda **_: over.wait(60), "instant")], lambda: False)
    now[0] = TIME_LIMITS[1] + 10
    assert not task.stopped()
    now[0] = 3600
    assert task.stopped() and task.abandoned
    over.set()


def test_an_absent_visitor_gives_way_sooner_when_others_wait(monkeypatch):
    monkeypatch.setitem(LANES, "long", background.Lane(1, apart=True))
    monkeypatch.setattr(background, "ABANDONED_WHEN_BUSY", 0)
    absent = Task([solve_step(HARD, "best", 0, 120)], lambda: False)
    assert until(lambda: absent.events["best"]) and not absent.stopped()
    waiting = Task([solve_step(HARD, "best", 0, 120)])
    assert until(lambda: waiting.events["best"]) and absent.abandoned
    waiting.stop()


def test_a_killed_worker_is_noticed_and_leaves_its_best_so_far(monkeypatch):
    taken, take = [], worker._take_worker
    monkeypatch.setattr(worker, "_take_worker", lambda: taken.append(take()) or taken[-1])
    task = Task([solve_step(HARD, "best", 0, 120)])
    assert until(lambda: task.events["best"])
    taken[0].process.kill()
    assert until(lambda: task.outcomes)
    result = task.outcomes["best"]
    assert (result.ended, result.optimal) == ("interrupted", False)
    assert plain.makespan(HARD.ticks.tolist(), result.sequence) == task.events["best"][-1][1]


def test_a_search_does_not_outlive_its_instance():
    app = App("run", HARD, methods=("best",), time_limit=120.0).click("run")
    task = app.ws.found.run
    app.go("instance").set("way", "generate").click("generate")
    assert until(lambda: not task.current) and not app.ws.found.results


def test_a_study_heeds_stop_by_itself():
    batches = []
    plan = Plan(((5, 3),), (400,), ("fifo",), "planifier")
    study_step(plan).call(progress=batches.append, stop=lambda: len(batches) >= 3)
    assert len(batches) == 3


def test_workers_get_a_lower_priority_on_windows(monkeypatch):
    asked, start = [], subprocess.Popen

    def popen(*command, creationflags, **options):
        asked.append(creationflags)
        return start(*command, **options)

    monkeypatch.setattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0x4000, raising=False)
    monkeypatch.setattr(subprocess, "Popen", popen)
    worker._Worker().process.kill()
    assert asked == [0x4000]


@pytest.mark.parametrize("lane", ["instant", "short"])
def test_a_refusal_or_a_failure_does_not_hold_up_the_rest(lane):
    refused, broken = partial(pf.solve, HARD, "johnson"), partial(pf.solve, HARD, colour="red")
    outcomes = finished(
        Task([Step("a", refused, lane), Step("b", broken, lane), Step("c", partial(pf.solve, HARD), lane)])
    )
    assert (outcomes["a"].code, outcomes["b"].code) == ("johnson_machines", "work.failed")
    assert outcomes["c"].sequence == pf.solve(HARD).sequence


def never_ends(progress, stop):
    threading.Event().wait()


def test_a_call_that_ignores_stop_is_ended_and_the_next_one_works(monkeypatch):
    monkeypatch.setattr(worker, "_GRACE_SECONDS", 0)
    assert worker.run_apart(never_ends, print, lambda: True) is None
    assert worker.run_apart(partial(pf.solve, HARD), print, lambda: False).sequence == pf.solve(HARD).sequence


def pretends_to_take(seconds, progress, stop):
    progress(seconds)
    return os.getpid()


def test_a_worker_outlives_a_search_of_the_usual_length_but_not_a_long_one(monkeypatch):
    passed = []
    monkeypatch.setattr(worker, "time", SimpleNamespace(monotonic=lambda: sum(passed)))
    monkeypatch.setattr(worker, "_idle", SimpleQueue())
    first, second, third = (
        worker.run_apart(partial(pretends_to_take, seconds), passed.append, lambda: False)
        for seconds in (2.5, 10, 10)
    )
    assert first == second != third


def test_idle_cores_are_lent_once_and_not_again_soon_after_a_shortage(monkeypatch):
    now, demand = [0.0], [1]
    monkeypatch.setattr(cores, "time", SimpleNamespace(monotonic=lambda: now[0]))
    server = cores.Cores(6, lambda: demand[0])
    with server.loan() as (first, recalled):
        demand[0] = 2
        with server.loan() as (second, also_recalled):
            assert (first, second, recalled(), also_recalled()) == (3, 1, False, False)
            demand[0] = 3
            assert recalled() and not also_recalled()
    demand[0] = 1
    with server.loan() as (soon, _):
        now[0] = 60
        with server.loan() as (later, _):
            assert (soon, later) == (0, 3)


def until_alone(progress, stop, workers):
    progress(workers)
    return until(lambda: not cores_are_free.get()())


def test_a_search_gets_an_idle_core_and_gives_it_up_for_another_visitor(monkeypatch):
    monkeypatch.setitem(LANES, "long", background.Lane(2, apart=True))
    monkeypatch.setattr(background, "CORES", cores.Cores(2, lambda: LANES["long"].length))
    first = Task([solve_step(HARD, "best", 0, 120)._replace(call=until_alone)])
    assert until(lambda: first.events["best"] == [2]) and not first.outcomes
    second = Task([solve_step(HARD, "best", 0, 120)])
    assert finished(first) == {"best": True}
    second.stop()
    assert finished(second)
