"""Where the operations of a Gantt chart go, and how each job is told from its neighbours."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pages.charts.style import JOB_COLOURS
from pages.texts.labels import short_labels
from planifier import Instance, Schedule
from planifier.arrays import Floats, Order, Times
from planifier.errors import Note

_APART = 2  # jobs this close in a sequence get different colours


class Panel(NamedTuple):
    title: Note
    schedule: Schedule


class JobKey(NamedTuple):
    """By name, so that a job looks the same in every panel, also when another is cancelled or added."""

    labels: dict[str, str]
    colours: dict[str, int]


def job_key(panels: Sequence[Panel], home: Instance | None = None) -> JobKey:
    """`home` is the shop that the panels' jobs were taken from."""
    shops = [home] if home else [panel.schedule.instance for panel in panels]
    labels = short_labels(name for shop in shops for name in shop.jobs)
    near, count = defaultdict(set), len(JOB_COLOURS)
    for names in (panel.schedule.job_names for panel in panels):
        for k, name in enumerate(names):
            near[name].update(names[max(k - _APART, 0) : k + _APART + 1])
    colours: dict[str, int] = {}
    for row, name in enumerate(labels):  # the colour of its row, unless a neighbour has that
        taken = {colours.get(other) for other in near[name]}
        colours[name] = next(
            (k % count for k in range(row, row + count) if k % count not in taken), row % count
        )
    return JobKey(labels, colours)


@dataclass(frozen=True)
class Layout:
    """The shown operations of one panel. Arrays have a row per shown job and a column per machine."""

    panel: Panel
    jobs: Order
    by_job: bool
    top: float
    key: JobKey
    thickness: float  # of a bar, as a share of its row

    @property
    def shop(self) -> Instance:
        return self.panel.schedule.instance

    @cached_property
    def job_names(self) -> list[str]:
        return [self.shop.jobs[job] for job in self.jobs]

    @cached_property
    def colours(self) -> Order:
        return np.array([self.key.colours[name] for name in self.job_names])

    @cached_property
    def start(self) -> Floats:
        return self.panel.schedule.start[self.jobs]

    @cached_property
    def finish(self) -> Floats:
        return self.panel.schedule.finish[self.jobs]

    @cached_property
    def visits(self) -> NDArray[np.bool_]:
        return self.shop.shop.visits[self.jobs]

    @cached_property
    def first_rows(self) -> Times:
        """Of each machine, which has a row for each copy; and then the number of rows."""
        return np.append(0, self.shop.shop.capacity.cumsum())

    @cached_property
    def lanes(self) -> Times:
        """The row of each operation within the panel."""
        if self.by_job:
            return np.indices(self.start.shape)[0]
        copies = (
            self.panel.schedule.copy[self.jobs]
            if self.shop.copies
            else np.zeros_like(self.start, dtype=np.int64)
        )
        return self.first_rows[:-1] + copies

    @cached_property
    def rows(self) -> Floats:
        return self.top + self.lanes.astype(np.float64)

    @cached_property
    def names(self) -> Sequence[str]:
        return self.job_names if self.by_job else [name for each in self.shop.copy_names for name in each]
