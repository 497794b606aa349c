"""From a decoder's samples, of any depth and with or without alpha, to opaque eight-bit pixels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

# Deep samples that span less of their scale than this are stretched over all of it. Twelve bits
# kept in sixteen span a sixteenth, and hardly any photo less than an eighth.
DIM = 1 / 8
_OUTLIERS = 0.1  # per cent at each end, such as a sensor's hot pixels
_SAMPLED = 1 << 16  # values, from which the range is estimated
# White shapes that lie only in alpha would vanish on white, so they are laid on this grey.
_BACKDROP_FOR_WHITE = 96
_FILLER_COLOURS = 64  # programs leave a few colours under what is see-through; a picture has more
_NEARLY_WHITE = 235  # grey level; a picture with nothing darker has vanished


def eight_bit(image: Image.Image) -> Image.Image:
    """Scale deep grey values to eight bits, which Pillow's own conversion would clip."""
    return image_of(np.asarray(image)) if image.mode.startswith(("I", "F")) else image


def image_of(samples: NDArray[Any]) -> Image.Image:
    """Return an eight-bit image of grey or RGB samples of any depth, with or without alpha."""
    if samples.dtype == np.uint8:
        return Image.fromarray(samples)
    white = 1 if samples.dtype.kind == "f" else 65535
    values = np.nan_to_num(samples.astype(np.float32), copy=False, posinf=0, neginf=0)
    colours = values
    if values.ndim == 3 and values.shape[2] in (2, 4):
        colours = values[..., :-1]
        values[..., -1] *= 255 / white
    low, high = _range_to_show(colours, white)
    colours -= low
    colours *= 255 / (high - low)
    return Image.fromarray((values.clip(0, 255) + 0.5).astype(np.uint8))


def is_dim(image: Image.Image) -> bool:
    """Check whether nearly all of an eight-bit image lies within a `DIM` share of the scale."""
    low, high = _range_to_show(np.asarray(in_mode(image, "RGB")), 255)
    return high - low < 255 or np.ptp(np.asarray(image.convert("L"))) < DIM * 255


def alpha_of(image: Image.Image) -> Image.Image | None:
    """Return the alpha channel of an eight-bit image, or None if nothing is see-through."""
    if not image.has_transparency_data:
        return None
    alpha = in_mode(image, "RGBA").getchannel("A")
    return None if alpha.getextrema() == (255, 255) else alpha


def hidden_colours(image: Image.Image, alpha: Image.Image) -> bytes:
    """Return the colours under wholly see-through parts if they are a picture, as in a cut-out."""
    pixels = np.frombuffer(in_mode(image, "RGBA").tobytes(), np.uint32)
    hidden = pixels[np.frombuffer(alpha.tobytes(), np.uint8) == 0]
    some = np.sort(hidden[:: 1 + len(hidden) // _SAMPLED])
    return hidden.tobytes() if np.count_nonzero(some[1:] != some[:-1]) >= _FILLER_COLOURS else b""


def opaque(image: Image.Image) -> Image.Image:
    """Return it in eight-bit grey or RGB, with anything see-through laid on white."""
    image = eight_bit(image)
    if alpha_of(image) is None:
        return in_mode(image, "L" if image.mode in ("1", "L") else "RGB")
    image = in_mode(image, "RGBA")
    flat = _laid_on(image, 255)
    vanished = np.asarray(flat.convert("L")).min() > _NEARLY_WHITE
    return _laid_on(image, _BACKDROP_FOR_WHITE) if vanished else flat


def in_mode(image: Image.Image, mode: str) -> Image.Image:
    if image.mode == "P" and image.has_transparency_data:
        image = image.convert("RGBA")  # Pillow warns of any other way
    return image if image.mode == mode else image.convert(mode)


def _range_to_show(values: NDArray[Any], white: int) -> tuple[float, float]:
    """Return the values that become black and white: the whole scale, or the samples' own."""
    step = 1 + int((values.size / _SAMPLED) ** 0.5)
    low, high = map(float, np.percentile(values[::step, ::step], (_OUTLIERS, 100 - _OUTLIERS)))
    if low == high:  # a few marks on an even ground
        low, high = float(values.min()), float(values.max())
    if white == 1 and 1 < high <= 255:  # floats are used for either scale
        white = 255
    is_on_scale = low >= 0 and high <= white
    if low == high or (is_on_scale and high - low >= DIM * white):
        return 0, white
    return low, high


def _laid_on(image: Image.Image, level: int) -> Image.Image:
    backdrop = Image.new("RGB", image.size, (level,) * 3)
    backdrop.paste(image, mask=image)
    return backdrop
