"""A study's findings as sentences and tables."""

from collections.abc import Mapping

from pages.documents.tables import Cell, Table
from pages.texts import method_name, size
from pages.texts.fields import Fixed, percent
from pages.texts.wording import sentences
from planifier import InputError
from planifier.errors import Note
from planifier.methods import METHODS
from planifier.shop.objectives import OBJECTIVES
from planifier.study.analysis import Duel
from planifier.study.findings import Findings
from planifier.study.plans import Plan
from planifier.study.statistics import Coefficient, Interval

Duels = Mapping[str, Duel]  # by baseline


def about(found: Findings) -> Note:
    """Where the figures come from, and how to read an efficacy."""
    source = Note("study.about", count=len(found.table), seed=str(found.plan.seed))
    return (
        sentences(source, Note("study.due_efficacy"))
        if OBJECTIVES[found.plan.objective].needs_due
        else source
    )


def conclusions(found: Findings, level: float) -> list[Note]:
    """A baseline is beaten only if the whole interval lies above 100 %."""
    subject, what = method_name(found.plan.subject), Note(f"the.{found.plan.objective}")
    groups: dict[str, list[Note]] = {"beats": [], "loses": [], "unclear": [], "too_few": []}
    turns = []
    for key, duel in found.duels().items():
        name, interval = method_name(key), duel.interval(level)
        if interval is None:
            groups["too_few"].append(name)
            continue
        outcome = "beats" if interval.low > 100 else "loses" if interval.high < 100 else "unclear"
        groups[outcome].append(Note("finding.baseline", method=name, efficacy=percent(interval.mean)))
        if turn := duel.turning_point():
            turns.append(Note("finding.turn", subject=subject, method=name, last=turn[0], next=turn[1]))
    fields = {"subject": subject, "what": what, "level": percent(100 * level, 0)}
    outcomes = [
        Note(f"finding.{outcome}", methods=names, **fields) for outcome, names in groups.items() if names
    ]
    return outcomes + turns


def summary_table(found: Findings, level: float, measure: str | None = None) -> Table:
    rows = []
    for key, duel in found.duels(measure).items():
        absent = "too_large" if key == "enumeration" and found.plan.enumerate_up_to else "absent"
        reasons = {"undefined": duel.undefined, "unproven": duel.unproven, absent: duel.absent}
        left_out = [Note(f"study.{reason}", count=count) for reason, count in reasons.items() if count]
        mean = None if duel.mean is None else percent(duel.mean, 2)
        rows.append(
            [
                method_name(key),
                mean,
                span(duel.interval(level)) or Note("study.too_few"),
                *duel.tally,
                left_out or 0,
            ]
        )
    columns = ("baseline", "mean", "interval", "wins", "ties", "losses", "left_out")
    return Table([Note(f"study.{name}", level=percent(100 * level, 0)) for name in columns], rows)


def design_table(plan: Plan) -> Table:
    """All that it takes to run the study again."""
    sizes = [
        Note("design.size", jobs=n, machines=m, runs=runs)
        for (n, m), runs in zip(plan.sizes, plan.runs, strict=True)
    ]
    times = (
        Note("plan.taillard")
        if plan.generator == "taillard"
        else Note("design.times", kind=Note(f"generator.{plan.generator}"))
    )
    rows: dict[str, object] = {
        "run.aim": Note(f"aim.{plan.objective}"),
        "design.subject": method_name(plan.subject),
        "design.baselines": [method_name(key) for key in plan.baselines],
        "design.sizes": sizes,
        "generate.kind": times,
        "generate.seed": str(plan.seed),
    }
    if any(METHODS[key].is_search for key in plan.methods):
        rows["design.limit"] = plan.time_limit
    if most := plan.enumerate_up_to:
        rows["design.enumerate_up_to"] = size(*most)
    dates = plan.dates
    if dates.tightness is not None:
        rows["editor.add_due"] = Note("design.due", tightness=dates.tightness, spread=dates.spread)
    if dates.release_spread:
        rows["dates.release_spread"] = dates.release_spread
    if dates.max_weight > 1:
        rows["dates.max_weight"] = dates.max_weight
    return Table(
        [Note("design.setting"), Note("design.value")], [[Note(k), v] for k, v in rows.items()], "tl"
    )


def regression_table(duels: Duels, level: float) -> tuple[Table, list[Note]]:
    """The fits, and the reason for each that is missing or has a factor less."""
    rows, reasons = [], dict[Note, list[Note]]()
    for key, duel in duels.items():
        try:
            fit = duel.regression(level)
        except InputError as error:
            reasons.setdefault(error.note, []).append(method_name(key))
            continue
        for name in fit.constant:
            reasons.setdefault(Note(f"study.constant_{name}"), []).append(method_name(key))
        terms = (_coefficient(fit.coefficients.get(name)) for name in ("intercept", "machines", "jobs"))
        rows.append(
            [
                method_name(key),
                *terms,
                Cell(Fixed(fit.f, 1), p_value(fit.p)),
                Fixed(fit.r_squared, 3),
                fit.runs,
            ]
        )
    header = [Note(f"study.{name}") for name in ("baseline", "intercept", "per_machine", "per_job")]
    notes = [Note("run.skipped", method=names, why=why) for why, names in reasons.items()]
    return Table([*header, "F", "R²", Note("study.instances")], rows), notes


def span(interval: Interval | None) -> Note | None:
    return interval and Note("study.span", low=Fixed(interval.low, 2), high=Fixed(interval.high, 2))


def _coefficient(term: Coefficient | None) -> Cell | None:
    if term is None:
        return None
    value, low, high = (Fixed(number, 3) for number in term[:3])
    return Cell(value, Note("study.test", low=low, high=high, t=Fixed(term.t, 1), p=p_value(term.p)))


def p_value(p: float) -> Note:
    return Note("study.p_below" if p < 0.001 else "study.p", p=Fixed(max(p, 0.001), 3))
