"""What the window shows of a pair: how they align, and where they differ."""

import cv2
import numpy as np
from PIL import Image

from dupfinder.files import digests
from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.alignment import align
from dupfinder.kinds.pictures.align.geometry import Homography, Overlay
from dupfinder.kinds.pictures.compare import inspection, verdict
from dupfinder.kinds.pictures.compare.difference_maps import PATCH, DifferenceMaps
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.features.descriptor import extract_features
from dupfinder.kinds.pictures.rasters import at_most, resized
from dupfinder.kinds.pictures.wording import PictureProblem
from dupfinder.model.errors import Unreadable

_FAINT, _PLAIN = 0.7, 1.4  # of the limits: where a highlight begins, and where it is full
_BENDING_ROUNDS = 4  # one more than in a comparison, which starts from a bend of the thumbnails


def load_picture(path: str, area: float | None = None, page: int = 0) -> Image.Image:
    """Return a picture or a PDF's page: upright, opaque, and of at most about `area` pixels."""
    picture = open_picture(digests.read_file(path))
    if not 0 <= page < picture.pages:
        raise Unreadable(PictureProblem.NO_SUCH_PAGE.of(number=page + 1))
    size = picture.size(page)
    return Image.fromarray(picture.render(at_most(size, area) if area else size, page))


def page_count(path: str) -> int:
    return open_picture(digests.read_file(path)).pages


def alignment(first_path: str, second_path: str) -> Homography | None:
    """Return the map from the second picture's unit square into the first's."""
    paths = (first_path, second_path)
    found = align(
        *(extract_features(open_picture(digests.read_file(path))).descriptor for path in paths)
    )
    return found.second_to_first if found and found.share > verdict.WORTH_INSPECTING else None


def differences(first: Image.Image, second: Image.Image, matrix: Homography) -> Image.Image:
    """Return a mask of the first's size, white where the second shows something else.

    Compression, focus and an overall change of tone are not differences.
    """
    inverse = np.linalg.inv(matrix)
    size = at_most(geometry.size_over(matrix, first.size, second.size), inspection.CLOSE_AREA)
    base = resized(np.asarray(first.convert("L")), size)
    other = resized(np.asarray(second.convert("L")), geometry.size_over(inverse, second.size, size))
    exact = bool(np.allclose(inverse, inverse.round()))
    overlay = (
        Overlay(inverse)
        if exact
        else geometry.refine_bend(base, other, Overlay(inverse), _BENDING_ROUNDS)
    )
    view = DifferenceMaps(base, other, overlay, exact)
    strength = view.content_difference / inspection.CONTENT_LIMIT
    if exact and view.brightness <= inspection.BRIGHTNESS_LIMIT and not view.blur_gap:
        strength = np.maximum(strength, view.plain_difference / inspection.PLAIN_LIMIT)
    mask = ((strength - _FAINT) / (_PLAIN - _FAINT)).clip(0, 1) * view.inside * 255
    spread = cv2.dilate(mask.astype(np.uint8), np.ones((PATCH, PATCH), np.uint8))
    return Image.fromarray(spread).resize(first.size, Image.Resampling.BILINEAR)
