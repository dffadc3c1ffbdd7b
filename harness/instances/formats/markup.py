"""GraphML and GML, through networkx, after checks for what it would misread or choke on."""

import re
import unicodedata
import warnings
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any
from xml.parsers import expat

from hybridbench.harness.instances.formats.ids import text_listing
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph, as_pairs, new_ends
from hybridbench.harness.instances.formats.text_lines import at_line, check_line_count, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES

# networkx holds the whole document, at many times its size.
MAX_CHARACTERS = 64 << 20
TOO_MANY_VERTICES = f"there are more vertices than the limit of {MAX_VERTICES:,}"
GML_START = re.compile(r"^[ \t]*(?:\w+ \"[^\"\n]*\" )?graph\s*\[", re.IGNORECASE | re.MULTILINE)
GML_CAPITALS = re.compile(r'("[^"]*"|#.*)|\b(?=[A-Z])(?i:graph|node|edge|id|label|source|target)\b')
GRAPHML_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"


def read_gml(text: str) -> ParsedGraph:
    """Vertices go by their `label` if each has its own, and else by their `id`."""
    import networkx

    _check_length(text)
    if next(islice(re.finditer(r"(?i)node\s*\[", text), MAX_VERTICES, None), None):
        raise InputError(TOO_MANY_VERTICES)
    text = GML_CAPITALS.sub(lambda found: found[1] or found[0].lower(), text)
    # networkx refuses a repeated edge in any other graph.
    text = GML_START.sub(r"\g<0> multigraph 1 ", text, count=1)
    graph = _parse("GML", partial(networkx.parse_gml, text, label=None))
    labels = [label for _, label in graph.nodes(data="label")]
    for names in (labels, list(graph)):
        if None not in names and (parsed := _listing(graph, names)):
            return parsed
    raise InputError("two node ids differ only in their spelling")


def read_graphml(text: str) -> ParsedGraph:
    """Vertices go by their `id`."""
    import networkx

    _check_length(text)
    text = text.lstrip()
    if not _GraphmlCheck().has_namespace(text):
        text = text.replace("<graphml", f'<graphml xmlns="{GRAPHML_NAMESPACE}"', 1)
    graph = _parse("GraphML", partial(networkx.parse_graphml, text, force_multigraph=True))
    if parsed := _listing(graph, list(graph)):
        return parsed
    raise InputError("two node ids differ only in their spelling")


def _check_length(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"the size is past the limit of {MAX_CHARACTERS >> 20} MiB for GraphML and GML; "
            "export the graph as an edge list"
        )
    check_line_count(text, 0)


def _parse(kind: str, parser: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return parser()
    # On bad input networkx raises a dozen built-in errors beside its own.
    except Exception as error:
        raise InputError(f"this is not valid {kind}: {str(error)[:200]!r}") from error


def _listing(graph: Any, names: list[object]) -> ParsedGraph | None:
    """The graph under these names for its nodes, or None if two are the same."""
    indices = {node: index for index, node in enumerate(graph)}
    ends, weighted = new_ends(), False
    for source, target, data in graph.edges(data=True):
        ends.extend((indices[source], indices[target]))
        weighted |= any(key.lower() in ("weight", "value") for key in data)
    parsed = text_listing(
        [unicodedata.normalize("NFC", str(name)) for name in names], as_pairs(ends)
    )
    parsed.weighted = weighted
    return parsed if len(set(parsed.labels)) == len(names) else None


class _GraphmlCheck:
    """One streaming pass that refuses entities, too many nodes, and parts that would be lost."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda _: self._open.pop()
        self._open: list[dict[str, str]] = []
        self._root: dict[str, str] = {}
        self._graphs = 0
        self._nodes: set[str] = set()
        self._undeclared: dict[str, int] = {}

    def has_namespace(self, text: str) -> bool:
        """Checks the document, and returns whether its root declares a namespace."""
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            raise at_line(error.lineno, f"bad XML: {expat.ErrorString(error.code)}") from error
        for node, number in self._undeclared.items():
            if node not in self._nodes:
                raise at_line(number, f"an edge ends at {quoted(node)}, which is not a node")
        return "xmlns" in self._root

    def _refusal(self, cause: str) -> InputError:
        return at_line(self._parser.CurrentLineNumber, cause)

    def _doctype(self, _name: str, _system: object, _public: object, has_subset: int) -> None:
        if has_subset:
            raise self._refusal("XML entities and other DOCTYPE declarations are not allowed")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._open:
            self._root = attributes
            if tag.rpartition(":")[2] != "graphml":
                raise self._refusal(f"the XML is not GraphML: its root is {quoted(tag)}")
        kind = tag.rpartition(":")[2]
        if kind == "graph":
            self._graph()
        elif kind == "node":
            self._node(attributes)
        elif kind == "edge":
            self._edge(attributes)
        self._open.append(attributes)

    def _graph(self) -> None:
        if self._open[-1].get("yfiles.foldertype") != "group":
            self._graphs += 1
        if self._graphs > 1:
            raise self._refusal("there is a second or a nested graph; give each its own file")

    def _node(self, attributes: dict[str, str]) -> None:
        if "id" not in attributes:
            raise self._refusal("a node has no id")
        self._nodes.add(attributes["id"])
        if len(self._nodes) > MAX_VERTICES:
            raise self._refusal(TOO_MANY_VERTICES)

    def _edge(self, attributes: dict[str, str]) -> None:
        for end in ("source", "target"):
            if end not in attributes:
                raise self._refusal(f"an edge has no {end}")
            if attributes[end] not in self._nodes:
                self._undeclared.setdefault(attributes[end], self._parser.CurrentLineNumber)
