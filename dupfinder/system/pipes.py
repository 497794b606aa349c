"""Standard streams that lead to another program or to a file."""

import errno
import io
import os

from dupfinder.system import host


def encoding_for(stream: io.TextIOWrapper) -> str:
    """Return the encoding in which to write. Windows gives a pipe one that lacks most letters."""
    if host.WINDOWS and not stream.isatty() and not os.environ.get("PYTHONIOENCODING"):
        return "utf-8"
    return stream.encoding


def reader_has_left(error: OSError) -> bool:
    """Whether a write failed because the pipe was closed, which Windows reports as EINVAL."""
    return isinstance(error, BrokenPipeError) or (host.WINDOWS and error.errno == errno.EINVAL)
