"""`hybridbench check`: tests a representation against a plain model."""
