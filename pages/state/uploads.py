"""The uploader keeps every file that it is given. This tells which of them make the source."""

from pathlib import PurePath

from pages.state.source import Source
from planifier.formats import belong_together

Files = dict[str, bytes]  # by name


def source_of(new: Files, listed: set[str], before: Source | None) -> Source | None:
    """The new files, with those of the last source if they add to it. None if nothing of it has changed."""
    own = before.files if before else {}
    kept = {name: data for name, data in own.items() if name in listed and name not in new}
    if not new:
        return _source(kept) if kept and kept != own else None
    # A file with times starts another shop, unless the last one lacked them or it replaces one of its files.
    may_have_times = bool(before and before.refusal) or not own.keys().isdisjoint(new)
    if kept and belong_together(kept | new, times_in=None if may_have_times else range(len(kept))):
        return _source(kept | new)
    return _source(new)


def _source(files: Files) -> Source:
    name = " + ".join(PurePath(name).stem for name in files)
    return Source(files if len(files) > 1 else next(iter(files.values())), name, files=files)
