"""The bound of the tree search: a clique cover, stretched by incremental MaxSAT reasoning.

The aim is a large set A of candidates that holds no independent set above a given size r. It
starts as r greedy cliques. Each clique is a clause, "one of these vertices is chosen". A further
vertex joins A as a clause of its own if unit propagation from it ends in a conflict. The clauses
behind the conflict cannot all hold, so each gets a new relaxation literal, and at most one literal
of that group may be true.

Invariant: with t vertices added there are r + t clauses, and any independent set I within A extends
to an assignment that satisfies |I| + t of them. So |I| <= r.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.bits import lowest_vertex
from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.bitsets import ONE, signed
from hybridbench.solvers.modern.meter import Record

# A clause's tally is LITERAL times the number of its open literals, plus the sum of their numbers.
# When one is left, the tally names it.
LITERAL = 1 << 40
END = np.uint32(2**32 - 1)
RELAXATIONS_PER_VERTEX = 16
MOST_WORK_PER_NODE = 10_000_000


class Formula(NamedTuple):
    """Scratch space for the clauses of one node.

    Literals below len(queue) - 1 are vertices. Relaxation literals follow, group by group.
    """

    first_literal: Array  # of each clause
    full_tally: Array  # with all its literals open
    tally: Array
    queue: Array  # clauses with one open literal
    singletons: Array  # cliques of one vertex
    core: Array  # the clauses behind a conflict
    in_core: Array
    clause_of: Array  # the clause of each literal
    next_literal: Array  # in the same clause
    falsified_by: Array  # the clause whose last literal excluded this one
    group_start: Array
    group_end: Array
    bounded: Array  # the set A
    still_open: Array


def new_formula(vertices: int) -> Formula:
    """Room for a graph of that many vertices."""
    clauses = vertices + 1
    literals = vertices * (1 + RELAXATIONS_PER_VERTEX)
    return Formula(
        first_literal=np.zeros(clauses, np.uint32),
        full_tally=np.zeros(clauses, np.int64),
        tally=np.zeros(clauses, np.int64),
        queue=np.zeros(clauses, np.uint16),
        singletons=np.zeros(clauses, np.uint16),
        core=np.zeros(clauses, np.uint16),
        in_core=np.zeros(clauses, np.bool_),
        clause_of=np.zeros(literals, np.uint16),
        next_literal=np.zeros(literals, np.uint32),
        falsified_by=np.zeros(literals, np.uint16),
        group_start=np.zeros(literals, np.uint32),
        group_end=np.zeros(literals, np.uint32),
        bounded=bitsets.empty(vertices),
        still_open=bitsets.empty(vertices),
    )


@inline
def _first_relaxation(formula: Formula) -> int:
    return len(formula.queue) - 1


@inline
def _open_clause(formula: Formula, clause: int) -> None:
    formula.first_literal[np.uint64(clause)] = END
    formula.full_tally[np.uint64(clause)] = 0


@inline
def _add_literal(formula: Formula, clause: int, literal: int) -> None:
    row, cell = np.uint64(clause), np.uint64(literal)
    formula.clause_of[cell] = clause
    formula.next_literal[cell] = formula.first_literal[row]
    formula.first_literal[row] = literal
    formula.full_tally[row] += LITERAL + signed(literal)


@inline
def _cover_by_cliques(matrix: Array, formula: Formula, left: Array, cliques: int) -> int:
    """Moves up to that many greedy cliques from `left` into clauses.

    Returns how many have a single vertex.
    """
    words = np.uint64(len(left))
    common = formula.still_open
    singletons = 0
    start = np.uint64(0)
    for clause in range(cliques):
        while start < words and left[start] == 0:
            start += ONE
        if start == words:
            break
        _open_clause(formula, clause)
        for index in range(start, words):
            common[index] = left[index]
        for index in range(start, words):
            word = common[index]
            while word:
                vertex = lowest_vertex(index, word)
                left[index] ^= word & ~(word - ONE)
                _add_literal(formula, clause, vertex)
                word &= matrix[vertex, index]
                for later in range(index + ONE, words):
                    common[later] &= matrix[vertex, later]
        formula.singletons[np.uint64(singletons)] = clause
        singletons += formula.full_tally[clause] < 2 * LITERAL
    return singletons


@inline
def _falsify(formula: Formula, literal: int, reason: int, queued: int) -> tuple[bool, int]:
    """Returns whether the literal's clause is now empty, and the new length of the queue.

    The clause is written at the end of the queue in any case, which saves a branch.
    """
    clause = formula.clause_of[literal]
    tally = formula.tally[clause] - LITERAL - signed(literal)
    formula.tally[clause] = tally
    formula.falsified_by[literal] = reason
    formula.queue[np.uint64(queued)] = clause
    return tally == 0, queued + (tally < 2 * LITERAL)


@inline
def _propagate(matrix: Array, formula: Formula, meter: Record, queued: int) -> int:
    """Makes true the last literal of each queued clause. Returns an empty clause, or -1."""
    still_open = formula.still_open
    done = 0
    while done < queued:
        reason = formula.queue[np.uint64(done)]
        done += 1
        literal = np.uint64(formula.tally[reason] - LITERAL)
        meter.work += 60 + 2 * matrix.shape[1]
        if literal < np.uint64(_first_relaxation(formula)):
            for index in range(matrix.shape[1]):
                word = still_open[index] & matrix[literal, index]
                still_open[index] ^= word
                while word:
                    neighbor = lowest_vertex(index, word)
                    is_empty, queued = _falsify(formula, neighbor, reason, queued)
                    if is_empty:
                        return signed(formula.clause_of[neighbor])
                    word &= word - ONE
        else:
            for rival in range(formula.group_start[literal], formula.group_end[literal]):
                if np.uint64(rival) != literal:
                    is_empty, queued = _falsify(formula, np.uint64(rival), reason, queued)
                    if is_empty:
                        return signed(formula.clause_of[rival])
    return -1


@inline
def _trace_conflict(formula: Formula, empty_clause: int, new_clause: int) -> int:
    """Lists in `core` the clauses behind a conflict, and returns their number."""
    formula.core[0] = new_clause
    formula.core[1] = empty_clause
    formula.in_core[new_clause] = True
    formula.in_core[empty_clause] = True
    size = 2
    traced = 1
    while traced < size:
        clause = formula.core[np.uint64(traced)]
        traced += 1
        true_literal = formula.tally[clause] - LITERAL
        literal = formula.first_literal[clause]
        while literal != END:
            if literal != true_literal:
                reason = formula.falsified_by[literal]
                formula.core[np.uint64(size)] = reason
                size += not formula.in_core[reason]
                formula.in_core[reason] = True
            literal = formula.next_literal[literal]
    return size


@inline
def _relax_core(formula: Formula, size: int, group_start: int) -> None:
    for slot in range(size):
        literal = np.uint64(group_start + slot)
        formula.in_core[formula.core[slot]] = False
        formula.group_start[literal] = group_start
        formula.group_end[literal] = group_start + size
        _add_literal(formula, formula.core[slot], literal)


@inline
def _assume(formula: Formula, vertex: int, clause: int, singletons: int, words: int) -> int:
    """Opens every literal, and queues the vertex's new clause and the other unit clauses."""
    _open_clause(formula, clause)
    _add_literal(formula, clause, vertex)
    bitsets.copy_first(formula.full_tally, formula.tally, clause + 1)
    bitsets.copy_first(formula.bounded, formula.still_open, words)
    formula.queue[0] = clause
    queued = 1
    for slot in range(singletons):
        formula.queue[np.uint64(queued)] = formula.singletons[slot]
        queued += formula.full_tally[formula.singletons[slot]] < 2 * LITERAL
    return queued


@subroutine
def find_branches(
    matrix: Array, candidates: Array, size: int, branches: Array, formula: Formula, meter: Record
) -> int:
    """Fills `branches` with candidates that every independent set above `size` must meet.

    Returns their number.
    """
    words = len(candidates)
    work_end = meter.work + MOST_WORK_PER_NODE
    meter.work += 100 + bitsets.count_common(candidates, candidates) * (10 + words // 2)
    bitsets.copy_first(candidates, branches, words)
    singletons = _cover_by_cliques(matrix, formula, branches, size)
    for index in range(words):
        formula.bounded[index] = candidates[index] & ~branches[index]
    clauses = size
    literals = _first_relaxation(formula)
    count = 0
    for index in range(words):
        word = branches[index]
        while word and meter.work < work_end and literals + clauses < len(formula.clause_of):
            vertex = lowest_vertex(index, word)
            word &= word - ONE
            queued = _assume(formula, vertex, clauses, singletons, words)
            meter.work += 50 + clauses // 4 + singletons
            empty_clause = _propagate(matrix, formula, meter, queued)
            if empty_clause >= 0:
                core_size = _trace_conflict(formula, empty_clause, clauses)
                _relax_core(formula, core_size, literals)
                literals += core_size
                clauses += 1
                bitsets.insert(formula.bounded, vertex)
                bitsets.discard(branches, vertex)
        count += popcount(branches[index])
    return count
