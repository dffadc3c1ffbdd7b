"""Named and generated graphs."""
