"""Graphs, representations, searches and verifiers, on NumPy and Numba alone."""
