"""The graph representations, and the operations that they share."""
