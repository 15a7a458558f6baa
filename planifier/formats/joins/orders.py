"""A list of orders, each for one of the products whose times another table has."""

from typing import NamedTuple

from planifier.clock.written import is_moment
from planifier.formats import labels
from planifier.formats.cells.grid import as_label
from planifier.formats.joins.keys import Link, heads_orders, links
from planifier.formats.joins.parts import Column, Part
from planifier.formats.joins.times import header_of, looks_like_times, route_roles
from planifier.formats.options import DETAILS, DUE, KEY, NAMES, ORDERS, QUANTITY


class Orders(NamedTuple):
    """The way from an order to its times: one step, or two if a table of products names their routes.

    With none, the times hold for every order.
    """

    part: Part
    steps: list[tuple[Part, Link]]  # from that table to the next
    rivals: tuple[Column, ...] = ()  # other columns that could be the key

    @property
    def names(self) -> Column | None:
        key = self.steps[0][1].column if self.steps else None
        return _own_names(self.part, key) or key


def find_orders(times: Part, others: list[Part]) -> Orders | None:
    found = []
    lists = [
        part for part in others if part.may_be(ORDERS) and ("about" in part.said or _may_list(part, times))
    ]
    for part in lists:
        direct = _links(part, times)
        if direct and _are_orders(part, direct[0], times):
            best = direct[0]
            rivals = [
                link.column for link in direct[1:] if link.target is best.target and link.rank == best.rank
            ]
            found.append(Orders(part, [(part, best)], tuple(rivals)))
        for middle in (
            other for other in others if other is not part and other.may_be(DETAILS) and not direct
        ):
            for first, second in zip(_links(part, middle)[:1], _links(middle, times), strict=False):
                if first.target is not second.column and _are_orders(part, first, middle):
                    found.append(Orders(part, [(part, first), (middle, second)]))
    if not found and route_roles(times):
        found = [Orders(part, []) for part in lists if part.headed(QUANTITY) or part.numbers or part.said]
    return max(found, key=_rank, default=None)


def _may_list(part: Part, times: Part) -> bool:
    if part.headed(QUANTITY) and not part.layout:
        return {c.label for c in part.numbers}.isdisjoint(c.label for c in times.numbers)
    return not looks_like_times(part)


def _links(part: Part, target: Part) -> list[Link]:
    """To a column that names each product once, or in a list of operations one that goes with its job."""
    names = target.given(KEY) or target.names

    def names_products(column: Column) -> bool:
        if not target.layout or not names:
            return column.is_unique
        pairs = set(zip(column.keys, names.keys, strict=True))
        return len(pairs) == len(column.distinct) == len(names.distinct)

    targets = [c for c in target.key_choices() if c is names or names_products(c)]
    found = links(part.key_choices(), targets, forced=KEY in part.said)
    if not found and not target.layout:
        found = links(
            [c for c in part.key_choices() if not c.is_numeric], [header_of(target)], KEY in part.said
        )
        found = [link for link in found if labels.axis(link.column.label) != "machine"]
        return [link for link in found if part.headed(QUANTITY) and _own_names(part, link.column)]
    return found


def _own_names(part: Part, key: Column | None) -> Column | None:
    """The column that tells the orders apart."""
    if NAMES in part.said:
        return part.given(NAMES)

    def tells_apart(column: Column) -> bool:
        is_data = labels.is_attribute(column.label) or is_moment(as_label(column.cells[0]))
        is_whole = column.is_unique and 2 * len(column.distinct) > len(column.keys)
        return heads_orders(column.label) or (is_whole and not is_data)

    found = [column for column in part.may_be_keys if column is not key and tells_apart(column)]
    return max(
        found,
        key=lambda c: (
            heads_orders(c.label),
            c.is_unique,
            not labels.is_description(c.label),
            c is part.names,
        ),
        default=None,
    )


def _are_orders(part: Part, link: Link, products: Part) -> bool:
    """And not more facts about the very jobs that the other table lists."""
    if "about" in part.said:
        return True
    key, own = link.column, _own_names(part, link.column)
    if own and not own.is_numeric and links([own], products.may_be_keys[:12]) and heads_orders(own.label):
        return False
    is_named, has_quantity = bool(own and heads_orders(own.label)), bool(part.headed(QUANTITY))
    if heads_orders(key.label):
        return is_named and has_quantity and not key.is_unique
    if is_named:
        return not any(
            own and own.distinct == c.distinct and heads_orders(c.label) for c in products.may_be_keys
        )
    if heads_orders(link.target.label):
        return has_quantity and not key.is_unique
    is_per_unit = products.stated.per_unit or any(column.stated.per_unit for column in products.numbers)
    is_of_products = bool(is_per_unit) or labels.has(link.target.label, "kind")
    if not key.is_unique:
        return has_quantity or bool(own)
    return has_quantity and is_of_products


def _rank(orders: Orders) -> tuple[int, ...]:
    part, names = orders.part, orders.names
    return (
        "about" in part.said,
        bool(names and heads_orders(names.label)),
        2 * bool(part.headed(QUANTITY)) + bool(part.headed(DUE)),
        len(orders.steps),
        len(part.table.rows),
    )
