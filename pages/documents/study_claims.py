"""A study against the paper: the scorecard of its claims, and its intervals beside ours."""

from html import escape
from pathlib import Path

from pages.documents.study_tables import Duels, p_value, span
from pages.documents.tables import Cell, Table, table_html
from pages.texts import Texts, method_name
from pages.texts.claims import baseline_name, measured, turning
from pages.texts.fields import Fixed, percent
from pages.texts.measures import measure_name
from pages.texts.wording import sentences
from planifier.errors import Note
from planifier.measures.indicators import INDICATORS
from planifier.study.claims import Claim, Part
from planifier.study.findings import Findings
from planifier.study.published import HEURISTICS, PUBLISHED, PUBLISHED_LEVEL, against_paper
from planifier.study.statistics import Interval

STUDY_STYLE = (Path(__file__).parent / "assets" / "study.css").read_text("utf-8")
_TONES = {"holds": "good", "fails": "bad", "unclear": ""}
_TURNS = "\u00a0†"


def scorecard_html(t: Texts, found: Findings, unfolded: bool = False) -> str:
    """A row for each claim, which unfolds to its evidence."""

    def said(what: str | Note, tag: str = "p", kind: str = "") -> str:
        return f'<{tag} class="{kind}">{escape(t.plain(what))}</{tag}>'

    rows = []
    for key, claim in found.claims.items():
        caution = turning(claim)
        finding = said(measured(key, claim), "span") + (said(caution, "em") if caution else "")
        verdict = said(f"claim_verdict.{claim.verdict}", "b", f"verdict {claim.verdict}")
        parts = [check.verdict for check in claim.checks.values()]
        if len(parts) > 1 and key != "fading":  # that one needs only a row of its parts to hold
            verdict += said(Note("claims.parts", count=parts.count("holds"), total=len(parts)), "small")
        head = (
            f"<span>{verdict}{said('claims.evidence', 'u')}</span>"
            f"<span>{said('claims.says', 'small')}{said(f'claim.{key}', 'span')}</span>"
            f"<span>{said('claims.measured', 'small')}{finding}</span>"
        )
        proof = said(f"claim.{key}_rule") + table_html(t, evidence(key, claim))
        proof += said("claims.dagger") * bool(claim.turning)
        rows.append(f"<details{' open' * unfolded}><summary>{head}</summary><div>{proof}</div></details>")
    return f'<div class="pf-claims">{"".join(rows)}</div>'


def evidence(key: str, claim: Claim) -> Table:
    """A row for each baseline, and a column for each thing that the claim says about it."""
    baselines, measures = (list(dict.fromkeys(names)) for names in zip(*claim.checks, strict=True))
    header = [measure_name(name) if name in INDICATORS else Note(f"check.{name}") for name in measures]
    rows = [[baseline_name(row), *(_check(claim, (row, name)) for name in measures)] for row in baselines]
    if key == "intervals":
        header.append(Note("study.published"))
        rows = [[*row, _published(name)] for row, name in zip(rows, baselines, strict=True)]
    return Table([Note("study.baseline"), *header], rows)


def paper_table(duels: Duels) -> Table:
    """Each published figure beside the interval of our mean and that of our intercept."""

    def compared(key: str, interval: Interval | None) -> Cell | None:
        if interval is None:
            return None
        way = against_paper(key, interval)
        return Cell(span(interval), Note(f"study.{way}"), "good" if way == "agrees" else "bad")

    rows = [
        [method_name(key), _published(key), *(compared(key, each) for each in _both(duels, key))]
        for key in PUBLISHED
        if key in duels
    ]
    return Table(
        [Note(f"study.{name}") for name in ("baseline", "published", "our_mean", "our_intercept")], rows
    )


def tight_html(t: Texts, table: Table) -> str:
    """For a table whose last column matters as much as its first."""
    return f'<div class="pf-tight">{table_html(t, table)}</div>'


def agreement(duels: Duels) -> list[Note]:
    """How many of the published intervals our means meet, and how many our intercepts, if there are any."""
    keys = [key for key in fitted_baselines(duels) if key in HEURISTICS]
    met = [[each and against_paper(key, each) == "agrees" for each in _both(duels, key)] for key in keys]
    means, intercepts = (sum(bool(row[k]) for row in met) for k in (0, 1))
    return [Note("intercept.agreement", total=len(keys), means=means, intercepts=intercepts)] if keys else []


def fitted_baselines(duels: Duels) -> list[str]:
    """The paper's baselines for which there is an intercept to draw."""
    return [key for key in PUBLISHED if key in duels and duels[key].intercept()]


def intercept_story(duels: Duels, key: str) -> Note:
    """Why the two differ, with this baseline's numbers."""
    mean, intercept = _both(duels, key)
    assert mean and intercept
    way = "fades" if intercept.low > mean.high else "grows" if intercept.high < mean.low else "level"
    fields = {"method": method_name(key), "mean": percent(mean.mean), "intercept": percent(intercept.mean)}
    impossible = [Note("intercept.impossible")] * (key == "enumeration" and intercept.mean > 100)
    return sentences(Note("intercept.what"), Note(f"intercept.{way}", **fields), *impossible)


def _both(duels: Duels, key: str) -> tuple[Interval | None, Interval | None]:
    return duels[key].interval(PUBLISHED_LEVEL), duels[key].intercept(PUBLISHED_LEVEL)


def _published(key: str) -> Note | None:
    low, high = PUBLISHED[key]
    return span(Interval(low, low, high)) if low < high else Note("study.bare_mean", mean=Fixed(low, 2))


def _check(claim: Claim, part: Part) -> Cell | None:
    if part not in claim.checks:
        return None
    verdict, figure = claim.checks[part]
    if figure is None:
        return Cell(None, Note("check.no_data"))
    remark = Note(f"check.{verdict}", mark=_TURNS * (part in claim.turning))
    return Cell(span(figure) if isinstance(figure, Interval) else p_value(figure), remark, _TONES[verdict])
