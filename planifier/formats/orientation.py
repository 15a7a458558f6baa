"""Tells whether a table has its jobs in rows or in columns."""

from planifier.errors import Note
from planifier.formats import labels
from planifier.limits import MAX_MACHINES

_SIDE = {"job": 1, "machine": -1, "": 0}


def orient(
    header: list[str], names: list[str], corner: str, banner: str, size: tuple[int, int] | None
) -> tuple[str, list[Note]]:
    """ "rows" or "columns", with a note unless the labels, or a declared size, settle it."""
    sides = labels.mentions(banner)
    votes = [
        _lean(header),
        -_lean(names),
        2 * _SIDE[labels.axis(corner)],
        -3 * _SIDE[sides[0]] if len(sides) == 1 and labels.axis(banner) else 0,
        2 * (sides == ["machine"]),
        # Due dates and weights belong to jobs, so they lie the way the machines do.
        any(map(labels.is_attribute, header)) - any(map(labels.is_attribute, names[-3:])),
    ]
    if size and size[0] != size[1]:
        votes.append(4 * ((len(names) == size[0]) - (len(header) == size[0])))
    if len(header) > MAX_MACHINES >= len(names) and not any(votes):
        return "columns", [Note("file_guessed_columns")]
    score = sum(votes)
    # In "Job 1 2 3" over "Cut" and "Weld", the corner heads its row and not its column.
    corner_alone = score == votes[2] and _serial(header) and not _serial(names)
    if corner_alone and all(label.isdigit() for label in header) and len(header) > len(names):
        score = -score
    jobs_in = "columns" if score < 0 else "rows"
    sure = abs(score) > 1 and not corner_alone
    if len(labels.mentions(corner)) > 1 and score == votes[2]:
        sure = False  # "Job / Machine" is written both ways round
    return jobs_in, [] if sure else [Note(f"file_guessed_{jobs_in}")]


def _lean(names: list[str]) -> int:
    """What at least half of the labels speak for: machines above 0, jobs below."""
    leanings = sorted(labels.leaning(name) for name in names[:60] if not labels.is_summary(name))
    if not leanings:
        return 0
    low, high = leanings[(len(leanings) - 1) // 2], leanings[len(leanings) // 2]
    return 0 if low * high < 0 else low or high


def _serial(names: list[str]) -> bool:
    return all(labels.is_serial(name) or labels.is_summary(name) for name in names[:60])
