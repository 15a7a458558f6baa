"""Written against version 1.0, and never edited. program.txt is what that version printed."""

import dataclasses
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import planifier as pf
from planifier import formats
from planifier.errors import Note
from planifier.instance import Order, Times
from planifier.methods import METHODS, Method
from planifier.methods.sorting import Sorted
from planifier.run import Run


def lightest(times: Times, run: Run) -> Order:
    totals = times.sum(axis=1)
    order = np.lexsort((times[:, 0], totals))
    run.record(Sorted(totals, order))
    return order


def shuffling(times: Times, run: Run) -> Order:
    for _ in range(200):
        order = run.rng.permutation(len(times))
        run.offer(order, pf.evaluate(pf.Instance(times), order).indicators.makespan)
        if run.over():
            break
    run.raise_bound(run.makespan)
    return run.order


METHODS["lightest"] = Method(lightest)
METHODS["shuffling"] = Method(shuffling, False, 60.0)
print(pf.solve(pf.Instance([[7, 5], [3, 9], [1, 9]]), "lightest").sequence)
print(pf.solve(pf.Instance([[7, 5], [3, 9], [1, 9]]), "shuffling").optimal)

shop = pf.Instance([[7, 5, 6], [8, 3, 9], [1, 4.5, 7], [4, 2, 5]], "ABCD", ["Cut", "Weld", "Oil"], "Monday")
print(shop, shop.n, shop.m, shop.jobs, shop.machines, shop.name, shop.scale, shop.notes)
print(
    shop.times.tolist(), shop.ticks.tolist(), shop.work, shop.loads.tolist(), shop.bottlenecks, shop.units(5)
)
print(
    pickle.loads(pickle.dumps(shop)) == shop, len({shop, pf.Instance(shop.times, shop.jobs, shop.machines)})
)

schedule = pf.evaluate(instance=shop, sequence=[2, 0, 1, 3])
print(schedule, schedule.job_names, schedule.critical_path(), schedule.indicators)
print([each.tolist() for each in (schedule.start, schedule.finish, schedule.waits, schedule.slack)])
print(pf.Schedule(shop, schedule.sequence, schedule.finish_ticks).start_ticks.tolist())
print(pf.efficacy(method=schedule.indicators, baseline=pf.Indicators(40, 100, 25, 50, 50, 40, 10)))

for key in (
    "planifier",
    "fifo",
    "spt",
    "lpt",
    "palmer",
    "cds",
    "johnson",
    "gupta",
    "ra",
    "neh",
    "enumeration",
):
    result = pf.solve(shop, key, 1, 60, record=True)
    print(
        result.method, result.sequence, result.makespan, result.lower_bound, result.optimal, len(result.steps)
    )

seen = []
result = pf.solve(pf.taillard("ta001"), "best", 0, 600, progress=seen.append, stop=threading.Event().is_set)
print(
    result.makespan, result.optimal, result.ended, result.seconds > 0, seen[0].makespan, seen[-1].lower_bound
)
print(pf.Progress(1.0, 20, 18, (1, 0)).sequence, pf.Result("mine", schedule, 0.5, 30, "stopped", ()).optimal)
print(pf.generate(3, 2, 5, 9, 4, "bottleneck").times.tolist())

with ThreadPoolExecutor(1) as pool:
    records = pf.run_study([(5, 3)], 2, "uniform", ["planifier", "cds"], 7, low=2, high=9, executor=pool)
row = dataclasses.astuple(records[0])[:17]
print([field.name for field in dataclasses.fields(pf.Record)][:17], row[:16], pf.Record(*row) == records[0])
print(records[0].instance().times.tolist(), records[0].trial.instance().n, records[0].trial.run)

Path("shop.csv").write_bytes(formats.instance_csv(shop, "es"))
print(pf.read("shop.csv") == formats.read(formats.instance_xlsx(shop), "rows") == shop)
(reading,) = pf.read_all(formats.csv_bytes(formats.instance_rows(shop)), machines=["Cut", "Oil"])
print(
    isinstance(reading, pf.Reading),
    reading.instance.machines,
    reading.jobs_in,
    reading.columns,
    reading.chosen,
)
print(formats.read_all(formats.instance_taillard(pf.taillard("ta001")))[0].instance.times[0].tolist())
print(
    formats.workbook_bytes({"Plan": [["Job"], ["A"]]})[:2],
    formats.parse_time("1,5", Note("and_more", count=1)),
)
print(formats.Reading(shop).notes)

try:
    pf.Instance([[1, -2]])
except pf.InputError as error:
    print(isinstance(error, ValueError), error.code, error.fields["value"])
