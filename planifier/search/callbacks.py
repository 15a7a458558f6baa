"""The functions that a caller hands to long work, checked before the work starts."""

from collections.abc import Callable
from typing import Protocol

from planifier.errors import Note, wrong_type


class Flag(Protocol):
    """Such as `threading.Event`."""

    def is_set(self) -> bool: ...


Stop = Callable[[], bool] | Flag | None


def check_stop(stop: object) -> Callable[[], bool] | None:
    asked = getattr(stop, "is_set", stop)
    if asked is None or callable(asked):
        return asked
    raise wrong_type("stop", stop, Note("a_stop"))


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise wrong_type("progress", progress, Note("a_function"))
