"""Cluster Editing."""
