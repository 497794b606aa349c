"""The system's usual errors, in its own English words, so that they can be translated."""

import errno
import os

from dupfinder.wording.terms import Term


class SystemFault(Term):
    """Why the system refused or failed. Each member is named after its `errno`."""

    EACCES = "permission denied"
    EPERM = "operation not permitted"
    ENOSPC = "no space left on device"
    EDQUOT = "disk quota exceeded"
    EROFS = "read-only file system"
    EIO = "input/output error"
    EEXIST = "file exists"
    EISDIR = "is a directory"
    ENOTDIR = "not a directory"
    ENOTEMPTY = "directory not empty"
    ENAMETOOLONG = "file name too long"
    EFBIG = "file too large"
    ELOOP = "too many levels of symbolic links"
    EBUSY = "device or resource busy"
    EMFILE = "too many open files"
    ENOMEM = "cannot allocate memory"
    ENODEV = "no such device"
    ESTALE = "stale file handle"
    ETIMEDOUT = "connection timed out"
    EINVAL = "invalid argument"


def fault_of(error: OSError) -> SystemFault | None:
    """Return None for a rare error, and for one whose own text says more than its number."""
    if error.errno is None or error.strerror != os.strerror(error.errno):
        return None
    return SystemFault.__members__.get(errno.errorcode.get(error.errno, ""))
