"""Numbers as people write them: `1e6`, `30s`, `2h 15min`, `4GB`."""

import re
from decimal import Decimal
from typing import Any

_NUMBER = r"(?:\d[\d_]{0,30}\.?\d{0,30}|\.\d{1,30})(?:e[+-]?\d{1,2})?"
_SECONDS = {
    unit: seconds
    for units, seconds in (
        ("ms", Decimal("0.001")),
        ("s sec secs second seconds", 1),
        ("m min mins minute minutes", 60),
        ("h hr hrs hour hours", 3_600),
        ("d day days", 86_400),
        ("w week weeks", 604_800),
    )
    for unit in units.split()
}
_BYTES = {
    f"{prefix}{ending}": base**power
    for power, prefix in enumerate("kmgt", start=1)
    for ending, base in (("", 1024), ("ib", 1024), ("b", 1000))
}


def parse_number(value: Any) -> Decimal:
    text = _text(value)
    if re.fullmatch(r"\d+(,\d+)+", text):
        raise ValueError(
            f"{value!r} is ambiguous: write a number without commas, or a list in [brackets]"
        )
    if not re.fullmatch(_NUMBER, text):
        raise ValueError(f"expected a number, 0 or more, not {value!r}")
    return Decimal(text.replace("_", ""))


def parse_count(value: Any) -> int:
    number = parse_number(value)
    if number != int(number) or number >= 2**62:
        raise ValueError(f"expected a whole number below 2^62, not {value!r}")
    return int(number)


def parse_seconds(value: Any) -> float:
    text = _text(value)
    if re.fullmatch(_NUMBER, text):
        return float(parse_number(text))
    term = rf"({_NUMBER}) ?([a-z]+) ?"
    terms = re.findall(term, text)
    if not terms or re.sub(term, "", text) or any(unit not in _SECONDS for _, unit in terms):
        raise ValueError(f"expected a time such as 30s, 5min or 2h, not {value!r}")
    return float(sum(parse_number(number) * _SECONDS[unit] for number, unit in terms))


def parse_bytes(value: Any) -> int:
    found = re.fullmatch(rf"({_NUMBER}) ?([a-z]+)", _text(value))
    if not found or found[2] not in _BYTES:
        raise ValueError(f"expected a size with its unit, such as 500MB or 4GiB, not {value!r}")
    return int(parse_number(found[1]) * _BYTES[found[2]])


def _text(value: Any) -> str:
    return " ".join(str(value).lower().split())
