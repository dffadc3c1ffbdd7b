"""Decides on bitsets whether a few more sets can finish the cover.

A set's gain is the number of uncovered elements in it. With `budget` sets to go, the largest gains
must add up to all that is uncovered, and some set of the cover is a leader: its gain is at least
the average needed. A node branches on the leaders or on the sets of the rarest element. A set
that has been tried is not allowed in the later branches.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.bitsets import signed
from hybridbench.solvers.modern.meter import Record, record
from hybridbench.solvers.problems.ds.modern.packing import (
    LANES,
    Packed,
    at_least,
    cell,
    count_block,
)

# How a search for a cover of a given size stands.
UNDECIDED, FOUND, REFUTED = range(3)

MAX_BUDGET = 5
UNORDERED_BUDGET = 3
FEW_LEADERS = 16


class Endgame(NamedTuple):
    """The stack of the search. The first five arrays have a row for each budget."""

    uncovered: Array
    allowed: Array
    pending: Array  # the branches not yet tried
    gains: Array
    chosen: Array
    frequencies: Array  # scratch: the number of allowed sets of each element
    state: Record


def new_endgame(vertices: int) -> Endgame:
    """Room for any component."""
    words = bitsets.words_for(vertices)
    return Endgame(
        uncovered=np.zeros((MAX_BUDGET + 1, words), np.uint64),
        allowed=np.zeros((MAX_BUDGET + 1, words), np.uint64),
        pending=np.zeros((MAX_BUDGET + 1, words), np.uint64),
        gains=np.zeros((MAX_BUDGET + 1, words * LANES), np.uint16),
        chosen=np.zeros(MAX_BUDGET + 1, np.uint16),
        frequencies=np.zeros(words * LANES, np.uint16),
        state=record("budget", "first_budget"),
    )


@inline
def _sum_of_largest(gains: Array, words: int, largest: int, wanted: int) -> tuple[int, int]:
    """The sum of the `wanted` largest gains, and the least of them."""
    total = 0
    counted = 0
    for gain in range(largest, 0, -1):
        reaching = 0
        for word in range(words):
            reaching += popcount(at_least(gains, word, gain))
        total += gain * (min(reaching, wanted) - counted)
        if reaching >= wanted:
            return total, gain
        counted = reaching
    return total, 0


@inline
def _rarest_element(game: Endgame, packed: Packed, budget: int) -> tuple[int, int]:
    """The uncovered element with the fewest allowed sets, and their number."""
    shape = packed.shape
    allowed = game.allowed[budget]
    rarest = 0
    fewest = shape.sets + 1
    for word in range(shape.element_words):
        rows = game.uncovered[budget, word]
        count_block(game.frequencies, packed.by_element, allowed, shape.set_words, word, rows)
        while rows := rows & ~at_least(game.frequencies, word, fewest):
            rarest = bitsets.lowest(word, rows)
            fewest = game.frequencies[rarest]
    return rarest, fewest


@inline
def _expand(game: Endgame, packed: Packed, meter: Record, budget: int, left: int) -> bool:
    """Lists the branches of a node with `left` elements uncovered. False if the gains refute it."""
    set_words = packed.shape.set_words
    element_words = packed.shape.element_words
    gains = game.gains[budget]
    allowed = game.allowed[budget]
    pending = game.pending[budget]
    uncovered = game.uncovered[budget]
    largest = np.int64(0)
    for word in range(set_words):
        most = count_block(gains, packed.by_set, uncovered, element_words, word, allowed[word])
        largest = max(largest, most)
    meter.work += 20 + 5 * set_words * (element_words + 1)
    if largest * budget < left:
        return False
    total, least = _sum_of_largest(gains, set_words, largest, budget)
    meter.work += 30 + set_words * (largest - least)
    if total < left:
        return False
    # A set that gains less cannot finish the cover, even together with the largest other gains.
    needed = max(1, left - (total - least))
    average = (left + budget - 1) // budget
    leaders = 0
    for word in range(set_words):
        allowed[word] = at_least(gains, word, needed)
        pending[word] = at_least(gains, word, max(average, needed))
        leaders += popcount(pending[word])
    if leaders > FEW_LEADERS:
        rarest, fewest = _rarest_element(game, packed, budget)
        meter.work += 50 + 5 * element_words * (set_words + 1)
        # A leader's branch costs more than an average one.
        if 2 * fewest < 3 * leaders:
            for word in range(set_words):
                pending[word] = allowed[word] & packed.by_element[cell(rarest, word, set_words)]
    return True


@inline
def _next_branch(game: Endgame, words: int, budget: int) -> int:
    """A pending set, or -1. Near the leaves any will do; above them, the largest gain is first."""
    best = -1
    for word in range(words):
        for candidate in bitsets.each_in_word(game.pending[budget, word], word):
            if budget <= UNORDERED_BUDGET:
                return signed(candidate)
            best = max(best, game.gains[budget, candidate] * 0x10000 | signed(candidate))
    return best & 0xFFFF if best >= 0 else -1


@inline
def _child_has_leader(game: Endgame, packed: Packed, meter: Record, budget: int, left: int) -> bool:
    """Whether any set leads in the child. Gains only fall, so few need to be counted again."""
    element_words = packed.shape.element_words
    uncovered = game.uncovered[budget - 1]
    gains = game.gains[budget]
    average = (left + budget - 2) // (budget - 1)
    for word in range(packed.shape.set_words):
        bits = at_least(gains, word, average) & game.allowed[budget, word]
        for candidate in bitsets.each_in_word(bits, word):
            gain = 0
            for part in range(element_words):
                members = packed.by_set[cell(signed(candidate), part, element_words)]
                gain += popcount(members & uncovered[part])
            meter.work += 1 + element_words
            if gain >= average:
                return True
    return False


@inline
def _choose(game: Endgame, packed: Packed, budget: int, chosen: int) -> int:
    """Works out what the child has uncovered, and returns how much that is."""
    words = packed.shape.element_words
    game.chosen[budget] = chosen
    bitsets.discard(game.pending[budget], chosen)
    bitsets.discard(game.allowed[budget], chosen)
    left = 0
    for word in range(words):
        rest = game.uncovered[budget, word] & ~packed.by_set[cell(chosen, word, words)]
        game.uncovered[budget - 1, word] = rest
        left += popcount(rest)
    return left


@subroutine
def start_endgame(game: Endgame, packed: Packed, meter: Record, budget: int) -> bool:
    """Opens the first node on a freshly packed instance. False if the gains refute it."""
    bitsets.fill(game.uncovered[budget, : packed.shape.element_words], packed.shape.elements)
    bitsets.fill(game.allowed[budget, : packed.shape.set_words], packed.shape.sets)
    game.state.budget = budget
    game.state.first_budget = budget
    return _expand(game, packed, meter, budget, packed.shape.elements)


@subroutine
def play_endgame(game: Endgame, packed: Packed, meter: Record, until: int) -> int:
    """Searches until the meter reaches `until`. If FOUND, the cover is in chosen[budget:]."""
    set_words = packed.shape.set_words
    state = game.state
    while meter.work < until:
        budget = np.int64(np.uint8(state.budget))
        chosen = _next_branch(game, set_words, budget)
        meter.work += 15 + set_words + packed.shape.element_words
        if chosen < 0:
            if budget == state.first_budget:
                return REFUTED
            state.budget += 1
            continue
        note(meter, chosen)
        left = _choose(game, packed, budget, chosen)
        if left == 0:
            return FOUND
        if budget > 1 and _child_has_leader(game, packed, meter, budget, left):
            bitsets.copy_first(game.allowed[budget], game.allowed[budget - 1], set_words)
            if _expand(game, packed, meter, budget - 1, left):
                state.budget -= 1
    return UNDECIDED
