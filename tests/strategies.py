"""Instances for property tests: full of zeros, ties, decimals and times near the limit."""

from hypothesis import strategies as st

import planifier as pf
from planifier.shop.objectives import OBJECTIVES

TIME_KINDS = [
    st.integers(0, 2),
    st.integers(1, 99),
    st.integers(0, 500).map(lambda ticks: ticks / 100),
    st.sampled_from([0, 0.000001, 1, 999_999.999999, 1_000_000]),
    st.integers(999_990, 1_000_000),
]


@st.composite
def shops(draw, max_jobs=6, max_machines=5, min_jobs=1, min_machines=1, kinds=tuple(TIME_KINDS)):
    n, m = draw(st.integers(min_jobs, max_jobs)), draw(st.integers(min_machines, max_machines))
    row = st.lists(draw(st.sampled_from(kinds)), min_size=m, max_size=m)
    return pf.Instance(draw(st.lists(row, min_size=n, max_size=n)))


WEIGHT_KINDS = [
    st.integers(1, 4),
    st.sampled_from([0.5, 1, 1.25]),
    st.sampled_from([0.000001, 1, 999_999.999999, 1_000_000]),
]
OBJECTIVE_KEYS = st.sampled_from(list(OBJECTIVES))


@st.composite
def dated_shops(draw, releases=True, **limits):
    """Shops with at least one due date, and perhaps releases and weights."""
    shop = draw(shops(**limits))
    span = int(shop.ticks.sum()) // draw(st.sampled_from([1, 2, 4])) + 1
    moments = st.integers(0, span).map(shop.units)
    dates = draw(st.sampled_from([moments, moments, moments | st.sampled_from([-1e9, -1, 0.5, 1e9])]))

    def column(values, count=shop.n):
        return st.lists(values, min_size=count, max_size=count)

    due = [draw(dates), *draw(column(dates | dates | st.none(), shop.n - 1))]
    starts = st.none() | column(moments) | column(dates.map(abs)) if releases else st.none()
    weights = st.none() | st.sampled_from(WEIGHT_KINDS).flatmap(column)
    return shop.replace(due=draw(st.permutations(due)), release=draw(starts), weights=draw(weights))


@st.composite
def sequenced_dated_shops(draw, **limits):
    shop = draw(dated_shops(**limits))
    return shop, draw(st.permutations(range(shop.n)))


@st.composite
def sequenced_shops(draw, **limits):
    shop = draw(shops(**limits))
    return shop, draw(st.permutations(range(shop.n)))


EDGE_SHOPS = {
    "one job": [[3, 1, 2]],
    "one machine": [[3], [1], [2]],
    "one operation": [[4]],
    "all equal": [[2, 2, 2]] * 4,
    "all zero": [[0, 0]] * 3,
    "decimals": [[0.1, 0.2], [0.2, 0.1], [1.25, 0.000001]],
}

# Two values for each argument of `Instance`, as `to_data` gives them. A new argument needs both.
EVERY_FIELD = {
    "name": "Monday",
    "jobs": ["A", "B", "C"],
    "machines": ["Cut", "Weld"],
    "times": [[7, 5], [8, 3.5], [1, 9]],
    "due": [25, None, 12.5],
    "release": [0, 4, 10],
    "weights": [1, 3, 0.5],
    "no_wait": True,
    "copies": [1, 2],
    "stops": [[1, 6, 7.5]],
    "setups": [[0, 2], [1.5, 0]],
    "families": ["Red", "Blue", "Red"],
}
# Limited buffers cannot be combined with copies, so it takes two shops to have every field.
WITH_BUFFERS = {field: value for field, value in EVERY_FIELD.items() if field != "copies"} | {"buffers": [1]}
OTHER_VALUES = {
    "name": "Tuesday",
    "jobs": ["A", "B", "D"],
    "machines": ["Cut", "Paint"],
    "times": [[7, 5], [8, 3.5], [1, 8]],
    "due": [25, 30, 12.5],
    "release": [0, 4, 11],
    "weights": [1, 3, 2],
    "buffers": [0],
    "no_wait": False,
    "copies": [2, 2],
    "stops": [[0, 6, 7.5]],
    "setups": [[[0, 2], [1.5, 0]], [[0, 2], [3, 0]]],
    "families": ["Red", "Blue", "Blue"],
}
