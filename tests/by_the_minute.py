"""A shop with machine hours, run by the wall clock one quarter of an hour at a time."""

from datetime import date, datetime, timedelta

from hypothesis import strategies as st

import planifier as pf

STEP = 15  # minutes; every time and every shift is a multiple
SHIFTS = {
    "8:00-12:00, 13:00-17:00": [(480, 720), (780, 1020)],
    "6:00-22:00": [(360, 1320)],
    "22:00-6:00": [(1320, 1800)],
    "0:00-24:00": [(0, 1440)],
    "9:15-14:30": [(555, 870)],
}
MONDAY = datetime(2027, 4, 5)


class Wall:
    """No code of the solver. Moments are minutes from `MONDAY`; an operation is (copy, start, end)."""

    def __init__(self, shop):
        self.shop, self.data, self.calendar = shop, shop.to_data(), shop.calendar
        self.zero = self.minute(self.calendar.start)

    def minute(self, moment):
        return int((moment - MONDAY).total_seconds()) // 60

    def spans(self, field, machine):
        given = self.shop.given(field) or ()
        return [(self.minute(a), self.minute(b)) for at, a, b in given if at == machine]

    def is_open(self, machine, now):
        week = self.calendar.machine_hours.get(self.shop.machines[machine], self.calendar.hours)
        on_shift = any(
            low <= now - 1440 * day < high
            for day in (now // 1440, now // 1440 - 1)
            if (MONDAY + timedelta(day)).date() not in self.calendar.holidays
            for low, high in SHIFTS.get(week.get(day % 7), [])
        )
        return on_shift and not any(a <= now < b for a, b in self.spans("pauses", machine))

    def worked(self, machine, now, minutes):
        """The steps in which so much work is done."""
        steps = []
        while len(steps) * STEP < minutes:
            steps += [now] * self.is_open(machine, now)
            now += STEP
        return steps

    def operation(self, job, machine, copy, arrival, before):
        """`before` is the job that last had the copy, and when it left."""
        named = self.data.get("copy_times", {}).get(self.shop.machines[machine])
        hours = list(named.values())[copy][job] if named else self.data["times"][job][machine]
        if not hours:
            return None
        if before:
            names, families = self.shop.family_names, self.shop.families
            table = self.data.get("setups")
            setup = table[names.index(families[before[0]])][names.index(families[job])] if table else 0
            steps = self.worked(machine, before[1], 60 * setup)
            arrival = max(arrival, steps[-1] + STEP if steps else before[1])
        while True:
            steps = self.worked(machine, arrival, 60 * hours)
            met = [b for a, b in self.spans("stops", machine) if any(a <= step < b for step in steps)]
            if not met:
                return copy, steps[0], steps[-1] + STEP
            arrival = min(met)

    def release(self, job):
        given = self.shop.given("release")
        return max(self.zero, self.minute(given[job])) if given else self.zero

    def run_sequence(self, order):
        done, last = {}, {}
        for position, job in enumerate(order):
            arrival = self.release(job)
            for machine, count in enumerate(self.shop.copies or [1] * self.shop.m):
                tries = []
                for copy in range(count):
                    before = last.get((machine, copy))
                    if found := self.operation(job, machine, copy, arrival, before):
                        tries.append((found[2], before[1] if before else self.zero, found))
                if tries:
                    copy, _, arrival = done[job, machine] = min(tries)[2]
                    last[machine, copy] = job, arrival
            for machine, places in enumerate(self.shop.buffers or ()):
                if places is not None and places <= position:
                    freed = done[order[position - places], machine + 1][1]
                    last[machine, 0] = job, max(done[job, machine][2], freed)
        return done

    def run_plan(self, plan):
        done, arrivals = {}, [self.release(job) for job in range(self.shop.n)]
        for machine, lanes in enumerate(plan):
            for copy, jobs in enumerate(lanes):
                before = None
                for job in jobs:
                    done[job, machine] = self.operation(job, machine, copy, arrivals[job], before)
                    arrivals[job] = done[job, machine][2]
                    before = job, arrivals[job]
        return done

    def dates(self, schedule):
        """A schedule in the same form."""
        jobs, machines = self.shop.jobs, self.shop.machines
        return {
            (jobs.index(row.job), machines.index(row.machine)): (
                row.copy,
                self.minute(row.starts_at),
                self.minute(row.ends_at),
            )
            for row in schedule.to_frame().itertuples()
        }


@st.composite
def shops_with_hours(draw, max_jobs=4, buffers=True):
    """Times in hours, real dates, and any mix of rules."""
    n, m = draw(st.integers(1, max_jobs)), draw(st.integers(1, 3))

    def row(values, count):
        return st.lists(values, min_size=count, max_size=count)

    hours = st.integers(1, 40).map(lambda quarters: quarters / 4)
    moments = st.integers(0, 4 * 24 * 8).map(lambda quarters: MONDAY + timedelta(minutes=STEP * quarters))
    shifts = st.sampled_from(list(SHIFTS))
    weeks = shifts | st.builds(dict.fromkeys, st.sets(st.integers(0, 6), min_size=2), shifts)
    calendar = pf.Calendar(
        draw(moments),
        draw(weeks),
        draw(st.sets(st.integers(5, 16).map(lambda day: date(2027, 4, day)), max_size=2)),
        machine_hours=draw(
            st.dictionaries(st.sampled_from([f"M{k + 1}" for k in range(m)]), weeks, min_size=1)
        ),
    )
    stop = st.tuples(st.integers(0, m - 1), moments, st.integers(1, 60))
    stops = st.lists(stop.map(lambda s: (*s[:2], s[1] + timedelta(minutes=STEP * s[2]))), max_size=2)
    rules = {"stops": draw(stops), "pauses": draw(stops), "release": draw(st.none() | row(moments, n))}
    if draw(st.booleans()):
        families = rules["families"] = draw(row(st.sampled_from("xy"), n))
        rules["setups"] = draw(row(row(hours | st.just(0), len(set(families))), len(set(families))))
    if buffers and draw(st.integers(0, 3)) == 0:
        rules["buffers"], times = draw(st.integers(0, 1)), row(row(hours, m), n)
    else:
        unlike = st.fixed_dictionaries({"a": row(hours, n), "b": row(hours | st.none(), n)})
        rules["copy_times"] = draw(st.dictionaries(st.integers(0, m - 1), unlike, max_size=1))
        rules |= {"copies": draw(row(st.integers(1, 2), m)), "skip_zeros": True}
        times = row(row(hours | hours | st.just(0), m), n)
    return pf.Instance(draw(times), unit="hours", calendar=calendar, due=draw(row(moments, n)), **rules)
