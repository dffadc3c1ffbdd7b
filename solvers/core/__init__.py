"""What the rest is built on, without Numba: the graph, the descriptions, the hashes of the code."""
