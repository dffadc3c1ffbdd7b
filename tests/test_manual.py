"""The manual against the files that it points to."""

import csv
import re

import pytest
from shared_data import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def reference(name):
    (path,) = ROOT.glob(f"results/reference/*/{name}")
    return path.read_text("utf-8").replace("\\", "")


def cells_of(text, start):
    """Of each line of a table that begins so."""
    lines = (line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("| "))
    return [cells for cells in lines if re.match(start, cells[0])]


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
