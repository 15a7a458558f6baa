"""Skips, unlike copies and plans in plain loops over fractions, and shops with random mixes of them."""

from fractions import Fraction
from itertools import permutations, product

from hypothesis import strategies as st

from tests.ruled import Ruled, ruled_shops
from tests.strategies import dated_shops


class Routed(Ruled):
    """An operation is (copy, start, finish), by (job, machine). A skipped one is left out."""

    def __init__(self, instance):
        super().__init__(instance)
        data = instance.to_data()
        self.skips = data.get("skip_zeros", False)
        named = data.get("copy_times", {})
        self.unlike = {data["machines"].index(name): list(rows.values()) for name, rows in named.items()}

    def options(self, job, machine):
        """The job's time on each copy that can do it. Empty, if it skips the machine."""
        rows = enumerate(self.unlike.get(machine, []))
        own = {copy: Fraction(str(row[job])) for copy, row in rows if row[job] is not None}
        times = own or dict.fromkeys(range(self.copies[machine]), self.times[job][machine])
        return {copy: time for copy, time in times.items() if time or not self.skips}

    def operation(self, done, job, machine, copy, before):
        earlier = [done[job, i][2] for i in range(machine) if (job, i) in done]
        start, time = max([self.release[job], *earlier]), self.options(job, machine)[copy]
        if before is not None:
            start = max(start, done[before, machine][2] + self.setup(machine, before, job))
        while ends := self.in_stop(machine, start, time):
            start = ends[0]
        return copy, start, start + time

    def run_sequence(self, order):
        done, last = {}, {}
        for job, machine in product(order, self.machines):
            tries = []
            for copy in self.options(job, machine):
                before = last.get((machine, copy))
                operation = self.operation(done, job, machine, copy, before)
                tries.append((operation[2], 0 if before is None else done[before, machine][2], operation))
            if tries:
                done[job, machine] = min(tries)[2]
                last[machine, done[job, machine][0]] = job
        return done

    def run_plan(self, plan):
        done = {}
        for machine, lanes in enumerate(plan):
            for copy, jobs in enumerate(lanes):
                for before, job in zip([None, *jobs], jobs, strict=False):
                    done[job, machine] = self.operation(done, job, machine, copy, before)
        return done

    def finishes(self, done):
        return {
            job: max([self.release[job], *(done[job, i][2] for i in self.machines if (job, i) in done)])
            for job in self.jobs
        }

    def ends(self, order):
        is_plan = len(order) and isinstance(order[0], tuple | list)
        return self.finishes(self.run_plan(order) if is_plan else self.run_sequence(order))

    def stage_plans(self, machine, first=()):
        visitors = [job for job in self.jobs if self.options(job, machine)]
        pinned, others = [job for job in first if job in visitors], set(visitors) - set(first)
        orders = [[*pinned, *order] for order in permutations(others)]
        return sorted(
            {
                tuple(
                    tuple(job for job in order if copies[visitors.index(job)] == copy)
                    for copy in range(self.copies[machine])
                )
                for order in orders
                for copies in product(*(self.options(job, machine) for job in visitors))
            }
        )

    def best_of_plans(self, objective, first=()):
        plans = product(*(self.stage_plans(machine, first) for machine in self.machines))
        return min(self.value(plan, objective) for plan in plans)


def operations(schedule):
    """A schedule in the form of `Routed`."""
    shop, copies = schedule.instance, schedule.copy
    ticks = schedule.start_ticks, schedule.finish_ticks
    return {
        (job, i): (copies[job, i], *(Fraction(int(each[job, i]), shop.scale) for each in ticks))
        for job, i in product(range(shop.n), range(shop.m))
        if shop.ticks[job, i] or not shop.skip_zeros
    }


@st.composite
def routed_shops(draw, most_copies=3, **limits):
    """Skips and unlike copies, alone or together, beside dates and the rules that they allow."""
    shop = draw(ruled_shops(("stops", "copies", "setups"), **limits) | dated_shops(**limits))
    time = st.integers(0, max(int(shop.ticks.max()), 1)).map(shop.units)
    row = st.lists(time | time | st.none(), min_size=shop.n, max_size=shop.n)
    stage = st.dictionaries(st.sampled_from("abc"), row, min_size=1, max_size=most_copies)
    unlike = draw(st.none() | st.dictionaries(st.integers(0, shop.m - 1), stage, min_size=1))
    skips = unlike is None or draw(st.booleans())
    kept = st.sampled_from([0, 1, 1] if skips else [1])
    times = [[time * draw(kept) for time in times] for times in shop.times.tolist()]
    copies = shop.copies and [min(count, most_copies) for count in shop.copies]
    return shop.replace(times=times, skip_zeros=skips, copy_times=unlike, copies=copies)


@st.composite
def sequenced_routed_shops(draw, **limits):
    shop = draw(routed_shops(**limits))
    return shop, draw(st.permutations(range(shop.n)))


@st.composite
def planned_shops(draw, **limits):
    shop = draw(routed_shops(**limits)).replace(overtaking=True)
    plain, plan = Routed(shop), []
    for machine in plain.machines:
        lanes = [[] for _ in range(plain.copies[machine])]
        for job in draw(st.permutations(plain.jobs)):
            if options := list(plain.options(job, machine)):
                lanes[draw(st.sampled_from(options))].append(job)
        plan.append(tuple(map(tuple, lanes)))
    return shop, tuple(plan)
