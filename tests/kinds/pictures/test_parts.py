"""Whatever a file holds beside its pixels keeps it from being marked, known or not."""

import random
import struct

import pytest
from PIL import Image

from dupfinder import Relation
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.parts.inventory import inventory_of
from tests.kinds.pictures import wrapping as w
from tests.kinds.pictures.making import photo
from tests.kinds.pictures.wrapping import CLIP, Tag, encoded, exif, keywords, xmp

PICTURE = photo(1, (160, 120))


def saved(format="JPEG", **options):
    return encoded(PICTURE, format, **options)


def with_exif(**tags):
    return saved(exif=exif(**tags))


JPEG, SHOT, PNG, WEBP = saved(), with_exif(), saved("PNG"), saved("WEBP", lossless=True)
IPTC_CITY = struct.pack(">BBBH", 0x1C, 2, 90, 4) + b"Oslo"
GAIN_MAP = {
    "save_all": True,
    "append_images": [PICTURE.reduce(4)],
    "xmp": xmp('own:a="HDRGainMap"'),
}

# The file that holds less, the one that holds more, and what is said of that.
HOLDS_MORE = {
    "camera data": (JPEG, SHOT, "camera data"),
    "a place for zeros": (with_exif(degrees=0), with_exif(degrees=48), "the place taken"),
    "a description": (SHOT, with_exif(main={Tag.ImageDescription: "Harbour"}), "a caption"),
    "a user comment": (SHOT, with_exif(UserComment=b"ASCII\0\0\0Harbour"), "a caption"),
    "a maker note": (SHOT, with_exif(MakerNote=b"focus points"), "other camera data"),
    "a private tag": (SHOT, with_exif(main={65000: "x1"}), "other data inside (TIFF 65000)"),
    "a JPEG comment": (JPEG, saved(comment="Harbour"), "a caption"),
    "a keyword": (saved(xmp=keywords("a")), saved(xmp=keywords("b", "a")), "other keywords"),
    "stars": (saved(xmp=xmp('xmp:Rating="0"')), saved(xmp=xmp('xmp:Rating="4"')), "a rating"),
    "a private property": (JPEG, saved(xmp=xmp('own:Box="7"')), "other data inside (Box)"),
    "broken XMP": (JPEG, saved(xmp=b"<a>Harbour"), "other data inside (XMP)"),
    "a city in IPTC": (JPEG, w.with_resource(JPEG, 1028, IPTC_CITY), "the place taken"),
    "a clipping path": (JPEG, w.with_resource(JPEG, 2000, b"knots"), "a drawn outline"),
    "a segment": (JPEG, w.with_segment(JPEG, 0xE9, b"Heat\0raw"), "other data inside (Heat)"),
    "a clip": (JPEG, JPEG + CLIP, "a motion clip"),
    "an archive": (JPEG, JPEG + b"PK\3\4 letters", "data after the picture"),
    "a gain map": (
        saved(xmp=GAIN_MAP["xmp"]),
        saved("MPO", **GAIN_MAP),
        "extra brightness for HDR screens",
    ),
    "a size for printing": (JPEG, saved(dpi=(600, 600)), "a size for printing"),
    "a PNG text": (PNG, w.with_chunk(PNG, b"tEXt", b"seed\0x"), "other data inside (seed)"),
    "a PNG chunk": (PNG, w.with_chunk(PNG, b"mkTS", b"layers"), "other data inside (mkTS)"),
    "after a PNG": (PNG, PNG + b"more", "data after the picture"),
    "a WebP chunk": (WEBP, w.with_riff_chunk(WEBP, b"NOTE", b"ab"), "other data inside (NOTE)"),
    "TIFF layers": (saved("TIFF"), saved("TIFF", tiffinfo={37724: b"8BIMLayr"}), "layers"),
    "a GIF comment": (saved("GIF"), saved("GIF", comment="Harbour"), "a caption"),
    "after a BMP": (saved("BMP"), saved("BMP") + b"more", "data after the picture"),
    "after a PPM": (saved("PPM"), saved("PPM") + b"more", "data after the picture"),
    "a clip in a HEIC": (saved("HEIC"), w.with_box(saved("HEIC"), b"mpvd", CLIP), "a motion clip"),
    "a JPEG 2000 box": (
        saved("JPEG2000"),
        w.with_box(saved("JPEG2000"), b"xml ", b"<map/>"),
        "other data inside (xml)",
    ),
}

HOLDS_THE_SAME = {
    "another encoding": (JPEG, saved(progressive=True)),
    "the saving program": (SHOT, with_exif(main={Tag.Software: "Editor 2"})),
    "the time of saving": (SHOT, with_exif(main={Tag.DateTime: "2025:01:01 00:00:00"})),
    "a program's signature": (JPEG, saved(comment="Created with GIMP")),
    "sRGB's own profile": (JPEG, saved(icc_profile=w.srgb_profile())),
    "a profile's name": (PNG, w.with_chunk(PNG, b"tEXt", b"icc:description\0sRGB")),
    "a screen's 28 dots a centimetre": (PNG, saved("PNG", dpi=(28 * 2.54, 28 * 2.54))),
    "padding": (JPEG, JPEG + bytes(300)),
    "keywords in another order": (saved(xmp=keywords("a", "b")), saved(xmp=keywords("b", "a"))),
    "another format": (saved("PNG", exif=exif()), saved("WEBP", lossless=True, exif=exif())),
}


@pytest.mark.parametrize("part", HOLDS_MORE)
def test_a_part_that_the_twin_lacks_is_an_advantage(part, write, compare):
    less, more, advantage = HOLDS_MORE[part]
    found = compare(write(more, "more"), write(less, "less"))
    assert found.first.relation is Relation.SAME_CONTENT
    assert (found.first.advantage, found.second.advantage, found.better) == (advantage, "", 1)
    assert (found.first.note, found.second.note) == (
        f"has {advantage}",
        f"the other has {advantage}",
    )


@pytest.mark.parametrize("part", HOLDS_THE_SAME)
def test_a_harmless_part_is_none(part, write, compare):
    found = compare(*map(write, HOLDS_THE_SAME[part], "ab"))
    assert found.first.relation is Relation.SAME_CONTENT
    assert not found.first.advantages and not found.second.advantages


def test_two_values_of_one_field_keep_both_files(write, compare):
    found = compare(write(with_exif(degrees=48), "a"), write(with_exif(degrees=41), "b"))
    assert found.first.advantage == found.second.advantage == "another place taken"


def test_an_editors_file_and_its_export_both_stay(write, compare):
    found = compare(write(w.photoshop_file(PICTURE), "a.psd"), write(PNG, "a.png"))
    assert found.first.advantage == "a form that can still be edited"
    assert found.second.advantage == "a form that any program can show"


@pytest.mark.parametrize("data", [JPEG, PNG], ids=["JPEG", "PNG"])
def test_the_same_coded_pixels_are_not_decoded(data, write, compare, monkeypatch):
    monkeypatch.delattr(Still, "_render")
    assert compare(write(data, "a"), write(data + CLIP, "b")).second.advantage == "a motion clip"


def test_the_same_coded_pixels_another_way_up_both_stay(write, compare):
    turned = with_exif(main={Tag.Orientation: 3})
    found = compare(write(SHOT, "a"), write(turned, "b"))
    assert found.first.advantage == found.second.advantage == "another way up"


def test_colours_hidden_under_transparency_are_an_advantage(save, compare):
    cut_out = PICTURE.convert("RGBA")
    mask = Image.new("L", cut_out.size)
    mask.paste(255, (20, 20, 140, 100))
    cut_out.putalpha(mask)
    wiped = Image.composite(cut_out, Image.new("RGBA", cut_out.size), mask)
    found = compare(save(cut_out, "a.png"), save(wiped, "b.png"))
    assert (found.first.advantage, found.second.advantage) == (
        "a picture under its see-through parts",
        "",
    )


@pytest.mark.parametrize("part", HOLDS_MORE)
def test_a_damaged_container_is_still_taken_apart(part):
    data, chance = HOLDS_MORE[part][1], random.Random(part)
    picture = open_picture(data)
    assert inventory_of(picture)
    for _ in range(40):
        spoiled = bytearray(data)
        for _ in range(3):
            spoiled[chance.randrange(-200, 400)] = chance.randrange(256)
        picture.data = bytes(spoiled)
        assert all(hash(each) is not None for each in inventory_of(picture))
