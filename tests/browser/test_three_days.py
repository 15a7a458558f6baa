"""A planner's three days, each in a new tab from yesterday's file, checked by the wall clock."""

import csv
import io
from contextlib import contextmanager
from datetime import date, datetime, timedelta

import openpyxl
from playwright.sync_api import expect

import planifier as pf
from pages.texts import Texts
from planifier.clock.units import Clock
from planifier.formats import workbook_bytes
from tests.by_the_minute import MONDAY, STEP, Wall

MACHINES = ["Saw", "Sanding", "Assembly", "Varnish"]
HEADINGS = ["Order", "Description", "Quantity", "Due date", *(f"{name} (h/unit)" for name in MACHINES)]
PRODUCTS = {"Bench": [0.25, 0.5, 0.75, 0.25], "Desk": [0.5, 0.25, 1, 0.5], "Tray": [0.25, 0.25, 0.25, 0.5]}
MORNINGS = [MONDAY + timedelta(days=day, hours=8) for day in range(3)]
TWO_SHIFTS = "6:00-22:00"
MOST_ACTIONS = 10


def workbook(numbers):
    """Quantities are multiples of 3, so that the saw is in mid-job after a day of 8 hours."""
    products = [[*PRODUCTS][k % 3] for k in numbers]
    rows = [
        [f"N-{k}", product, 3 + 3 * (k // 2 % 3), date(2027, 4, 6 + 5 * k % 9), *PRODUCTS[product]]
        for k, product in zip(numbers, products, strict=True)
    ]
    return workbook_bytes({"April": [["Orders in hand"], [], HEADINGS, *rows]})


class Floor:
    """The shop as it really goes, in minutes from Monday. It knows the orders from the cells alone."""

    def __init__(self):
        self.left, self.due, self.running, self.now = {}, {}, {}, 8 * 60
        self.open_for({})

    def open_for(self, hours):
        calendar = pf.Calendar(MORNINGS[0], machine_hours=hours)
        self.wall = Wall(pf.Instance([[1] * 4], machines=MACHINES, unit="hours", calendar=calendar))

    def receive(self, data):
        for name, _, count, due, *hours in [*openpyxl.load_workbook(io.BytesIO(data)).active.values][3:]:
            if isinstance(due, datetime):
                self.left[name] = {at: 60 * count * each for at, each in enumerate(hours)}
                self.due[name] = due.date()

    def plan(self, sequence):
        """The quarters of an hour in which each operation is worked. Running ones go first."""
        assert sorted(sequence) == sorted(self.left)
        self.steps, free = {}, {}
        waiting = [(job, at) for job in sequence for at in self.left[job] if self.running.get(at) != job]
        for job, at in [*((job, at) for at, job in self.running.items()), *waiting]:
            start = max(free.get(job, self.now), free.get(at, self.now))
            self.steps[job, at] = self.wall.worked(at, start, self.left[job][at])
            free[job] = free[at] = self.steps[job, at][-1] + STEP

    def work_until(self, moment):
        self.now, self.left, self.running = self.wall.minute(moment), {}, {}
        for (job, at), steps in self.steps.items():
            if ahead := sum(step >= self.now for step in steps):
                self.left.setdefault(job, {})[at] = STEP * ahead
                self.running |= {at: job} if ahead < len(steps) else {}

    @property
    def times(self):
        spans = {place: (steps[0], steps[-1] + STEP) for place, steps in self.steps.items()}
        return {
            (job, MACHINES[at]): tuple(MONDAY + timedelta(minutes=each) for each in span)
            for (job, at), span in spans.items()
        }

    @property
    def late(self):
        ends = {job: self.times[job, MACHINES[-1]][1] for job in self.left}
        return {job: end for job, end in ends.items() if end.date() > self.due[job]}


@contextmanager
def day(visit):
    """Whatever the planner does goes through `do`, which counts it."""
    user, actions = visit("/"), []

    def do(action, *arguments):
        actions.append(action)
        return action(*arguments)

    yield user, do
    assert len(actions) <= MOST_ACTIONS


def check_timetable(user, floor):
    rows = list(csv.DictReader(user.download("results.csv").path().read_text("utf-8-sig").splitlines()))
    floor.plan([*dict.fromkeys(row["Job"] for row in rows)])
    clock = [user.t.plain(f"table.{side}_clock") for side in ("start", "finish")]
    shown = {
        (row["Job"], row["Machine"]): tuple(datetime.fromisoformat(row[at]) for at in clock) for row in rows
    }
    assert shown == floor.times


def check_results(user, floor):
    user.sees("title.results")
    check_timetable(user, floor)
    t, rows = (
        Texts("en", Clock("hours", floor.wall.calendar)),
        user.page.locator(".st-key-late_jobs tbody tr"),
    )
    expect(rows).to_have_count(len(floor.late))
    for job, end in floor.late.items():
        expect(rows.filter(has_text=job)).to_contain_text(t.moment(floor.due[job]) + t.moment(end))


def save(user, do):
    do(user.page.get_by_role("button", name=user.t.plain("share.title")).click)
    return do(user.download, "share.save").path().read_bytes()


def next_morning(user, do, saved):
    do(user.upload, "yesterday.json", saved)
    do(user.click, "it_is_now")
    do(user.click, "next_morning")
    user.sees("carry.apply_same")


def choose_exception(user, job):
    user.select("exceptions", job)
    user.widget("exceptions").get_by_role("combobox").blur()


def live(visit, orders):
    floor = Floor()
    floor.receive(orders)
    with day(visit) as (user, do):
        do(user.upload, "orders.xlsx", orders)
        do(user.type, "clock_start", "2027-04-05 8:00")
        do(user.go, "run")
        do(user.click, "run")
        expect(user.page.locator(".st-key-stop_run")).to_have_count(0)
        do(user.go, "results")
        check_results(user, floor)
        saved = save(user, do)

    late_before, names = set(floor.late), list(floor.left)
    floor.work_until(MORNINGS[1])
    (machine, delayed), five = min(floor.running.items()), workbook(range(50, 55))
    floor.left[delayed][machine] += 180
    floor.receive(five)
    with day(visit) as (user, do):
        next_morning(user, do, saved)
        do(choose_exception, user, delayed)
        do(user.type, f"left_{names.index(delayed)}", str(floor.left[delayed][machine] / 60))
        do(user.upload, "new.xlsx", five)
        user.sees("carry.new", count=5, jobs=[f"N-{k}" for k in range(50, 55)])
        user.sees("carry.apply_same")
        said = user.page.locator(".st-key-outcome .pf-answer").inner_text()
        do(user.click, "carry_on")
        check_results(user, floor)
        newly_late = said.partition("Newly late:")[2].partition(".")[0]
        expected = set(floor.late).intersection(names) - late_before
        assert set(newly_late.replace(",", "").split()).intersection(names) == expected
        saved = save(user, do)

    floor.work_until(MORNINGS[2])
    floor.open_for({"Assembly": TWO_SHIFTS})
    with day(visit) as (user, do):
        next_morning(user, do, saved)
        do(user.click, "carry_on")
        user.sees("title.results")
        do(user.go, "instance")
        do(user.select, "hours_of", "Assembly")
        do(user.type, "clock_hours", TWO_SHIFTS)
        do(user.go, "what_if")
        *others, last = user.sequence()
        do(user.drag, last, 5)
        check_timetable(user, floor)
        assert user.sequence() == [*others[:4], last, *others[4:]]
        expect(user.page.locator(".pf-answer")).to_contain_text(
            f"{len(floor.late)} of {len(floor.left)} jobs"
        )
        paper = do(user.download, "wall.take").path().read_text("utf-8")
    check_paper(user.page, paper, floor)


def check_paper(page, paper, floor):
    """Each machine's page lists its orders as they are worked, from the one that is running."""
    page.set_content(paper)
    for at, machine in enumerate(MACHINES):
        spans = sorted((span, job) for (job, where), span in floor.times.items() if where == machine)
        rows = page.locator("section.sheet").nth(at).locator("tbody tr:not(.day)")
        expect(rows).to_have_count(len(spans))
        for text, ((_, end), job) in zip(rows.all_inner_texts(), spans, strict=True):
            assert job in text and f"{end.hour}:{end:%M}" in text
            assert ("running" in text) == (floor.running.get(at) == job)


def test_three_days_take_at_most_ten_actions_each_and_follow_the_wall_clock(visit):
    live(visit, workbook(range(10, 24)))
