"""The tables about schedules, for the pages and the report."""

from collections.abc import Mapping, Sequence

from pages.documents.tables import Cell, Table
from pages.state.workspace import OWN
from pages.texts import Fixed, Texts, duration, method_name, percent
from pages.texts.wording import indicator_name, indicator_value, rounded, sequence_text
from planifier import Instance, Result, Schedule
from planifier.comparison import ranking, reference
from planifier.errors import Note
from planifier.indicators import HIGHER_IS_BETTER, INDICATORS, PERCENTAGES, difference, excess

_FOLDED_LENGTH = 48


def comparison_table(instance: Instance, results: Mapping[str, Result], sequences: bool = True) -> Table:
    ranked, target = ranking(results.values()), reference(instance, results.values())
    makespan, *others = (Cell(indicator_name(name), Note(f"symbol.{name}")) for name in INDICATORS)
    gap = Cell(Note(f"gap.{target.kind}"), target.makespan)
    header = ["#", Note("table.method"), makespan, gap, *[Note("table.sequence")] * sequences, *others]
    rows = []
    for rank, result in ranked:
        optimal = target == ("optimum", result.makespan)
        rows.append(
            [
                rank,
                method_name(result.method),
                Cell(result.makespan, Note("table.optimal") if optimal else None, "good"),
                percent(excess(result.makespan, target.makespan)),
                *[sequence_cell(instance, result.sequence)] * sequences,
                *(indicator_value(result.schedule.indicators, name) for name in INDICATORS[1:]),
                None if result.method == OWN else duration(result.seconds),
            ]
        )
    ours = {k: "marked" for k, (_, result) in enumerate(ranked) if result.method == "planifier"}
    return Table([*header, Note("table.seconds")], rows, "ntnn" + "l" * sequences, ours)


def sequence_cell(instance: Instance, sequence: Sequence[int]) -> Cell:
    text = sequence_text(instance, sequence)
    return Cell(text) if len(text) <= _FOLDED_LENGTH else Cell(f"{text[:20]}…", unfolded=text)


def times_table(instance: Instance) -> Table:
    rows = [[k + 1, instance.jobs[k], *times] for k, times in enumerate(instance.times.tolist())]
    return Table(["#", Note("table.job"), *instance.machines], rows, _job_columns(instance))


def timetable(t: Texts, schedule: Schedule, positions: range) -> Table:
    """Start and finish as homework lays them out: a row per job in sequence, a column per machine."""
    shop, start, finish = schedule.instance, schedule.start, schedule.finish
    rows = []
    for position in positions:
        job = schedule.sequence[position]
        spans = (f"{t.number(a)} – {t.number(b)}" for a, b in zip(start[job], finish[job], strict=True))
        rows.append([position + 1, shop.jobs[job], *spans])
    return Table(["#", Note("table.job"), *shop.machines], rows, _job_columns(shop))


def change_table(cases: Sequence[tuple[Note, Schedule]]) -> Table:
    """The seven indicators of each case, with the change from the first."""
    (label, base), *others = cases
    rows: list[list[object]] = [[label, *(indicator_value(base.indicators, name) for name in INDICATORS)]]
    for label, schedule in others:
        changes = difference(base.indicators, schedule.indicators).items()
        rows.append([label, *(_changed(schedule, name, change) for name, change in changes)])
    return Table(["", *map(indicator_name, INDICATORS)], rows)


def _job_columns(instance: Instance) -> str:
    """The kinds of a number column and a name column, which wraps if the names are long."""
    return "nl" if max(map(len, instance.jobs)) > 20 else "nt"


def _changed(schedule: Schedule, name: str, change: float) -> Cell:
    value = indicator_value(schedule.indicators, name)
    if not change:
        return Cell(value, Note("change.none"))
    amount: float | Note = rounded(abs(change)) if name.startswith("mean") else abs(change)
    if name in PERCENTAGES:
        amount = Note("change.points", amount=Fixed(abs(change), percent(abs(change)).decimals))
    tone = "good" if (change > 0) == (name in HIGHER_IS_BETTER) else "bad"
    return Cell(value, Note(f"change.{tone}", amount=amount, sign="+" if change > 0 else "−"), tone)
