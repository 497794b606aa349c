"""What argparse itself says, in the user's language. Python comes with no translation of it."""

import argparse
import contextlib
from collections.abc import Iterator

from dupfinder.wording.translation import chosen, later

USAGE = later("usage: ")
# As argparse words them, so that they reach the catalogues.
_OTHERS = (
    later("positional arguments"),
    later("options"),
    later("show this help message and exit"),
    later("argument %(argument_name)s: %(message)s"),
    later("unrecognized arguments: %s"),
    later("ignored explicit argument %r"),
    later("the following arguments are required: %s"),
    later("expected one argument"),
    later("invalid %(type)s value: %(value)r"),
    later("invalid choice: %(value)r (choose from %(choices)s)"),
)


@contextlib.contextmanager
def translated() -> Iterator[None]:
    """Stand in for argparse's `_`, and give it back: the calling program may use argparse too."""
    names = vars(argparse)
    own, names["_"] = names["_"], chosen().singular
    try:
        yield
    finally:
        names["_"] = own
