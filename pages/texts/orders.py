"""A plan in words: its one sequence, or each machine's own order."""

from pages.texts.wording import brief_sequence, sequence_text
from planifier import Schedule
from planifier.errors import Note

_LISTED_LENGTH, _LISTED_MACHINES = 320, 6  # beyond these, orders are left to the tables


def machine_orders(schedule: Schedule) -> list[tuple[str, tuple[int, ...]]]:
    """Each copy's name and its jobs."""
    stages = zip(schedule.instance.copy_names, schedule.orders, strict=True)
    return [pair for names, orders in stages for pair in zip(names, orders, strict=True)]


def own_orders(schedule: Schedule) -> list[Note]:
    """For a plan that is no sequence: a sentence, then a line for each order."""
    machines: dict[tuple[int, ...], list[str]] = {}
    for name, jobs in machine_orders(schedule):
        machines.setdefault(jobs, []).append(name)
    texts = {sequence_text(schedule.instance, jobs): names for jobs, names in machines.items() if jobs}
    if len(texts) > _LISTED_MACHINES or sum(map(len, texts)) > _LISTED_LENGTH:
        return [Note("overtaking.see_orders")]
    lines = [Note("overtaking.order", machines=names, jobs=text) for text, names in texts.items()]
    return [Note("overtaking.orders"), *lines]


def plan_text(schedule: Schedule, most: int | None = None) -> str | Note:
    """Where one line must do. A bare sequence would pass for the whole plan."""
    shop, jobs = schedule.instance, schedule.sequence
    text = sequence_text(shop, jobs, most) if most else brief_sequence(shop, jobs)
    return text if schedule.is_sequence else Note("overtaking.entering", sequence=text)
