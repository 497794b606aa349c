"""Telling a damaged file from a want of memory or of a decoder, which is no fault of the file."""

import contextlib
import re
import warnings
from collections.abc import Iterator

import numpy as np
from PIL import UnidentifiedImageError

from dupfinder.kinds.pictures import limits
from dupfinder.kinds.pictures.rasters import Size
from dupfinder.kinds.pictures.wording import PictureProblem
from dupfinder.model.errors import Unreadable, is_out_of_memory
from dupfinder.wording.problems import Problem

_NO_DECODER = re.compile(r"decoder \w+ not available|no (decoding plugin|codec available)", re.I)
_DECODING_BYTES = 8  # a pixel: the picture, and the coefficients that a decoder may hold beside it


@contextlib.contextmanager
def passing_faults() -> Iterator[None]:
    """Raise MemoryError or ImportError in place of a library's own error that means the same."""
    try:
        yield
    except (Unreadable, MemoryError, ImportError):
        raise
    except Exception as error:
        if is_out_of_memory(error):
            raise MemoryError(str(error)) from error
        if _NO_DECODER.search(str(error)):
            raise ImportError(str(error)) from error
        raise


@contextlib.contextmanager
def as_unreadable(size: Size = (0, 0)) -> Iterator[None]:
    """Raise `Unreadable` for whatever else goes wrong in decoding a picture of this size."""
    try:
        with passing_faults(), warnings.catch_warnings(action="ignore"):
            yield
    except (Unreadable, MemoryError, ImportError):
        raise
    except UnidentifiedImageError as error:
        raise Unreadable(PictureProblem.UNKNOWN_VARIANT) from error
    except Exception as error:  # decoders raise all kinds
        # libjpeg and others report a failed allocation as broken data. This raises if it was one.
        np.empty(size[0] * size[1] * _DECODING_BYTES, np.uint8)
        raise Unreadable(Problem.DAMAGED.of(detail=" ".join(str(error).split()))) from error


def check_size(size: Size) -> None:
    """Raise `Unreadable` for a picture with more pixels than are decoded."""
    width, height = size
    if width * height > limits.MAX_PIXELS:
        limit = limits.MAX_PIXELS // 10**6
        raise Unreadable(PictureProblem.TOO_MANY_PIXELS.of(width=width, height=height, limit=limit))
