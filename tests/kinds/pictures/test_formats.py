"""Formats are told by content, and each shows the same picture."""

import io
import struct
import sys

import imagecodecs
import numpy as np
import pytest
from PIL import ExifTags, Image, ImageChops, ImageDraw, ImageOps

import dupfinder
from dupfinder import Relation
from dupfinder.kinds.pictures import limits
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.preview import load_picture
from dupfinder.kinds.protocol import Source
from dupfinder.model.errors import Unreadable
from tests.kinds.pictures.making import photo, scaled
from tests.kinds.pictures.wrapping import decoded, encoded, exif, photoshop_file, swapped_profile

SIZE = (480, 360)


def negative(image):
    """A camera's DNG: the picture as the readings of a sensor with a Bayer filter."""
    linear = (np.asarray(image) / 255) ** 2.2
    rows, columns = np.indices(linear.shape[:2])
    sensor = (linear[rows, columns, rows % 2 + columns % 2] * 65535).astype("<u2").tobytes()
    short, long, byte = 3, 4, 1
    tags = [
        (254, long, 1, 0),
        (256, long, 1, image.width),
        (257, long, 1, image.height),
        (258, short, 1, 16),
        (259, short, 1, 1),
        (262, short, 1, 32803),  # a colour filter array
        (273, long, 1, 8),
        (277, short, 1, 1),
        (278, long, 1, image.height),
        (279, long, 1, len(sensor)),
        (33421, short, 2, 0x00020002),  # which repeats every two by two pixels
        (33422, byte, 4, 0x02010100),  # as red, green, green, blue
        (50706, byte, 4, 0x00000401),  # DNG 1.4
    ]
    directory = b"".join(struct.pack("<HHII", *tag) for tag in tags)
    header = struct.pack("<2sHI", b"II", 42, 8 + len(sensor))
    return header + sensor + struct.pack("<H", len(tags)) + directory + bytes(4)


FORMS = {
    "progressive JPEG": lambda p: encoded(p, "JPEG", progressive=True, quality=90),
    "CMYK JPEG": lambda p: encoded(p.convert("CMYK"), "JPEG", quality=90),
    "JPEG without its end": lambda p: encoded(p, "JPEG", quality=90)[:-2],
    "opaque alpha PNG": lambda p: encoded(p.convert("RGBA"), "PNG"),
    "palette PNG": lambda p: encoded(p.quantize(256), "PNG"),
    "GIF": lambda p: encoded(p, "GIF"),
    "BMP": lambda p: encoded(p, "BMP"),
    "TIFF": lambda p: encoded(p, "TIFF", compression="tiff_lzw"),
    "WEBP": lambda p: encoded(p, "WEBP", quality=85),
    "AVIF": lambda p: encoded(p, "AVIF", quality=80, speed=10),
    "HEIC": lambda p: encoded(p, "HEIC", quality=70),
    "JPEG XL": lambda p: imagecodecs.jpegxl_encode(np.asarray(p), effort=1, usecontainer=True),
    "JPEG 2000": lambda p: encoded(p, "JPEG2000"),
    "PSD": photoshop_file,
    "PPM": lambda p: encoded(p, "PPM"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_format_is_read_whatever_its_suffix(form, write, save, compare):
    found = compare(write(FORMS[form](photo(1, SIZE))), save(photo(1, SIZE), "original.png"))
    assert found.first.similarity > 0.95
    if form not in ("GIF", "palette PNG"):  # 256 colours are a visible loss
        assert found.first.relation is Relation.SAME_CONTENT


def test_formats_without_a_telling_start_are_found_in_a_scan(write, save, tmp_path, in_process):
    image = photo(1, (256, 256))
    for name in ("a.png", "a.ico", "a.tga"):
        save(image, name)
    write(imagecodecs.jpegxl_encode(np.asarray(image), effort=1), "a.jxl")
    write(encoded(image, "TGA", rle=True), "not named so.bin")
    (group,) = dupfinder.scan(tmp_path).groups
    assert sorted(row.file.traits.format for row in group) == ["ICO", "JPEG XL", "PNG", "TGA"]


def test_a_jpeg_that_was_repacked_as_jpeg_xl_holds_all_that_it_held(write, compare):
    jpeg = encoded(photo(1, SIZE), exif=exif(degrees=48))
    found = compare(write(jpeg, "a.jpg"), write(imagecodecs.jpegxl_encode_jpeg(jpeg), "a.jxl"))
    assert (found.second.relation, found.second.note) == (Relation.SAME_CONTENT, "saved as JPEG XL")
    assert not found.first.advantages and not found.second.advantages


def test_a_missing_decoder_costs_only_its_format(write, save, tmp_path, monkeypatch):
    folder = tmp_path / "photos"
    folder.mkdir()
    write(FORMS["JPEG XL"](photo(1, SIZE)), "photos/a.jxl")
    save(photo(1, SIZE), "photos/a.png"), save(photo(1, SIZE), "photos/a.jpg")
    write(b"raise ImportError('no JPEG XL here', name='imagecodecs')", "imagecodecs.py")
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    result = dupfinder.scan(folder)
    assert [len(group) for group in result.groups] == [2]
    (skipped,) = result.skipped
    assert skipped.path.endswith("a.jxl")
    assert (
        skipped.reason == "the part of dupfinder that reads it cannot be loaded (no JPEG XL here)"
    )


def test_a_heic_is_the_twin_of_its_export_in_spite_of_its_thumbnail(write, compare):
    heic = encoded(photo(1, (1008, 756)), "HEIC", quality=60, exif=exif(), thumbnails=[320])
    export = encoded(decoded(heic), quality=92, exif=exif())
    found = compare(write(heic, "a.heic"), write(export, "a.jpg"))
    assert (found.second.relation, found.better) == (Relation.SAME_CONTENT, 1)
    assert found.first.advantages and not found.second.advantages


def test_a_colour_profile_is_applied(save, compare):
    numbers = Image.merge("RGB", photo(1, SIZE).split()[::-1])
    tagged = save(numbers, "tagged.png", icc_profile=swapped_profile())
    shown = np.asarray(load_picture(str(tagged)), float)
    assert np.abs(shown - np.asarray(photo(1, SIZE))).max() <= 2
    converted = compare(tagged, save(photo(1, SIZE), "converted.jpg", quality=90)).first
    assert converted.relation is Relation.SAME_CONTENT and "colour profile" in converted.advantage
    assert "other colours" in compare(tagged, save(numbers, "stripped.png")).first.note


def test_a_profile_that_changes_the_greys_does_not_make_its_export_seem_shifted(save, compare):
    red = photo(1, SIZE).convert("L")
    shown = Image.merge("RGB", (red, Image.new("L", SIZE, 128), ImageChops.offset(red, 3)))
    tagged = save(Image.merge("RGB", shown.split()[::-1]), "a.png", icc_profile=swapped_profile())
    assert compare(tagged, save(shown, "b.png")).first.relation is Relation.SAME_CONTENT


@pytest.mark.filterwarnings("error")
def test_a_palette_whose_transparency_goes_unused_is_read_without_a_warning(save, compare):
    image = photo(1, SIZE).quantize(16)
    tagged = save(image, "a.png", transparency=b"\xff\xff")
    assert compare(tagged, save(image, "b.png")).first.relation is Relation.SAME_CONTENT


def test_sixteen_bits_are_not_clipped_to_white(save, compare):
    grey = photo(1, SIZE).convert("L")
    deep = save(Image.fromarray(np.asarray(grey).astype(np.uint16) * 257), "deep.png")
    found = compare(deep, save(grey, "shallow.png")).first
    assert (found.relation, found.advantage) == (
        Relation.SAME_CONTENT,
        "finer shades (more than 8 bits a colour)",
    )


def test_a_raw_file_is_found_with_its_jpeg(write, save, tmp_path):
    raw = write(negative(photo(1, (960, 720))), "negative.bin")
    save(photo(1, (960, 720)), "developed.jpg")
    (group,) = dupfinder.scan(tmp_path).groups
    traits = {row.path: row.file.traits for row in group}[str(raw)]
    assert (traits.format, traits.master) == ("RAW", True)
    assert group.keeper.path == str(raw)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_is_applied(format, orientation, write):
    tags = Image.Exif()
    tags[ExifTags.Base.Orientation] = orientation
    stored = scaled(photo(1, SIZE), 0.25)
    options = {} if format == "TIFF" else {"quality": 95}
    path = write(encoded(stored, format, exif=tags, **options))
    stored.getexif()[ExifTags.Base.Orientation] = orientation
    upright = np.asarray(ImageOps.exif_transpose(stored), float)
    assert np.abs(np.asarray(load_picture(str(path))) - upright).mean() < 6


def test_a_jpeg_that_is_cut_off_is_found_and_never_preferred(write, save, compare):
    data = encoded(photo(1, SIZE), "JPEG", quality=90)
    found = compare(write(data[: len(data) * 9 // 10], "cut.jpg"), write(data, "whole.jpg"))
    assert (found.first.relation, found.better) == (Relation.SIMILAR, -1)
    assert "cut off" in found.first.note


@pytest.mark.parametrize("form", ["progressive JPEG", "palette PNG", "WEBP", "AVIF", "TIFF"])
def test_a_damaged_picture_gives_a_reason(form, matcher):
    (found,) = matcher.fingerprint([Source.of_bytes("a", FORMS[form](photo(1, SIZE))[:100])])
    assert isinstance(found, Unreadable)
    assert "damaged" in str(found)


def test_too_many_pixels_are_skipped_and_still_match_by_bytes(write, tmp_path):
    side = int(limits.MAX_PIXELS**0.5) + 1
    data = bytearray(encoded(Image.new("RGB", (8, 8)), "BMP"))
    data[18:26] = struct.pack("<ii", side, side)
    write(data, "a.bmp"), write(data, "b.bmp")
    result = dupfinder.scan(tmp_path)
    assert [row.relation for row in result.groups[0]] == [Relation.KEEPER, Relation.IDENTICAL]
    assert ["over the limit" in skip.reason for skip in result.skipped] == [True, True]


@pytest.mark.parametrize("suffix", ["gif", "webp", "png"])
def test_animations_are_not_the_same_for_their_first_frames(suffix, save, compare):
    def animation(name, last, **options):
        first, *rest = (scaled(photo(seed), 0.4).convert("L") for seed in (1, 2, 3, last))
        return save(first, f"{name}.{suffix}", save_all=True, append_images=rest, **options)

    original = animation("original", 4)
    found = compare(animation("other", 5), original).first
    assert (found.relation, found.note) == (Relation.SIMILAR, "1 frame of 4 changed")
    assert compare(animation("copy", 4, loop=3), original).first.relation is Relation.SAME_CONTENT


def logo(shape, colour):
    image = Image.new("RGBA", (200, 200), (*colour, 0))
    getattr(ImageDraw.Draw(image), shape)((40, 40, 160, 160), (*colour, 255))
    return image


def test_plain_pictures_match_only_their_own_copies(save, tmp_path):
    rng = np.random.default_rng(1)
    sky = np.linspace((70, 120, 210), (170, 200, 240), 360)[:, None] + np.zeros((1, 480, 1))
    dark = rng.normal(9, 1.5, (360, 480)).clip(0)
    with_copies = {
        "sky": Image.fromarray(sky.astype(np.uint8)),
        "dark": Image.fromarray(dark.astype(np.uint8)),
        "icon": photo(1).resize((32, 32), Image.Resampling.LANCZOS),
    }
    for name, image in with_copies.items():
        save(image, f"{name}.png")
        save(image, f"{name}.jpg", quality=90)
    for colour in ("white", "blue", "red", "#4c4c4c"):  # the last two are equally bright
        save(Image.new("RGB", SIZE, colour), f"{colour}.png")
    for shape in ("ellipse", "rectangle"):
        save(logo(shape, (0, 0, 0)), f"black {shape}.png")
        save(logo(shape, (255, 255, 255)), f"white {shape}.png")
    found = [sorted(row.path for row in group) for group in dupfinder.scan(tmp_path).groups]
    assert sorted(found) == [
        [str(tmp_path / f"{name}.{suffix}") for suffix in ("jpg", "png")]
        for name in sorted(with_copies)
    ]


@pytest.mark.parametrize("size", [(1, 1), (2, 3), (1, 500), (5000, 2), (17, 17)])
def test_pictures_of_any_shape_can_be_compared(size, save, compare):
    image = photo(1).resize(size)
    assert compare(save(image, "a.png"), save(image, "b.bmp")).first.similarity == 1


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("size", [(483, 361), (2400, 1700)])
def test_a_jpeg_decodes_to_pillows_pixels_by_the_quick_way(size, orientation):
    tags = Image.Exif()
    tags[ExifTags.Base.Orientation] = orientation
    data = encoded(photo(1, SIZE).resize(size), "JPEG", exif=tags)
    picture, upright = open_picture(data), ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    assert np.array_equal(picture.decode_to_array(upright.size, True), np.asarray(upright))
    for step, colour in ((2, True), (4, False), (8, False)):
        small = upright.width // step, upright.height // step
        slowly = picture.decode(0, small, colour).at(small, colour)
        assert np.array_equal(picture.decode_to_array(small, colour), slowly)
    assert open_picture(data[:-200]).decode_to_array(upright.size, True) is None
