"""A table of text, which the page, the terminal, Markdown and LaTeX each draw in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal

Kind = Literal["plain", "stopped", "projected", "paper", "alert", "absent"]
# `name` columns identify a line; `detail` columns are the first to go when space is short.
Part = Literal["name", "main", "detail", "projection"]


@dataclass(frozen=True)
class Cell:
    """`text` is unambiguous alone. `spread` goes wherever it fits, and `note` on the page only."""

    text: str = ""
    kind: Kind = "plain"
    spread: str = ""
    note: str = ""
    mark: str = ""

    @property
    def in_one_line(self) -> str:
        return self.text + self.mark + (f" ({self.spread})" if self.spread else "")


@dataclass(frozen=True)
class GridColumn:
    """A column, with its heading and the heading that it shares with its neighbours."""

    label: str
    cells: list[Cell]
    group: str = ""
    part: Part = "main"
    left: bool = False

    @property
    def empty(self) -> bool:
        return not any(cell.text for cell in self.cells)


@dataclass(frozen=True)
class Grid:
    title: str
    columns: list[GridColumn]
    notes: list[str] = field(default_factory=list)
    verdict: str = ""  # only the paper's own layout has one
    lead: str = ""  # stands above the table, after the verdict

    @property
    def opening(self) -> str:
        return f"Verdict: {self.verdict}. {self.lead}" if self.verdict else self.lead

    @property
    def lines(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    @property
    def groups(self) -> list[tuple[str, list[GridColumn]]]:
        return [
            (name, list(run)) for name, run in groupby(self.columns, lambda column: column.group)
        ]

    @property
    def grouped(self) -> bool:
        return any(column.group for column in self.columns)

    def having(self, *parts: Part) -> list[GridColumn]:
        return [column for column in self.columns if column.part in parts]

    def excerpt(self, columns: Sequence[GridColumn]) -> "Grid":
        """The names beside these columns, on the lines where the columns say something."""
        lines = zip(*(column.cells for column in columns), strict=True)
        kept = [place for place, cells in enumerate(lines) if any(cell.text for cell in cells)]
        chosen = [
            replace(column, cells=[column.cells[place] for place in kept])
            for column in [*self.having("name"), *columns]
        ]
        return replace(self, columns=chosen)

    def with_projections_apart(self) -> list["Grid"]:
        """One narrower table of all but the projections, then one of those if there are any."""
        main = replace(self, columns=self.having("name", "main", "detail"))
        projections = self.having("projection")
        return [main, self.excerpt(projections)] if projections else [main]
