"""The words of an external solver's command that stand for a value.

A placeholder is a whole word, or the end of an option such as `--k={k}` or `-k{k}`. Braces anywhere
else are the user's text, such as a script after `-c`.
"""

import re
from collections.abc import Iterable, Mapping

NAMES = ("python", "graph", "k", "time_limit")
_WORD = re.compile(r"(-[\w.-]*=?|[\w.-]+=|)\{([\w-]+)\}")


def placeholders_in(command: Iterable[str]) -> list[str]:
    """Unknown names are among them."""
    return [found[2] for word in command if (found := _WORD.fullmatch(word))]


def filled_in(command: Iterable[str], values: Mapping[str, object]) -> list[str]:
    words = ((word, _WORD.fullmatch(word)) for word in command)
    return [
        f"{found[1]}{values[found[2]]}" if found and found[2] in values else word
        for word, found in words
    ]
