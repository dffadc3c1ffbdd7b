"""The manual against the files that it points to."""

import csv
import html
import re

import pytest
from shared_data import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def reference(name):
    (path,) = ROOT.glob(f"results/reference/*/{name}")
    return path.read_text("utf-8").replace("\\", "")


def sentences_of_the_report():
    """The reference's page without its tables, in which nearly any figure could be found."""
    page = (ROOT / "results/reference/index.html").read_text("utf-8")
    text = re.sub(r"(?s)<(table|style)\b.*?</\1>|<[^>]*>", " ", page)
    return " ".join(html.unescape(text).split())


def factors_in(text):
    return set(re.findall(r"(\d+(?:\.\d+)?)(?:×|\s+times)", text))


def cells_of(text, start):
    """Of each line of a table that begins so."""
    lines = (line.split("|")[1:-1] for line in text.splitlines() if line.startswith("| "))
    return [
        [cell.strip() for cell in cells] for cells in lines if re.match(start, cells[0].strip())
    ]


def anchors_in(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors_in(path), f"{target}#{anchor}"


def test_the_readmes_table_2_is_that_of_the_reference_run():
    shown = cells_of(PAGES[0].read_text("utf-8"), "p_hat")
    measured = cells_of(reference("table2.md"), "p_hat")[:5]
    assert shown == [[cells[0], *cells[-6:]] for cells in measured]


def test_the_readmes_means_are_those_of_the_reference_run():
    lines = cells_of(PAGES[0].read_text("utf-8"), r".*\(Table \d\)")
    assert len(lines) == 3
    for title, papers, *ours in lines:
        text = reference(f"table{title[-2]}.md")
        means = re.findall(r"Ours is (\S+) against the paper's (\S+), in the geometric mean", text)
        assert papers == means[0][1]
        assert [cell.replace(" ", "") for cell in ours if "×" in cell] == [m[0] for m in means]


def test_the_counts_of_finished_rows_are_those_of_the_summaries():
    texts = [reference(f"table{number}-summary.csv").splitlines() for number in range(2, 6)]
    rows = [row for text in texts for row in csv.DictReader(text) if row["printed"] == "yes"]
    published = sum(row["basis"] == "measured" for row in rows)
    plain = sum("measured" in (row["basis"], row.get("lean_basis")) for row in rows)

    (total,) = cells_of((ROOT / "results/reference/README.md").read_text("utf-8"), "All")
    assert total[1:4] == [str(len(rows)), str(plain), str(published)]
    readme = " ".join(PAGES[0].read_text("utf-8").split())
    counts = re.search(r"Of its (\d+) rows, (\d+) ran to their end\D+(\d+) of them as", readme)
    assert list(counts.groups()) == total[1:4]


@pytest.mark.parametrize("name", ["README.md", "docs/questions.md", "docs/growing.md"])
def test_every_factor_in_the_findings_is_in_the_reference_report(name):
    lines = (ROOT / name).read_text("utf-8").splitlines()
    stated = factors_in("\n".join(line for line in lines if not line.startswith("| p_hat")))
    assert stated and stated <= factors_in(sentences_of_the_report())


@pytest.mark.parametrize("problem", ["Vertex Cover", "Dominating Set", "Cluster Editing"])
def test_the_tables_of_the_studies_are_those_of_the_reference_run(problem):
    page = (ROOT / "docs/questions.md").read_text("utf-8")
    gain, readings = cells_of(page, problem)
    (headings,) = re.findall(r"(?m)^\| \| Rows \| The paper \| (.*) \|$", page)
    names = headings.replace("`", "").lower().split(" | ")
    start = rf"{problem}, (\d+) rows[^:]*: hybrid gains "
    factor = r"(≈?[\d.]+×)"
    report = sentences_of_the_report()

    ideas = rf"{factor}\. The index matrix gives {factor}.*?implicit undo {factor}"
    assert gain[1:] == list(re.search(start + ideas, report).groups())
    rows, ours, papers = re.search(rf"{start}(\S+ \(.*?) The paper has {factor}", report).groups()
    assert readings[1:3] == [rows, papers]
    shown = {(cell, name) for cell, name in zip(readings[3:], names, strict=True) if cell}
    assert shown == set(re.findall(rf"{factor} \((.*?)\)", ours))


def test_the_counts_of_intervals_that_held_are_those_of_the_reference_run():
    report = (ROOT / "results/reference/projections.md").read_text("utf-8")
    held = [cells[1] for cells in cells_of(report, "Of |Nodes|The (baseline|contender)|Speed-up")]
    sizes = re.findall(r"\| Of (\d+) races", report)
    measured = [[size, *held[5 * place + 1 : 5 * place + 5]] for place, size in enumerate(sizes)]
    shown = cells_of((ROOT / "docs/method.md").read_text("utf-8"), "All$|On printed|Of over")
    assert [cells[1:] for cells in shown] == measured
