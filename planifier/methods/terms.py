"""The terms of the priority rules, from an instance and the caller's arguments."""

from numbers import Real

import numpy as np

from planifier.data.rules import check_switch
from planifier.errors import InputError, shown
from planifier.instance import Instance
from planifier.methods.priorities import ATC_K, Terms, visit_counts

ATC_RANGE = (0.01, 1000.0)


def terms_of(instance: Instance, dispatch: bool = False, atc_k: float = ATC_K) -> Terms:
    operations = None
    if instance.operations_left:
        pairs = zip(instance.operations_left, visit_counts(instance.shop), strict=True)
        operations = np.array([given or visits for given, visits in pairs], dtype=np.int64)
    grace = instance.scale if instance.today_worked else 0
    return Terms(check_switch("dispatch", dispatch), check_atc_k(atc_k), operations, grace)


def check_atc_k(k: object) -> float:
    low, high = ATC_RANGE
    if isinstance(k, bool) or not isinstance(k, Real) or k < low or not k <= high:
        raise InputError("bad_atc_k", value=shown(k), low=low, high=high)
    return float(k)
