"""A study's findings as sentences and tables."""

from collections.abc import Mapping

from pages.documents.tables import Cell, Table
from pages.texts import Fixed, method_name, percent
from planifier import InputError
from planifier.errors import Note
from planifier.study.analysis import Duel
from planifier.study.published import PUBLISHED, PUBLISHED_LEVEL, against_paper
from planifier.study.statistics import Coefficient, Interval

Duels = Mapping[str, Duel]  # by baseline


def conclusions(subject: str, duels: Duels, level: float) -> list[Note]:
    """A baseline is beaten only if the whole interval lies above 100 %."""
    groups: dict[str, list[Note]] = {"beats": [], "loses": [], "unclear": [], "too_few": []}
    turns = []
    for key, duel in duels.items():
        name, interval = method_name(key), duel.interval(level)
        if interval is None:
            groups["too_few"].append(name)
            continue
        outcome = "beats" if interval.low > 100 else "loses" if interval.high < 100 else "unclear"
        groups[outcome].append(Note("finding.baseline", method=name, efficacy=percent(interval.mean)))
        if turn := duel.turning_point():
            turns.append(
                Note("finding.turn", subject=method_name(subject), method=name, last=turn[0], next=turn[1])
            )
    fields = {"subject": method_name(subject), "level": percent(100 * level, 0)}
    return [
        Note(f"finding.{outcome}", methods=names, **fields) for outcome, names in groups.items() if names
    ] + turns


def summary_table(duels: Duels, level: float) -> Table:
    rows = []
    for key, duel in duels.items():
        reasons = {"undefined": duel.undefined, "unproven": duel.unproven, "absent": duel.absent}
        left_out = [Note(f"study.{reason}", count=count) for reason, count in reasons.items() if count]
        mean = None if duel.mean is None else percent(duel.mean, 2)
        rows.append(
            [
                method_name(key),
                mean,
                _span(duel.interval(level)) or Note("study.too_few"),
                *duel.tally,
                left_out or 0,
            ]
        )
    columns = ("baseline", "mean", "interval", "wins", "ties", "losses", "left_out")
    return Table([Note(f"study.{name}", level=percent(100 * level, 0)) for name in columns], rows)


def paper_table(duels: Duels) -> Table:
    rows = []
    for key, (low, high) in PUBLISHED.items():
        if key in duels and (measured := duels[key].interval(PUBLISHED_LEVEL)):
            published = (
                _span(Interval(low, low, high)) if low < high else Note("study.bare_mean", mean=Fixed(low, 2))
            )
            agreement = Note(f"study.{against_paper(key, measured)}")
            rows.append([method_name(key), published, _span(measured), Fixed(measured.mean, 2), agreement])
    columns = ("baseline", "published", "measured", "measured_mean", "agreement")
    return Table([Note(f"study.{name}") for name in columns], rows, "tnnnt")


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
                Cell(Fixed(fit.f, 1), _p_value(fit.p)),
                Fixed(fit.r_squared, 3),
                fit.runs,
            ]
        )
    header = [Note(f"study.{name}") for name in ("baseline", "intercept", "per_machine", "per_job")]
    notes = [Note("run.skipped", method=names, why=why) for why, names in reasons.items()]
    return Table([*header, "F", "R²", Note("study.instances")], rows), notes


def _span(interval: Interval | None) -> Note | None:
    return interval and Note("study.span", low=Fixed(interval.low, 2), high=Fixed(interval.high, 2))


def _coefficient(term: Coefficient | None) -> Cell | None:
    if term is None:
        return None
    value, low, high = (Fixed(number, 3) for number in term[:3])
    return Cell(value, Note("study.test", low=low, high=high, t=Fixed(term.t, 1), p=_p_value(term.p)))


def _p_value(p: float) -> Note:
    return Note("study.p_below" if p < 0.001 else "study.p", p=Fixed(max(p, 0.001), 3))
