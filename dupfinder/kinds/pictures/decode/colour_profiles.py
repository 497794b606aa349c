"""ICC colour profiles: whether one changes how a picture looks, and applying it."""

import functools
import io
import itertools

import numpy as np
from PIL import Image, ImageCms

SRGB_TOLERANCE = 3  # levels; the many versions of the sRGB profile differ by less
_PROBE_LEVELS = (16, 64, 128, 192, 240)
_COLOUR_SPACE = slice(16, 20)  # in the profile's header
_MODES = {b"RGB ": "RGB", b"GRAY": "L", b"CMYK": "CMYK"}


@functools.lru_cache(maxsize=16)
def effect_of(profile: bytes) -> bytes:
    """Return a value that two profiles share if they show colours alike; empty for sRGB's.

    A profile that cannot be applied stands for itself.
    """
    transform = _transform(profile)
    if transform is None:
        return profile
    mode = _MODES[profile[_COLOUR_SPACE]]
    colours = [*itertools.product(_PROBE_LEVELS, repeat=Image.getmodebands(mode))]
    probe = Image.frombytes(mode, (len(colours), 1), bytes(itertools.chain(*colours)))
    shown = transform.apply(probe)
    change = np.abs(np.asarray(shown, np.int16) - np.asarray(probe.convert("RGB")))
    return shown.tobytes() if change.max() > SRGB_TOLERANCE else b""


def to_srgb(image: Image.Image, profile: bytes) -> Image.Image:
    """Return the picture in sRGB, or as it is if the profile does not suit it."""
    transform = _transform(profile) if profile else None
    if transform is None:
        return image
    mode = _MODES[profile[_COLOUR_SPACE]]
    if (mode == "CMYK") != (image.mode == "CMYK") or (mode == "L" and image.mode == "RGB"):
        return image
    if not image.has_transparency_data:
        return transform.apply(image if image.mode == mode else image.convert(mode))
    with_alpha = image.convert("RGBA")
    shown = transform.apply(with_alpha.convert(mode))
    shown.putalpha(with_alpha.getchannel("A"))
    return shown


@functools.lru_cache(maxsize=16)
def _transform(profile: bytes) -> ImageCms.ImageCmsTransform | None:
    mode = _MODES.get(profile[_COLOUR_SPACE])
    if mode is None:
        return None
    try:
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        return ImageCms.buildTransform(source, ImageCms.createProfile("sRGB"), mode, "RGB")
    except (OSError, ImageCms.PyCMSError):
        return None
