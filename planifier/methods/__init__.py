"""The table of methods. Each is a function from whole-tick times and a `Run` to an order of the jobs."""

import math
from collections.abc import Callable
from typing import NamedTuple

from planifier.arrays import Order, Times
from planifier.errors import InputError
from planifier.methods.best import best
from planifier.methods.dispatching import as_method
from planifier.methods.enumeration import enumeration
from planifier.methods.johnson import cds, johnson, johnson_sums, ra
from planifier.methods.moore import moore
from planifier.methods.neh import neh
from planifier.methods.planifier import planifier
from planifier.methods.pour import pour
from planifier.methods.priorities import PRIORITIES
from planifier.methods.sorting import gupta, palmer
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


def _rule(key: str, in_paper: bool = False) -> Method:
    """A priority rule. `solve` also gives it the terms under which it is applied."""
    return Method(as_method(key), in_paper, sees_problem=True, needs_due=PRIORITIES[key].needs_due)


METHODS = {
    "planifier": Method(planifier, in_paper=True),
    "fifo": _rule("fifo", in_paper=True),
    "spt": _rule("spt", in_paper=True),
    "lpt": _rule("lpt", in_paper=True),
    "palmer": Method(palmer, in_paper=True),
    "cds": Method(cds, in_paper=True),
    "enumeration": Method(enumeration, in_paper=True, default_limit=10.0, sees_problem=True),
    "johnson": Method(johnson),
    "johnson_sums": Method(johnson_sums),
    "gupta": Method(gupta),
    "ra": Method(ra),
    "pour": Method(pour),
    "neh": Method(neh, sees_problem=True),
    "best": Method(best, default_limit=2.0, sees_problem=True),
    "lifo": _rule("lifo"),
    "edd": _rule("edd"),
    "slack": _rule("slack"),
    "slack_per_operation": _rule("slack_per_operation"),
    "cr": _rule("cr"),
    "cr_static": _rule("cr_static"),
    "wspt": _rule("wspt"),
    "atc": _rule("atc"),
    "moore": Method(moore, sees_problem=True, needs_due=True),
}

PAPER_METHODS = tuple(key for key, method in METHODS.items() if method.in_paper)


def find_method(key: str) -> Method:
    if not isinstance(key, str) or key not in METHODS:
        raise InputError("unknown_method", name=str(key), known=list(METHODS))
    return METHODS[key]
