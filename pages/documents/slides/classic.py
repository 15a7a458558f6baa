"""The slides of the classic methods, and the last slide of every method."""

from pages.charts.curves import value_curve
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import sequence_cell
from pages.documents.slides.slide import Slide, Story
from pages.documents.tables import Table
from pages.texts import method_name
from pages.texts.ties import tie_notes
from pages.texts.wording import amount, lateness
from planifier.errors import Note
from planifier.methods.johnson import BestProblem, TwoMachines
from planifier.methods.neh import Insertion
from planifier.methods.sorting import Sorted
from planifier.shop.problem import Problem
from planifier.what_if.orders import move

_INSERTIONS_LISTED = 15


def index_table(story: Story, step: Sorted) -> Slide:
    shop, t, method = story.shop, story.t, story.result.method
    values, lead = shop.units(step.values), int(step.order[0])
    columns: dict[str, list[object]] = {"total": list(values)}
    terms: list[object] = list(shop.times[lead])
    if step.weights is not None:
        columns = {"slope": list(values)}
        terms = [
            f"({t.number(w)})·{t.number(time)}"
            for w, time in zip(step.weights, shop.times[lead], strict=True)
        ]
    if step.signs is not None:
        fractions = [
            f"{t.number(sign)} / {t.number(least)}" for sign, least in zip(step.signs, values, strict=True)
        ]
        columns = {"sign": list(step.signs), "least": list(values), "index": list(fractions)}
    rule = f"rule.{method}" if t.has(f"rule.{method}") else f"method.{method}_help"
    facts = {"job": shop.jobs[lead], "sum": story.total(terms), "value": list(columns.values())[-1][lead]}
    rows = [
        [position, shop.jobs[job], *shop.times[job], *(column[job] for column in columns.values())]
        for position, job in enumerate(step.order.tolist(), 1)
    ]
    header = ["#", Note("table.job"), *shop.machines, *(Note(f"steps.{name}") for name in columns)]
    sentences = [Note(rule, **facts), Note("steps.sorted", order=story.order(step.order))]
    return Slide(Note("steps.index_table"), sentences, Table(header, rows, "nt"))


def two_machines(story: Story, step: TwoMachines) -> Slide:
    shop, method = story.shop, story.result.method
    k = 1 + next(k for k, other in enumerate(story.result.steps) if other is step)
    a, b, lead = shop.units(step.a), shop.units(step.b), int(step.order[0])
    rising, falling = step.groups
    rows = [
        [
            position,
            shop.jobs[job],
            a[job],
            b[job],
            Note("steps.group_a" if position <= len(rising) else "steps.group_b"),
        ]
        for position, job in enumerate(step.order.tolist(), 1)
    ]
    nobody = Note("steps.nobody")
    sentences = [
        Note(f"rule.{method}", count=k, m=shop.m, job=shop.jobs[lead], a=a[lead], b=b[lead]),
        Note("steps.groups", rising=story.order(rising) or nobody, falling=story.order(falling) or nobody),
        Note("steps.true_makespan", order=story.order(step.order), makespan=shop.units(step.makespan)),
    ]
    title = Note("steps.problem", k=k) if len(story.result.steps) > 1 else Note("steps.two_groups")
    styles = dict.fromkeys(range(len(rising)), "marked")
    return Slide(
        title,
        sentences,
        Table(["#", Note("table.job"), "a", "b", Note("steps.group")], rows, "ntnnt", styles),
    )


def best_problem(story: Story, step: BestProblem) -> Slide:
    t, makespans = story.t, story.shop.units(step.makespans)
    sentence = Note(
        "steps.best_k_text", k=step.k, makespan=makespans[step.k - 1], order=story.order(step.order)
    )
    curve = value_curve(t, range(1, len(makespans) + 1), makespans, "k", step.k, t.plain("steps.taken"))
    return Slide(Note("steps.best_k"), [sentence], figure=curve)


def insertion(story: Story, step: Insertion) -> Slide:
    shop, t, count = story.shop, story.t, len(step.order)
    objective = story.result.objective
    values, job, order = (
        Problem(shop.shop, objective).all_units(step.values),
        shop.jobs[step.job],
        step.order.tolist(),
    )
    sentences = [
        Note(
            "steps.insert_text",
            job=job,
            count=count,
            position=step.position + 1,
            value=amount(objective, values[step.position]),
        ),
        Note("steps.partial", order=story.order(order)),
    ]
    title = Note("steps.insert", job=job)
    if count > _INSERTIONS_LISTED:
        axis, mark = t.plain("table.position"), t.plain("steps.taken")
        return Slide(
            title,
            sentences,
            figure=value_curve(
                t, range(1, count + 1), values, axis, step.position + 1, mark, objective=objective
            ),
        )
    rows = [
        [
            k + 1,
            sequence_cell(shop, move(order, step.job, k)),
            values[k],
            Note("steps.taken") if k == step.position else "",
        ]
        for k in range(count)
    ]
    header = [Note("table.position"), Note("table.sequence"), Note(f"objective.{objective}"), ""]
    return Slide(title, sentences, Table(header, rows, "nlnt", {step.position: "marked"}))


def outcome(story: Story) -> Slide:
    result, name = story.result, method_name(story.result.method)
    sentence = Note(
        "steps.result_text",
        method=name,
        order=story.order(result.sequence),
        value=amount(result.objective, result.value),
    )
    late = [lateness(result.schedule)] if story.shop.due else []
    figure = gantt(story.t, [Panel(name, result.schedule)], objective=result.objective)
    return Slide(Note("steps.result"), [sentence, *late, *tie_notes(result, story.settings)], figure=figure)
