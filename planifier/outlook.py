"""Whether a longer search is worth the wait."""

from planifier.methods import METHODS
from planifier.solver import Result

_RECENT = 0.3  # a sequence found after this share of the run shows a search that was still gaining
_MANY_JOBS = 50  # from here on a search gains in rare steps, so a quiet spell says little


def more_time(result: Result) -> str:
    """Whether several times the time would find a better sequence: "proven" (no), "likely" or "unlikely"."""
    if result.optimal:
        return "proven"
    searched = result.method in METHODS and METHODS[result.method].is_search and result.ended != "finished"
    gaining = result.found_after >= _RECENT * result.seconds
    return "likely" if not searched or gaining or len(result.sequence) >= _MANY_JOBS else "unlikely"
