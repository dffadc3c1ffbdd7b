"""Vertex Cover."""
