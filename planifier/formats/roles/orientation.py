"""Tells whether a table has its jobs in rows or in columns."""

from planifier.formats import labels
from planifier.limits import MAX_MACHINES

_ROWS_ARE = {"job": 1, "machine": -1, "": 0}


def orient(
    header: list[str], names: list[str], corner: str, banner: str, size: tuple[int, int] | None
) -> tuple[str, str | None]:
    """Gives "rows" or "columns", and the likelier of the two unless the labels or a declared size settle it.

    Each clue votes: above 0 for rows, below 0 for columns.
    """
    across, down = _without_facts(header), _without_facts(names)
    score = _lean(across) - _lean(down) - 3 * _ROWS_ARE[labels.axis(banner)]
    score += 2 * (labels.mentions(banner) == ["machine"])
    # Due dates and weights belong to jobs, so they lie the way the machines do.
    score += any(map(labels.is_attribute, header)) - any(map(labels.is_attribute, names[-3:]))
    score += _is_textbook(header) - _is_textbook(names)
    if size and size[0] != size[1]:
        score += 4 * ((size[0] in (len(names), len(down))) - (size[0] in (len(header), len(across))))
    # The corner may head its row instead of its column, as in "Job 1 2 3" over "Cut" and "Weld".
    # And "Job / Machine" is written both ways round.
    heads_row = _serial(header) and (not _serial(names) or _lean(names) != 0)
    weight = 1 if heads_row or len(labels.mentions(corner)) > 1 else 2
    score += weight * _ROWS_ARE[labels.axis(corner)]
    if not score and len(header) > MAX_MACHINES >= len(names):
        score = -1
    jobs_in = "columns" if score < 0 else "rows"
    if abs(score) > 1:
        return jobs_in, None
    return jobs_in, jobs_in if score else likelier(len(down), len(across), jobs_in, declared=False)


def likelier(rows: int, columns: int, jobs_in: str, declared: bool = True) -> str:
    """Shops have more jobs than machines. It takes a far wider gap to outweigh a declared size."""
    jobs, machines = (rows, columns) if jobs_in == "rows" else (columns, rows)
    turned = is_lopsided(jobs, machines) if declared else machines > max(4, jobs + 1)
    return "rows" if (jobs_in == "rows") != turned else "columns"


def is_lopsided(jobs: int, machines: int) -> bool:
    return machines >= max(10, 2 * jobs)


def _without_facts(names: list[str]) -> list[str]:
    """Due dates and the like stand at the ends of the machines."""
    ends = names if len(names) < 12 else names[:6] + names[-6:]
    facts = {name for name, fact in zip(ends, labels.facts(ends), strict=True) if fact}
    return [name for name in names if name not in facts]


def _is_textbook(names: list[str]) -> bool:
    """One machine, as in "Processing time" and "Due date", or p and d."""
    rest = _without_facts(names)
    return len(rest) == 1 < len(names) and labels.is_run(rest[0])


def _lean(names: list[str]) -> int:
    """What at least half of the labels speak for: machines above 0, jobs below."""
    leanings = sorted(labels.leaning(name) for name in names[:60] if not labels.is_summary(name))
    if not leanings:
        return 0
    low, high = leanings[(len(leanings) - 1) // 2], leanings[len(leanings) // 2]
    return 0 if low * high < 0 else low or high


def _serial(names: list[str]) -> bool:
    return all(labels.is_serial(name) or labels.is_summary(name) for name in names[:60])
