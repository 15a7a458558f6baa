"""The instance as the table editor holds it: text, which may be wrong for a moment."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pages.texts import Texts
from planifier import Instance
from planifier.errors import Note, some
from planifier.formats import parse_time
from planifier.limits import check_size


@dataclass(frozen=True)
class Draft:
    """Each row is a job's name and then its times."""

    machines: list[str]
    rows: list[list[str]]

    @staticmethod
    def of(t: Texts, shop: Instance) -> "Draft":
        spelled = {
            time: f"{time:.6f}".rstrip("0").rstrip(".").replace(".", t.marks[0])
            for time in set(shop.times.flat)
        }
        rows = [
            [job, *(spelled[time] for time in times)]
            for job, times in zip(shop.jobs, shop.times.tolist(), strict=True)
        ]
        return Draft(list(shop.machines), rows)

    def edited(self, edits: Mapping[str, Any]) -> "Draft":
        """With the editor's record of changes applied. Its columns are called "0", "1", ..."""

        def filled(row: list[str], cells: Mapping[str, object]) -> list[str]:
            return [str(cells.get(str(k), old) or "") for k, old in enumerate(row)]

        changed = {int(k): cells for k, cells in edits["edited_rows"].items()}
        rows = [
            filled(row, changed.get(k, {}))
            for k, row in enumerate(self.rows)
            if k not in edits["deleted_rows"]
        ]
        return replace(self, rows=rows + [filled(self._new_row(), cells) for cells in edits["added_rows"]])

    def with_job(self) -> "Draft":
        return replace(self, rows=[*self.rows, [f"J{len(self.rows) + 1}", *self._new_row()[1:]]])

    def without_job(self, row: int) -> "Draft":
        return replace(self, rows=self.rows[:row] + self.rows[row + 1 :])

    def with_machine(self) -> "Draft":
        return Draft([*self.machines, f"M{len(self.machines) + 1}"], [[*row, "0"] for row in self.rows])

    def without_machine(self, i: int) -> "Draft":
        return Draft(
            self.machines[:i] + self.machines[i + 1 :], [row[: i + 1] + row[i + 2 :] for row in self.rows]
        )

    def renamed(self, i: int, name: str) -> "Draft":
        return replace(self, machines=[*self.machines[:i], name, *self.machines[i + 1 :]])

    def instance(self, name: str) -> Instance:
        check_size(len(self.rows), len(self.machines))
        times = [
            [
                parse_time(cell, Note("editor.place", row=k, job=job or f"J{k}", machine=machine))
                for machine, cell in zip(self.machines, cells, strict=True)
            ]
            for k, (job, *cells) in enumerate(self.rows, 1)
        ]
        return Instance(times, [row[0] for row in self.rows], self.machines, name)

    def doubts(self, t: Texts) -> list[Note]:
        """Cells such as 1,500 in English, which were read as decimals but may mean thousands."""
        foreign = re.compile(rf"[1-9]\d{{0,2}}{'[.]' if t.marks[0] == ',' else ','}\d{{3}}")
        cells = [cell for row in self.rows for cell in row[1:] if foreign.fullmatch(cell.strip())]
        return [Note("editor.thousands", cells=some(cells, 4))] if cells else []

    def _new_row(self) -> list[str]:
        return ["", *["0"] * len(self.machines)]
