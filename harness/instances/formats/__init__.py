"""Graph files. docs/input-formats.md has the rules that the readers follow."""

from hybridbench.harness.instances.formats.reading import FORMATS, parse_graph, read_graph
from hybridbench.harness.instances.formats.writing import pace_text, write_graph

__all__ = ["FORMATS", "pace_text", "parse_graph", "read_graph", "write_graph"]
