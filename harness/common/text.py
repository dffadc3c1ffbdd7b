"""Text that is safe to print."""


def printable(text: str) -> str:
    """Keeps the control characters in users' names from reaching the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
