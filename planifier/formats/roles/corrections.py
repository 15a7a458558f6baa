"""Gives lines the roles that the user has named. No rule changes those."""

from planifier.errors import InputError, Note
from planifier.formats.options import (
    COPIES,
    FACTS,
    JOB,
    LEFT_OUT,
    MACHINE,
    NAMES,
    ONE_LINE_ONLY,
    QUANTITY,
    Options,
)
from planifier.formats.roles.proposal import Line, Proposal, place_of


def give_roles(proposal: Proposal, roles: dict[str, str]) -> None:
    lines = {line.mark: line for line in proposal.lines} if roles else {}
    for mark, wanted in roles.items():
        role, _, machine = wanted.partition(":")
        line = _find(lines, mark)
        side = proposal.rows if mark.isdigit() else proposal.columns
        for rival in side.having(role) if role in (*ONE_LINE_ONLY, NAMES) else ():
            if rival.given:
                raise InputError(
                    "file_role_twice", first=rival.place, second=line.place, role=role_name(role)
                )
            rival.role, rival.reason = "", ""
        line.role, line.sure, line.given = role, True, True
        line.reason = "file_is_unchosen" if role == LEFT_OUT else ""
        line.machine = _find(lines, machine.upper()) if machine else None


def way_round(proposal: Proposal, options: Options) -> str | None:
    """Where the user has put the jobs, outright or by a role: if a row is a machine, they are columns."""
    jobs_in = options.jobs_in
    for line in proposal.lines:
        if line.given and line.role not in (NAMES, LEFT_OUT):
            implied = "rows" if line.mark.isdigit() == (line.role in (JOB, COPIES)) else "columns"
            jobs_in = jobs_in or implied
            if jobs_in != implied:
                raise InputError(f"file_role_across_{jobs_in}", line=line.place, role=role_name(line.role))
    return jobs_in


def choose_machines(offers: dict[str, Line], wanted: tuple[str, ...]) -> None:
    for label, line in offers.items():
        if label in wanted:
            line.role, line.reason, line.sure = MACHINE, "", True
        elif not line.role:
            line.role, line.reason, line.sure = LEFT_OUT, "file_is_unchosen", True


def settle_extras(proposal: Proposal, options: Options) -> None:
    """Without `extras`, only times come in, and what the user has named."""
    for line in proposal.machines.having(*FACTS, QUANTITY) + proposal.jobs.having(COPIES):
        if not (options.extras or line.given or (line.role == QUANTITY and options.per_unit)):
            line.role, line.sure = LEFT_OUT, True
            line.reason = "file_is_attribute" if line.has_numbers else "file_is_text"


def role_name(role: str) -> Note:
    return Note(f"file_role_{role}")


def _find(lines: dict[str, Line], mark: str) -> Line:
    if mark not in lines:
        raise InputError("file_no_line", line=place_of(mark[:10]))
    return lines[mark]
