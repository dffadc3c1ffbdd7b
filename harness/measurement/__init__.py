"""Measures one row."""
