"""The report as one self-contained page."""

import base64
import struct
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from hybridbench.harness.analysis.control import control_ratio, control_warnings
from hybridbench.harness.analysis.provenance import processor_of, versions_of
from hybridbench.harness.analysis.wording import counted, printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Order, Part
from hybridbench.harness.report.tables.cells import marks_in
from hybridbench.harness.store.folders import MachineResults


@dataclass(frozen=True)
class Section:
    """Of its part's grids, the first is shown and the others fold away."""

    experiment: Experiment
    stem: str  # of its files
    order: Order


@dataclass(frozen=True)
class Chapter:
    """All that the page shows of one machine."""

    results: MachineResults
    findings: Order
    sections: list[Section]

    @property
    def name(self) -> str:
        return self.results.folder.name

    @property
    def processor(self) -> str:
        return processor_of(self.results.machine)

    @property
    def own(self) -> list[Section]:
        return [section for section in self.sections if not section.experiment.role]

    @property
    def tables(self) -> list[Section]:
        """The paper's tables of races come before its Table 1."""
        found = [section for section in self.sections if _is_a_table(section.experiment)]
        return sorted(found, key=lambda section: not section.experiment.problem)

    @property
    def studies(self) -> list[Section]:
        """The studies, together with the earlier editions of the tables and the control."""
        return [s for s in self.sections if s.experiment.role and not _is_a_table(s.experiment)]

    @property
    def last_run(self) -> str:
        return max((str(found.last_run or "") for found in self.results.experiments), default="")

    @property
    def facts(self) -> dict[str, str]:
        machine, control = self.results.machine, control_ratio(self.results)
        used = [part.machine for record in self.results.records.values() for part in record.runs]
        jobs = sorted({record.jobs for record in self.results.records.values()} - {0})
        facts = {
            "Processor": f"{self.processor}, {counted(machine.cores, 'core')}",
            "Caches": ", ".join(f"{level} {size}" for level, size in machine.caches.items()),
            "Memory": f"{machine.memory_gib} GiB",
            "System": machine.system,
            "Instruction set": " ".join(machine.instruction_set),
            "Software": "; ".join(dict.fromkeys(" ".join(versions_of(found)) for found in used)),
            "Jobs side by side": " to ".join(dict.fromkeys(map(str, jobs[:1] + jobs[-1:]))),
            "Noisiest control": f"{control.value:.3f}" if control else "not measured",
        }
        return {name: printable(text) for name, text in facts.items() if text}


def _is_a_table(experiment: Experiment) -> bool:
    return bool(experiment.table.printed.rows) and not experiment.is_earlier_edition


def page_of(chapters: list[Chapter], compared: list[Section], made: dict[Order, Part]) -> str:
    """The machine that ran last comes first."""
    sections = [section for chapter in chapters for section in chapter.sections]
    return template().render(
        made=made,
        chapters=sorted(chapters, key=lambda chapter: chapter.last_run, reverse=True),
        compared=sorted(compared, key=lambda section: not section.experiment.problem),
        marks=marks_in(grid for s in [*sections, *compared] for grid in made[s.order].grids),
        tests_the_paper=any(section.experiment.table.claims for section in sections),
    )


@cache
def template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(data_address=_data_address, pixels=_pixels, printable=printable)
    environment.globals.update(control_warnings=control_warnings)
    environment.get_template("parts.html.jinja")  # compiled now, so that a run can do it early
    return environment.get_template("page.html.jinja")


def _data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _pixels(png: bytes) -> tuple[int, ...]:
    """The width and the height, which open the first chunk of a PNG file."""
    return struct.unpack_from(">II", png, 16)
