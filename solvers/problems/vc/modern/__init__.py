"""Vertex Cover, solved as its complement: a largest independent set."""
