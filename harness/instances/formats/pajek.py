"""Pajek: `*Vertices N`, perhaps their labels, and sections of pairs, lists or matrix rows."""

import re

from hybridbench.harness.instances.formats.ids import NumberedIds, renamed
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph
from hybridbench.harness.instances.formats.text_lines import at_line, header_line, lines_after
from hybridbench.harness.instances.formats.words import counts_in, is_number, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import check_size

LABEL = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')
SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# What a project keeps beside its network. Each has a `*Vertices` line of its own.
VERTEX_DATA = re.compile(
    r"(?ims)^[ \t]*\*(partition|vector|permutation|cluster|hierarchy)\b.*?(?=^[ \t]*\*network|\Z)"
)


def read(text: str) -> ParsedGraph:
    """Vertices go by their label if each has its own, and else by their number."""
    text = text if '"' in text else text.replace(";", " ")
    text, dropped = VERTEX_DATA.subn(lambda data: "\n" * data[0].count("\n"), text)
    start, counts = _header(text)
    ids, edges = NumberedIds(counts[0]), Edges(has_weights=dropped > 0)
    # `*Vertices N K` has two sides: matrix rows for the first K vertices, and columns for the rest.
    rows, skipped = (counts[1], counts[1]) if len(counts) > 1 else (counts[0], 0)
    columns = counts[0] - skipped
    section, names, row = "*vertices", {}, rows
    for number, line in lines_after(text, start):
        if not (words := line.split()):
            continue
        try:
            if words[0].startswith("*"):
                section = words[0].lower()
                if section not in SECTIONS or row < rows:
                    raise InputError(f"expected the edges of one network, not {quoted(line)}")
                row = 0 if section == "*matrix" else rows
            elif section == "*vertices":
                label = LABEL.match(line)
                names[ids[words[0]]] = (label and (label[1] or label[2])) or words[0]
            elif section == "*matrix":
                if row == rows or len(words) != columns or not all(map(is_number, words)):
                    raise InputError(f"the matrix has {rows:,} rows of {columns:,} numbers")
                for column, word in enumerate(words, skipped):
                    if value := float(word.replace(",", ".")):
                        edges.ends.extend((row, column))
                        if value != 1:
                            edges.weights.add(value, number)
                row += 1
            elif section.endswith("list"):
                for word in words[1:]:
                    edges.ends.extend((ids[words[0]], ids[word]))
            elif len(words) < 2:
                raise InputError(f"expected an edge, but found {quoted(line)}")
            else:
                edges.ends.append(ids[words[0]])
                edges.ends.append(ids[words[1]])
                if len(words) > 2:
                    edges.weights.add(words[2], number)
        except InputError as error:
            raise at_line(number, error) from error
    if row < rows:
        raise InputError(f"the file is cut before row {row + 1:,} of its matrix")
    if section == "*vertices" and names and not re.search(r"(?m)^ *\d+[ \t]+\S", text):
        raise InputError("this looks like a Pajek partition, which has no edges; give the network")
    parsed, labels = edges.on(ids.labels), [names[vertex] for vertex in sorted(names)]
    return (len(labels) == counts[0] and renamed(parsed, labels)) or parsed


def _header(text: str) -> tuple[int, list[int]]:
    name = "Pajek header `*Vertices N`"
    number, line = header_line(text, name, lambda it: it.lower().split()[0] == "*vertices")
    counts = counts_in(line.split()[1:])
    if len(counts) not in (1, 2) or counts[-1] > counts[0]:
        raise at_line(number, f"expected `*Vertices N`, not {quoted(line)}")
    check_size(counts[0], 0)
    return number, counts
