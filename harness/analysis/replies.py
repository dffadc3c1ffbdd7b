"""The three questions, each with a short reply that is computed from the records."""

from collections import Counter
from dataclasses import dataclass
from statistics import geometric_mean

from hybridbench.harness.analysis import verdicts
from hybridbench.harness.analysis.claims import Claim, printed_speedups
from hybridbench.harness.analysis.comparisons import Comparison
from hybridbench.harness.analysis.rivals import Ranking, rankings_with_role, representation_of
from hybridbench.harness.analysis.wording import counted, listed, mean_factor, meaning_of, printable
from hybridbench.harness.model.tables import (
    LEAN,
    PUBLISHED,
    TABLES,
    TUNED,
    ClaimKind,
    Program,
    roles_claiming,
)
from hybridbench.harness.store.folders import MachineResults

UNDECIDED = "Not enough data."
_RIVALS = {"representations": "Against the rivals", "map": "On the maps"}
_SPELLED_OUT = {"al": "tuned adjacency lists", "am": "a tuned adjacency matrix"}
_AGREEING = {"holds", "reproduced"}


@dataclass(frozen=True)
class Reply:
    question: str
    short: str
    evidence: str  # with its conditions
    more: str = ""  # where there is room


def replies_of(machines: list[MachineResults], claims: list[Claim]) -> list[Reply]:
    """Without the paper's tables, only the third question can have a reply."""
    best = _best(machines)
    if not claims:
        return [best] if best else []
    return [
        Reply(
            "Do the paper's results reproduce?",
            _reproduces(claims),
            _gain(machines, PUBLISHED),
            _by_table(claims, PUBLISHED, "speedups"),
        ),
        Reply(
            "Does the gain survive better programming?",
            _survives(claims),
            f"{_gain(machines, LEAN)} {_gain(machines, TUNED, briefly=True)}",
            " ".join(_by_table(claims, program, "twice") for program in (LEAN, TUNED)).strip(),
        ),
        best or Reply(_THIRD, UNDECIDED, "No row races hybrid against a newer representation."),
    ]


def _table_verdicts(claims: list[Claim], program: Program) -> dict[str, verdicts.Verdict]:
    """By role, for the tables that have enough data."""
    found = {c.roles[0]: c.findings[program].verdict for c in claims if c.kind == "speedups"}
    return {role: verdict for role, verdict in found.items() if verdict != "not enough data"}


def _reproduces(claims: list[Claim]) -> str:
    tables = _table_verdicts(claims, PUBLISHED)
    if tables.keys().isdisjoint(roles_claiming("twice")):  # Table 3 rests on a single row
        return UNDECIDED
    found = {(c.findings.get(PUBLISHED) or c.findings[None]).verdict for c in claims}
    if found - {"not enough data"} <= _AGREEING:
        short = "Yes"
    else:
        short = "Partly" if {"reproduced", "larger gain"} & set(tables.values()) else "No"
    return _qualified(short, len(tables), len(roles_claiming("speedups")))


def _survives(claims: list[Claim]) -> str:
    roles = roles_claiming("twice")
    found = [
        (role, verdict)
        for program in (LEAN, TUNED)
        for role, verdict in _table_verdicts(claims, program).items()
        if role in roles
    ]
    if not found:
        return UNDECIDED
    tables, given = map(set, zip(*found, strict=True))
    if given <= {"reproduced", "larger gain"}:
        short = "Yes"
    else:
        short = "No" if given == {"no gain"} else "Only in part"
    return _qualified(short, len(tables), len(roles))


def _qualified(short: str, decided: int, tables: int) -> str:
    if decided == tables:
        return f"{short}."
    return f"{short}, on the {decided} of {tables} tables with enough data."


def _gain(machines: list[MachineResults], program: Program, briefly: bool = False) -> str:
    rows = printed_speedups(machines, program)
    if not rows:
        return f"No row that the paper prints was measured with {program.condition}."
    found = [comparison for _, comparison in rows]
    gain = f"hybrid is {verdicts.range_text(found)} as fast as adjacency lists on the paper's rows"
    gain = verdicts.range_text(found) if briefly else gain
    return f"With {program.condition}, {gain}. {verdicts.mean_text(found)}".strip()


def _by_table(claims: list[Claim], program: Program, kind: ClaimKind) -> str:
    subjects: dict[str, list[str]] = {}
    for role, verdict in _table_verdicts(claims, program).items():
        if kind in (table := TABLES[role]).claims:
            subject = table.subject + " with folding" * table.compares_folding
            subjects.setdefault(verdict, []).append(subject)
    parts = [f"{_COMPARED[verdict]} on {listed(names)}" for verdict, names in subjects.items()]
    return f"{program.title}, {'; '.join(parts)}." if parts else ""


_COMPARED = {
    "reproduced": f"the gain is within a factor of {verdicts.REPRODUCED_WITHIN} of the paper's",
    "larger gain": "the gain is larger than the paper's",
    "smaller gain": "the gain is smaller than the paper's",
    "no gain": "there is no clear gain",
}
_THIRD = "What should a solver use today?"


def _best(machines: list[MachineResults]) -> Reply | None:
    tables = roles_claiming("speedups")
    by_role = {role: rankings_with_role(machines, role) for role in (*tables, *_RIVALS)}
    rankings = [ranking for found in by_role.values() for ranking in found]
    if not rankings:
        return None
    ((name, wins),) = _wins(rankings).most_common(1)
    short = f"{_SPELLED_OUT.get(name, name).capitalize()}."
    if len(rankings) < verdicts.LEAST_ROWS:
        short = UNDECIDED
    elif 2 * wins <= len(rankings):
        short = "It depends on the graph."
    meaning = f" ({meaning_of(name)})" if meaning_of(name) else ""
    evidence = (
        f"Among the tuned programs raced, {name}{meaning} is the fastest on {wins} of "
        f"{_rows(rankings)}."
    )
    if means := [text for role in tables if (text := _table_mean(role, by_role[role], name))]:
        evidence += (
            f" Over tuned hybrid, its geometric mean on the paper's rows is {listed(means)}."
        )
    more = (f"{start}, {wins_text(by_role[r])}" for r, start in _RIVALS.items() if by_role[r])
    return Reply(_THIRD, printable(short), printable(evidence), " ".join(more))


def _wins(rankings: list[Ranking]) -> Counter[str]:
    return Counter(representation_of(ranking.winner) for ranking in rankings)


def wins_text(rankings: list[Ranking]) -> str:
    ranked = _wins(rankings).most_common()
    wins = [f"{printable(_SPELLED_OUT.get(name, name))} on {count}" for name, count in ranked]
    return f"the fastest is {listed(wins)} of {_rows(rankings)}."


def _rows(rankings: list[Ranking]) -> str:
    return f"{counted(len(rankings), 'row')} ({verdicts.bases_text(r.lead for r in rankings)})"


def _table_mean(role: str, rankings: list[Ranking], name: str) -> str:
    found: list[Comparison] = [
        ranking.over_hybrid(contender)
        for ranking in rankings
        for contender in ranking.order
        if representation_of(contender) == name and contender != ranking.hybrid
    ]
    if not found:
        return ""
    mean = geometric_mean(comparison.ratio or 1 for comparison in found)
    is_projected = any(comparison.projected for comparison in found)
    return f"{mean_factor(mean, is_projected)} in Table {role.removeprefix('table')}"
