"""Reads YAML into plain data that remembers its lines.

Every scalar stays text, so that the schema and not YAML 1.1 decides what `no`, `1e6` or `010` is.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from hybridbench.harness.instances.formats.decoding import decode_text
from hybridbench.solvers.core.errors import InputError

Place = tuple[str | int, ...]

MOST_BYTES = 2**22
MOST_VALUES = 500_000
MOST_DEPTH = 20


@dataclass
class Document:
    path: Path
    content: Any = None
    lines: dict[Place, int] = field(default_factory=dict)

    def error(self, place: Sequence[str | int], cause: str) -> InputError:
        return InputError(self.message(place, cause))

    def message(self, place: Sequence[str | int], cause: str) -> str:
        """Names the line of the place, or of the nearest place around it that the file has."""
        around = (tuple(place[:length]) for length in range(len(place), -1, -1))
        line = next((self.lines[outer] for outer in around if outer in self.lines), 1)
        return f"{self.path}, line {line}: {cause}"

    def _convert(self, node: yaml.Node, place: Place) -> Any:
        self.lines.setdefault(place, node.start_mark.line + 1)
        if len(self.lines) > MOST_VALUES or len(place) > MOST_DEPTH:
            raise self.error(place, "this is nested too deeply, or its aliases expand too far")
        if isinstance(node, yaml.SequenceNode):
            return [self._convert(item, (*place, i)) for i, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place)
        return None if node.tag == "tag:yaml.org,2002:null" else node.value

    def _mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for key, value in node.value:
            where = f"{self.path}, line {key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{where}: a key must be a word; put text with braces in quotes")
            if key.value in own:
                first = self.lines[(*place, key.value)]
                raise InputError(f"{where}: the key `{key.value}` is already set on line {first}")
            self.lines[(*place, key.value)] = key.start_mark.line + 1
            own[key.value] = self._convert(value, (*place, key.value))
        merged = own.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise self.error((*place, "<<"), "`<<` merges only mappings")
            own = other | own
        return own


def read_document(path: Path) -> Document:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"{path}: a config may have at most {MOST_BYTES >> 20} MB")
    document = Document(path)
    text = decode_text(data, str(path))
    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = ", ".join(filter(None, [error.context, error.problem]))
        hint = " (indent with spaces, not tabs)" if "'\\t'" in cause else ""
        hint = " (put a pattern that starts with * in quotes)" if "alias" in cause else hint
        raise InputError(f"{path}, line {line}: this is not valid YAML: {cause}{hint}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(f"{path}, line {line}: YAML does not allow control characters") from None
    except RecursionError:
        raise InputError(f"{path}: this is nested too deeply") from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(
            f"{path}, line 1: a config is a list of `key: value` lines, such as `problem: vc`"
        )
    document.content = document._convert(root, ())
    return document
