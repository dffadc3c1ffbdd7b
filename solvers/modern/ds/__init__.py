"""Dominating Set."""
