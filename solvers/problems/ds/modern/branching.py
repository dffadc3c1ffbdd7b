"""Which set to branch on."""

from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.problems.ds.modern.bound import WHOLE_SHARE, Dual
from hybridbench.solvers.problems.ds.modern.components import Component
from hybridbench.solvers.problems.ds.modern.cover import Cover, partners

# With so few sets to an element, or left to take, it pays to branch within the rarest element.
FEW_SETS = 3
SMALL_BUDGET = 7


@subroutine
def rarest_element(cover: Cover, component: Component) -> int:
    """The live element with the fewest sets, or -1 if all are covered."""
    rarest = -1
    fewest = len(component.sets) + 1
    for element in component.elements:
        if cover.alive[element] and cover.degree[element] < fewest:
            rarest = element
            fewest = cover.degree[element]
    return rarest


@inline
def branching_set(cover: Cover, dual: Dual, component: Component, budget: int) -> int:
    """A large set with a large share, so that both branches raise the bound."""
    candidates = component.sets
    rarest = rarest_element(cover, component)
    if cover.degree[rarest] <= FEW_SETS or budget <= SMALL_BUDGET:
        candidates = partners(cover.lists, rarest)
    chosen = candidates[0]
    best = -1
    for item in candidates:
        merit = (dual.value[item] + WHOLE_SHARE // 10) * cover.degree[item] * cover.degree[item]
        if cover.alive[item] and merit > best:
            chosen = item
            best = merit
    return int(chosen)
