"""The errors that reach users as a message and an exit status, never as a traceback."""


class InputError(ValueError):
    """A graph, config or argument is wrong. The message names the file, the place and the cause."""


class RunError(RuntimeError):
    """Good input could not be run, or gave a result that failed its check."""


class InputWarning(UserWarning):
    """Input was usable, but part of it was dropped or ignored."""
