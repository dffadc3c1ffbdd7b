"""The third question: which representation is fastest, on whatever rows race several."""

from dataclasses import dataclass

from hybridbench.harness.analysis.comparisons import Comparison
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_with_role
from hybridbench.harness.model.tables import PUBLISHED, TABLES, TUNED, Table
from hybridbench.harness.store.folders import MachineResults

# Fewer nodes than this are mostly a search's start, where the representations do other work.
FEWEST_NODES = 1000


@dataclass(frozen=True)
class Ranking:
    """Tuned hybrid and its rivals on one line, all on one tree."""

    line: RowSummary
    hybrid: str
    order: list[str]  # of the contenders' ids, the fastest first

    @property
    def winner(self) -> str:
        return self.order[0]

    @property
    def lead(self) -> Comparison:
        """The winner's speed-up over the runner-up."""
        return self.line.compare(self.order[1], self.winner)

    def over_hybrid(self, contender: str) -> Comparison:
        return self.line.compare(self.hybrid, contender)

    @property
    def nodes(self) -> int:
        return min(
            found.outcomes[self.hybrid].nodes or 0 for found in self.line.having(self.hybrid)
        )

    @property
    def trivial(self) -> bool:
        return self.nodes < FEWEST_NODES and not self.line.timings[self.hybrid].projected


def representation_of(contender: str) -> str:
    return contender.partition("/")[2]


def ranking_of(table: Table, line: RowSummary) -> Ranking | None:
    """None unless tuned hybrid met something other than the paper's own pairs."""
    hybrid = table.pair(TUNED)[1]
    algorithm = hybrid.partition("/")[0]
    speeds = {
        name: ratio
        for name in line.timings
        if name.startswith(f"{algorithm}/") and name != hybrid
        if representation_of(name).partition("+")[0] not in (PUBLISHED.lists, PUBLISHED.hybrid)
        if (ratio := line.compare(hybrid, name).ratio)
    }
    if not speeds.keys() - set(table.pair(TUNED)):
        return None
    speeds[hybrid] = 1
    return Ranking(line, hybrid, sorted(speeds, key=lambda name: -speeds[name]))


def rankings_with_role(machines: list[MachineResults], role: str) -> list[Ranking]:
    """Of a table of the paper's, only the rows that it prints. Too short a race is left out."""
    table = TABLES[role]
    lines = summaries_with_role(machines, role)
    found = (ranking_of(table, line) for line in lines if line.printed or not table.printed.rows)
    return [ranking for ranking in found if ranking and not ranking.trivial]
