"""The report as one self-contained page."""

import base64
import struct
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hybridbench.harness.analysis import studies, verdicts
from hybridbench.harness.analysis.claims import claims_of, headline, summary_of
from hybridbench.harness.analysis.control import control_warnings
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import QUESTIONS
from hybridbench.harness.report.page import summaries
from hybridbench.harness.report.plots.canvas import Plot
from hybridbench.harness.report.tables.grid import Grid
from hybridbench.harness.store.folders import MachineResults

# A table with more columns than this shows its projections apart.
_MOST_COLUMNS = 16


@dataclass(frozen=True)
class Section:
    experiment: Experiment
    grid: Grid
    plots: list[Plot]

    @property
    def parts(self) -> list[Grid]:
        wide = len(self.grid.columns) > _MOST_COLUMNS
        return self.grid.with_projections_apart() if wide else [self.grid]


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
        return [section for section in self.sections if section.experiment.table.section == part]


def page_of(chapters: list[Chapter], comparison: Plot | None) -> str:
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
    environment.globals.update(
        claims_of=claims_of,
        headline=headline,
        summary_of=summary_of,
        studies=studies,
        readings_grid=summaries.readings_grid,
        proofs_grid=summaries.proofs_grid,
        machine_facts=summaries.machine_facts,
    )
    return environment.get_template("page.html.jinja").render(
        chapters=chapters,
        machines=machines,
        comparison=comparison,
        claims=claims,
        questions=QUESTIONS,
        rule=verdicts.RULE,
        warnings=control_warnings(machines),
        profiles=sorted({name for found in claimed for name in found.profile.split(", ")}),
    )


def _data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _pixels(png: bytes) -> tuple[int, ...]:
    """The width and the height, which open the first chunk of a PNG file."""
    return struct.unpack_from(">II", png, 16)
