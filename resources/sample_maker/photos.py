"""The holiday photos, and the ways in which copies of photos come about."""

import io

from PIL import ExifTags, Image, ImageDraw, ImageFilter, ImageFont

from . import props
from .landscape import Scene, render

# Drawn larger and then reduced, which smooths every edge.
SIZE = 1350, 900


def mountain_lake():
    picture = render(Scene(seed=4))
    props.sailing_boat(picture, 1130, 900, 190)
    for x, height in (60, 900), (230, 620), (370, 400), (1740, 520):
        props.fir(picture, x, 1290, height)
    return _finished(picture)


def sunset():
    scene = Scene(
        seed=11,
        sky=("35397a", "d9728a", "ffc070"),
        clouds=("ffb07a", "6d4579"),
        cover=0.12,
        sunlight="ff9a55",
        sun_height=0.15,
        sun_at=(800, 500),
        ground=("55502f", "232b26", "6d5555"),
        water="22254d",
        snow_line=9,
        peaks=1.0,
        sea_level=0.06,
        haze=0.05,
        horizon=0.56,
        waves=2.0,
    )
    picture = render(scene)
    props.sailing_boat(picture, 1240, 930, 330, "#f6d2b4", "#b8452f")
    props.sailing_boat(picture, 470, 770, 110, "#e9bea6", "#e9bea6")
    return _finished(picture)


def balloons():
    scene = Scene(
        seed=23,
        sky=("3f7cc0", "a5c3dd", "ffe0b5"),
        clouds=("fff0dc", "c9b2b5"),
        cover=-0.05,
        sunlight="ffd9a5",
        sun_height=0.45,
        ground=("c99a58", "66692e", "c4683c"),
        water="1d6a66",
        snow_line=9,
        tree_line=0.12,
        peaks=1.0,
        terraces=0.85,
        horizon=0.5,
        eye=0.36,
    )
    picture = render(scene)
    props.balloon(picture, 930, 400, 70, ["#ffffff", "#d8342c"])
    props.balloon(picture, 1600, 180, 110, ["#7a3fa0", "#ffc93c", "#ff7b39"])
    props.balloon(picture, 1270, 400, 200, ["#1b6fb8", "#ffffff", "#19b0b0"])
    props.balloon(picture, 520, 300, 380, ["#e63329", "#ff8c21", "#ffd633", "#2f9e57", "#2463b5"])
    return _finished(picture)


def poppies():
    picture = render(Scene(seed=37, cover=0.1, peaks=2.2, snow_line=1.0, horizon=0.58, eye=0.15))
    props.fir(picture, 1560, 930, 480)
    props.fir(picture, 1690, 940, 340)
    props.meadow(picture, 880, ["#e8281e", "#e8281e", "#f0431f", "#fffaf0", "#ffd12b"])
    return _finished(picture)


def autumn():
    scene = Scene(
        seed=52,
        sky=("2f6aa8", "8fb8d8", "f5e6cf"),
        sunlight="ffdcab",
        sun_height=0.5,
        ground=("d9a030", "a8401a", "7d746e"),
        water="153f45",
        snow_line=1.1,
        tree_line=0.7,
        peaks=1.7,
        valley=0.2,
        horizon=0.55,
        waves=0.5,
    )
    picture = render(scene)
    for x, height in (1720, 850), (1560, 540), (90, 380):
        props.fir(picture, x, 1280, height, "#b9822a")
    return _finished(picture)


def winter():
    scene = Scene(
        seed=68,
        sky=("27457f", "8c9fd0", "ffd5c8"),
        clouds=("ffd9d0", "8f8fbb"),
        sunlight="ffc4a5",
        sun_height=0.35,
        ground=("e5eaf5", "2c4144", "57545f"),
        water="173352",
        snow_line=0.25,
        tree_line=0.3,
        waves=0.4,
    )
    return _finished(render(scene))


def lagoon():
    scene = Scene(
        seed=85,
        sky=("1670cf", "5fb5ee", "dcf2f7"),
        cover=0.05,
        sun_height=0.9,
        ground=("74a532", "1f6129", "9a8f75"),
        water="08b5b0",
        snow_line=9,
        tree_line=0.9,
        peaks=1.3,
        sea_level=0.07,
        horizon=0.45,
        eye=0.16,
        waves=2.5,
    )
    picture = render(scene)
    props.sailing_boat(picture, 1290, 760, 120, stripe="#1d5fb0")
    props.sailing_boat(picture, 620, 980, 290, stripe="#ffb81f")
    return _finished(picture)


def _finished(picture):
    small = picture.resize(SIZE, Image.Resampling.LANCZOS)
    return small.filter(ImageFilter.UnsharpMask(1.2, 40))


def watermarked(picture):
    picture = picture.copy()
    draw = ImageDraw.Draw(picture, "RGBA")
    width, height = picture.size
    draw.rectangle((width * 0.58, height * 0.86, width * 0.98, height * 0.96), (0, 0, 0, 120))
    font = ImageFont.load_default(height / 18)
    draw.text((width * 0.78, height * 0.91), "PRINT PREVIEW", "white", font, "mm")
    return picture


def jpeg(picture, quality=84, taken=None):
    """The bytes of a JPEG, with camera data if it has a time at which it was `taken`."""
    exif = Image.Exif()
    if taken:
        exif[ExifTags.Base.Make], exif[ExifTags.Base.Model] = "Sample", "Sample Camera 2"
        details = exif.get_ifd(ExifTags.IFD.Exif)
        details[ExifTags.Base.DateTimeOriginal] = f"{taken.replace('-', ':')}:00"
        details[ExifTags.Base.FNumber], details[ExifTags.Base.ExposureTime] = 8.0, 1 / 250
        details[ExifTags.Base.ISOSpeedRatings] = 100
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=quality, optimize=True, exif=exif if taken else b"")
    return data.getvalue()
