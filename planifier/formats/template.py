"""A workbook to fill in, for orders of a few products."""

from planifier.formats.table_files import Value, workbook_bytes

_WORDS = {
    "en": (
        "Orders, Products, Machines",
        "Order, Product, Quantity, Due (min), Machine, How many, min/unit",
        "Chair, Table, Shelf",
        "Saw, Sand, Paint",
    ),
    "es": (
        "Órdenes, Productos, Máquinas",
        "Orden, Producto, Cantidad, Entrega (min), Máquina, Cuántas, min/unidad",
        "Silla, Mesa, Estante",
        "Corte, Lijado, Pintura",
    ),
}
_UNIT_TIMES: list[list[float]] = [[4, 6, 3], [9, 5, 11], [2, 7, 4.5]]
_ORDERS = [(0, 12, 240), (1, 4, 180), (2, 20, 480), (0, 6, 120), (1, 8, 420)]  # product, quantity, due


def orders_template(language: str = "en") -> bytes:
    titles, headings, products, machines = (text.split(", ") for text in _WORDS[language])
    order, product, quantity, due, machine, count, unit = headings
    orders: list[list[Value]] = [[order, product, quantity, due]]
    orders += [[f"A-{k}", products[kind], *rest] for k, (kind, *rest) in enumerate(_ORDERS, 101)]
    times: list[list[Value]] = [[product, *(f"{name} ({unit})" for name in machines)]]
    times += [[name, *row] for name, row in zip(products, _UNIT_TIMES, strict=True)]
    counts: list[list[Value]] = [[machine, count]]
    counts += [[name, 1] for name in machines]
    return workbook_bytes(dict(zip(titles, (orders, times, counts), strict=True)))
