"""A table of text, which the page, the terminal, Markdown and LaTeX each draw in their own way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, Literal, TypeVar

Item = TypeVar("Item")
Kind = Literal["plain", "stopped", "projected", "paper", "alert", "absent", "verdict"]
# `name` fields identify a line, `size` fields are the first to go when space is short, and `words`
# may be wrapped.
Part = Literal["name", "main", "size", "words"]
FOOT = "All rows"  # the caption of the last block


@dataclass(frozen=True)
class Cell:
    """`text` is unambiguous alone. `spread` goes below it, or after it in brackets."""

    text: str = ""
    kind: Kind = "plain"
    spread: str = ""
    mark: str = ""

    @property
    def in_one_line(self) -> str:
        return self.text + self.mark + (f" ({self.spread})" if self.spread else "")


@dataclass(frozen=True, eq=False)
class Field(Generic[Item]):
    """A column: its heading, and how to get its cell from what a line of the grid stands for.

    Neighbours share the heading `group`. `foot` gives cells for all the lines together, by the
    name of the line that each stands in.
    """

    label: str
    cell: Callable[[Item], Cell]
    group: str = ""
    part: Part = "main"
    left: bool = False
    foot: Mapping[str, Callable[[list[Item]], Cell]] | None = None


@dataclass(frozen=True)
class Heading:
    """What a finished grid keeps of a field."""

    place: int  # of its cell in each line
    label: str
    group: str = ""
    part: Part = "main"
    left: bool = False

    @property
    def in_one_line(self) -> str:
        return f"{self.group}: {self.label}" if self.group else self.label


@dataclass(frozen=True)
class Grid:
    """A rule and a caption stand above each block of lines, unless the caption is empty."""

    title: str
    fields: list[Heading]
    blocks: dict[str, list[list[Cell]]]
    lead: str = ""  # stands above the table
    notes: Sequence[str] = ()

    @property
    def lines(self) -> list[list[Cell]]:
        return [line for caption in self.blocks for line in self.block(caption)]

    def block(self, caption: str) -> list[list[Cell]]:
        return [[line[field.place] for field in self.fields] for line in self.blocks[caption]]

    @property
    def groups(self) -> list[tuple[str, list[Heading]]]:
        return [(name, list(run)) for name, run in groupby(self.fields, lambda field: field.group)]

    @property
    def grouped(self) -> bool:
        return any(field.group for field in self.fields)


def grid_of(
    title: str,
    fields: Sequence[Field[Item]],
    blocks: Mapping[str, list[Item]],
    lead: str = "",
    notes: Iterable[str] = (),
) -> Grid:
    """Builds every grid. A field with nothing to show is left out, unless it is the first."""
    filled = {
        caption: [{field: field.cell(item) for field in fields} for item in items]
        for caption, items in blocks.items()
        if items
    }
    lines = [line for block in filled.values() for line in block]
    shown = [fields[0], *(f for f in fields[1:] if any(line[f].text for line in lines))]
    items = [item for block in blocks.values() for item in block]
    foot: dict[str, dict[Field[Item], Cell]] = {}
    for field in reversed(shown):  # so that the speed-ups' mean comes first
        for name, total in (field.foot or {}).items():
            if (cell := total(items)).text:
                foot.setdefault(name, dict.fromkeys(shown, Cell()) | {shown[0]: Cell(name)})
                foot[name][field] = cell
    if foot:
        filled[FOOT] = list(foot.values())
    headings = [Heading(place, f.label, f.group, f.part, f.left) for place, f in enumerate(shown)]
    cells = {name: [[line[f] for f in shown] for line in block] for name, block in filled.items()}
    return Grid(title, headings, cells, lead, list(notes))
