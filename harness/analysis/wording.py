"""Numbers in readable units, and users' text made safe to show."""

from collections.abc import Iterable

from hybridbench.harness.analysis.figures import Figure
from hybridbench.harness.common.text import printable as spelled_out
from hybridbench.harness.model.experiments import PaperTime

MINUTE = 60.0
HOUR = 60 * MINUTE
DAY = 24 * HOUR
YEAR = 365.25 * DAY
ESTIMATE_DIGITS = 2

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
_SIGNS = {"projected": "≈ ", "upper estimate": "≈ ", "at least": "≥ ", "at most": "≤ "}


def listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def named(names: Iterable[str], most: int = 5) -> str:
    """The first few, and how many more there are."""
    shown = list(dict.fromkeys(names))
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more"]
    return "; ".join(shown)


def printable(text: str) -> str:
    """One line of text, with control and invisible characters spelled out as escapes."""
    return spelled_out(" ".join(text.split()))


def shortened(text: str, width: int) -> str:
    """Cuts the middle, since long names tend to differ at their ends. It cuts between words if one
    is near, or `n=125` would read as `n=12`."""
    if len(text) <= width:
        return text
    room = width - len("...")
    tail = text[-(room // 2) :]
    tail = _without_a_piece(text[-len(tail) - 1 :].partition(" ")[2], tail)
    head = text[: room - len(tail)]
    head = _without_a_piece(text[: len(head) + 1].rpartition(" ")[0], head)
    return f"{head}...{tail}"


def _without_a_piece(whole_words: str, cut: str) -> str:
    return whole_words if 2 * len(whole_words) >= len(cut) else cut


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


def duration_range(low: float, high: float) -> str:
    first, last = duration(low, 2), duration(high, 2)
    unit = " " + last.split()[-1]
    return f"{first.removesuffix(unit)}–{last}"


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


def digits_of(figure: Figure) -> int:
    return ESTIMATE_DIGITS if figure.is_estimate else 3


def factor_text(figure: Figure, digits: int = 3) -> str:
    """With the sign that tells an estimate or a bound, or the dagger for a search's start."""
    value = factor(figure.value, min(digits, digits_of(figure)))
    return f"{_SIGNS.get(figure.basis, '')}{value}×{'†' * (figure.basis == 'start')}"


def range_text(figures: Iterable[Figure]) -> str:
    """From the least of some factors to the greatest. Empty if there is none."""
    ordered = sorted(figures, key=lambda figure: figure.value)
    return " to ".join(dict.fromkeys(factor_text(end, 2) for end in ordered[:1] + ordered[-1:]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
