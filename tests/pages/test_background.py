import threading
from functools import partial

import pytest

import planifier as pf
from pages.tasks import background, worker
from pages.tasks.background import LANES, Step, Task
from pages.tasks.calls import solve_step
from planifier.errors import Note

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
    assert outcomes["best"].makespan == task.events["best"][-1].makespan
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


def test_abandoned_work_ends_by_itself(monkeypatch):
    monkeypatch.setattr(background, "ABANDONED_AFTER", 0)
    present = [True]
    task = Task([solve_step(HARD, "best", 0, 120)], lambda: present[0])
    assert until(lambda: task.events["best"])
    present[0] = False
    assert finished(task)["best"].ended == "stopped"


@pytest.mark.parametrize("lane", ["instant", "short"])
def test_a_refusal_or_a_failure_does_not_hold_up_the_rest(lane):
    refused, broken = partial(pf.solve, HARD, "johnson"), partial(pf.solve, HARD, colour="red")
    outcomes = finished(
        Task([Step("a", refused, lane), Step("b", broken, lane), Step("c", partial(pf.solve, HARD), lane)])
    )
    assert (outcomes["a"].code, outcomes["b"].code) == ("johnson_machines", "work.failed")
    assert outcomes["c"].sequence == pf.solve(HARD).sequence


def test_a_call_that_ignores_stop_is_ended_and_the_next_one_works(monkeypatch):
    monkeypatch.setattr(worker, "_GRACE_SECONDS", 0)
    assert worker.run_apart(partial(pf.solve, pf.generate(1000, 200), "neh"), print, lambda: True) is None
    assert worker.run_apart(partial(pf.solve, HARD), print, lambda: False).sequence == pf.solve(HARD).sequence
