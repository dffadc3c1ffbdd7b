"""Helpers for tests that pause and resume a search."""

import io

import numpy as np


def outcome(search):
    cover = search.solution()
    listed = None if cover is None else cover.tolist()
    return search.nodes, search.digest, search.lower_bound, search.finished, listed


def through_a_file(snapshot):
    file = io.BytesIO()
    np.savez(file, **snapshot)
    file.seek(0)
    return np.load(file, allow_pickle=False)
