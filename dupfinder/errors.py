"""The failures that reach a person. Each message names the cause in plain words."""


class DupfinderError(Exception):
    """Something that was asked for cannot be done."""


class Unreadable(DupfinderError):
    """One file's content cannot be compared. The message is the reason, without the path."""


class Cancelled(Exception):
    """The work was stopped on request."""


def reason_of(error: OSError) -> str:
    """The system's reason for a failure, in lower case and without the path."""
    if isinstance(error, FileNotFoundError):
        return "it is no longer there"
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]
