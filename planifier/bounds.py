"""A makespan that no sequence can beat."""

from planifier.instance import Times


def lower_bound(times: Times) -> int:
    """The larger of the job-based and the machine-based bound (Taillard, 1993).

    No schedule is shorter than its longest job, nor than a machine's load plus the least time
    that any job needs to reach that machine and the least that any needs after it.
    """
    done = times.cumsum(axis=1)
    totals = done[:, -1:]
    by_machine = (done - times).min(axis=0) + times.sum(axis=0) + (totals - done).min(axis=0)
    return int(max(totals.max(), by_machine.max()))
