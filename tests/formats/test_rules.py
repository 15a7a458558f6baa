"""Each rule does what the example in its docstring says."""

import pytest

from planifier.formats.roles import rules
from tests.formats.helpers import first

TABLES = ("EITHER_WAY", "ONCE_TURNED", "UNLESS_BLANKS_COUNT")
FINDERS = list(dict.fromkeys(rule.find for name in TABLES for rule in getattr(rules, name)))


@pytest.mark.parametrize("find", FINDERS, ids=lambda find: find.__name__)
def test_a_rule_finds_the_lines_of_its_example(find, monkeypatch):
    found = []

    def watched(side, other):
        found.extend(lines := find(side, other))
        return lines

    for name in TABLES:
        table = [rule._replace(find=watched) if rule.find is find else rule for rule in getattr(rules, name)]
        monkeypatch.setattr(rules, name, tuple(table))
    table, expected = find.__doc__.strip().splitlines()[-1].strip().split(" -> ")
    first(table.replace(" / ", "\n"), extras=True)
    assert ", ".join(str(line.name) for line in found) == expected
