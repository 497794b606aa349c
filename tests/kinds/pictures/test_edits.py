"""Every kind of edited copy is found, and named."""

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageEnhance, ImageFilter, ImageOps

import dupfinder
from dupfinder import Relation
from dupfinder.kinds.pictures.align.correlation import LocalCorrelation, Texture
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.compare.verdict import compare_stills
from dupfinder.kinds.pictures.wording import PictureDifference
from tests.kinds.pictures import editing
from tests.kinds.pictures.editing import cropped
from tests.kinds.pictures.making import camera_data, photo, scaled, with_text

SAME, PART, SIMILAR = Relation.SAME_CONTENT, Relation.CONTAINED, Relation.SIMILAR

EDITS = {
    "saved again": (lambda p: editing.through_jpeg(p, 40), SAME, "more compressed"),
    "resized": (lambda p: scaled(p, 0.5), SAME, "smaller: 320 x 240 of 640 x 480"),
    "turned": (lambda p: p.rotate(90, expand=True), SAME, "rotated"),
    "squashed": (lambda p: p.resize((420, 480)), SIMILAR, "squashed"),
    "mirrored": (ImageOps.mirror, SIMILAR, "mirrored"),
    "grey": (lambda p: p.convert("L"), SIMILAR, "black and white"),
    "recoloured": (lambda p: Image.merge("RGB", p.split()[::-1]), SIMILAR, "other colours"),
    "lighter": (lambda p: ImageEnhance.Brightness(p).enhance(1.25), SIMILAR, "lighter"),
    "blurred": (lambda p: p.filter(ImageFilter.GaussianBlur(2.5)), SIMILAR, "blurrier"),
    "watermarked": (lambda p: with_text(p, "PROOF"), SIMILAR, "with a watermark"),
    "cropped": (lambda p: cropped(p, 0.1, 0.1, 0.9, 0.85), PART, "cropped"),
    "a quarter": (lambda p: cropped(p, 0.4, 0.3, 0.9, 0.8), PART, "cropped"),
    "tilted": (
        lambda p: cropped(p.rotate(23, Image.Resampling.BICUBIC), 0.2, 0.2, 0.8, 0.8),
        PART,
        "cropped, straightened",
    ),
    "framed": (editing.framed, SIMILAR, "framed"),
    "captioned": (editing.captioned, SIMILAR, "captioned"),
    "screenshot": (editing.in_screenshot, SIMILAR, "inside a screenshot"),
    "print": (editing.photographed, SIMILAR, "photographed from a print"),
    "several": (
        lambda p: scaled(ImageOps.mirror(cropped(p, 0.1, 0.2, 0.8, 0.9)), 0.7).convert("L"),
        SIMILAR,
        "cropped, mirrored, black and white",
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_named(edit, save, compare):
    change, relation, note = EDITS[edit]
    original = save(photo(1), "original.jpg", quality=95)
    found = compare(save(change(photo(1)), "copy.jpg", quality=85), original)
    assert found.first.relation is relation
    assert note in found.first.note
    assert found.better <= 0


@pytest.mark.parametrize("scheme", ["one-permutation", "k-hash", "bottom-k"])
def test_a_scan_finds_each_edit_and_no_stranger(scheme, save, tmp_path):
    for seed, (edit, (change, _, _)) in enumerate(EDITS.items()):
        save(photo(seed), f"{edit}.original.jpg", quality=95, exif=camera_data())
        save(change(photo(seed)), f"{edit}.copy.jpg", quality=85)
    groups = dupfinder.scan(tmp_path, scheme=scheme).groups
    assert sorted([row.path for row in group] for group in groups) == sorted(
        [str(tmp_path / f"{edit}.{which}.jpg") for which in ("original", "copy")] for edit in EDITS
    )


def test_unrelated_photos_do_not_match(save, compare):
    paths = [save(photo(seed), f"{seed}.jpg") for seed in range(6)]
    assert not any(compare(paths[0], other) for other in paths[1:])


def test_a_verdict_does_not_depend_on_the_order(save, compare):
    original = save(photo(2), "original.jpg")
    crop = save(cropped(photo(2), 0.1, 0.1, 0.8, 0.8), "crop.jpg")
    one, other = compare(original, crop), compare(crop, original).swapped()
    assert one.first.note == other.first.note == "shows more of the picture"
    assert (one.second.relation, one.better) == (other.second.relation, other.better) == (PART, 1)


def test_a_burst_in_which_something_moved_is_not_the_same(save, compare):
    moved = photo(3)
    moved.paste(moved.crop((300, 200, 340, 260)), (306, 200))
    found = compare(save(moved, "2.jpg", quality=92), save(photo(3), "1.jpg", quality=92))
    assert found.first.relation is SIMILAR


def test_a_burst_from_a_shaky_hand_is_not_the_same(save, compare):
    scene = photo(3, (660, 500))
    frames = [save(scene.crop((x, 0, x + 640, 480)), f"{x}.jpg") for x in (0, 3)]
    assert compare(*frames).first.relation is SIMILAR


def test_a_burst_from_a_tripod_is_told_by_its_time(save, compare):
    frames = []
    for fraction in ("10", "35"):
        exif = camera_data()
        taken = exif.get_ifd(ExifTags.IFD.Exif)
        taken[ExifTags.Base.DateTimeOriginal] = "2025:06:01 12:00:00"
        taken[ExifTags.Base.SubsecTimeOriginal] = fraction
        frames.append(save(editing.noisy(photo(3), int(fraction)), f"{fraction}.jpg", exif=exif))
    found = compare(*frames).first
    assert found.relation is SIMILAR
    assert found.note == "another shot of the same scene, less than a second apart"


def test_a_small_patch_of_another_colour_is_a_difference(save, compare):
    planes = photo(4).convert("YCbCr").split()
    planes[2].paste(200, (300, 200, 340, 240))
    tinted = save(Image.merge("YCbCr", planes).convert("RGB"), "tinted.png")
    assert compare(tinted, save(photo(4), "plain.png")).first.relation is SIMILAR


def test_a_dark_picture_is_found_tilted_on_white(save, compare):
    night = Image.new("RGB", (640, 480), (8, 8, 12))
    night.paste(cropped(photo(3), 0.2, 0.4, 0.8, 0.65), (130, 180))
    tilted = night.rotate(35, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    assert compare(save(tilted, "tilted.jpg"), save(night, "night.jpg")).first.similarity > 0.9


def test_one_object_in_two_scenes_makes_no_copy(save, compare):
    def scene(name, colour, place, seed):
        sky = Image.new("RGB", (640, 480), colour)
        sky.paste(scaled(cropped(photo(3), 0.3, 0.3, 0.6, 0.7), 0.7), place)
        sky.paste(photo(seed).resize((30, 30)), (place[0] + 170, place[1]))
        return save(sky, name)

    first = scene("a.png", (40, 90, 200), (220, 160), 4)
    assert compare(first, scene("b.png", (150, 70, 40), (250, 180), 5)) is None


def test_one_object_counts_for_less_against_another_sky():
    def scene(sky, retouched):
        plane = np.broadcast_to(sky, (112, 112)).astype(np.float32)
        plane[40:70, 40:70] = np.asarray(photo(1).convert("L"))[:120:4, :120:4]
        if retouched:
            plane[40:48, 40:70] = np.asarray(photo(2).convert("L"))[:32:4, :120:4]
        return Texture.of(plane)

    dusk, everywhere = np.linspace(60, 110, 112)[:, None], np.ones((112, 112), bool)
    under_one_sky, _ = LocalCorrelation(scene(dusk, False), scene(dusk, True)).agreement(everywhere)
    under_two, _ = LocalCorrelation(scene(dusk, False), scene(85, True)).agreement(everywhere)
    assert under_two < under_one_sky - 0.1


def test_plain_arrays_can_be_compared():
    whole, crop = np.asarray(photo(1)), np.asarray(cropped(photo(1), 0.1, 0.1, 0.8, 0.8))
    found = compare_stills(Still.of_pixels(crop), Still.of_pixels(whole))
    assert (found.first.relation, found.first.differences) == (PART, (PictureDifference.CROPPED,))
    assert compare_stills(Still.of_pixels(whole), Still.of_pixels(whole)).first.relation is SAME
