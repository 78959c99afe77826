"""Messages for the person at the terminal, which never mix with results."""

import sys


def notify(message: str) -> None:
    """Write one line to standard error, if there is one that can be written."""
    try:
        # Where both streams go to one log, the results that it is about come first.
        if sys.stdout is not None:
            sys.stdout.flush()
    except (OSError, ValueError):
        pass
    try:
        if sys.stderr is not None:
            print(f"pykit: {message}", file=sys.stderr, flush=True)
    except OSError:
        pass
