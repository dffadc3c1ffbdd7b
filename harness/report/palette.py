"""One colour for each contender, the same in every plot of a report."""

from collections.abc import Mapping
from itertools import cycle

from hybridbench.harness.store import MachineResults

Colours = Mapping[str, str]

INK = "#222222"
GREY = "#777777"
FAINT = "#dadada"
STRIPE = "#efefef"

# Okabe and Ito's colour-blind-safe palette, less its yellow, which is lost on white.
_SKY, _ORANGE, _BLUE, _GREEN = "#56b4e9", "#e69f00", "#0072b2", "#009e73"
_VERMILION, _PURPLE, _BLACK = "#d55e00", "#cc79a7", "#000000"
PALETTE = (_BLUE, _VERMILION, _GREEN, _PURPLE, _ORANGE, _SKY, _BLACK)
BUILT_IN = {
    "paper/al": _VERMILION,
    "paper/am": _PURPLE,
    "paper/hybrid": _BLUE,
    "paper/bitset": _GREEN,
    "fold/hybrid": _ORANGE,
    "modern": _BLACK,
}


def colours_of(machines: list[MachineResults]) -> Colours:
    """Other contenders take the colours that are free, then greys, before any colour repeats."""
    names = dict.fromkeys(
        column.id
        for results in machines
        for experiment in results.experiments
        if experiment.role != "control"
        for column in experiment.columns
    )
    taken = [BUILT_IN[name] for name in names if name in BUILT_IN]
    free = [colour for colour in dict.fromkeys((_SKY, *PALETTE)) if colour not in taken]
    others = [name for name in names if name not in BUILT_IN]
    return dict(zip(others, cycle([*free, GREY, "#bbbbbb", *taken]))) | BUILT_IN
