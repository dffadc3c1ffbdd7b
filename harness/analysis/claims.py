"""The paper's claims, each with the verdicts that the records give it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import geometric_mean

from hybridbench.harness.analysis import growth, verdicts
from hybridbench.harness.analysis.evidence import evidence_for
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_with_role
from hybridbench.harness.analysis.verdicts import Compared, Evidence, Finding
from hybridbench.harness.analysis.wording import counted, factor, printable
from hybridbench.harness.model.tables import (
    PROGRAMS,
    PUBLISHED,
    ROLES,
    TABLES,
    ClaimKind,
    Program,
    roles_claiming,
)
from hybridbench.harness.store.folders import MachineResults


@dataclass(frozen=True)
class Claim:
    kind: ClaimKind
    statement: str
    rule: str
    roles: tuple[str, ...]  # of the experiments that hold its rows
    findings: dict[Program | None, Finding]  # under None if the program makes no difference
    evidence: tuple[str, ...] = ()  # sentences that stand beside its verdicts


def claims_of(machines: list[MachineResults]) -> list[Claim]:
    """The rows of all machines count together; each speed-up comes from one machine."""
    if not any(found.table.claims for results in machines for found in results.experiments):
        return []
    lines = {role: summaries_with_role(machines, role) for role in ROLES if TABLES[role].claims}
    return [
        _threshold_claim(
            machines,
            "twice",
            "Hybrid is at least twice as fast as lists on every run.",
            "A row of the paper's Tables 2, 4 and 5 supports it with a speed-up of 2 or more.",
            lambda rows, printed: verdicts.judge_threshold(
                rows, 2, "reach 2×", printed, every=True
            ),
        ),
        *(table_claim(machines, role) for role in roles_claiming("speedups")),
        _threshold_claim(
            machines,
            "folding wins",
            "Folding wins on regular graphs (Table 3).",
            "A row supports it if the whole search is faster with folding.",
            lambda rows, printed: verdicts.judge_threshold(rows, 1, "are faster", printed),
        ),
        _threshold_claim(
            machines,
            "folding is cheap",
            "Folding costs at most 2× elsewhere (on our own rows).",
            "The paper prints no such rows. One of ours supports it if folding's speed-up is 0.5 "
            "or more.",
            lambda rows, printed: verdicts.judge_threshold(
                rows, 0.5, "stay within it", printed, every=True
            ),
        ),
        _undo_space(machines),
        _growth_rates(machines),
        _answers(lines),
    ]


def printed_speedups(machines: list[MachineResults], program: Program) -> Compared:
    """Hybrid's gain over lists on the rows that the paper prints."""
    return [
        (line, comparison)
        for role in roles_claiming("twice")
        for line, comparison in _compared(machines, role, program)
        if line.printed and comparison.best
    ]


def _compared(machines: list[MachineResults], role: str, program: Program) -> Compared:
    pair = TABLES[role].pair(program)
    return [(line, line.compare(*pair)) for line in summaries_with_role(machines, role, pair)]


def _printed_rows(roles: tuple[str, ...]) -> int:
    return sum(TABLES[role].printed.rows for role in roles)


def _threshold_claim(
    machines: list[MachineResults],
    kind: ClaimKind,
    statement: str,
    rule: str,
    judge: Callable[[Compared, int], Finding],
) -> Claim:
    roles = roles_claiming(kind)
    yes_rows = sum(TABLES[role].printed.yes_rows for role in roles)
    findings: dict[Program | None, Finding] = {}
    for program in PROGRAMS:
        rows = [row for role in roles for row in _compared(machines, role, program)]
        findings[program] = judge(rows, _printed_rows(roles) - yes_rows)
    return Claim(kind, statement, rule, roles, findings)


def table_claim(machines: list[MachineResults], role: str) -> Claim:
    table = TABLES[role]
    rows = {program: _compared(machines, role, program) for program in PROGRAMS}
    findings: dict[Program | None, Finding] = {
        program: verdicts.judge_agreement(rows[program], table.printed.exact_rows)
        for program in rows
    }
    if table.has_literal_reading:
        detail = f"{findings[PUBLISHED].detail} This reading was chosen by its fit."
        findings[PUBLISHED] = replace(findings[PUBLISHED], detail=detail.strip())
    where = "the “no” row (Table 3)" if table.compares_folding else table.subject
    return Claim(
        "speedups",
        f"{'Folding' if table.compares_folding else 'Hybrid'} is {table.printed.speedups}× as "
        f"fast on {where}.",
        "It is reproduced if the geometric mean of our speed-ups over the paper's, on its printed "
        f"rows with two exact times, is within a factor of {verdicts.REPRODUCED_WITHIN} of 1. That "
        "never means that we have the authors' program.",
        (role,),
        findings,
        tuple(evidence_for(machines, role)),
    )


def _undo_space(machines: list[MachineResults]) -> Claim:
    roles = roles_claiming("twice")
    findings: dict[Program | None, Finding] = {}
    for program in PROGRAMS:
        rows = [
            (line, undo, line.memory_ratio(*pair) or 1)
            for role in roles
            for pair in [TABLES[role].pair(program)]
            for line in summaries_with_role(machines, role, pair)
            if line.printed and (undo := line.memory_ratio(*pair, undo=True))
        ]
        evidence = [Evidence(line.name, undo < 1, True) for line, undo, _ in rows]
        figure, detail = f"{verdicts.share(evidence, 'row', 'need less for undo')}.", ""
        if rows:
            undo, whole = map(geometric_mean, zip(*(ratios for _, *ratios in rows), strict=True))
            detail = (
                f"In the geometric mean, hybrid's undo takes {factor(undo, 2)} times the bytes of "
                f"that of lists, and its whole search {factor(whole, 2)} times."
            )
        findings[program] = Finding(
            verdicts.verdict_of(evidence, _printed_rows(roles)), figure, detail
        )
    rule = (
        "A printed row supports it if hybrid's copies of the degrees take fewer bytes than the log "
        "of lists, at the deepest point that the search reached. Our lists keep a deleted vertex's "
        "own list in place, so their log is short. Logging each deleted edge would take more."
    )
    return Claim("space", "Hybrid saves the space of undo's bookkeeping.", rule, roles, findings)


def _growth_rates(machines: list[MachineResults]) -> Claim:
    roles = roles_claiming("growth")
    latest: dict[object, growth.Curve] = {}  # a cell counts once, whatever its editions
    for place, results in enumerate(machines):
        for experiment in (found for found in results.experiments if found.role in roles):
            for curve in growth.curves_of(results, experiment):
                latest.setdefault(
                    (place, experiment.id, curve.operation, curve.representation), curve
                )
    curves = [curve for curve in latest.values() if not curve.is_ours]
    return Claim(
        "growth",
        "The operations grow no faster than Table 1 says.",
        f"A cell supports it if no fitted exponent is more than {growth.TOLERANCE} above its "
        "bound, and goes against it if one is, over the whole sweep too. O(·) is an upper bound, "
        "so slower growth agrees. For O(n), the exponents in n and in d count together.",
        roles,
        {
            program: _judge_growth([c for c in curves if c.kind.style == program.style], roles)
            for program in PROGRAMS
        },
    )


def _judge_growth(curves: list[growth.Curve], roles: tuple[str, ...]) -> Finding:
    evidence = [Evidence(curve.name, curve.within_bound, True) for curve in curves if curve.bound]
    if all(case.supports is None for case in evidence):
        return Finding("not enough data", "No sweep is long enough to fit.")
    close = sum(curve.too_close_to_call for curve in curves)
    uncounted = {
        curve.name: f"The paper leaves out the {printable(curve.name)}, whose exponent in n is "
        f"{exponent:z.1f}."
        for curve in curves
        if curve.bound is None and (exponent := curve.exponent("n")) is not None
    }
    against = verdicts.named_against("Steeper than the bound", evidence)
    return Finding(
        verdicts.verdict_of(evidence, _printed_rows(roles)),
        f"{verdicts.share(evidence, 'cell', 'stay within their bound', close)}.",
        " ".join(filter(None, [against, *uncounted.values()])),
    )


def _answers(lines: dict[str, list[RowSummary]]) -> Claim:
    roles = roles_claiming("answers")
    evidence = [case for role in roles for case in _answer_evidence(lines[role])]
    unproved = sum(case.supports is None for case in evidence)
    details = [verdicts.named_against("We prove otherwise", evidence)]
    if unproved:
        details.append(f"Not proved either way: {unproved}.")
    for role in (role for role in lines if role not in roles):
        similar = [e.supports for e in _answer_evidence(lines[role]) if e.supports is not None]
        if similar:
            details.append(
                f"{TABLES[role].subject} is not judged, since its random graphs are not the "
                f"authors'; the answer is the same on {sum(similar)} of "
                f"{counted(len(similar), 'row')}."
            )
    figure = f"{verdicts.share(evidence, 'answer', 'agree with our proofs')}."
    finding = Finding(
        verdicts.verdict_of(evidence, _printed_rows(roles)),
        figure if unproved < len(evidence) else "No answer is proved.",
        " ".join(filter(None, details)),
    )
    rule = "A row supports it if we prove the paper's answer. Table 5 prints no answers."
    return Claim(
        "answers", "The answers of Tables 2 and 3 are right.", rule, roles, {None: finding}
    )


def _answer_evidence(lines: list[RowSummary]) -> list[Evidence]:
    return [
        Evidence(
            line.name, line.answers[0].agrees_with(claimed) if line.answers else None, line.printed
        )
        for line in lines
        if line.row.paper and (claimed := line.row.paper.answer) is not None
    ]
