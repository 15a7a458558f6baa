"""A made-up search for helpers, which can import only what needs no `planifier` interface."""


def answer_a_bound(problem, run):
    """Each helper raises a bound of its number plus 4 by one."""
    while True:
        if run.bound == run.helper + 4:
            run.raise_bound(run.bound + 1)
        yield 1
