"""The folder that a report writes: the page, the plots, Markdown and LaTeX."""

import shutil
import subprocess
from html.parser import HTMLParser
from urllib.parse import unquote

import made_up
import matplotlib
import pytest
import reported
from made_up import AL, AM, HYBRID, column, experiment, outcome, paper, race, row
from markdown_it import MarkdownIt
from matplotlib.figure import Figure
from PIL import Image

from hybridbench.harness.analysis import reference
from hybridbench.harness.analysis.sweeps import series_of
from hybridbench.harness.report.build import write_report
from hybridbench.harness.report.plots import canvas, times
from hybridbench.harness.report.plots.palette import colours_of
from hybridbench.harness.report.plots.selection import experiment_plots
from hybridbench.harness.store.folders import load_results

pytestmark = pytest.mark.slow

NAMES = ["<b>x_1%", "=1+1", r"$a^$ \x {|} &amp; ~#", "[x](y) *z* `w`", "图 é"]


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.texts, self.ids, self.addresses = [], [], [], []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.ids += [value for name, value in attributes if name == "id"]
        self.addresses += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.texts.append(data.strip())


def table5(speedup):
    def search(k):
        whole = {AL: speedup * 2**k, HYBRID: 2**k}
        return race({AL: speedup, HYBRID: 1}, whole if k > 10 else None, status="no", size=None)

    rows = [
        row("g", search(k), k=k, paper=paper(k * 4**k, 4**k), proof=(None, outcome(1, size=25)))
        for k in (5, 10, 15, 20, 25, 30)
    ]
    return experiment("table5", rows, role="table5", problem="ce")


def awkward():
    rows = [
        row(name, race({AL: 2, HYBRID: 1}), ({"other": outcome(3, nodes=None)}, None), edges=edges)
        for edges, name in enumerate(NAMES)
    ]
    rows += [row("bad", error=NAMES[0]), row("later")]
    return experiment("own", rows, (column(AL, NAMES[2]), HYBRID, "other"), title=NAMES[0])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    rows = [row(name, race({AL: 2, AM: 3, HYBRID: 1})) for name in "abc"]
    representations = experiment("all", rows, (AL, AM, HYBRID), "representations")
    table1 = made_up.operations(made_up.cost_as_claimed)
    shared, own = table5(1.5), awkward()
    made_up.store(folder, table1, shared, representations, own)
    made_up.store(folder, shared, own, name="laptop")
    assert write_report(folder, load_results(folder), []) == folder / "index.html"
    return folder


@pytest.fixture(scope="module")
def page(folder):
    return Page((folder / "index.html").read_text(encoding="utf-8"))


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_every_plot_is_written_as_png_and_pdf(folder):
    assert {path.stem for path in folder.glob("desk/plots/*.png")} == {
        "table1-growth-n", "table1-growth-d", "table5-times", "overview",
        "own-times", "own-by-density", "own-profile",
    }  # fmt: skip
    for path in [folder / "plots" / "table5-machines.png", *folder.glob("*/plots/*.png")]:
        assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        with Image.open(path) as image:
            assert len(image.getcolors()) > 10


@pytest.mark.parametrize(("inches", "shown"), [(6, ["1 s", "1 h", "30 days"]), (2, ["1 s", "1 h"])])
def test_a_tick_label_that_would_touch_its_neighbour_is_left_out(inches, shown):
    with canvas.plot_style():
        figure = canvas.sheet("", [], height=1, width=inches)
        axes = figure.subplots()
        axes.set_xticks([0, 0.9, 1], ["1 s", "1 h", "30 days"])
        canvas.plot_of(figure, "", "")
    assert [label.get_text() for label in axes.get_xticklabels()] == shown


def test_the_page_loads_only_its_own_files_and_has_no_dead_link(folder, page):
    assert "script" not in page.tags
    assert len(set(page.ids)) == len(page.ids)
    links = [address for address in page.addresses if not address.startswith("data:")]
    links = [link for link in links if link != "https://arxiv.org/abs/1404.6399"]
    assert {"#desk", "laptop/table5.tex", "plots/table5-machines.pdf"} <= set(links)
    for link in links:
        assert link[1:] in page.ids if link[0] == "#" else (folder / unquote(link)).is_file(), link
    assert page.tags.count("img") == len(list(folder.rglob("*.png")))


def test_the_page_has_a_users_own_experiments_then_the_claims_then_the_tables(page):
    sections = [name.removeprefix("desk/") for name in page.ids if name.startswith("desk/")]
    assert sections == ["own", "/claims", "table5", "table1", "all"]


def test_each_mark_is_explained_once(page):
    assert sum(text.startswith("≈: ") for text in page.texts) == 1


def test_an_experiment_that_is_named_like_anothers_summary_does_not_overwrite_it(tmp_path):
    def own(name):
        return experiment(name, [row(f"of {name}.", race({"modern": 1}))], ["modern"])

    made_up.store(tmp_path, own("mine"), own("mine-summary"))
    write_report(tmp_path, load_results(tmp_path))
    assert "of mine." in (tmp_path / "desk/mine-summary.csv").read_text()
    assert "of mine-summary." in (tmp_path / "desk/mine-summary-2.csv").read_text()


def test_a_sweep_has_a_plot_for_each_parameter_and_keeps_its_series_apart():
    rows = [
        row(
            f"gnm n={n} p={p}",
            race({AL: n * p, HYBRID: 1}),
            seed=1,
            parameters={"vertices": n, "density": p},
        )
        for n in (120, 40, 80)
        for p in (1e-05, 0.5)
    ]
    found = experiment("own", [*rows, row("file n=1 p=0.5", race({AL: 1, HYBRID: 1}))])
    lines = reported.lines(found)
    series = series_of(lines, "vertices")
    assert {name: [n for n, _ in points] for name, points in series} == {
        "gnm p=1e-05": [40, 80, 120],
        "gnm p=0.5": [40, 80, 120],
    }
    plots = experiment_plots(found[0], lines)
    assert {p.name for p in plots if "-by-" in p.name} == {"own-by-vertices", "own-by-density"}


def test_users_text_stays_text_in_the_page_and_in_markdown(folder, page):
    source = (folder / "desk" / "own.md").read_text(encoding="utf-8")
    rendered = Page(MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(source))
    assert set(rendered.tags) == {"em", "h2", "table", "thead", "tbody", "tr", "th", "td", "p"}
    assert "b" not in page.tags
    assert set(NAMES) <= set(page.texts) & set(rendered.texts)


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no LaTeX")
@pytest.mark.parametrize("alone", [True, False])
def test_latex_compiles_alone_and_as_input(folder, tmp_path, alone):
    for name in ("own", "table1", "table5"):
        shutil.copy(folder / "desk" / f"{name}.tex", tmp_path)
    shutil.copy(folder / "own-machines.tex", tmp_path)
    (tmp_path / "thesis.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        r"\input{table1}\input{own}\input{table5}\input{own-machines}The end\end{document}"
    )
    name = "own" if alone else "thesis"
    run = {"cwd": tmp_path, "check": True, "capture_output": True, "timeout": 120}
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name], **run)
    text = subprocess.run(["pdftotext", f"{name}.pdf", "-"], **run).stdout.decode()
    assert all(part in text for part in ("<b>x", "1%", "=1+1", "&amp;", "(U+56FE)"))
    assert ("The end" in text) != alone


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no LaTeX")
def test_floats_fit_a_note_of_two_columns_that_refers_to_them(folder, tmp_path):
    labels = {"table5-machines": "table5-machines", "desk/table5-float": "desk/table5"}
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "note.tex").write_text(
        r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\begin{document}"
        + "".join(rf"\input{{{name}}} See \ref{{tab:{label}}}. " for name, label in labels.items())
        + r"\includegraphics[width=\linewidth]{desk/plots/table5-times}\end{document}"
    )
    run = {"cwd": tmp_path, "check": True, "capture_output": True, "timeout": 120}
    for _ in range(2):
        log = subprocess.run(["pdflatex", "-interaction=nonstopmode", "note"], **run).stdout
    text = subprocess.run(["pdftotext", "note.pdf", "-"], **run).stdout.decode()
    assert "See 1. See 2." in " ".join(text.split()) and "Table 3" not in text
    assert b"(2 pages" in log and b"Overfull" not in log


def test_a_rebuilt_report_is_the_same_whatever_the_users_style(tmp_path, monkeypatch):
    made_up.store(tmp_path, table5(2))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    write_report(tmp_path, load_results(tmp_path))
    before = contents(tmp_path)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "2000000000")
    (tmp_path / ".report.json").unlink()  # or nothing would be drawn again
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "black"}):
        write_report(tmp_path, load_results(tmp_path))
    assert contents(tmp_path) == before


def test_a_plot_that_the_records_no_longer_give_is_removed(tmp_path):
    made_up.store(tmp_path, experiment("own", [row("g", race({AL: 2, HYBRID: 1}))]))
    write_report(tmp_path, load_results(tmp_path))
    plots = tmp_path / "desk" / "plots"
    (plots / "own-times.png").rename(plots / "kept.png")
    shutil.rmtree(tmp_path / "desk" / "records")
    write_report(tmp_path, load_results(tmp_path))
    assert [path.name for path in plots.iterdir()] == ["kept.png"]


def test_thin_and_empty_experiments_get_a_report_without_the_papers_parts(tmp_path):
    instant = ({"modern": outcome(0.0, size=0, nodes=0)}, None)
    many = [row(f"g{i}", race({"modern": 1.0 + i})) for i in range(60)]
    made_up.store(
        tmp_path,
        experiment("empty", []),
        experiment("unrun", [row("later"), row("bad", error="killed")]),
        experiment("instant", [row("void", instant, vertices=0, edges=0)], ["modern"]),
        experiment("many", many, ["modern"]),
        experiment("operations", [row("", error="crashed")], (), problem=None),
    )
    texts = Page(write_report(tmp_path, load_results(tmp_path)).read_text(encoding="utf-8")).texts
    assert {"not run", "Failed: bad: killed", "Failed: crashed", "0 s", "g59"} <= set(texts)
    assert not {"Paper", "the paper", "speed-up", "not enough data"} & set(texts)
    assert [path.name for path in tmp_path.rglob("*.png")] == ["many-times.png"]


def test_each_contender_has_a_colour_of_its_own():
    names = [AL, HYBRID, "modern", "paper/mine", "first", "second", "third"]
    colours = colours_of(list(map(column, names)))
    assert len({colours[name] for name in names}) == len(names)


def test_only_what_changed_is_drawn_and_a_damaged_output_is_repaired(tmp_path, monkeypatch):
    drawn, draw = [], times.plot_of
    monkeypatch.setattr(times, "plot_of", lambda *plot: drawn.append(plot[1]) or draw(*plot))

    def report():
        drawn.clear()
        write_report(tmp_path, load_results(tmp_path))
        return drawn

    def own(name):
        return experiment(name, [row("g", race({AL: 2, HYBRID: 1}))])

    made_up.store(tmp_path, own("first"))
    assert report() == ["first-times"]
    made_up.store(tmp_path, own("second"))
    assert report() == ["second-times"]
    whole = contents(tmp_path)
    assert report() == []
    for name, again in {
        "index.html": [],
        "desk/runs.csv": [],
        "desk/first.csv": ["first-times"],
        "desk/plots/first-times.pdf": ["first-times"],
        ".report.json": ["first-times", "second-times"],
    }.items():
        (tmp_path / name).write_text("edited")
        assert (report(), contents(tmp_path)) == (again, whole)
    (tmp_path / "desk/plots/second-times.png").unlink()
    assert (report(), contents(tmp_path)) == (["second-times"], whole)


def test_an_updated_report_is_the_same_as_a_new_one_on_any_number_of_cores(tmp_path, monkeypatch):
    """Each change reaches parts of the report other than its own experiment's."""
    monkeypatch.setattr(canvas, "_with_palette", lambda _pixels: Image.new("P", (1, 1)))
    monkeypatch.setattr(Figure, "draw", lambda *_: None)
    monkeypatch.setattr(reference, "REFERENCE", tmp_path / "reference")
    made_up.store(tmp_path / "reference", table5(3), name="ours")
    own = experiment("own", [row("g", race({AL: 2, HYBRID: 1}))])
    changes = [
        lambda: made_up.store(kept, own),
        lambda: made_up.store(kept, table5(2)),
        lambda: made_up.store(
            kept, experiment("own-summary", [row("h", race({AL: 2, HYBRID: 1}))])
        ),
        lambda: made_up.store(kept, own, table5(4), name="laptop"),
        lambda: made_up.store(kept, made_up.operations(made_up.cost_as_claimed)),
        lambda: shutil.rmtree(kept / "laptop"),
    ]
    kept, pages = tmp_path / "kept", set()
    for number, change in enumerate(changes):
        change()
        write_report(kept, load_results(kept))
        new = tmp_path / str(number)
        shutil.copytree(kept, new, ignore=shutil.ignore_patterns(".report.json"))
        write_report(new, load_results(new), cores=3)
        assert contents(new) == contents(kept)
        pages.add((kept / "index.html").read_text(encoding="utf-8"))
    assert len(pages) == len(changes)


def test_a_change_to_a_users_experiment_does_not_read_the_reference(tmp_path, monkeypatch):
    made_up.store(tmp_path, table5(2))
    before = write_report(tmp_path, load_results(tmp_path)).read_text(encoding="utf-8")
    monkeypatch.delattr(reference, "reference_machines")
    made_up.store(tmp_path, experiment("own", [row("g", race({AL: 2, HYBRID: 1}))]))
    assert write_report(tmp_path, load_results(tmp_path)).read_text(encoding="utf-8") != before
