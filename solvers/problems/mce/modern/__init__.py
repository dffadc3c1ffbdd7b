"""Bron and Kerbosch on bit sets, under a degeneracy order. docs/cliques.md has an outline."""
