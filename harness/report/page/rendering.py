"""The report as one self-contained page."""

import base64
import struct
from dataclasses import dataclass
from pathlib import Path

from hybridbench.harness.analysis import studies, verdicts
from hybridbench.harness.analysis.claims import claims_of
from hybridbench.harness.analysis.control import control_warnings
from hybridbench.harness.analysis.replies import replies_of
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report import reference
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.page import summaries
from hybridbench.harness.report.tables.grid import Grid
from hybridbench.harness.store.folders import MachineResults

# A table with more columns than this shows its projections apart.
_MOST_COLUMNS = 16


@dataclass(frozen=True)
class Section:
    experiment: Experiment
    grids: list[Grid]  # the first is shown, and the others fold away
    plots: list[Plot]


@dataclass(frozen=True)
class Chapter:
    """All that the page shows of one machine."""

    results: MachineResults
    sections: list[Section]
    plots: dict[str, Plot]  # that span a section, by its name

    @property
    def name(self) -> str:
        return self.results.folder.name

    def sections_in(self, part: str) -> list[Section]:
        """The paper's tables of races come before its Table 1."""
        found = [section for section in self.sections if section.experiment.table.section == part]
        return sorted(found, key=lambda section: not section.experiment.table.printed.speedups)


def page_of(chapters: list[Chapter], comparison: Plot | None) -> str:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    machines = [chapter.results for chapter in chapters]
    claims = claims_of(machines)
    claimed = [found for results in machines for found in results.experiments if found.table.claims]
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(data_address=_data_address, pixels=_pixels, printable=printable)
    environment.globals.update(parts_of=_parts_of)
    return environment.get_template("page.html.jinja").render(
        studies=studies,
        reference=reference,
        summaries=summaries,
        claims_of=claims_of,
        chapters=chapters,
        comparison=comparison,
        claims=claims,
        replies=replies_of(machines, claims),
        rule=verdicts.RULE,
        warnings=control_warnings(machines),
        profiles=sorted({name for found in claimed for name in found.profile.split(", ")}),
    )


def _parts_of(grid: Grid) -> list[Grid]:
    return grid.with_projections_apart() if len(grid.columns) > _MOST_COLUMNS else [grid]


def _data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _pixels(png: bytes) -> tuple[int, ...]:
    """The width and the height, which open the first chunk of a PNG file."""
    return struct.unpack_from(">II", png, 16)
