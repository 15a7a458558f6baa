"""How fast the passes of a search grow: a beam's widths, or the lengths of coolings."""

from planifier.search.best_so_far import Run

_MARGIN = 0.85  # of the time left, that a last pass is planned to take


class Pace:
    """Alone, a search ignores the clock, and so loses the pass that the limit cuts short.

    A team's steps depend on the clock anyway. So it fits its last passes to the limit, and helpers skip the
    sizes that the caller's process tries.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self._began = run.seconds

    def growth(self, alone: float) -> float:
        """Of the next pass over the one that has just ended."""
        run, now = self._run, self._run.seconds
        took, self._began = now - self._began, now
        if not (run.helper or run.helped_by):
            return alone
        usual = alone**2 if run.helper else alone
        fitting = _MARGIN * run.seconds_left / max(took, 1e-6)
        return usual if fitting > usual * (1 + usual) else max(fitting, 1 / 2)

    def least_done(self) -> float:
        """The share of this pass that must be over by now, if it is to end in time."""
        run = self._run
        if not (run.helper or run.helped_by):
            return 0.0
        return min((run.seconds - self._began) / max(_MARGIN * (run.time_limit - self._began), 1e-6), 1)
