"""A planner's workbook: quantities of a few products, hours per unit and due dates."""

from datetime import date, datetime, timedelta

from planifier.formats import workbook_bytes

PRODUCTS = {"Stool": [0.25, 0.5, 0.25], "Table": [0.5, 0.75, 1], "Door": [1, 0.25, 0.5]}
ORDERS = [
    ("P-11", "Table", 7, date(2027, 4, 8)),
    ("P-12", "Door", 6, date(2027, 4, 6)),
    ("P-13", "Stool", 4, date(2027, 4, 5)),
    ("P-14", "Table", 9, date(2027, 4, 10)),  # a Saturday
    ("P-15", "Door", 8, date(2027, 4, 7)),
    ("P-16", "Stool", 12, date(2027, 4, 6)),
]
HEADINGS = {
    "en": ["Order", "Description", "Quantity", "Due date", "Saw (h/unit)", "Sand (h/unit)", "Oil (h/unit)"],
    "es": [
        "Orden",
        "Descripción",
        "Cantidad",
        "Entrega",
        *(f"{m} (h/unidad)" for m in ("Saw", "Sand", "Oil")),
    ],
}
QUARTER = timedelta(minutes=15)


def workbook(language="en"):
    rows = [[name, product, count, due, *PRODUCTS[product]] for name, product, count, due in ORDERS]
    return workbook_bytes({"Orders": [["Open orders"], [], HEADINGS[language], *rows]})


def finishes(names, start):
    """When each order is done on the usual week, by a walk in quarters of an hour."""
    orders, free, done = {order[0]: order for order in ORDERS}, [start] * 3, {}
    for name in names:
        now, (_, product, count, _) = start, orders[name]
        for i, hours in enumerate(PRODUCTS[product]):
            now, left = max(now, free[i]), 4 * hours * count
            while left:
                left -= now.weekday() < 5 and now.hour in (8, 9, 10, 11, 13, 14, 15, 16)
                now += QUARTER
            free[i] = done[name] = now
    return done


def late(names, start=datetime(2027, 4, 5, 8)):
    """The due date and the finish of each late order."""
    done = finishes(names, start)
    return {name: (due, done[name]) for name, _, _, due in ORDERS if name in done and done[name].date() > due}
