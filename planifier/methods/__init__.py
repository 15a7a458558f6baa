"""The table of methods. Each is a function from whole-tick times and a `Run` to an order of the jobs."""

import math
from collections.abc import Callable
from typing import NamedTuple

from planifier.arrays import Order, Times
from planifier.errors import InputError
from planifier.methods.best import best
from planifier.methods.dispatching import cr, edd, slack, wspt
from planifier.methods.enumeration import enumeration
from planifier.methods.johnson import cds, johnson, johnson_sums, ra
from planifier.methods.moore import moore
from planifier.methods.neh import neh
from planifier.methods.planifier import planifier
from planifier.methods.sorting import fifo, gupta, lpt, palmer, spt
from planifier.search.best_so_far import Run


class Method(NamedTuple):
    function: Callable[[Times, Run], Order]
    in_paper: bool = False
    default_limit: float = math.inf  # seconds; finite for the searches, which might never end
    # Whether it reads `run.problem(times)`. Any other sees the times alone, so its proofs hold only for them.
    sees_problem: bool = False
    needs_due: bool = False

    @property
    def is_search(self) -> bool:
        return self.default_limit < math.inf


METHODS = {
    "planifier": Method(planifier, in_paper=True),
    "fifo": Method(fifo, in_paper=True),
    "spt": Method(spt, in_paper=True),
    "lpt": Method(lpt, in_paper=True),
    "palmer": Method(palmer, in_paper=True),
    "cds": Method(cds, in_paper=True),
    "enumeration": Method(enumeration, in_paper=True, default_limit=10.0, sees_problem=True),
    "johnson": Method(johnson),
    "johnson_sums": Method(johnson_sums),
    "gupta": Method(gupta),
    "ra": Method(ra),
    "neh": Method(neh, sees_problem=True),
    "best": Method(best, default_limit=2.0, sees_problem=True),
    "edd": Method(edd, sees_problem=True, needs_due=True),
    "slack": Method(slack, sees_problem=True, needs_due=True),
    "cr": Method(cr, sees_problem=True, needs_due=True),
    "wspt": Method(wspt, sees_problem=True),
    "moore": Method(moore, sees_problem=True, needs_due=True),
}

PAPER_METHODS = tuple(key for key, method in METHODS.items() if method.in_paper)


def find_method(key: str) -> Method:
    if not isinstance(key, str) or key not in METHODS:
        raise InputError("unknown_method", name=str(key), known=list(METHODS))
    return METHODS[key]
