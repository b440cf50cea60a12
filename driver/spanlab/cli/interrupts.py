"""Every command that solves ends in the same way on Ctrl-C."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def interruptible(kept: str) -> Iterator[None]:
    """Turn Ctrl-C into a line that says what is `kept` and how to go on, and exit code 130."""
    try:
        yield
    except KeyboardInterrupt:
        print(f"interrupted: {kept}; run the same command to go on", file=sys.stderr)
        sys.exit(130)
