"""Runs rows in worker processes, here or on a cluster."""
