"""Random edits against a model in which each job, machine and family is an object with its own rules."""

import copy
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import count

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

import planifier as pf
from pages.state import answers
from pages.state.adopting import adopt
from pages.state.editor.editing import edit
from pages.state.editor.revising import rename_family
from pages.state.saving import link, saved, tab
from pages.state.workspace import Work, Workspace
from pages.texts import Texts
from planifier.what_if.changes import AddCopy, Cancel, Redate, StopMachine, apply_changes
from tests.pages.app import work_on

T = Texts("en")
some = st.integers(0, 59)  # taken modulo what there is
days = st.dates(date(2027, 4, 1), date(2027, 4, 30))


@dataclass(eq=False)
class Family:
    name: str
    setups: dict = field(default_factory=dict)  # by the family that follows


@dataclass(eq=False)
class Machine:
    name: str
    copies: int = 1
    stops: list = field(default_factory=list)


@dataclass(eq=False)
class Job:
    name: str
    times: dict  # by machine
    family: Family
    due: date | None = None


@dataclass
class Model:
    jobs: list
    machines: list
    start: datetime

    @property
    def families(self):
        return list(dict.fromkeys(job.family for job in self.jobs))

    def instance(self):
        jobs, machines = self.jobs, self.machines
        return pf.Instance(
            [[job.times.get(machine, 0) for machine in machines] for job in jobs],
            [job.name for job in jobs],
            [machine.name for machine in machines],
            due=[job.due for job in jobs],
            copies=[machine.copies for machine in machines],
            stops=[(machine.name, day, day) for machine in machines for day in machine.stops],
            families=[job.family.name for job in jobs],
            setups=[[a.setups.get(b, 0) for b in self.families] for a in self.families],
            unit="hours",
            calendar=pf.Calendar(self.start),
        )


def comparable(shop):
    """The order in which stops are listed means nothing."""
    return shop.replace(stops=sorted(shop.given("stops") or ()))


class Editing(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        red, blue = Family("red"), Family("blue")
        red.setups[blue], blue.setups[red] = 4, 2
        machines = [Machine("Cut", 2), Machine("Weld", 1, [date(2027, 4, 7)]), Machine("Oil", 3)]
        jobs = [
            Job(name, dict(zip(machines, (k + 1, k + 5, k + 9), strict=True)), family, date(2027, 4, 6 + k))
            for k, (name, family) in enumerate(zip("ABCD", (red, blue, red, blue), strict=True))
        ]
        self.model, self.past, self.future = Model(jobs, machines, datetime(2027, 4, 5, 8)), [], []
        self.ws, self.names = Workspace(work=work_on(self.model.instance())), (f"n{k}" for k in count())

    def step(self, action):
        """Do it, and keep the model as it is for Undo if that made a step."""
        before = self.ws.work
        action()
        if self.ws.work is not before:
            self.past, self.future = [*self.past, copy.deepcopy(self.model)], []

    def act(self, kind, row, column, **more):
        self.step(lambda: edit(self.ws, T, {"kind": kind, "row": row, "column": column, **more}))

    def job(self, k):
        return k % len(self.model.jobs), self.model.jobs[k % len(self.model.jobs)]

    def machine(self, k):
        return 1 + k % len(self.model.machines), self.model.machines[k % len(self.model.machines)]

    @rule(j=some, i=some, hours=some, in_minutes=st.booleans())
    def type_a_time(self, j, i, hours, in_minutes):
        (row, job), (column, machine) = self.job(j), self.machine(i)
        self.act("type", row, column, text=f"{60 * hours} min" if in_minutes else str(hours))
        job.times[machine] = hours

    @rule(j=some, day=days)
    def type_a_date(self, j, day):
        row, job = self.job(j)
        self.act("type", row, len(self.model.machines) + 1, text=str(day))
        job.due = day

    @rule(j=some)
    def rename_a_job(self, j):
        (row, job), name = self.job(j), next(self.names)
        self.act("type", row, 0, text=name)
        job.name = name

    @rule(i=some)
    def rename_a_machine(self, i):
        (column, machine), name = self.machine(i), next(self.names)
        self.act("type", -1, column, text=name)
        machine.name = name

    @rule(i=some, k=some)
    def swap_the_names_of_two_machines(self, i, k):
        first, second, names = (
            self.machine(i)[1],
            self.machine(k)[1],
            [each.name for each in self.model.machines],
        )
        swapped = [second.name if n == first.name else first.name if n == second.name else n for n in names]
        self.act("paste", -1, 1, text="\t".join(swapped))
        first.name, second.name = second.name, first.name

    @rule(j=some)
    def rename_a_family(self, j):
        family, name = self.job(j)[1].family, next(self.names)
        self.step(lambda: rename_family(self.ws, T, self.model.families.index(family), name))
        family.name = name

    @rule(j=some)
    def give_a_job_a_new_family(self, j):
        (row, job), name = self.job(j), next(self.names)
        self.act("type", row, len(self.model.machines) + 2, text=name)
        old, new = job.family, Family(name, dict(job.family.setups))
        for family in *self.model.families, new:
            family.setups[new] = family.setups.get(old, 0)
        job.family = new

    @rule(j=some)
    def move_a_job_down(self, j):
        (row, job), jobs = self.job(j), self.model.jobs
        self.act("move_down", row, 0)
        jobs.remove(job), jobs.insert(row + 1, job)

    @rule(i=some)
    def move_a_machine_right(self, i):
        (column, machine), machines = self.machine(i), self.model.machines
        self.act("move_right", 0, column)
        machines.remove(machine), machines.insert(column, machine)

    @rule(j=some)
    def insert_a_job(self, j):
        row = self.job(j)[0]
        self.act("insert_row", row, 0)
        family = next((each for each in self.model.families if each.name == "A"), Family("A"))
        self.model.jobs.insert(row, Job(self.ws.instance.jobs[row], {}, family))

    @rule(i=some)
    def insert_a_machine(self, i):
        column = self.machine(i)[0]
        self.act("insert_column", 0, column)
        self.model.machines.insert(column - 1, Machine(self.ws.instance.machines[column - 1]))

    @precondition(lambda self: sum(job.due is not None for job in self.model.jobs) > 1)
    @rule(j=some, by_scenario=st.booleans())
    def remove_a_job(self, j, by_scenario):
        row, job = self.job(j)
        self.adopt(Cancel(job.name)) if by_scenario else self.act("remove_rows", row, 0)
        self.model.jobs.remove(job)

    @precondition(lambda self: len(self.model.machines) > 2)
    @rule(i=some)
    def remove_a_machine(self, i):
        column, machine = self.machine(i)
        self.act("remove_column", -1, column)
        self.model.machines.remove(machine)
        assert machine.name in T.plain(self.ws.notice.notes[0]) and self.ws.notice.undo

    @rule(i=some, k=some)
    def swap_two_names_while_a_cell_is_bad(self, i, k):
        """The renames wait together in the editor's text."""
        was = str(self.model.jobs[0].times.get(self.machine(i)[1], 0))
        (column, first), (other, second) = self.machine(i), self.machine(k)
        self.act("type", 0, column, text="1o")
        names = first.name, second.name
        self.act("type", -1, column, text=names[1]), self.act("type", -1, other, text=names[0])
        self.act("type", 0, column, text=was)
        second.name, first.name = names
        self.ws.past, self.past = [], []  # Undo would lead into the bad cell

    @rule(data=st.data(), with_heading=st.booleans(), more=some)
    def paste_the_table_in_another_order(self, data, with_heading, more):
        """Without its dates and families, which have to follow."""
        jobs = data.draw(st.permutations(self.model.jobs))
        machines = data.draw(st.permutations(self.model.machines)) if with_heading else self.model.machines
        lines = [[job.name, *(str(job.times.get(each, 0) + more) for each in machines)] for job in jobs]
        heading = [["Job", *(each.name for each in machines)]] if with_heading else []
        if with_heading and any(name[0] in "nMJ" for name in (*heading[0][1:], *(job.name for job in jobs))):
            heading[0][0] = "Job (exact table)"  # the reader has doubts about such names
        self.act("paste", -with_heading, 0, text="\n".join(map("\t".join, heading + lines)))
        self.model.jobs, self.model.machines = list(jobs), list(machines)
        for job in jobs:
            job.times = {each: job.times.get(each, 0) + more for each in machines}

    def adopt(self, change):
        changed = apply_changes(self.ws.instance, [change])
        self.step(lambda: adopt(self.ws, T, pf.evaluate(changed, range(changed.n)), [change]))

    @rule(j=some, i=some, day=days, kind=st.integers(0, 2))
    def adopt_a_change(self, j, i, day, kind):
        job, machine = self.job(j)[1], self.machine(i)[1]
        self.adopt([Redate(job.name, day), StopMachine(machine.name, day, day), AddCopy(machine.name)][kind])
        job.due = day if kind == 0 else job.due
        machine.stops += [day] * (kind == 1)
        machine.copies += kind == 2

    @rule(day=days)
    def move_the_start(self, day):
        self.step(lambda: answers.set_calendar(self.ws, T, start=day))
        self.model.start = day

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        self.ws.undo()
        self.future.append(self.model)
        self.model = self.past.pop()

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        self.ws.redo()
        self.past.append(self.model)
        self.model = self.future.pop()

    @rule(way=st.sampled_from(["file", "link", "tab"]))
    def save_and_reload(self, way):
        ws = self.ws
        if way == "file":
            work, chosen = saved.reopen(saved.save(ws.work, ws.settings))
        elif way == "link":
            document, chosen = link.unpack(link.pack(ws.document, ws.settings))
            work = Work.on(document)
        else:
            work, chosen = tab.restore(tab.snapshot(ws)).work, ws.settings
        self.ws, self.past, self.future = Workspace(work=work, settings=chosen), [], []

    @invariant()
    def the_instance_is_the_model(self):
        assert self.ws.document.is_ready
        shop = comparable(self.ws.instance).replace(name="")
        assert shop.to_data() == comparable(self.model.instance()).to_data()


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=60, stateful_step_count=30)
