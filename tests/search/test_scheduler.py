"""The scheduler, on made-up searches."""

from itertools import repeat

import numpy as np
import pytest

from planifier.search.best_so_far import Run
from planifier.search.scheduler import Member, drive, share_out
from tests.search.checks import after

STEP = 1_000_000


def share(shares, run):
    drive(share_out(lambda: shares, run), run)


def test_effort_follows_the_shares_whatever_the_size_of_a_step():
    small, large = Member(repeat(STEP // 2)), Member(repeat(10 * STEP))
    share({small: 0.75, large: 0.25}, Run(stop=after(5_000)))
    assert small.spent / large.spent == pytest.approx(3, rel=0.03)


def test_a_member_that_waits_lets_the_other_go_first():
    waiting, other = Member(repeat(STEP), due=100 * STEP), Member(repeat(STEP))
    share({waiting: 0.5, other: 0.5}, Run(stop=after(50)))
    assert waiting.spent == 0 < other.spent


def test_a_search_that_has_ended_holds_up_no_other():
    ended, other = Member(iter([])), Member(repeat(STEP))
    share({ended: 0.5, other: 0.5}, Run(stop=after(100)))
    assert other.spent > 60 * STEP


def test_a_gain_goes_to_its_finder_and_a_proof_ends_the_run_at_once():
    run = Run()
    run.offer(np.arange(2), 10)

    def finding():
        run.offer(np.arange(2), 7)
        yield from repeat(STEP)

    def proving():
        run.raise_bound(7)
        yield STEP
        pytest.fail("The search went on after its proof.")

    finder, prover = Member(finding()), Member(proving())
    share({finder: 0.5, prover: 0.5}, run)
    assert (finder.gain, prover.gain, run.ended) == (3, 0, "finished")
