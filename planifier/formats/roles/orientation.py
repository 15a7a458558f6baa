"""Tells whether a table has its jobs in rows or in columns."""

from planifier.errors import Note
from planifier.formats import labels
from planifier.limits import MAX_MACHINES

_ROWS_ARE = {"job": 1, "machine": -1, "": 0}


def orient(
    header: list[str], names: list[str], corner: str, banner: str, size: tuple[int, int] | None
) -> tuple[str, list[Note]]:
    """Gives "rows" or "columns", with a note unless the labels or a declared size settle it.

    Each clue votes: above 0 for rows, below 0 for columns.
    """
    score = _lean(header) - _lean(names) - 3 * _ROWS_ARE[labels.axis(banner)]
    score += 2 * (labels.mentions(banner) == ["machine"])
    # Due dates and weights belong to jobs, so they lie the way the machines do.
    score += any(map(labels.is_attribute, header)) - any(map(labels.is_attribute, names[-3:]))
    if size and size[0] != size[1]:
        score += 4 * ((len(names) == size[0]) - (len(header) == size[0]))
    # The corner may head its row instead of its column, as in "Job 1 2 3" over "Cut" and "Weld".
    # And "Job / Machine" is written both ways round.
    heads_row = _serial(header) and (not _serial(names) or _lean(names) != 0)
    weight = 1 if heads_row or len(labels.mentions(corner)) > 1 else 2
    score += weight * _ROWS_ARE[labels.axis(corner)]
    if not score and len(header) > MAX_MACHINES >= len(names):
        score = -1
    jobs_in = "columns" if score < 0 else "rows"
    return jobs_in, [] if abs(score) > 1 else [Note(f"file_guessed_{jobs_in}")]


def _lean(names: list[str]) -> int:
    """What at least half of the labels speak for: machines above 0, jobs below."""
    leanings = sorted(labels.leaning(name) for name in names[:60] if not labels.is_summary(name))
    if not leanings:
        return 0
    low, high = leanings[(len(leanings) - 1) // 2], leanings[len(leanings) // 2]
    return 0 if low * high < 0 else low or high


def _serial(names: list[str]) -> bool:
    return all(labels.is_serial(name) or labels.is_summary(name) for name in names[:60])
