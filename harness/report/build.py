"""Writes every table, plot and the page, from the stored records alone."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from hybridbench.harness.analysis.claims import claims_of, headline
from hybridbench.harness.analysis.lines import experiments_of, lines_of
from hybridbench.harness.analysis.machines import comparable, comparisons_of, sides_of
from hybridbench.harness.analysis.provenance import processor_of
from hybridbench.harness.analysis.reference import match_of, reference_files, references_for
from hybridbench.harness.analysis.rivals import advice_of
from hybridbench.harness.analysis.selections import lines_in
from hybridbench.harness.common.files import remove_file
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import CONTROL
from hybridbench.harness.report.outputs import Order, Outputs, Part, rows_hash
from hybridbench.harness.report.page.rendering import Chapter, Section, page_of
from hybridbench.harness.report.plots import selection
from hybridbench.harness.report.tables import files
from hybridbench.harness.report.tables.findings import claims_grid, evidence_grid
from hybridbench.harness.report.tables.latex import latex_of
from hybridbench.harness.report.tables.machines import comparison_grid, comparisons_csv
from hybridbench.harness.report.tables.markdown import markdown_of
from hybridbench.harness.report.tables.spreadsheets import runs_csv
from hybridbench.harness.store.folders import MachineResults


def write_report(
    folder: Path,
    machines: list[MachineResults],
    references: list[MachineResults] | None = None,
    cores: int = 1,
) -> Path:
    """Brings the report in a folder up to date, and returns the path of its page.

    The paper's tables are compared with those of the `references`, by default all that we ship.
    """
    report, page = _Report(folder, machines, references), folder / "index.html"
    outputs = Outputs(folder, report.shown)
    if outputs.current:
        return page
    findings = [report.findings(results) for results in machines]
    sections = [report.sections(results) for results in machines]
    compared = report.comparisons()
    orders = [section.order for found in (*sections, compared) for section in found]
    parts = outputs.fulfil([*map(report.runs, machines), *orders, *findings], cores)
    chapters = list(map(Chapter, machines, findings, sections))
    outputs.write(page, page_of(chapters, [s for s in compared if parts[s.order].grids], parts))
    outputs.finish()
    return page


class _Report:
    """Says what each part of a report depends on. The reference is read only if a part is made."""

    def __init__(
        self, folder: Path, machines: list[MachineResults], references: list[MachineResults] | None
    ) -> None:
        self._folder, self._machines, self._references = folder, machines, references
        self._hashes = {
            results.folder: [(found, rows_hash(results, found)) for found in results.experiments]
            for results in machines
        }
        own = {f"{key}.json" for results in machines for key in results.records}
        chosen = None if references is None else [results.folder.name for results in references]
        self._reference = content_hash([sorted({*reference_files()} - own), chosen])
        self.shown = [self._reference, self._hashes_of(machines, lambda _: True)]

    def findings(self, results: MachineResults) -> Order:
        """A user's own experiments count in no finding."""
        ours = self._hashes_of([results], lambda found: found.role not in (None, CONTROL))
        return Order(results.folder, [self._reference, ours], partial(_findings, results))

    def runs(self, results: MachineResults) -> Order:
        shown = ["runs", self._hashes_of([results], lambda _: True)]
        return Order(
            results.folder, shown, lambda: Part(files={"runs.csv": runs_csv(results).encode()})
        )

    def sections(self, results: MachineResults) -> list[Section]:
        def section(experiment: Experiment) -> Section:
            stem = files.stem_of(experiment, results.experiments)
            shown = [stem, self._hashes_of([results], lambda found: found is experiment)]
            make = partial(_tables, results, experiment, stem)
            return Section(experiment, stem, Order(results.folder, shown, make))

        return list(map(section, experiments_of(results)))

    def comparisons(self) -> list[Section]:
        def section(name: str, editions: list[Experiment]) -> Section:
            stem = f"{name}-machines"
            sides = [(r.folder.name, processor_of(r.machine)) for r in self._machines]
            hashes = self._hashes_of(self._machines, lambda found: found.id == name)
            shown = [stem, self._reference, sides, hashes]
            make = partial(self._compare, editions, stem)
            return Section(editions[0], stem, Order(self._folder, shown, make))

        return [section(*found) for found in comparable(self._machines).items()]

    def _compare(self, editions: list[Experiment], stem: str) -> Part:
        references = self._references
        if references is None and any(found.table.printed.rows for found in editions):
            references = references_for(self._machines)
        comparisons = comparisons_of(editions, sides_of(self._machines, references or []))
        if not (grids := list(map(comparison_grid, comparisons))):
            return Part()
        texts = {
            files.FULL: comparisons_csv(comparisons),
            files.MARKDOWN: markdown_of(*grids),
            files.LATEX: latex_of(stem, grids[0]),
        }
        return Part(grids, {}, selection.machines_plots(stem, comparisons[0]), _named(texts, stem))

    def _hashes_of(
        self, machines: Iterable[MachineResults], is_wanted: Callable[[Experiment], bool]
    ) -> list[str]:
        every = (pair for results in machines for pair in self._hashes[results.folder])
        return [digest for experiment, digest in every if is_wanted(experiment)]


def _findings(results: MachineResults) -> Part:
    lines = lines_of(results)
    part = Part(sentences={"advice": advice_of(lines)}, plots=selection.overview_plots(lines))
    if claims := claims_of(lines):
        match = match_of(lines, claims)
        part.grids = [claims_grid(claims), evidence_grid(claims)]
        part.sentences["headline"] = [headline(claims)]
        part.sentences["match"] = [match.summary, *match.differences] if match else []
    return part


def _tables(results: MachineResults, experiment: Experiment, stem: str) -> Part:
    lines = lines_in(lines_of(results), experiment)
    grids, texts = files.grids_of(experiment, lines), files.spreadsheets_of(experiment, lines)
    label, title = f"{results.folder.name}/{stem}", grids[0].title
    alone = replace(grids[0], title=f"{title}, on {processor_of(results.machine)}", lead="")
    texts[files.MARKDOWN] = markdown_of(*grids)
    texts |= {files.LATEX: latex_of(label, *grids), files.FLOAT: latex_of(label, alone)}
    return Part(grids, {}, selection.experiment_plots(experiment, lines), _named(texts, stem))


def _named(texts: dict[str, str], stem: str) -> dict[str, bytes]:
    return {path.format(stem): text.encode() for path, text in texts.items()}


def remove_tables(results: MachineResults) -> None:
    """Removes each experiment's tables, before the experiments change their names.

    The next report removes the plots that it no longer draws.
    """
    for experiment in results.experiments:
        stem = files.stem_of(experiment, results.experiments)
        for path in (
            files.SUMMARY,
            files.FULL,
            files.SWEEPS,
            files.MARKDOWN,
            files.LATEX,
            files.FLOAT,
        ):
            remove_file(results.folder / path.format(stem))
