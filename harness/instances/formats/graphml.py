"""GraphML and GEXF, in one streaming pass. Of their data only weights are looked at."""

from collections import defaultdict
from xml.parsers import expat

import numpy as np

from hybridbench.harness.instances.formats.ids import by_labels_or_ids
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph, Weights
from hybridbench.harness.instances.formats.text_lines import at_line
from hybridbench.harness.instances.formats.words import quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES


def read(text: str) -> ParsedGraph:
    """Vertices go by their `id`, or in GEXF by their `label` if each has its own."""
    return _Reader().read(text.lstrip())


class _Reader:
    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._open: list[tuple[str, dict[str, str]]] = []
        self._graphs = 0
        # Edges may come before their nodes, so ids are indexed by first mention.
        self._mentioned: dict[str, int] = {}
        self._nodes: dict[str, str | None] = {}
        self._undeclared: dict[str, int] = {}
        self._edges = Edges()
        self._value: list[str] = []
        self._edge_data: dict[str, Weights] = defaultdict(Weights)
        self._weight_keys: list[str] = ["weight"]

    def read(self, text: str) -> ParsedGraph:
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            if expat.ErrorString(error.code) == expat.errors.XML_ERROR_NO_MEMORY:
                raise MemoryError from error
            raise at_line(error.lineno, f"bad XML: {expat.ErrorString(error.code)}") from error
        if not self._graphs:
            raise InputError("the XML holds no graph")
        for node, number in self._undeclared.items():
            if node not in self._nodes:
                raise at_line(number, f"an edge ends at {quoted(node)}, which is not a node")
        places = np.argsort([self._mentioned[node] for node in self._nodes]).astype(np.int32)
        parsed = self._edges.on(list(self._nodes))
        parsed.pairs = places[parsed.pairs]
        weights = (self._edge_data[key] for key in self._weight_keys if key in self._edge_data)
        parsed.weights = max(weights, key=lambda found: found.doubtful, default=Weights())
        return by_labels_or_ids(parsed, [label or None for label in self._nodes.values()])

    def _refusal(self, cause: str) -> InputError:
        return at_line(self._parser.CurrentLineNumber, cause)

    def _doctype(self, _name: str, _system: object, _public: object, has_subset: int) -> None:
        if has_subset:
            raise self._refusal("XML entities and other DOCTYPE declarations are not allowed")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        kind = tag.rpartition(":")[2]
        if not self._open and kind not in ("graphml", "gexf"):
            raise self._refusal(f"the XML is not GraphML or GEXF: its root is {quoted(tag)}")
        parent, around = self._open[-1] if self._open else ("", {})
        if parent in ("data", "weight", "key", "ignored"):
            kind = "ignored"
        elif kind == "graph":
            self._graphs += around.get("yfiles.foldertype") != "group"
            if self._graphs > 1:
                raise self._refusal("there is a second or a nested graph; give each its own file")
        elif kind == "node":
            label = attributes.get("label") if self._open[0][0] == "gexf" else None
            self._nodes[self._id(attributes, "a node", "id")] = label
        elif kind == "edge":
            self._edge(attributes)
        elif kind == "hyperedge":
            raise self._refusal("there is a hyperedge, so this is not a graph")
        elif kind == "key" and attributes.get("attr.name", "").lower() in ("weight", "value"):
            self._weight_keys.append(attributes.get("id", ""))
        elif kind == "data" and parent == "node" and attributes.get("key") in self._weight_keys:
            kind, self._edge_data["weight"].seen = "ignored", True
        elif kind == "data" and parent == "edge":
            kind = "weight"
            self._parser.CharacterDataHandler = self._value.append
        self._open.append((kind, attributes))

    def _end(self, _tag: str) -> None:
        kind, attributes = self._open.pop()
        if kind == "weight":
            weights = self._edge_data[attributes.get("key", "")]
            weights.add("".join(self._value), self._parser.CurrentLineNumber)
            self._value.clear()
            self._parser.CharacterDataHandler = None

    def _edge(self, attributes: dict[str, str]) -> None:
        if "weight" in attributes:
            self._edge_data["weight"].add(attributes["weight"], self._parser.CurrentLineNumber)
        for end in ("source", "target"):
            node = self._id(attributes, "an edge", end)
            self._edges.ends.append(self._mentioned[node])
            if node not in self._nodes:
                self._undeclared.setdefault(node, self._parser.CurrentLineNumber)

    def _id(self, attributes: dict[str, str], element: str, key: str) -> str:
        if key not in attributes:
            raise self._refusal(f"{element} has no {key}")
        if self._mentioned.setdefault(attributes[key], len(self._mentioned)) == MAX_VERTICES:
            raise self._refusal(f"there are more vertices than the limit of {MAX_VERTICES:,}")
        return attributes[key]
