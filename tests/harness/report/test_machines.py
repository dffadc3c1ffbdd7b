"""Several machines side by side, the reference among them, and narrowed reports."""

import csv
import re
import shutil

import made_up
import pytest
from made_up import AL, BITSET, HYBRID, PLAIN_AL, PLAIN_HYBRID, column, experiment, paper, race
from typer.testing import CliRunner

from hybridbench import InputError
from hybridbench.harness.analysis import reference
from hybridbench.harness.analysis.machines import comparable, comparisons_of, sides_of
from hybridbench.harness.analysis.provenance import processor_of
from hybridbench.harness.commands.app import app
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.report.plots import selection
from hybridbench.harness.report.tables.machines import comparison_grid, comparisons_csv

LISTS, PUBLISHED_HYBRID = "paper/al-published", "paper/hybrid-published"


def row(graph, *races, content=None, **shape):
    """Like a real row, it has the same id on every machine."""
    listed, measured = made_up.row(graph, *races, **shape)
    key = content_hash([content or graph, listed.seed])
    return listed.model_copy(update={"id": key}), measured


def table2(published=None, lean=None, name="table2"):
    """Each speed-up is over a hybrid of one second. The first pair has the paper's names."""
    pairs = {(LISTS, PUBLISHED_HYBRID): published, (PLAIN_AL, PLAIN_HYBRID): lean}
    races = {
        pair: race(dict(zip(pair, (gain, 1), strict=True))) for pair, gain in pairs.items() if gain
    }
    names = [name for pair in races for name in pair]
    columns = [column(names[0], "AL_VC_OPT"), column(names[1], "HYBRID_VC_OPT"), *names[2:]]
    rows = [row(f"g{i}", *races.values(), paper=paper(113_160, 28_290)) for i in range(4)]
    return experiment(name, rows, columns, "table2")


def compared(references=(), **machines):
    own = [made_up.results(found, name=name) for name, found in machines.items()]
    shipped = [made_up.results(found) for found in references]
    found = (comparisons_of(e, sides_of(own, shipped)) for e in comparable(own).values())
    return next(filter(None, found), [])


def spreadsheet(comparisons):
    return list(csv.DictReader(comparisons_csv(comparisons).splitlines()))


@pytest.mark.parametrize(
    ("cpu", "target", "shown"),
    [
        ("AMD EPYC", "znver4", "AMD EPYC (Zen 4)"),
        ("Intel(R) Xeon(R) CPU @ 2.20GHz", "broadwell", "Intel Xeon (Broadwell)"),
        ("aarch64", "neoverse-n1", "ARM (Neoverse N1)"),
        ("aarch64", "generic", "ARM"),
        ("Apple M3", "apple-m1", "Apple M3"),
        ("AMD EPYC", None, "AMD EPYC"),
    ],
)
def test_a_processor_is_shown_with_its_generation(cpu, target, shown):
    update = {"cpu": cpu, "instruction_set": [target, "neon"] if target else []}
    assert processor_of(made_up.machine().model_copy(update=update)) == shown


def test_programs_are_matched_by_their_code_and_not_by_the_papers_names():
    found = compared(new=table2(9, 3), old=table2(lean=2), other=table2(8, 4))
    assert [comparison.program for comparison in found] == ["lean", "as published"]
    lean, published = spreadsheet(found)[::4]
    names = [f"{machine}_hybrid_speedup" for machine in ("paper", "new", "old", "other")]
    assert [lean[name] for name in names] == ["4", "3", "2", "4"]
    assert [published[name] for name in names] == ["4", "9", "", "8"]
    assert lean["paper_lists_seconds"] == "113160"
    assert "old: Made-up" in comparison_grid(found[1]).notes[-1]
    assert not compared(new=table2(9), old=table2(lean=2))


def test_only_the_same_graphs_and_seeds_share_a_line():
    def study(seeds, content):
        search = race({AL: 2, HYBRID: 1})
        seeded = [row("random", search, seed=seed) for seed in seeds]
        return experiment("s", [row("same", search), row("file", search, content=content), *seeded])

    (found,) = compared(a=study((1, 2), "one graph"), b=study((1, 2, 3), "another"))
    assert [line.name for line in found.lines] == ["same"]
    assert set(found.left_out) == {"file", "random"}


def test_means_are_over_the_rows_that_all_machines_have_and_times_take_no_projection():
    def study(scale, *more):
        rows = [row(f"g{al}", race({AL: al * scale, HYBRID: 1})) for al in (2, 8)]
        whole = {AL: 400 * scale**3, HYBRID: 100 * scale**2}
        return experiment("s", [*rows, row("long", race({AL: 4, HYBRID: 1}, whole)), *more])

    extra = row("not on c", race({AL: 1000, HYBRID: 1}))
    (found,) = compared(a=study(1, extra), b=study(2, extra), c=study(3))
    grid = comparison_grid(found)
    means, times = ([cell.text for cell in line] for line in grid.lines[-2:])
    assert means[3::3] == ["≈ 4.0×", "≈ 8.0×", "≈ 12×"]
    assert times[1:] == ["", "", "", "2.00×", "1.00×", "", "3.00×", "1.00×", ""]


def test_table_1_is_compared_by_operation():
    def table1(scale):
        return made_up.operations(lambda *point: scale * made_up.cost_as_claimed(*point))

    query = spreadsheet(compared(a=table1(0.5), b=table1(3)))[0]
    assert (query["operation"], query["program"]) == ("adjacency query", "tuned")
    assert [float(query[f"{name}_AL_seconds"]) for name in "ab"] == [64e-9, 384e-9]
    assert [query[f"{name}_AM_seconds_basis"] for name in "ab"] == ["at most", "measured"]


def test_a_reference_joins_only_the_papers_tables_whatever_their_name():
    (found,) = compared([table2(lean=5), table2(7)], desk=table2(lean=2, name="copy"))
    line = spreadsheet([found])[0]
    assert (line["desk_hybrid_speedup"], line["reference/desk_hybrid_speedup"]) == ("2", "5")
    own = experiment("s", [row("g", race({AL: 2, HYBRID: 1}))])
    assert not compared([own], desk=own)


@pytest.fixture
def results(tmp_path, monkeypatch):
    """Two machines, one of which has the name of the reference's."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(reference, "REFERENCE", tmp_path / "shipped")
    for name in ("experiment_plots", "overview_plots", "machines_plots"):
        monkeypatch.setattr(selection, name, lambda *_: [])  # for speed
    made_up.store(tmp_path / "shipped", table2(5))
    for name, gain in {"desk": 4, "laptop": 1.2}.items():
        search = race({AL: gain, HYBRID: 1, BITSET: 0.5})
        own = experiment("own", [row("g", search)], (AL, HYBRID, BITSET))
        made_up.store(tmp_path / "results", table2(gain), own, name=name)
    return tmp_path / "results"


def command(text):
    done = CliRunner().invoke(app, text.split(), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return " ".join(done.output.split())


def speedups_in(path):
    line = next(csv.DictReader(path.read_text().splitlines()))
    return {n.removesuffix("_speedup"): v for n, v in line.items() if n.endswith("_speedup")}


def test_each_machine_has_its_own_verdicts_and_all_share_a_table(results):
    desk, laptop = re.findall(r"\(Table 2\)\. (reproduced|smaller gain)", command("report"))
    assert (desk, laptop) == ("reproduced", "smaller gain")
    gains = {"paper": "4", "desk": "4", "laptop": "1.2", "reference/desk": "5"}
    assert speedups_in(results / "table2-machines.csv") == {f"{n}_hybrid": gains[n] for n in gains}
    shutil.rmtree(results / "laptop")
    command("report")
    assert {path.stem for path in results.glob("*-machines.*")} == {"table2-machines"}


def test_a_copy_of_the_reference_is_not_compared_with_the_reference(results):
    copy = shutil.copytree(reference.REFERENCE, results.with_name("copy"))
    command("report copy")
    assert not list(copy.glob("*-machines.*"))


def test_a_narrowed_report_goes_to_another_folder_and_leaves_the_results_alone(results):
    before, note = set(results.rglob("*")), results.with_name("note")
    command("report --out note --experiment own --contender hybrid --contender bitset")
    assert speedups_in(note / "own-machines.csv") == {"desk_bitset": "2", "laptop_bitset": "2"}
    assert not list(note.glob("**/table2*"))
    command("report --out note --experiment table2 --machine laptop --machine reference")
    assert [*speedups_in(note / "table2-machines.csv")][1:] == [
        "laptop_hybrid",
        "reference/desk_hybrid",
    ]
    command("report --out note --experiment table2 --machine laptop --machine desk")
    assert [*speedups_in(note / "table2-machines.csv")][1:] == ["laptop_hybrid", "desk_hybrid"]
    assert (note / "own-machines.tex").exists() and set(results.rglob("*")) == before


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("report --machine desk", "give --out"),
        ("report --out results --machine desk", "holds results"),
        (
            "report --out note --machine dek",
            "'dek': choose from desk, laptop, reference",
        ),
        ("report --out note --machine reference", "one of your own"),
        ("report --out note --experiment table9", "no experiment 'table9'"),
        ("report --out note --experiment table2 --contender al", "choose from AL_VC_OPT"),
        ("compare desk dek", "no machine 'dek'"),
    ],
)
def test_a_wrong_choice_is_refused_before_anything_is_written(results, text, complaint):
    with pytest.raises(InputError, match=complaint):
        command(text)
    assert not list(results.parent.glob("*/index.html"))


def test_compare_takes_two_machines_or_the_reference(results):
    def speedups(text):
        return re.findall(r"g0 [^g]*?(\d\.\d\d)x", text)

    assert speedups(command("compare laptop desk")) == ["1.20", "4.00"]
    assert speedups(command("compare laptop reference")) == ["1.20", "5.00"]
