"""A config that is too large is refused early, and is named as the cause."""

import tracemalloc

import pytest

from hybridbench import InputError, RunError
from hybridbench.harness.common import quantities
from hybridbench.harness.config import document, values
from hybridbench.harness.config.schema import validate


@pytest.mark.parametrize(
    "text",
    ["k: [" + "1," * 30_000 + "1]", "k:\n" + "- 1\n" * 30_000, "k: {" + "a," * 30_000 + "}"],
    ids=["brackets", "dashes", "keys"],
)
def test_values_are_counted_before_all_are_held(write, monkeypatch, text):
    monkeypatch.setattr(document, "MOST_VALUES", 1000)
    path = write("large.yaml", text)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"large\.yaml, line \d+: .*at most 1,000 values"):
            document.read_document(path)
        assert tracemalloc.get_traced_memory()[1] < 1.5 * document.MOST_BYTES
    finally:
        tracemalloc.stop()


def test_comments_and_blank_lines_are_no_values(write, monkeypatch):
    monkeypatch.setattr(document, "MOST_VALUES", 4)
    path = write("c.yaml", "  # k: [3, 4]\n\n" * 9 + "k: [1, 2]")
    assert document.read_document(path).content == {"k": ["1", "2"]}


def test_a_long_value_is_not_printed_whole(write):
    found = document.read_document(write("c.yaml", "k: 1"))
    message = found.message(["k"], f"k: {'x' * 9999} is no number")
    assert len(message) < 600 and message.endswith("x is no number")


def test_a_lack_of_memory_names_the_config(write, monkeypatch):
    def starve(*_arguments, **_options):
        raise MemoryError

    monkeypatch.setattr("yaml.compose", starve)
    with pytest.raises(RunError, match=r"c\.yaml: there is not enough memory to read"):
        document.read_document(write("c.yaml", "k: 1"))


@pytest.mark.parametrize(
    "graphs",
    [
        "{generate: gnm, edges: 1, vertices: [" + "1..400, " * 30 + "]}",
        "\n" + "- {graph: g.gr, k: 1..400}\n" * 30,
    ],
    ids=["one sweep", "many sweeps"],
)
def test_ranges_are_counted_together_as_they_are_expanded(write, monkeypatch, graphs):
    expanded = []
    monkeypatch.setattr(values, "MOST_VALUES", 1000)
    monkeypatch.setattr(quantities, "parse_number", lambda text: expanded.append(text) or int(text))
    found = document.read_document(write("c.yaml", f"problem: vc\ngraphs: {graphs}"))
    with pytest.raises(InputError, match=r"c\.yaml, line \d+: .*at most 1,000 values in all"):
        validate(found)
    assert len(expanded) == 1000


def test_each_config_may_use_all_the_values(write, monkeypatch):
    monkeypatch.setattr(values, "MOST_VALUES", 1000)
    path = write("c.yaml", "{problem: vc, graphs: g.gr, k: [1..600, 301..700]}")
    for _ in range(2):
        assert validate(document.read_document(path)).k == list(range(1, 701))
