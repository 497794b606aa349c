"""Decoding a JPEG straight into an array.

Pillow, OpenCV and imagecodecs all hold libjpeg-turbo and give the same pixels. Pillow takes as long
again to hand them over, but it alone notices a file that ends early.
"""

import contextlib
import re

import cv2
import numpy as np

from dupfinder.kinds.pictures.rasters import Raster, Size, resized, size_of

_END_MARKER = b"\xff\xd9"
_PROGRESSIVE = b"\xff\xc2"
_SCAN = b"\xff\xda"
_FIRST_FREQUENCY_FROM_END = 3  # bytes of a scan's header; it is 0 in a scan of the means
MARKER = re.compile(rb"\xff[^\x00\xff\xd0-\xd7]")  # not a stuffed byte, filling or a restart
_BLOCK_SIDE = 8  # at this reduction, a pixel is the mean of a block
_LARGE = 4_000_000  # pixels; from here on imagecodecs repays its import, by sparing OpenCV's copy
_FLAGS_FOR_STEP = {
    1: cv2.IMREAD_GRAYSCALE,
    2: cv2.IMREAD_REDUCED_GRAYSCALE_2,
    4: cv2.IMREAD_REDUCED_GRAYSCALE_4,
    8: cv2.IMREAD_REDUCED_GRAYSCALE_8,
}


def decode_jpeg(
    data: bytes, header_bytes: int, own: Size, wanted: Size, colour: bool
) -> Raster | None:
    """Return it as stored, at the wanted size; None where Pillow must read it or say why not."""
    if data.rfind(_END_MARKER) < header_bytes:
        return None
    (width, height), pixels = own, None
    most = max(1, min(width // wanted[0], height // wanted[1]))
    step = max(step for step in _FLAGS_FOR_STEP if step <= most)
    if step == 1 and colour and width * height >= _LARGE:
        with contextlib.suppress(ImportError, RuntimeError, ValueError):
            from imagecodecs import jpeg8_decode

            pixels = jpeg8_decode(data, outcolorspace="RGB")
    else:
        flags = _FLAGS_FOR_STEP[step] | cv2.IMREAD_COLOR_RGB * colour
        if step == _BLOCK_SIDE and not colour and _PROGRESSIVE in data[:header_bytes]:
            data = _without_detail(data, header_bytes)
        with contextlib.suppress(cv2.error):
            pixels = cv2.imdecode(
                np.frombuffer(data, np.uint8), flags | cv2.IMREAD_IGNORE_ORIENTATION
            )
    if pixels is None or size_of(pixels) != (-(-width // step), -(-height // step)):
        return None
    return resized(np.asarray(pixels, np.uint8), wanted, (width / step, height / step))


def _without_detail(data: bytes, header_bytes: int) -> bytes:
    """Empty the AC scans of a progressive JPEG, which add nothing to the means of its blocks.

    Their headers stay. So the decoder still refuses a damaged one, and does not smooth the means.
    """
    kept, start, position = [], 0, header_bytes
    while (marker := MARKER.search(data, position)) and marker[0] != _END_MARKER:
        position = marker.end() + int.from_bytes(data[marker.end() : marker.end() + 2], "big")
        following = MARKER.search(data, position) if marker[0] == _SCAN else None
        if following and data[position - _FIRST_FREQUENCY_FROM_END] > 0:
            kept.append(data[start:position])
            start = position = following.start()
    return b"".join([*kept, data[start:]])
