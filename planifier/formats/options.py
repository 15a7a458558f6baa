"""What the user says about a file, which overrules what the reader would choose."""

from typing import NamedTuple


class Options(NamedTuple):
    jobs_in: str | None = None
    machines: tuple[str, ...] | None = None
    blanks_as_zero: bool = False
