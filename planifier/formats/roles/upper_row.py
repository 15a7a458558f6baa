"""A header of two rows: names over their units, machines over their sub-columns, or a banner over names."""

from collections import Counter

from planifier.formats import labels
from planifier.formats.spelling import is_blank


def sub_columns(upper: list[str], lower: list[str]) -> list[str] | None:
    """The labels of Job,Saw,,Oil, / ,Setup,Run,Setup,Run are Job, Setup Saw, Saw, Setup Oil, Oil."""
    merged = upper[:1]
    for label in upper[1:]:
        merged.append(label or merged[-1])
    parts = [k for k, label in enumerate(lower) if label and merged[k] and labels.axis(label) != "job" and k]
    sizes = Counter(merged[k] for k in parts)
    parts = [k for k in parts if sizes[merged[k]] > 1]
    groups, kinds = {merged[k] for k in parts}, {lower[k] for k in parts}
    repeated = len(groups) > 1 and 1 < len(kinds) < len(parts)
    has_setups = any(map(labels.is_setup, groups | kinds)) and (repeated or any(map(labels.is_run, kinds)))
    # Two headings over the same machines, such as processing and completion times, are two tables.
    of_machines = len(groups) > 2 or all(
        labels.leaning(group) > 0 and not labels.is_run(group) for group in groups
    )
    if not has_setups and not (repeated and of_machines and not any(map(labels.member, kinds))):
        return None
    header = [below or above for above, below in zip(upper, lower, strict=True)]
    for k in parts:
        header[k] = " ".join(part for part in (lower[k], merged[k]) if not labels.is_run(part)) or lower[k]
    return header


def are_units(upper: list[str], lower: list[str]) -> bool:
    """As in Job,Saw,Oil,Mass / ,min,min,kg. In an unknown language, units show by their repeats."""
    both = [below for above, below in zip(upper[1:], lower[1:], strict=True) if above and below]
    known = sum(map(_is_unit, both))
    unnamed = is_blank(lower[0]) or labels.is_measure(lower[0])  # or headed "Unit"
    repeated = len(set(both)) < len(both) and len(set(upper[1:])) == len(upper[1:])
    return len(both) > 1 and (known == len(both) or (unnamed and (known > 0 or repeated)))


def _is_unit(label: str) -> bool:
    bracketed = label[0] in "([" and label[-1] in ")]"
    return labels.is_time(label) or is_blank(label) or bracketed or labels.is_measure(label)
