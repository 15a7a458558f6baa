"""What it is worth to leave and to enter each job, where each must be followed and preceded by one other."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from planifier.search.effort import effort
from planifier.search.scanning import Scores

_ROUNDS = 12  # at each softness
_LEAST_EXPONENT = -40  # below this an exponential is as good as 0, and slow


class Pairing(NamedTuple):
    leaving: Scores
    entering: Scores
    chances: Scores  # that the job of the column follows that of the row


def pairing(costs: Scores, softness: float, stages: int = 2) -> Generator[int, None, Pairing]:
    """The dual values of a soft assignment (Sinkhorn, 1967). The softness halves over the stages, to this."""
    leaving = costs.min(axis=1)
    entering = (costs - leaving[:, None]).min(axis=0)
    for stage in reversed(range(stages)):
        soft = np.float32(softness * 2**stage)
        exponents = (leaving[:, None] + entering - costs) / soft
        chances = np.exp(exponents.clip(_LEAST_EXPONENT, -_LEAST_EXPONENT))
        columns = np.ones(len(costs), dtype=np.float32)
        for _ in range(_ROUNDS):
            rows = 1 / np.einsum("ab,b->a", chances, columns)
            columns = 1 / np.einsum("ab,a->b", chances, rows)
        leaving = leaving + soft * np.log(rows)
        entering = entering + soft * np.log(columns)
        yield effort(calls=20 + 8 * _ROUNDS, passed=chances.nbytes * (10 + 3 * _ROUNDS))
    return Pairing(leaving, entering, chances * rows[:, None] * columns)
