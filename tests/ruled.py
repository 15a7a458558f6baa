"""The shop rules in plain loops over fractions, and shops with random mixes of them."""

from fractions import Fraction
from itertools import permutations
from types import SimpleNamespace

from hypothesis import strategies as st

from tests.plain import Exact
from tests.strategies import dated_shops

RULES = ("stops", "copies", "setups", "buffers", "no_wait")


class Ruled(Exact):
    """Shares no code with the solver: it keeps a list of what each copy has run, and tries each start."""

    def __init__(self, instance):
        super().__init__(instance)
        data, self.machines = instance.to_data(), range(instance.m)
        self.no_wait = data.get("no_wait", False)
        self.buffers = [*data.get("buffers", [None] * (instance.m - 1)), None]
        self.copies = data.get("copies", [1] * instance.m)
        self.stops = [(at, Fraction(str(a)), Fraction(str(b))) for at, a, b in data.get("stops", [])]
        names = data.get("families", data["jobs"])
        self.families = [list(dict.fromkeys(names)).index(name) for name in names]
        self.tables = data.get("setups")
        self.skipper = None  # a job that passes by the machines where its time is 0

    def setup(self, machine, before, after):
        if self.tables is None:
            return 0
        table = self.tables[machine] if isinstance(self.tables[0][0], list) else self.tables
        return Fraction(str(table[self.families[before]][self.families[after]]))

    def in_stop(self, machine, start, time):
        return [
            end for at, begin, end in self.stops if at == machine and start < end and begin < start + time
        ]

    def run(self, order):
        """For each position, an operation per machine."""
        rows, last = [], {}
        for job in order:

            def option(machine, copy, arrival, job=job):
                before, time = last.get((machine, copy)), self.times[job][machine]
                free = before.leave if before else 0
                ready = free + self.setup(machine, before.job, job) if before else 0
                start = arrival
                if time or job != self.skipper:
                    start = max(start, ready)
                    while ends := self.in_stop(machine, start, time):
                        start = ends[0]
                times = {"start": start, "finish": start + time, "leave": start + time}
                return SimpleNamespace(job=job, machine=machine, copy=copy, free=free, ready=ready, **times)

            row, arrival = [], self.release[job]
            while (machine := len(row)) < len(self.machines):
                options = [option(machine, copy, arrival) for copy in range(self.copies[machine])]
                chosen = min(options, key=lambda each: (each.start, each.free, each.copy))
                if self.no_wait and row and chosen.start > arrival:  # begin again, that much later
                    row, arrival = [], row[0].start + chosen.start - arrival
                else:
                    row.append(chosen)
                    arrival = chosen.finish
            rows.append(row)
            for operation, places in zip(row, self.buffers, strict=True):
                if places is not None and places < len(rows):
                    operation.leave = max(operation.finish, rows[-1 - places][operation.machine + 1].start)
                last[operation.machine, operation.copy] = operation
        return rows

    def ends(self, order):
        return {row[0].job: row[-1].finish for row in self.run(order)}

    def first_free(self, order):
        left = {row[0].copy: row[0].leave for row in self.run(order)}
        return min(left.get(copy, 0) for copy in range(self.copies[0]))

    def optimum(self, objective, first=()):
        others = [job for job in self.jobs if job not in first]
        return min(self.value([*first, *order], objective) for order in permutations(others))


@st.composite
def ruled_shops(draw, rules=RULES, **limits):
    """Shops with dates and any allowed mix of these rules."""
    shop, chosen = draw(dated_shops(**limits)), draw(st.sets(st.sampled_from(rules), min_size=1))
    if {"buffers", "copies"} <= chosen:
        chosen.remove(draw(st.sampled_from(["buffers", "copies"])))

    def row(values, count):
        return st.lists(values, min_size=count, max_size=count)

    longest, changes = max(int(shop.ticks.max()), 1), {}
    if "stops" in chosen:
        stop = st.tuples(
            st.integers(0, shop.m - 1), st.integers(0, longest * shop.n), st.integers(1, longest)
        )
        stops = draw(st.lists(stop, min_size=1, max_size=6))
        changes["stops"] = [(at, shop.units(start), shop.units(start + time)) for at, start, time in stops]
    if "copies" in chosen:
        changes["copies"] = draw(row(st.integers(1, 3), shop.m))
    if "buffers" in chosen:
        changes["buffers"] = draw(st.integers(0, 2) | row(st.none() | st.integers(0, 3), shop.m - 1))
    if "setups" in chosen:
        families = changes["families"] = draw(st.none() | row(st.sampled_from("xyz"), shop.n))
        size = len(set(families)) if families else shop.n
        table = row(row(st.integers(0, longest).map(shop.units), size), size)
        changes["setups"] = draw(table | row(table, shop.m))
    return shop.replace(no_wait="no_wait" in chosen, **changes)


@st.composite
def sequenced_ruled_shops(draw, **limits):
    shop = draw(ruled_shops(**limits))
    return shop, draw(st.permutations(range(shop.n)))


@st.composite
def pinned_ruled_shops(draw, **limits):
    """Also shops whose only rule is the pins."""
    shop = draw(ruled_shops(**limits) | ruled_shops(**limits) | dated_shops(**limits))
    count = draw(st.sampled_from([0, 0, 0, 1, 1, 2, shop.n]))
    return shop, tuple(draw(st.permutations(range(shop.n)))[:count])
