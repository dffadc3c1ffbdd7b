"""The words by which an edge list's header is known, and the columns that they name."""

import re
from itertools import permutations

_NOUN = "(node|vertex)?(id|name)?"
SOURCE = re.compile(f"{_NOUN}(source|src|from|start|origin|tail|parent){_NOUN}")
TARGET = re.compile(f"{_NOUN}(target|tgt|dst|dest|destination|to|end|head|child){_NOUN}")
KIND_OF_VERTEX = re.compile(
    "(node|vertex|id|name|end|endpoint|item|neighbou?r|other|left|right|first|second|person|user|"
    "friend|follow(er|ee|ed|ing)|sender|rec(ipient|eiver)|(co)?author|cit(ing|ed|y)|gene|protein|"
    "von|nach)s?(id|name)?"
)
WEIGHT_NAMES = {"weight", "value", "cost", "length", "distance", "time", "timestamp"}
INDEX_NAMES = {"id", "index", "edge", "edgeid", "no", "row"}


def plain(name: str) -> str:
    """The name in lower case, without spaces and punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


def stem(name: str) -> str:
    """What `node1`, `Node2` and `node_a` have in common."""
    return re.sub(r"(?<=[ _.])[a-z]$|(?<=node)[a-z]$", "", name.lower()).rstrip("0123456789 _.")


def end_columns(names: list[str]) -> tuple[int, int] | None:
    """The columns of a pair such as `source` and `target`, or `user1` and `user2`."""
    for (first, source), (second, target) in permutations(enumerate(names), 2):
        if SOURCE.fullmatch(plain(source)) and TARGET.fullmatch(plain(target)):
            return first, second
        if source.endswith(("1", "a", "A")) and KIND_OF_VERTEX.fullmatch(plain(source[:-1])):
            successor = source[:-1] + chr(ord(source[-1]) + 1)
            if target.lower() == successor.lower():
                return first, second
    return None


def are_generic(names: list[str], vertices: set[str]) -> bool:
    """Whether two names are like `person` and `friend`, or are `u` and `v` above longer names."""
    if [name.lower() for name in names] in (["u", "v"], ["i", "j"], ["a", "b"], ["x", "y"]):
        return all(len(vertex) > 1 for vertex in vertices)
    return all(KIND_OF_VERTEX.fullmatch(plain(name)) for name in names)


def may_begin_with_ends(names: list[str]) -> bool:
    """Whether nothing in a header speaks against its first two columns being the ends."""
    first, second = map(plain, names[:2])
    return not ({first, second} & WEIGHT_NAMES or (len(names) > 2 and first in INDEX_NAMES))
