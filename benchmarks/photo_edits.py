"""The edited copies of a photo that accuracy.py scans for."""

import io
import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pillow_heif
from edits import Edit, Encoded, Grade
from PIL import Image, ImageChops, ImageDraw, ImageEnhance, ImageFilter, ImageFont, ImageOps

SHORTEST_SIDE = 300  # pixels; a smaller picture is an icon or a thumbnail
# Grey levels by which a copy must differ somewhere, for a twin to count as a false one: a few
# over a large area, and many in one small place.
VISIBLE_OVERALL, VISIBLE_LOCALLY = 12, 50
LOCAL_ATTEMPTS = 20  # at finding a place where a local edit shows; in a clear sky it does not
FINE_QUALITY = 92  # of a JPEG from a photo editor
LONGEST_EXIF = 65_533  # bytes that a JPEG has room for
SUFFIXES = {"JPEG": ".jpg", "PNG": ".png", "WEBP": ".webp"}

Change = Callable[[Image.Image, random.Random], Image.Image]

pillow_heif.register_heif_opener()


class Photo(NamedTuple):
    image: Image.Image  # upright, RGB
    exif: bytes
    profile: bytes | None


def read_photo(path: Path) -> Photo:
    """Decode a photo. Raises ValueError for a picture that is none, and what Pillow raises."""
    with Image.open(path) as stored:
        is_sequence = getattr(stored, "n_frames", 1) > 1 and stored.format != "MPO"
        if is_sequence or stored.mode not in ("RGB", "L") or stored.has_transparency_data:
            raise ValueError("not a single opaque picture in 8-bit RGB or grey")
        if min(stored.size) < SHORTEST_SIDE:
            raise ValueError(f"a picture with a side under {SHORTEST_SIDE} pixels")
        upright = ImageOps.exif_transpose(stored)
        profile = upright.info.get("icc_profile") if stored.mode == "RGB" else None
        exif = upright.info.get("exif") or b""
        return Photo(upright.convert("RGB"), exif if len(exif) <= LONGEST_EXIF else b"", profile)


def encode(photo: Photo, image: Image.Image, form: str = "JPEG", **settings: object) -> Encoded:
    """Save with the photo's camera data, so that having it does not give the original away."""
    usual = {"quality": FINE_QUALITY, "exif": photo.exif, "icc_profile": photo.profile}
    image.save(buffer := io.BytesIO(), form, **usual | settings)
    return Encoded(SUFFIXES[form], buffer.getvalue())


def resaved(name: str, scale: float = 1, **settings: object) -> Edit:
    return Edit(name, Grade.RESAVE, lambda p, _: encode(p, scaled(p.image, scale), **settings))


def with_added_detail(name: str, change: Change, **settings: object) -> Edit:
    def make(photo: Photo, chance: random.Random) -> Encoded:
        return encode(photo, change(photo.image, chance), **settings)

    return Edit(name, Grade.ADDED_DETAIL, make)


def altered(name: str, grade: Grade, change: Change, is_part: bool = False) -> Edit:
    """Return an edit that is made only where it shows, unlike black and white on a grey photo."""
    is_local = grade is Grade.NEAR_MISS
    attempts, visible = (LOCAL_ATTEMPTS, VISIBLE_LOCALLY) if is_local else (1, VISIBLE_OVERALL)

    def make(photo: Photo, chance: random.Random) -> Encoded | None:
        for _ in range(attempts):
            image = change(photo.image, chance)
            if image.size != photo.image.size or largest_difference(image, photo.image) >= visible:
                return encode(photo, image)
        return None

    return Edit(name, grade, make, is_part=is_part)


def largest_difference(first: Image.Image, second: Image.Image) -> int:
    """Return the most that a channel differs over 3 x 3 pixels, in grey levels."""
    difference = ImageChops.difference(first, second)
    means = difference.crop(difference.getbbox()).filter(ImageFilter.BoxBlur(1))
    return max(high for _, high in means.getextrema())


def scaled(image: Image.Image, factor: float) -> Image.Image:
    size = round(image.width * factor), round(image.height * factor)
    return image.resize(size, Image.Resampling.LANCZOS)


def random_box(image: Image.Image, chance: random.Random, width: float, height: float):
    left, top = (
        round(chance.uniform(0, room)) for room in np.subtract(image.size, (width, height))
    )
    return left, top, left + round(width), top + round(height)


def random_square(image: Image.Image, chance: random.Random, share: float):
    """Return a box whose side is this share of the picture's mean side, and 3 pixels at least."""
    side = max(3, share * math.sqrt(image.width * image.height))
    return random_box(image, chance, side, side)


def crop(image: Image.Image, chance: random.Random, area: float) -> Image.Image:
    side = math.sqrt(area)
    return image.crop(random_box(image, chance, image.width * side, image.height * side))


def add_watermark(image: Image.Image, chance: random.Random) -> Image.Image:
    font = ImageFont.load_default(image.width // 9)
    mask = Image.new("L", image.size)
    place = image.width * chance.uniform(0.35, 0.65), image.height * chance.uniform(0.2, 0.8)
    ImageDraw.Draw(mask).text(place, "PREVIEW", fill=130, font=font, anchor="mm")
    return Image.composite(Image.new("RGB", image.size, "white"), image, mask)


def add_frame(image: Image.Image, chance: random.Random) -> Image.Image:
    return ImageOps.expand(image, round(min(image.size) * chance.uniform(0.04, 0.1)), "black")


def straighten(image: Image.Image, chance: random.Random) -> Image.Image:
    turned = image.rotate(chance.choice((-1, 1)) * chance.uniform(3, 8), Image.Resampling.BILINEAR)
    across, down = image.width // 8, image.height // 8
    return ImageOps.crop(turned, (across, down, across, down))


def photograph_print(image: Image.Image, chance: random.Random) -> Image.Image:
    """Lay the picture on a table, and see it at a slant and a little out of focus."""
    table = ImageOps.expand(image, min(image.size) // 5, (120, 90, 60))
    corners = np.array([(0, 0), (0, 1), (1, 1), (1, 0)])
    inward = np.array([chance.uniform(0, 0.06) for _ in range(8)]).reshape(4, 2)
    seen = (np.abs(corners - inward) * table.size).ravel().tolist()
    shot = table.transform(image.size, Image.Transform.QUAD, seen, Image.Resampling.BILINEAR)
    return ImageEnhance.Contrast(shot.filter(ImageFilter.GaussianBlur(1))).enhance(0.85)


def edit_in_several_ways(image: Image.Image, chance: random.Random) -> Image.Image:
    part = scaled(ImageOps.mirror(crop(image, chance, 0.6)), 0.6)
    return ImageEnhance.Color(part).enhance(1.4)


def clone_patch(image: Image.Image, chance: random.Random) -> Image.Image:
    """Cover a small place with another, as a retoucher removes a passer-by."""
    retouched = image.copy()
    patch = image.crop(random_square(image, chance, 0.025))
    retouched.paste(patch, random_square(image, chance, 0.025)[:2])
    return retouched


def blur_patch(image: Image.Image, chance: random.Random) -> Image.Image:
    """Make a small place illegible, as is done to a number plate."""
    retouched, box = image.copy(), random_square(image, chance, 0.06)
    patch = image.crop(box)
    retouched.paste(patch.filter(ImageFilter.GaussianBlur(patch.width / 6)), box)
    return retouched


def add_dot(image: Image.Image, chance: random.Random) -> Image.Image:
    """Add a mark of the size of a decimal point, which a reduced picture does not show."""
    retouched, box = image.copy(), random_square(image, chance, 0.003)
    patch = image.crop(box)
    step = -70 if np.mean(patch) > 127 else 70
    retouched.paste(patch.point(lambda level: min(255, max(0, level + step))), box)
    return retouched


def recolour_patch(image: Image.Image, chance: random.Random) -> Image.Image:
    """Give a small place its opposite colour, at the same brightness."""
    retouched, box = image.copy(), random_square(image, chance, 0.05)
    brightness, *colour = image.crop(box).convert("YCbCr").split()
    opposite = Image.merge("YCbCr", (brightness, *map(ImageChops.invert, colour)))
    retouched.paste(opposite.convert("RGB"), box)
    return retouched


def add_noise(image: Image.Image, chance: random.Random, levels: float) -> Image.Image:
    generator = np.random.default_rng(chance.getrandbits(64))
    noise = levels * generator.standard_normal((image.height, image.width, 1), np.float32)
    return Image.fromarray((np.asarray(image) + noise).round().clip(0, 255).astype(np.uint8))


def sharpen(image: Image.Image, percent: int) -> Image.Image:
    return image.filter(ImageFilter.UnsharpMask(radius=1, percent=percent, threshold=0))


def compress(image: Image.Image, quality: int) -> Image.Image:
    image.save(buffer := io.BytesIO(), "JPEG", quality=quality)
    return Image.open(buffer)


PHOTO_EDITS = (
    resaved("JPEG of quality 60", quality=60),
    resaved("JPEG of quality 35", quality=35),
    resaved("WebP of quality 70", form="WEBP", quality=70, method=0),
    resaved("half the size", 0.5),
    resaved("sent by a messenger", 0.6, quality=70, exif=b""),
    altered("cropped to 70%", Grade.EVERYDAY, lambda i, chance: crop(i, chance, 0.7), is_part=True),
    altered("mirrored", Grade.EVERYDAY, lambda i, _: ImageOps.mirror(i)),
    altered("black and white", Grade.EVERYDAY, lambda i, _: i.convert("L").convert("RGB")),
    altered("darker", Grade.EVERYDAY, lambda i, _: ImageEnhance.Brightness(i).enhance(0.85)),
    altered("watermarked", Grade.EVERYDAY, add_watermark),
    altered("framed", Grade.EVERYDAY, add_frame),
    altered("cropped to 30%", Grade.HARD, lambda i, chance: crop(i, chance, 0.3), is_part=True),
    altered("straightened", Grade.HARD, straighten, is_part=True),
    altered("a photo of its print", Grade.HARD, photograph_print),
    altered("several edits at once", Grade.HARD, edit_in_several_ways, is_part=True),
    altered("a patch cloned", Grade.NEAR_MISS, clone_patch),
    altered("a patch blurred", Grade.NEAR_MISS, blur_patch),
    altered("a patch recoloured", Grade.NEAR_MISS, recolour_patch),
    altered("a dot added", Grade.NEAR_MISS, add_dot),
    with_added_detail("faint noise", lambda i, chance: add_noise(i, chance, 2), quality=97),
    with_added_detail("noise", lambda i, chance: add_noise(i, chance, 5)),
    with_added_detail("sharpened", lambda i, _: sharpen(i, 50), quality=97),
    with_added_detail("enlarged", lambda i, _: scaled(i, 1.4)),
    with_added_detail(
        "compressed, then PNG", lambda i, _: compress(i, 50), form="PNG", compress_level=1
    ),
)
