"""Short labels that tell the jobs apart where their names have no room."""

import re
from collections.abc import Iterable
from itertools import takewhile

_FEW_JOBS = 12  # up to here a bar has room for a word
_WORD, _CODE = 10, 4  # characters


def short_labels(names: Iterable[str]) -> dict[str, str]:
    """The name if it fits, else the part of it that differs, else the job's row in the table."""
    names = list(dict.fromkeys(names))
    room = _WORD if len(names) <= _FEW_JOBS else _CODE
    if max(map(len, names)) <= room:
        return {name: name for name in names}
    words = [re.findall(r"[^\W_]+", name) or [name] for name in names]
    count = min(map(len, words))
    for place in (*range(count), *range(-1, -count - 1, -1)):
        parts = [each[place] for each in words]
        if all(map(str.isdecimal, parts)) and len(set(map(len, parts))) == 1 and len(names) > _FEW_JOBS:
            same = takewhile(lambda digits: len(set(digits)) == 1, zip(*parts, strict=True))
            shared = len(list(same)[: len(parts[0]) - 2])  # 1001 to 1040 become 01 to 40
            parts = [part[shared:] for part in parts]
        if len(set(parts)) == len(names) and max(map(len, parts)) <= room:
            return dict(zip(names, parts, strict=True))
    return {name: str(row) for row, name in enumerate(names, 1)}
