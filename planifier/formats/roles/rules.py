"""The rules that give lines their roles, in the order that they apply.

A rule gets its side of the table and the other side, and returns the lines that it has a verdict on.
Its docstring is an example, which the tests run: a table with " / " between rows, then what the rule finds.
"""

from collections.abc import Callable
from typing import NamedTuple

from planifier.formats.options import (
    COPIES,
    DESCRIPTION,
    DUE,
    FAMILY,
    LEFT_OUT,
    OPERATIONS_LEFT,
    QUANTITY,
    RELEASE,
    ROUTE,
    SETUP,
    WAITED,
    WEIGHT,
)
from planifier.formats.roles import by_content, by_kind, by_label, by_neighbours, by_value
from planifier.formats.roles.proposal import Line, Proposal, Side

KEPT = ""


class Rule(NamedTuple):
    side: str  # "columns", "jobs" or "machines"
    find: Callable[[Side, Side], list[Line]]
    reason: str
    role: str = LEFT_OUT
    sure: bool = True


EITHER_WAY = (
    Rule("columns", by_content.jobs_listed_again, "file_is_repeat"),
    Rule("columns", by_content.empty, "file_is_empty"),
    Rule("columns", by_content.text, "file_is_text"),
    Rule("columns", by_content.row_numbers, "file_is_id"),
    Rule("columns", by_content.long_numbers, "file_is_id"),
)
JOB_FACTS = (
    Rule("machines", by_kind.due_dates, "", DUE),
    Rule("machines", by_kind.releases, "", RELEASE),
    Rule("machines", by_kind.waits, "", WAITED),
    Rule("machines", by_kind.operations_left, "", OPERATIONS_LEFT),
    Rule("machines", by_kind.weights, "", WEIGHT),
    Rule("machines", by_kind.priorities, "file_priority", WEIGHT, sure=False),
    Rule("machines", by_kind.families, "", FAMILY),
    Rule("machines", by_kind.quantities, "", QUANTITY),
    Rule("machines", by_kind.descriptions, "", DESCRIPTION),
)
SETUPS = (Rule("machines", by_kind.setups, "", SETUP),)
ONCE_TURNED = (
    # What the labels say.
    Rule("jobs", by_kind.machine_counts, "", COPIES),
    Rule("jobs", by_label.below_the_total, "file_is_total"),
    Rule("jobs", by_label.closing_summaries, "file_is_total"),
    Rule("jobs", by_label.closing_facts, "file_is_attribute"),
    Rule("jobs", by_label.opening_summaries, "file_is_total"),
    Rule("jobs", by_label.subtotals, "file_is_total"),
    Rule("machines", by_label.other_units, "file_is_attribute"),
    *JOB_FACTS,
    *SETUPS,
    Rule("machines", by_label.closing_totals, "file_is_total"),
    Rule("machines", by_label.totals, "file_is_total"),
    Rule("machines", by_label.formulas, "file_is_worked_out"),
    Rule("machines", by_label.timetable, "file_is_attribute"),
    Rule("machines", by_label.facts, "file_is_attribute"),
    Rule("machines", by_label.speeds_for_nothing, "file_is_attribute"),
    Rule("machines", by_label.identifiers, "file_is_id"),
    Rule("machines", by_kind.routes, "", ROUTE),
    Rule("machines", by_label.headings_again, "file_is_repeat"),
    Rule("machines", by_label.outside_the_series, "file_is_odd", sure=False),
    Rule("machines", by_label.loose_numbers, "file_is_stray"),
    # What the numbers show beyond chance.
    Rule("machines", by_value.sum_of_the_others, "file_is_sum"),
    Rule("jobs", by_value.sum_of_the_others, "file_is_sum"),
    Rule("jobs", by_value.negative_weights, "file_is_negative", sure=False),
    Rule("machines", by_value.negative_weights, "file_is_negative", sure=False),
    Rule("machines", by_value.working_columns, "file_is_worked_out"),
    # What is kept, but named.
    Rule("machines", by_neighbours.unlike_the_others, "file_kept", KEPT, sure=False),
    Rule("jobs", by_neighbours.after_the_series, "file_kept_jobs", KEPT, sure=False),
    Rule("machines", by_value.another_scale, "file_other_scale", KEPT, sure=False),
    Rule("jobs", by_value.another_scale, "file_other_scale", KEPT, sure=False),
    Rule("machines", by_value.only_counts_up, "file_counts_up", KEPT, sure=False),
    Rule("machines", by_value.likely_workings, "file_worked_out", KEPT, sure=False),
    Rule("jobs", by_value.likely_summaries, "file_worked_out", KEPT, sure=False),
    Rule("jobs", by_label.named_like_facts, "file_maybe_jobs", KEPT, sure=False),
    Rule("jobs", by_value.like_machine_counts, "file_maybe_counts", KEPT, sure=False),
    Rule("machines", by_neighbours.among_other_data, "file_maybe_machines", KEPT, sure=False),
    Rule("machines", by_neighbours.unlike_the_stages, "file_maybe_machines", KEPT, sure=False),
)
UNLESS_BLANKS_COUNT = (
    Rule("jobs", by_value.doubtful_and_faulty, "file_is_incomplete", sure=False),
    Rule("machines", by_value.doubtful_and_faulty, "file_is_incomplete", sure=False),
)


def apply(rules: tuple[Rule, ...], proposal: Proposal) -> None:
    for rule in rules:
        side: Side = getattr(proposal, rule.side)
        for line in rule.find(side, proposal.rows if side is proposal.columns else proposal.columns):
            if not line.given:
                line.role, line.reason, line.sure = rule.role, rule.reason, rule.sure
