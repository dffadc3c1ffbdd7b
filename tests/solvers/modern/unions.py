"""Graphs side by side, each given as its number of vertices and its edges."""


def union(*graphs):
    total, edges = 0, []
    for n, pairs in graphs:
        edges += [(total + u, total + v) for u, v in pairs]
        total += n
    return total, edges
