"""Random shops, written as a plant's workbook would have them."""

import random
from dataclasses import dataclass, field

import numpy as np

import planifier as pf
from planifier.formats import csv_bytes
from planifier.formats.options import JOIN_ROLES, SUBJECTS

LAYOUTS = ["wide", "operations", "products", "routings", "speeds"]
LANGUAGES = ["en", "es", "de", "unknown"]
HEADINGS = {
    "order": ["Order", "Pedido", "Auftrag", "Tilaus"],
    "product": ["Product", "Artículo", "Artikel", "Tuote"],
    "quantity": ["Quantity", "Cantidad", "Stückzahl", "Määrä"],
    "due": ["Due", "Plazo", "Termin", "Takaraja"],
    "family": ["Family", "Familia", "Familie", "Ryhmä"],
    "customer": ["Customer", "Cliente", "Kunde", "Asiakas"],
    "step": ["Step", "Paso", "Schritt", "Vaihe"],
    "machine": ["Machine", "Máquina", "Maschine", "Kone"],
    "time": ["Time", "Duración", "Dauer", "Kesto"],
    "speed": ["Speed (units/min)", "Piezas por minuto", "Stück/min", "Nopeus"],
    "count": ["How many", "Cantidad", "Anzahl", "Kpl"],
    "stage": ["Stage", "Etapa", "Phase", "Osasto"],
    "before": ["From", "Desde", "Von", "Mistä"],
    "after": ["To", "Hasta", "Nach", "Mihin"],
    "minutes": ["Minutes", "Minutos", "Minuten", "Vaihto"],
}
MACHINES = [
    ["Cutting", "Welding", "Sanding", "Painting", "Packing"],
    ["Saha", "Höylä", "Hionta", "Lakka", "Uuni"],
]
MACHINES.append([f"M{k}" for k in range(1, 6)])
PRODUCTS = [["Oak", "Elm", "Ash", "Fir", "Yew", "Box"], [4471, 4409, 5120, 3318, 4876, 9012]]
FAMILIES = ["Red", "Blue", "White"]


@dataclass
class Plant:
    """`times` is one of the layouts."""

    seed: int
    times: str
    language: str  # or "mixed", for any of them in each heading
    due_sheet: bool = False
    counts: str = ""  # "number" or "rows"
    changeovers: str = ""  # "matrix" or "list"
    skips: bool = False
    sheets: list = field(default_factory=list)

    def __post_init__(self):
        self.random = draw = random.Random(self.seed)
        self.heading = {
            role: draw.choice(words) if self.language == "mixed" else words[LANGUAGES.index(self.language)]
            for role, words in HEADINGS.items()
        }
        n, m = draw.randint(5, 9), draw.randint(3, 5)
        numbers = draw.sample(range(5_000, 9_999), n)
        self.orders = draw.choice(
            [numbers, [f"W-{k}" for k in numbers], [410_027_730_000 + k for k in numbers]]
        )
        self.machines = draw.choice(MACHINES)[:m]
        self.columns = {"order": self.orders, "customer": draw.choices(["Acme", "Bolt", "Cole"], k=n)}
        self.fields = {"skip_zeros": self.skips}
        self.table = self._draw_times(n, m)
        self._add_sheets(n, m)
        draw.shuffle(self.sheets)

    @property
    def shop(self):
        return pf.Instance(self.table, self.orders, self.machines, **self.fields)

    @property
    def options(self):
        has_quantities = "quantity" in self.columns
        return {"extras": True, "skip_zeros": self.skips, "per_unit": has_quantities or None}

    def _draw_times(self, n, m):
        draw = self.random
        has_products = self.times in ("products", "routings")
        self.rows = draw.choice(PRODUCTS) if has_products else self.orders
        self.unit_times = np.array([[draw.randint(5, 90) for _ in range(m)] for _ in self.rows])
        if self.skips and self.times != "speeds":
            for row in self.unit_times[2:]:
                row[draw.randrange(m)] = 0
        if self.times in ("wide", "operations"):
            return self.unit_times
        quantities = self.columns["quantity"] = [draw.randint(2, 40) * 5 for _ in range(n)]
        if self.times == "speeds":
            self.speeds = [draw.choice([2, 4, 5, 8, 10, 20, 25]) for _ in range(m)]
            return np.outer(quantities, 1 / np.array(self.speeds))
        kinds = [0, 1, *draw.choices(range(len(self.rows)), k=n - 2)]
        self.columns["product"] = [self._respelled(self.rows[k]) for k in kinds]
        return self.unit_times[kinds] * np.array(quantities)[:, None]

    def _add_sheets(self, n, m):
        draw = self.random
        due = self.fields["due"] = [draw.randint(300, 900) for _ in range(n)]
        if self.due_sheet:
            self._sheet({"order": list(map(self._respelled, self.orders)), "due": due})
        else:
            self.columns["due"] = due
        if self.changeovers:
            self._changeovers(n)
        if self.counts and self.times != "speeds":
            self._counts(m)
        if self.times == "wide":
            self._sheet(self.columns, self._wide())
        elif self.times == "operations":
            self._operations(self.columns)
        else:
            self._sheet(self.columns)
        if self.times == "products":
            self._sheet({"product": self.rows}, self._wide())
        elif self.times == "routings":
            self._operations({"product": self.rows})
        elif self.times == "speeds":
            self._sheet({"step": range(1, m + 1), "machine": self.machines, "speed": self.speeds})

    def _wide(self):
        columns = zip(self.machines, self.unit_times.T.tolist(), strict=True)
        return {machine: [time or None for time in times] for machine, times in columns}

    def _operations(self, facts):
        by = self.random.choice([1, 10])
        places = [
            (j, i, k) for j, row in enumerate(self.unit_times) for k, i in enumerate(row.nonzero()[0], 1)
        ]
        columns = {role: [values[j] for j, _, _ in places] for role, values in facts.items()}
        columns["step"] = [by * k for _, _, k in places]
        columns["machine"] = [self.machines[i] for _, i, _ in places]
        self._sheet(columns | {"time": [int(self.unit_times[j, i]) for j, i, _ in places]})

    def _counts(self, m):
        counts = self.fields["copies"] = [2, *(self.random.randint(1, 3) for _ in range(m - 1))]
        if self.counts == "number":
            self._sheet({"machine": list(map(self._respelled, self.machines)), "count": counts})
        else:
            stages = [name for name, count in zip(self.machines, counts, strict=True) for _ in range(count)]
            self._sheet({"stage": stages, "machine": [f"Unit {k}" for k in range(len(stages))]})

    def _changeovers(self, n):
        draw = self.random
        families = self.columns["family"] = [*FAMILIES, *draw.choices(FAMILIES, k=n - 3)]
        square = [[0 if a == b else draw.randint(5, 60) for b in FAMILIES] for a in FAMILIES]
        self.fields |= {"families": families, "setups": square}
        if self.changeovers == "matrix":
            across = {
                self._respelled(FAMILIES[b]): [row[b] for row in square] for b in draw.sample(range(3), 3)
            }
            self._sheet({"before": FAMILIES}, across, in_place=True)
        else:
            pairs = [(a, b) for a in range(3) for b in range(3) if a != b]
            names = {"before": [FAMILIES[a] for a, _ in pairs], "after": [FAMILIES[b] for _, b in pairs]}
            self._sheet(names | {"minutes": [square[a][b] for a, b in pairs]})

    def _respelled(self, name):
        return self.random.choice([name, str(name), f" {name} ", str(name).upper(), str(name).lower()])

    def _sheet(self, by_role, in_order=None, in_place=False):
        """The rows in any order, and the columns too, but for those of the machines."""
        columns = [[self.heading[role], *values] for role, values in by_role.items()]
        self.random.shuffle(columns)
        cut = len(columns) if in_place else self.random.randint(0, len(columns))
        columns[cut:cut] = [[label, *values] for label, values in (in_order or {}).items()]
        header, *rows = map(list, zip(*columns, strict=True))
        self.random.shuffle(rows)
        self.sheets.append([header, *rows])


def essence(shop):
    """All that decides a schedule, whatever the order of the jobs and the case of the families."""
    kinds = [name.lower() for name in shop.family_names]
    pairs = np.ndenumerate(shop.setups) if shop.setups is not None else ()
    families = shop.families or [""] * shop.n
    return (
        {
            job: (row, due, family.lower())
            for job, row, due, family in zip(
                shop.jobs, shop.times.tolist(), shop.due or [None] * shop.n, families, strict=True
            )
        },
        shop.machines,
        shop.copies,
        {tuple(kinds[k] for k in place): time for place, time in pairs},
    )


def damaged_plant(draw):
    """Files with cells, rows and columns spoilt at random, and keywords that may not suit them."""
    others = draw.random() < 0.5, draw.choice(["", "number", "rows"]), draw.choice(["", "matrix", "list"])
    sheets = Plant(draw.randrange(10**6), draw.choice(LAYOUTS), draw.choice(LANGUAGES), *others).sheets
    for _ in range(draw.randint(0, 4)):
        sheet = draw.choice(sheets)
        row, k = draw.choice(sheet), draw.randrange(len(sheet[0]))
        harm = draw.randrange(5)
        if harm == 0:
            del sheet[draw.randint(1, 3) :]
        elif harm == 1:
            for each in sheet[1:]:
                each[k] = None
        elif harm == 2:
            sheet[:] = map(list, zip(*sheet, strict=True))
        else:
            row[k] = draw.choice(
                [None, "-", "Total", 0, -3, 2.5, 10**12, "2027-04-05", "Due", draw.choice(row)]
            )
    said = {"about": draw.choice(SUBJECTS), draw.choice(JOIN_ROLES): draw.choice(["", *"ABCD"])}
    corrections = {
        "joins": {
            f"S{draw.randrange(len(sheets))}": dict(draw.sample(list(said.items()), draw.randint(1, 2)))
        },
        "sheet": f"S{draw.randrange(len(sheets))}",
        "roles": {
            draw.choice("ABC23"): draw.choice(["names", "left_out", "machine", "time", "due", "copies"])
        },
        "jobs_in": draw.choice(["rows", "columns"]),
        "earliest": 3,
        "header": draw.randint(0, 2),
        "cells": "A1:C4",
        "unit": "hours",
        "per_unit": True,
        "skip_zeros": True,
    }
    options = {
        name: value
        for name, value in corrections.items()
        if draw.random() < (0.5 if name == "joins" else 0.15)
    }
    return {f"S{k}": csv_bytes(sheet) for k, sheet in enumerate(sheets)}, options | {
        "extras": draw.random() < 0.9
    }
