"""What the window shows of a pair: how they align, and where they differ."""

import cv2
import numpy as np
from PIL import Image

from dupfinder import digests
from dupfinder.pictures import geometry, inspection, judging
from dupfinder.pictures.align import align
from dupfinder.pictures.decode import open_picture
from dupfinder.pictures.geometry import Matrix, Overlay
from dupfinder.pictures.planes import at_most, resized
from dupfinder.pictures.portrait import study
from dupfinder.pictures.view import PATCH, View

_FAINT, _PLAIN = 0.7, 1.4  # of the limits: where a highlight begins, and where it is full


def alignment(first_path: str, second_path: str) -> Matrix | None:
    """The map from the second picture's unit square into the first's."""
    paths = (first_path, second_path)
    found = align(*(study(open_picture(digests.read_file(path))).portrait for path in paths))
    return found.second_to_first if found and found.share > judging.WORTH_INSPECTING else None


def differences(first: Image.Image, second: Image.Image, matrix: Matrix) -> Image.Image:
    """A mask of the first's size, white where the second shows something else.

    Compression, focus and an overall change of tone are not differences.
    """
    inverse = np.linalg.inv(matrix)
    size = at_most(geometry.size_over(matrix, first.size, second.size), inspection.CLOSE_AREA)
    base = resized(np.asarray(first.convert("L")), size)
    other = resized(np.asarray(second.convert("L")), geometry.size_over(inverse, second.size, size))
    exact = bool(np.allclose(inverse, inverse.round()))
    overlay = Overlay(inverse) if exact else geometry.bent(base, other, Overlay(inverse), 4)
    view = View(base, other, overlay, exact)
    strength = view.content_difference / inspection.CONTENT_LIMIT
    if exact and view.brightness <= inspection.BRIGHTNESS_LIMIT and not view.blur_gap:
        strength = np.maximum(strength, view.plain_difference / inspection.PLAIN_LIMIT)
    mask = ((strength - _FAINT) / (_PLAIN - _FAINT)).clip(0, 1) * view.inside * 255
    spread = cv2.dilate(mask.astype(np.uint8), np.ones((PATCH, PATCH), np.uint8))
    return Image.fromarray(spread).resize(first.size, Image.Resampling.BILINEAR)
