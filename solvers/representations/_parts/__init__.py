"""Pieces that several representations share."""
