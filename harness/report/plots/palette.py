"""One colour for each contender, the same in every plot of a report."""

from collections.abc import Mapping
from itertools import cycle

from hybridbench.harness.store.folders import MachineResults
from hybridbench.solvers.problems import PAPER
from hybridbench.solvers.representations import representation_named, representation_names

Colours = Mapping[str, str]

INK = "#222222"
GREY = "#777777"
FAINT = "#dadada"
STRIPE = "#efefef"

# Okabe and Ito's colour-blind-safe palette, less its yellow, which is lost on white.
_SKY, _ORANGE, _BLUE, _GREEN = "#56b4e9", "#e69f00", "#0072b2", "#009e73"
_VERMILION, _PURPLE, _BLACK = "#d55e00", "#cc79a7", "#000000"
PALETTE = (_BLUE, _VERMILION, _GREEN, _PURPLE, _ORANGE, _SKY, _BLACK)
_OTHER_SEARCHES = {
    "fold/hybrid-plain": "#00684a",
    "fold/hybrid": "#6cc7a6",
    "modern": _BLACK,
    "paper/al-plain+literal": "#803300",
    "paper/hybrid-plain+literal": "#3b2f8f",
}


def tint(colour: str, strength: float) -> str:
    """A colour such as `#0072b2`, mixed with white."""
    levels = bytes.fromhex(colour.removeprefix("#"))
    return "#" + bytes(round(255 - strength * (255 - level)) for level in levels).hex()


def colours_of(machines: list[MachineResults]) -> Colours:
    """Other contenders take the colours that are free, then greys, before any colour repeats."""
    names = dict.fromkeys(
        column.id
        for results in machines
        for experiment in results.experiments
        if experiment.table.section != "machine"
        for column in experiment.columns
    )
    fixed = _OTHER_SEARCHES | {
        f"{PAPER}/{name}": colour
        for name in representation_names()
        if (colour := representation_named(name).colour)
    }
    taken = [fixed[name] for name in names if name in fixed]
    free = [colour for colour in dict.fromkeys((_SKY, *PALETTE)) if colour not in taken]
    others = [name for name in names if name not in fixed]
    return dict(zip(others, cycle([*free, GREY, "#bbbbbb", *taken]))) | fixed
