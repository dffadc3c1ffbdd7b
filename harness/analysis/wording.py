"""Numbers in readable units, and users' text made safe to show."""

from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.common.text import printable as spelled_out
from hybridbench.harness.model.experiments import PaperTime
from hybridbench.harness.model.measurements import Estimate

MINUTE = 60.0
HOUR = 60 * MINUTE
DAY = 24 * HOUR
YEAR = 365.25 * DAY
ESTIMATE_DIGITS = 2
_VAGUE_FACTOR = 4

# Each unit: the time from which it is used, its length and its name.
_UNITS = (
    (2 * YEAR, YEAR, "years"),
    (2 * DAY, DAY, "days"),
    (100 * MINUTE, HOUR, "h"),
    (100.0, MINUTE, "min"),
    (1.0, 1.0, "s"),
    (1e-3, 1e-3, "ms"),
    (1e-6, 1e-6, "µs"),
    (0.0, 1e-9, "ns"),
)
_BOUND_SIGNS = {"at_least": "≥ ", "at_most": "≤ "}
_MEANINGS = {
    "al-plain": "adjacency lists, as a plain program",
    "am-plain": "an adjacency matrix, as a plain program",
    "hybrid-plain": "the paper's hybrid, as a plain program",
    "al": "adjacency lists, tuned",
    "am": "an adjacency matrix, tuned",
    "hybrid": "the paper's hybrid, tuned",
    "al-linked": "linked adjacency lists",
    "al-indexed": "lists with the hybrid's index matrix",
    "al-implicit": "lists with the hybrid's implicit undo",
    "growing": "a hybrid that takes additions and deletions in any order, as a plain program",
    "bitset": "a matrix of bits",
    "shrinking": "a matrix of bits that shrinks with the graph",
    "flags": "fixed lists with a flag on each deleted vertex",
    "dancing-links": "linked lists whose removed cells remember their place",
}


def meaning_of(representation: str) -> str:
    """A few words for a reader who does not know it. Empty for a user's own."""
    return _MEANINGS.get(representation, "")


def listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def printable(text: str) -> str:
    """One line of text, with control and invisible characters spelled out as escapes."""
    return spelled_out(" ".join(text.split()))


def shortened(text: str, width: int) -> str:
    """Cuts the middle, since long names tend to differ at their ends."""
    if len(text) <= width:
        return text
    tail = (width - 3) // 2
    return f"{text[: width - 3 - tail]}...{text[-tail:]}"


def number(value: float, digits: int = 3) -> str:
    """A value to so many significant digits, with an exponent only when it is extreme."""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -4 < power < 6:
        return f"{mantissa}e{power}"
    return f"{float(f'{mantissa}e{power}'):,.{max(digits - 1 - power, 0)}f}"


def unit_of(seconds: float) -> tuple[float, str]:
    return next((length, name) for start, length, name in _UNITS if seconds >= start)


def duration(seconds: float, digits: int = 3) -> str:
    if seconds <= 0:
        return "0 s"
    length, name = unit_of(seconds)
    return f"{number(seconds / length, digits)} {name}"


def duration_range(estimate: Estimate) -> str:
    if estimate.low is None or estimate.high is None:
        return ""
    low, high = duration(estimate.low, 2), duration(estimate.high, 2)
    unit = " " + high.split()[-1]
    return f"{low.removesuffix(unit)}–{high}"


def paper_duration(time: PaperTime) -> str:
    """As printed, or else without trailing zeros, which would claim a precision that it lacks."""
    if time.text:
        return printable(time.text)
    length, name = unit_of(time.seconds)
    sign = "" if time.relation == "=" else f"{time.relation} "
    return f"{sign}{time.seconds / length:.3g} {name}"


def factor(value: float, digits: int = 3) -> str:
    """A ratio. One below 1 loses a digit, so that 0.98 lines up with 1.02."""
    if 0.995 <= value < 1:
        value = 1.0
    return number(value, max(digits - 1, 2) if value < 1 else digits)


def speedup_text(speedup: Speedup, digits: int = 3) -> str:
    if speedup.basis == "projected":
        return f"≈ {factor(speedup.ratio.value, ESTIMATE_DIGITS)}×"
    return f"{_BOUND_SIGNS.get(speedup.basis, '')}{factor(speedup.ratio.value, digits)}×"


def mean_factor(mean: float, is_projected: bool) -> str:
    return f"≈{factor(mean, ESTIMATE_DIGITS)}×" if is_projected else f"{factor(mean)}×"


def is_vague(estimate: Estimate) -> bool:
    """Whether one figure would mislead, so that a main table shows the range in its place."""
    return bool(estimate.low and estimate.high and estimate.high > _VAGUE_FACTOR * estimate.low)


def factor_range(estimate: Estimate, digits: int = 3) -> str:
    if estimate.low is None or estimate.high is None:
        return ""
    return f"{factor(estimate.low, digits)}–{factor(estimate.high, digits)}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
