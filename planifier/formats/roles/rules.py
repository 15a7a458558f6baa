"""The rules that give lines their roles, in the order that they apply.

A rule gets its side of the table and the other side, and returns some of the lines that are still kept.
Its docstring is an example, which the tests run: a table with " / " between rows, then what the rule finds.
"""

from collections.abc import Callable
from typing import NamedTuple

from planifier.formats.roles import by_content, by_label, by_value
from planifier.formats.roles.proposal import LEFT_OUT, Line, Proposal, Side


class Rule(NamedTuple):
    side: str  # "columns", "jobs" or "machines"
    find: Callable[[Side, Side], list[Line]]
    reason: str
    role: str = LEFT_OUT  # "" keeps the line
    sure: bool = True


EITHER_WAY = (
    Rule("columns", by_content.jobs_listed_again, "file_is_repeat"),
    Rule("columns", by_content.empty, "file_is_empty"),
    Rule("columns", by_content.text, "file_is_text"),
    Rule("columns", by_content.row_numbers, "file_is_id"),
)
ONCE_TURNED = (
    Rule("jobs", by_label.below_the_total, "file_is_total"),
    Rule("jobs", by_label.closing_summaries, "file_is_total"),
    Rule("jobs", by_label.closing_facts, "file_is_attribute"),
    Rule("jobs", by_label.subtotals, "file_is_total"),
    Rule("machines", by_label.closing_summaries, "file_is_total"),
    Rule("machines", by_label.totals, "file_is_total"),
    Rule("machines", by_label.symbols, "file_is_attribute"),
    Rule("machines", by_label.timetable, "file_is_attribute"),
    Rule("machines", by_label.facts, "file_is_attribute"),
    Rule("machines", by_label.identifiers, "file_is_id"),
    Rule("machines", by_label.headings_again, "file_is_repeat"),
    Rule("machines", by_label.outside_the_series, "file_is_odd", sure=False),
    Rule("machines", by_label.loose_numbers, "file_is_stray"),
    Rule("machines", by_value.sum_of_the_others, "file_is_sum"),
    Rule("jobs", by_value.sum_of_the_others, "file_is_sum"),
    Rule("machines", by_label.unlike_the_others, "file_kept", role="", sure=False),
)


def apply(rules: tuple[Rule, ...], proposal: Proposal) -> None:
    for rule in rules:
        side: Side = getattr(proposal, rule.side)
        for line in rule.find(side, proposal.rows if side is proposal.columns else proposal.columns):
            line.role, line.reason, line.sure = rule.role, rule.reason, rule.sure
