"""The report as one self-contained page."""

import base64
import struct
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hybridbench.harness.analysis import verdicts
from hybridbench.harness.analysis.claims import claims_of, summary_of
from hybridbench.harness.analysis.control import control_warnings
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment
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
    representations: Plot | None

    @property
    def name(self) -> str:
        return self.results.folder.name


def page_of(chapters: list[Chapter], comparison: Plot | None) -> str:
    machines = [chapter.results for chapter in chapters]
    claims = claims_of(machines)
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
        fastest_representation=summaries.fastest_representation,
        proofs_grid=summaries.proofs_grid,
        machine_facts=summaries.machine_facts,
    )
    return environment.get_template("page.html.jinja").render(
        chapters=chapters,
        machines=machines,
        comparison=comparison,
        claims=claims,
        summary=summary_of(claims) if claims else "",
        rule=verdicts.RULE,
        warnings=control_warnings(machines),
        profiles=sorted({found.profile for results in machines for found in results.experiments}),
    )


def _data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _pixels(png: bytes) -> tuple[int, ...]:
    """The width and the height, which open the first chunk of a PNG file."""
    return struct.unpack_from(">II", png, 16)
