"""What a study found on each of the paper's claims, in a sentence or two."""

from collections.abc import Callable, Iterable, Mapping

from pages.texts import method_name
from pages.texts.fields import percent
from pages.texts.wording import sentences
from planifier.errors import Note
from planifier.study.claims import MIN_INSTANCES, POOLED, Checks, Claim, Part
from planifier.study.published import HEURISTICS, RULES, is_significant
from planifier.study.statistics import Interval

VERDICTS = ("holds", "fails", "unclear")


def tally(claims: Mapping[str, Claim]) -> Note:
    verdicts = [claim.verdict for claim in claims.values()]
    counts = [Note(f"claims.{each}", count=verdicts.count(each)) for each in VERDICTS if each in verdicts]
    return Note("claims.tally", counts=counts)


def measured(key: str, claim: Claim) -> Note:
    known = {part: check for part, check in claim.checks.items() if check.measured is not None}
    if not known:
        return Note("claims.no_data", least=MIN_INSTANCES)
    said, missing = _SENTENCES[key](known), len(claim.checks) - len(known)
    if missing:
        said.append(Note("claims.missing", count=missing))
    elif claim.verdict == "unclear":
        said.append(Note("claims.too_close"))
    return sentences(*said)


def turning(claim: Claim) -> Note | None:
    """Whether another choice of sizes would change the verdict, or a part of it."""
    if claim.turns_on_sizes:
        halves = {half: Note(f"claims.there_{verdict}") for half, verdict in claim.halves.items()}
        return Note("claims.turns", **halves)
    return Note("claims.parts_turn", count=len(claim.turning)) if claim.turning else None


def baseline_name(key: str) -> Note:
    return Note("check.pooled") if key == POOLED else method_name(key)


def _intervals(checks: Checks) -> list[Note]:
    intercepts = {part: check for part, check in checks.items() if part[0] in HEURISTICS}
    said = []
    if intercepts:
        said.append(Note("measured.overlap", count=len(_having(intercepts, "holds")), total=len(intercepts)))
    if apart := _having(intercepts, "fails"):
        said.append(Note("measured.apart", methods=_names(apart)))
    if mean := _means(checks).get(("enumeration", "mean")):
        said.append(Note("measured.optimum", mean=percent(mean)))
    return said


def _floors(checks: Checks) -> list[Note]:
    means = {key: mean for (key, _), mean in _means(checks).items()}
    groups = {"lowest": list(means), "lowest_rule": [key for key in means if key in RULES]}
    lowest = {name: min(keys, key=means.__getitem__) for name, keys in groups.items() if keys}
    return [
        Note(f"measured.{name}", method=method_name(key), mean=percent(means[key]))
        for name, key in lowest.items()
    ]


def _all_seven(checks: Checks) -> list[Note]:
    said = [Note("measured.wins", count=len(_having(checks, "holds")), total=len(checks))]
    if lost := _having(checks, "fails"):
        said.append(Note("measured.losses", count=len(lost), methods=_names(lost)))
    return said


def _behind_cds(checks: Checks) -> list[Note]:
    (check,) = checks.values()
    assert isinstance(check.measured, Interval)
    mean, _, high = check.measured
    way = "behind" if mean <= 100 else "ahead"
    return [Note(f"measured.{way}", gap=percent(abs(100 - mean)), margin=percent(high - mean))]


def _significance(checks: Checks) -> list[Note]:
    tests = [
        test
        for (_, test), check in checks.items()
        if isinstance(check.measured, float) and is_significant(check.measured)
    ]
    counts = {test: tests.count(test) for test in ("machines", "jobs", "f")}
    return [Note("measured.significant", total=len({key for key, _ in checks}), **counts)]


def _fading(checks: Checks) -> list[Note]:
    """The baseline that fits the most checks; on a tie, the last, which is the mean of all."""
    fits = [key for key, _ in _having(checks, "holds")]
    best = max(reversed([key for key, _ in checks]), key=fits.count)
    figures = [
        Note(f"measured.{region}", mean=percent(mean))
        for (key, region), mean in _means(checks).items()
        if key == best
    ]
    against = Note("measured.pooled") if best == POOLED else method_name(best)
    return [Note("measured.nearest" if fits else "measured.no_fit", method=against, figures=figures)]


_SENTENCES: dict[str, Callable[[Checks], list[Note]]] = {
    "intervals": _intervals,
    "floors": _floors,
    "all_seven": _all_seven,
    "behind_cds": _behind_cds,
    "significance": _significance,
    "fading": _fading,
}


def _having(checks: Checks, verdict: str) -> list[Part]:
    return [part for part, check in checks.items() if check.verdict == verdict]


def _means(checks: Checks) -> dict[Part, float]:
    return {part: each.mean for part, (_, each) in checks.items() if isinstance(each, Interval)}


def _names(parts: Iterable[Part]) -> list[Note]:
    return [method_name(key) for key in dict.fromkeys(key for key, _ in parts)]
