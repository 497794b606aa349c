"""Making the C library keep large blocks of memory for their next use, but not for ever.

glibc would hand each large array back to the system, which clears it again for the next. For a
decoded photo, that takes a fifth as long as the decoding.
"""

import contextlib
import os
import re
import sys

KEPT_BYTES = 64 << 20  # a photo of 20 megapixels
SPARE_BYTES = 96 << 20  # of free memory that a process may hold
_OLD_LIMIT, _LIMIT_LIFTED_IN = 32 << 20, (2, 35)  # an older glibc ignores a larger setting


def settings() -> dict[str, str]:
    """Return the environment variables for a process that decodes files."""
    largest = KEPT_BYTES if _glibc_version() >= _LIMIT_LIFTED_IN else _OLD_LIMIT
    return {"MALLOC_MMAP_THRESHOLD_": str(largest), "MALLOC_TRIM_THRESHOLD_": str(SPARE_BYTES)}


def release_free_memory() -> None:
    """Give back the free memory between blocks in use, which glibc never does by itself."""
    if _glibc_version():
        import ctypes

        ctypes.CDLL(None).malloc_trim(0)


def _glibc_version() -> tuple[int, ...]:
    """Return () where the C library is another."""
    name = None
    if sys.platform == "linux":
        with contextlib.suppress(ValueError, OSError):
            name = os.confstr("CS_GNU_LIBC_VERSION")
    return tuple(map(int, re.findall(r"\d+", name or "")))
