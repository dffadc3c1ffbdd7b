"""What the report makes of records, without writing a file."""

import csv

import made_up

from hybridbench.harness.analysis.claims import claims_of
from hybridbench.harness.analysis.lines import lines_of
from hybridbench.harness.analysis.selections import lines_in
from hybridbench.harness.model.tables import TUNED
from hybridbench.harness.report.tables import files
from hybridbench.harness.report.tables.spreadsheets import runs_csv


def lines(*experiments):
    """Of made-up experiments, on one machine."""
    return lines_of(made_up.results(*experiments))


def finding(words, *experiments, program=TUNED):
    """Of the claim whose statement has these words."""
    (claim,) = [claim for claim in claims_of(lines(*experiments)) if words in claim.statement]
    return claim.findings[program]


def grids(experiment):
    return files.grids_of(experiment[0], lines(experiment))


def cells(grid, line=0):
    """The texts of a line, by group and label."""
    headings = (field.in_one_line for field in grid.fields)
    return dict(zip(headings, (cell.in_one_line for cell in grid.lines[line]), strict=True))


def spreadsheet(experiment, path=files.FULL):
    text = files.spreadsheets_of(experiment[0], lines(experiment))[path]
    return list(csv.DictReader(text.splitlines()))


def csv_files(results):
    """The text of each, by its path in the machine's folder."""
    texts, every = {"runs.csv": runs_csv(results)}, lines_of(results)
    for table in results.experiments:
        found = files.spreadsheets_of(table, lines_in(every, table))
        texts |= {path.format(table.name): text for path, text in found.items()}
    return texts
