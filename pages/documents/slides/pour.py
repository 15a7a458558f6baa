"""The slides of Pour's method: one for each position."""

import numpy as np

from pages.documents.result_tables import sequence_cell
from pages.documents.slides.slide import Slide, Story
from pages.documents.tables import Table
from pages.texts.wording import listed
from planifier.arrays import Order
from planifier.errors import Note
from planifier.methods.pour import Trials, running_totals

_SUMS_SHOWN = 8  # jobs; with more, a row would fill the page


def trials(story: Story, step: Trials) -> Slide:
    shop, candidates = story.shop, step.candidates.tolist()
    makespans, best = shop.units(step.makespans), int(step.makespans.argmin())
    header = [Note("pour.candidate"), Note("pour.trial"), Note("indicator.makespan")]
    rows: list[list[object]] = [
        [shop.jobs[job], sequence_cell(shop, trial.tolist()), makespan]
        for job, trial, makespan in zip(candidates, step.trials, makespans, strict=True)
    ]
    if 1 < len(candidates) <= _SUMS_SHOWN:
        header.append(Note("pour.sums"))
        for row, trial in zip(rows, step.trials, strict=True):
            row.append(_sums(story, trial[step.position + 1 :]))
    facts = {"job": shop.jobs[candidates[best]], "makespan": makespans[best], "position": step.position + 1}
    sentences = [
        Note("pour.how"),
        Note("pour.wins", **facts),
        Note("steps.partial", order=story.order(step.order[: step.position + 1])),
    ]
    title = Note("pour.title", position=step.position + 1)
    return Slide(title, sentences, Table(header, rows, "tlnl"[: len(header)], {best: "marked"}))


def _sums(story: Story, others: Order) -> Note:
    """Each job's running totals, added up."""
    shop, jobs = story.shop, np.sort(others)
    totals = dict(zip(jobs.tolist(), shop.units(running_totals(shop.ticks[jobs])), strict=True))
    return listed(
        [
            Note("pour.sum", job=shop.jobs[job], terms=story.total(totals[job]), sum=totals[job].sum())
            for job in others.tolist()
        ]
    )
