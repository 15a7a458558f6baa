"""Each rule does what the example in its docstring says."""

import pytest

from planifier.formats.roles import rules
from tests.formats.helpers import first

FINDERS = list(dict.fromkeys(rule.find for rule in (*rules.EITHER_WAY, *rules.ONCE_TURNED)))


@pytest.mark.parametrize("find", FINDERS, ids=lambda find: find.__name__)
def test_a_rule_finds_the_lines_of_its_example(find, monkeypatch):
    found = []

    def watched(side, other):
        found.extend(lines := find(side, other))
        return lines

    for name in ("EITHER_WAY", "ONCE_TURNED"):
        table = [rule._replace(find=watched) if rule.find is find else rule for rule in getattr(rules, name)]
        monkeypatch.setattr(rules, name, table)
    table, expected = find.__doc__.strip().splitlines()[-1].strip().split(" -> ")
    first(table.replace(" / ", "\n"))
    assert ", ".join(str(line.name) for line in found) == expected
