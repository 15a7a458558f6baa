"""The names of jobs and machines."""

import re
import unicodedata
from collections.abc import Iterable

from planifier.errors import InputError, Note, some
from planifier.limits import MAX_NAME_LENGTH

# Control characters and lone surrogates cannot be saved in a workbook or as UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


def clean_name(name: object) -> str:
    """A name as one line of printable text."""
    text = _UNPRINTABLE.sub(" ", "" if name is None else str(name))
    return " ".join(unicodedata.normalize("NFC", text).split())[:MAX_NAME_LENGTH].rstrip()


def distinct_names(
    given: Iterable[object] | None, count: int, prefix: str, miscount: str, notes: list[Note]
) -> tuple[str, ...]:
    """`count` names that differ. A blank one becomes the prefix and its number."""
    raw = [None] * count if given is None else list(given)
    if len(raw) != count:
        raise InputError(miscount, count=len(raw), expected=count)
    names = [clean_name(name) or f"{prefix}{k}" for k, name in enumerate(raw, 1)]
    if any(len(str(name).strip()) > MAX_NAME_LENGTH for name in raw):
        notes.append(Note("names_shortened", limit=MAX_NAME_LENGTH))
    taken, copies, renamed = set(names), dict.fromkeys(names, 0), []
    for k, name in enumerate(names):
        copies[name] += 1
        if copies[name] > 1:
            while (distinct := f"{name[: MAX_NAME_LENGTH - 8].rstrip()} ({copies[name]})") in taken:
                copies[name] += 1
            taken.add(distinct)
            renamed.append(distinct)
            names[k] = distinct
    if renamed:
        notes.append(Note("names_repeated", names=some(renamed)))
    return tuple(names)
