"""The paper's claims, each with the verdict that the records give it."""

from collections import Counter
from dataclasses import dataclass

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_of
from hybridbench.harness.analysis.verdicts import (
    Evidence,
    Verdict,
    judge_speedups,
    named_against,
    share,
    tally,
)
from hybridbench.harness.analysis.wording import counted, factor, printable
from hybridbench.harness.model.stored import Role
from hybridbench.harness.model.tables import CONTROL, ROLES, TABLES, roles_claiming
from hybridbench.harness.store.folders import MachineResults

AL, HYBRID, FOLD = "paper/al", "paper/hybrid", "fold/hybrid"

_RACES = roles_claiming("speedups")


@dataclass(frozen=True)
class Claim:
    statement: str
    verdict: Verdict
    figure: str
    detail: str
    rule: str
    roles: tuple[Role, ...]  # of the experiments that hold its rows


def claims_of(machines: list[MachineResults]) -> list[Claim]:
    """The rows of all machines count together; each speed-up comes from one machine."""
    roles = {experiment.role for results in machines for experiment in results.experiments}
    if roles <= {None, CONTROL}:
        return []
    return [
        _twice_as_fast(machines),
        *(_speedup_range(machines, role) for role in _RACES),
        _folding_wins(machines),
        _folding_is_cheap(machines),
        _growth_rates(machines),
        _answers(machines),
    ]


def summary_of(claims: list[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    phrases: dict[Verdict, tuple[str, str]] = {
        "holds": ("holds", "hold"),
        "partly": ("holds partly", "hold partly"),
        "does not hold": ("does not hold", "do not hold"),
        "not enough data": ("has not enough data", "have not enough data"),
    }
    parts = [
        f"{counts[verdict]} {forms[counts[verdict] > 1]}"
        for verdict, forms in phrases.items()
        if counts[verdict]
    ]
    return f"Of the paper's {len(claims)} claims, {_listed(parts)}."


def summaries_with_role(
    machines: list[MachineResults], roles: tuple[Role, ...], baseline: str | None = None
) -> list[RowSummary]:
    """With a baseline, leaves out experiments whose speed-ups are over something else."""
    return [
        line
        for results in machines
        for experiment in results.experiments
        if experiment.role in roles and experiment.columns
        if baseline in (None, experiment.columns[0].id)
        for line in summaries_of(results, experiment)
    ]


def _twice_as_fast(machines: list[MachineResults]) -> Claim:
    lines = [
        line
        for line in summaries_with_role(machines, roles_claiming("twice"), AL)
        if line.row.paper
    ]
    return Claim(
        "Hybrid is at least twice as fast as adjacency lists on every run.",
        *judge_speedups(lines, HYBRID, 2.0, "reach 2×"),
        rule="A row of the paper's Tables 2, 4 and 5 supports it with a speed-up of 2 or more.",
        roles=roles_claiming("twice"),
    )


def _speedup_range(machines: list[MachineResults], role: Role) -> Claim:
    lines = [line for line in summaries_with_role(machines, (role,), AL) if line.printed]
    theirs = [line.paper_speedup for line in lines]
    exact = [speedup.ratio.value for speedup in theirs if speedup and speedup.basis == "total"]
    rule = "A printed row supports it by reaching the lowest speed-up that the table prints."
    if len(exact) < 2:
        statement = f"Hybrid is as much faster as the paper prints on {TABLES[role].subject}."
        return Claim(statement, "not enough data", "Too few printed rows.", "", rule, (role,))
    lowest, highest = factor(min(exact), 2), factor(max(exact), 2)
    return Claim(
        f"Hybrid is {lowest} to {highest} times as fast on {TABLES[role].subject}.",
        *judge_speedups(lines, HYBRID, min(exact), f"reach {lowest}×"),
        rule=rule,
        roles=(role,),
    )


def _folding_wins(machines: list[MachineResults]) -> Claim:
    lines = [
        line
        for line in summaries_with_role(machines, roles_claiming("folding wins"), HYBRID)
        if line.row.regular
    ]
    return Claim(
        "Folding wins on regular graphs (Table 3).",
        *judge_speedups(lines, FOLD, 1.0, "are faster with folding", printed_only=False),
        rule="A row on a regular graph supports it if the whole search is faster with folding.",
        roles=roles_claiming("folding wins"),
    )


def _folding_is_cheap(machines: list[MachineResults]) -> Claim:
    lines = [
        line
        for line in summaries_with_role(machines, roles_claiming("folding is cheap"), HYBRID)
        if not line.row.regular
    ]
    return Claim(
        "Folding costs at most a factor of two elsewhere.",
        *judge_speedups(lines, FOLD, 0.5, "stay within it", printed_only=False),
        rule="A row on an irregular graph supports it if folding's speed-up is 0.5 or more.",
        roles=roles_claiming("folding is cheap"),
    )


def _growth_rates(machines: list[MachineResults]) -> Claim:
    curves = [
        curve
        for results in machines
        for experiment in results.experiments
        if "growth" in experiment.table.claims
        for curve in growth.curves_of(results, experiment)
    ]
    cases = [Evidence(curve.name, curve.within_bound, True) for curve in curves if curve.bound]
    result = tally(cases)
    close = sum(curve.too_close_to_call for curve in curves)
    figure = f"{share(result, 'cell', 'stay within their bound', close)}."
    return Claim(
        "The operations grow no faster than Table 1 says.",
        result.verdict,
        figure if result.decided else "No sweep is long enough to fit.",
        " ".join(
            filter(None, [named_against("Steeper than the bound", cases), _uncounted(curves)])
        ),
        rule=f"A cell supports it if neither fitted exponent is more than {growth.TOLERANCE} above "
        "its bound, and goes against it if one is, over the whole sweep too. O(·) is an upper "
        "bound, so slower growth agrees; O(n) allows growth in d too.",
        roles=roles_claiming("growth"),
    )


def _uncounted(curves: list[growth.Curve]) -> str:
    """The costs that were timed but have no cell in the paper's table."""
    sentences = {
        curve.name: f"The paper leaves out the {printable(curve.name)}, whose exponent in n is "
        f"{exponent:z.1f}."
        for curve in curves
        if curve.bound is None and (exponent := curve.exponent("n")) is not None
    }
    return " ".join(sentences.values())


def _answers(machines: list[MachineResults]) -> Claim:
    cases = _answer_cases(summaries_with_role(machines, roles_claiming("answers")))
    result = tally(cases)
    figure = f"{share(result, 'answer', 'agree with our proofs')}."
    detail = named_against("We prove otherwise", cases)
    if unproved := len(cases) - result.decided:
        detail += f" Not proved either way: {unproved}."
    others = tuple(role for role in ROLES if role not in roles_claiming("answers"))
    similar = tally(_answer_cases(summaries_with_role(machines, others)))
    if similar.decided:
        detail += (
            f" Table 4 is not judged, since its random graphs are not the authors'; there |D| is "
            f"the same on {similar.supporting} of {counted(similar.decided, 'row')}."
        )
    return Claim(
        "The answers of Tables 2 and 3 are right.",
        result.verdict,
        figure if result.decided else "No answer is proved.",
        detail.strip(),
        rule="A row supports it if we prove the paper's answer. Table 5 prints no answers.",
        roles=roles_claiming("answers"),
    )


def _answer_cases(lines: list[RowSummary]) -> list[Evidence]:
    return [
        Evidence(
            line.name, line.answers[0].agrees_with(claimed) if line.answers else None, line.printed
        )
        for line in lines
        if line.row.paper and (claimed := line.row.paper.answer) is not None
    ]


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
