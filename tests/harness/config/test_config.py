import csv
import json

import jsonschema
import pytest
import yaml
from shared_data import SHARED, needs_shared

from hybridbench import InputError, InputWarning
from hybridbench.harness.common.quantities import parse_bytes, parse_count, parse_seconds
from hybridbench.harness.config.plan import SHIPPED, load_plans
from hybridbench.harness.config.schema import json_schema
from hybridbench.harness.config.shipped import copy_config
from hybridbench.harness.model.limits import Limits

SMALL = "problem: vc\ngraphs:\n  - {generate: gnm, vertices: 9, edges: 9}\n"


@pytest.fixture
def plan(write):
    return lambda text, profile="quick": load_plans([write("mine.yaml", text)], profile)[1]


def test_quantities_mean_what_people_write():
    assert [parse_count(text) for text in ("1e6", "2.5E3", "1_000", "010")] == [
        10**6,
        2500,
        1000,
        10,
    ]
    assert [parse_seconds(t) for t in ("30s", "2h", "1h 30min", "1.5", "250 ms")] == [
        30,
        7200,
        5400,
        1.5,
        0.25,
    ]
    assert [parse_bytes(text) for text in ("500MB", "2 GiB")] == [500 * 10**6, 2**31]


def test_lists_and_ranges_sweep(plan):
    rows = plan("""
        problem: vc
        k: [3, 5..6]
        seeds: 1..2
        graphs:
          - generate: gnm
            vertices: [10, 2e1]
            density: {from: 0.1, to: 0.3, step: 0.1}
    """).experiment.rows
    assert len({(row.graph, row.seed, row.k) for row in rows}) == len(rows) == 36
    assert {row.edges for row in rows if row.vertices == 20} == {19, 38, 57}
    assert {row.k for row in rows} == {3, 5, 6}


def test_globs_and_folders_are_relative_to_the_config(write, monkeypatch):
    for name in ("a.gr", "b.gr", "deep/a.gr"):
        write(f"odd [1]/graphs/{name}", "p td 3 1\n1 2\n")
    write("odd [1]/graphs/README.md", "Some graphs.")
    monkeypatch.chdir("/")

    def labels(pattern):
        config = write("odd [1]/mine.yaml", f"problem: vc\ngraphs: {pattern}")
        return [row.graph for row in load_plans([config], "quick")[1].experiment.rows]

    assert labels("graphs") == labels("graphs/*.gr") == ["a.gr", "b.gr"]
    assert labels("graphs/**/*.gr") == ["a.gr", "b.gr", "deep/a.gr"]


def test_an_unquoted_yes_or_no_is_what_its_key_needs(plan):
    made = plan("""
        title: no
        problem: VC
        prove: yes
        project: No
        graphs: [{graph: p_hat300-1, k: 3, label: off, paper: {answer: no, baseline: '> 1 week'}}]
    """)
    (row,), ((_, job),) = made.experiment.rows, made.jobs
    assert (made.experiment.title, row.graph, row.paper.answer) == ("no", "off", "no")
    assert (made.experiment.prove, job.project) == ("answer", False)
    assert dict(row.paper.baseline) == {"relation": ">", "seconds": 604_800, "text": "> 1 week"}


def test_profiles_set_the_limits_that_a_config_does_not(plan):
    def seconds(limits):
        return [
            plan(SMALL + limits, p).jobs[0][0].limits.seconds for p in ("smoke", "quick", "full")
        ]

    assert seconds("") == [0.25, 4, None]
    assert seconds("limits: {time: 30s}") == [0.25, 30, 30]
    assert seconds("limits: {time: {smoke: 1s, quick: none}}") == [1, None, None]
    assert plan(SMALL + "limits: {nodes: 1e6, memory: 1GB}", "full").jobs[0][0].limits == Limits(
        None, 10**6, 10**9
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            SMALL + "contendrs: [al]",
            "line 4: unknown key `contendrs`; the nearest valid key is `contenders`",
        ),
        (
            SMALL + "limits:\n  tme: 3s",
            "line 5: unknown key `tme`; the nearest valid key is `time`",
        ),
        (
            SMALL + "k: {from: 1, too: 3}",
            "line 4: unknown key `too`; the nearest valid key is `to`",
        ),
        (SMALL + "problem: ds", "line 4: the key `problem` is already set on line 1"),
        (SMALL + "limits: {time: soon}", "line 4: time: expected a time such as 30s"),
        (SMALL + "limits: {time: 0}", "above 0"),
        (SMALL + "limits: {memory: 500}", "with its unit"),
        (SMALL + "k: -1", "line 4: k: expected a number"),
        (SMALL + "k: 1,000", "ambiguous"),
        (SMALL + "k: 1.5", "whole number"),
        (SMALL + "k: 1..1e9", "at most 10,000"),
        (
            SMALL + "contenders:\n  - al\n  - hybird",
            "line 6: representation: expected one of al, ",
        ),
        (
            SMALL + "contenders: [{command: ./solve --fast}]",
            "line 4: command: expected a valid list",
        ),
        (SMALL + "contenders: [{command: [no-such-program]}]", "not an executable file"),
        (SMALL + "contenders: [absent.py]", "absent.py: No such file"),
        (SMALL + "version: 2", "line 4: this hybridbench reads configs of version 1"),
        (SMALL + "  - p_hat300-4", "line 4: `p_hat300-4` matches no file"),
        (SMALL + "  - {generate: gnm, vertices: 3, edges: 9}", "line 4: gnm"),
        (SMALL + "  - {generate: gnm, vertices: 3}", "takes vertices and edges or density"),
        (SMALL + "\tk: 3", "line 4: this is not valid YAML"),
        (SMALL.replace("vc", "ds") + "contenders: [fold]", "`fold` solves only vc"),
        ("graphs: [p_hat300-1]", "`problem` is missing"),
        ("", "line 1: a config is"),
        ("a: &a [*a]", "nested too deeply"),
    ],
)
def test_bad_configs_name_the_file_the_line_and_the_cause(plan, text, message):
    with pytest.raises(InputError, match=r"mine\.yaml, line") as caught:
        plan(text)
    assert message in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends_change_nothing(tmp_path, encoding):
    path = tmp_path / "mine.yaml"
    path.write_bytes(f"title: Größe\n{SMALL}".replace("\n", "\r\n").encode(encoding))
    assert load_plans([path], "quick")[1].experiment.title == "Größe"


def test_contenders_that_are_compared_form_a_race(plan):
    made = plan(f"""{SMALL}contenders:
  - al
  - {{representation: am, over: none}}
  - {{representation: bitset, over: hybrid}}
  - {{representation: flags, over: am}}
  - {{command: [sh, -c, exit]}}
  - hybrid
""")
    races = [[c.representation or "external" for c in job.contenders] for job in made.jobs[0]]
    assert races == [["al", "bitset", "hybrid"], ["am", "flags"], ["external"]]


@pytest.mark.slow
def test_the_shipped_json_schema_is_current_and_accepts_the_shipped_configs():
    schema = json.loads((SHIPPED / "schema.json").read_text())
    assert schema == json.loads(json_schema())
    validator = jsonschema.validators.validator_for(schema)(schema)
    for path in SHIPPED.rglob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text()))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"problem": "vc", "graphs": [{"grph": "a"}]}, schema)


@needs_shared
def test_the_papers_configs_hold_the_papers_rows(monkeypatch):
    monkeypatch.setenv("HYBRIDBENCH_DATA", str(SHARED / "data" / "dimacs"))
    plans = load_plans(["table2", "brock", "table3", "table4", "table5"], "quick")
    ours = {(row.graph, row.k): row for plan in plans for row in plan.experiment.rows if row.paper}
    lines = csv.DictReader((SHARED / "paper/rows.csv").read_text().splitlines())
    theirs = [line for line in lines if line["baseline_seconds"]]
    assert len(ours) == len(theirs)
    assert sum(row.paper.printed for row in ours.values()) == 34
    for line in theirs:
        row = ours[line["graph"], int(line["k"]) if line["k"] else None]
        assert (row.vertices, row.edges) == (int(line["vertices"]), int(line["edges"]))
        assert (str(row.paper.answer or ""), row.paper.printed) == (
            line["answer"],
            line["printed"] == "yes",
        )
        for side in ("baseline", "contender"):
            expected = {
                "relation": line[f"{side}_relation"],
                "seconds": float(line[f"{side}_seconds"]),
            }
            assert getattr(row.paper, side).model_dump(exclude={"text"}) == expected


def test_seeds_give_other_random_graphs_of_the_papers_sizes(plan):
    made = plan(
        "problem: ds\nseeds: 7..8\ngraphs: [ds-rgraph1, {graph: ds-rgraph2, seeds: 2}, p_hat300-1]"
    )
    rows = [(row.graph, row.seed, row.edges) for row in made.experiment.rows]
    assert rows[:3] == [("ds-rgraph1", 7, 400), ("ds-rgraph1", 8, 400), ("ds-rgraph2", 2, 600)]
    assert len({jobs[0].graph.checksum for jobs in made.jobs}) == 4 and rows[3][1] is None
    with pytest.warns(InputWarning, match="line 2: no graph here is random"):
        plan("problem: ds\nseeds: 7\ngraphs: p_hat300-1")
    with pytest.raises(InputError, match="`seeds`"):
        plan("problem: ds\ngraphs: {graph: ds-rgraph1, seed: 7}")
    with pytest.raises(InputError, match="`renumberings` shuffles"):
        plan("problem: ds\ngraphs: {graph: p_hat300-1, seed: 7}")


@pytest.mark.parametrize("name", ["table4", "folder", "external-solver", "representations-vc"])
def test_a_copied_config_runs_where_it_lands_and_an_edit_is_not_overwritten(tmp_path, name):
    config = copy_config(name, tmp_path)[0]
    assert load_plans([config], "smoke")[1].jobs and (tmp_path / "schema.json").exists()
    config.write_text("mine")
    with pytest.raises(InputError, match="exists and differs"):
        copy_config(name, tmp_path)
    assert config.read_text() == "mine"
