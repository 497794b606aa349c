"""The keeper is the best original, whatever its name, date or size in bytes."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter

import dupfinder
from dupfinder import Relation
from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.features import frame_hash
from dupfinder.review.marks import Marks
from tests.kinds.pictures import editing
from tests.kinds.pictures.making import camera_data, photo, scaled, with_text

# The original has the name that loses among equals.
ORIGINAL = "z (1).jpg"

RIVALS = {
    "smaller.png": lambda p: scaled(p, 0.5),
    "enlarged.png": lambda p: scaled(p, 2),
    "made from it.png": lambda p: p,
    "compressed.jpg": lambda p: p,
    "cropped.png": lambda p: scaled(editing.cropped(p, 0.1, 0.1, 0.9, 0.9), 2),
    "framed.png": editing.framed,
    "grey.png": lambda p: p.convert("L"),
    "watermarked.png": lambda p: with_text(p, "PROOF"),
}


@pytest.mark.parametrize("rival", RIVALS)
def test_the_original_wins(rival, save, compare):
    original = save(photo(1), ORIGINAL, quality=88)
    with Image.open(original) as decoded:
        copy = save(RIVALS[rival](decoded), rival, quality=50)
    assert compare(original, copy).better == 1


def test_among_all_of_them_too(save, tmp_path):
    original = save(photo(1), ORIGINAL, quality=88)
    with Image.open(original) as decoded:
        for name, change in RIVALS.items():
            save(change(decoded), name, quality=50)
    (group,) = dupfinder.scan(tmp_path).groups
    assert (group.keeper.path, len(group)) == (str(original), 1 + len(RIVALS))


def test_camera_data_decides_between_equal_pixels(save, compare):
    found = compare(save(photo(1), "a.jpg", exif=camera_data()), save(photo(1), "stripped.jpg"))
    assert (found.better, found.first.advantage, found.second.advantage) == (1, "camera data", "")


def test_a_thumbnail_with_camera_data_does_not_beat_the_full_picture(save, compare):
    thumbnail = save(scaled(photo(1), 0.4), "thumbnail.jpg", exif=camera_data())
    found = compare(save(photo(1), "full.jpg", quality=92), thumbnail)
    assert (found.better, found.first.advantage) == (1, "more detail")
    assert found.second.advantage == "camera data"


@pytest.mark.parametrize("pose", frame_hash.POSES)
def test_full_photos_are_posed_as_their_thumbnails_are(pose):
    pixels, matrix = np.asarray(photo(1, (64, 48)).convert("L")), geometry.pose_matrix(*pose)
    size = (48, 64) if pose[0] else (64, 48)
    laid = geometry.warp(pixels, geometry.Overlay(matrix), size)
    assert np.array_equal(geometry.posed(pixels, matrix, size), laid.round())


SPOILED = {
    "compressed.jpg": lambda p: editing.through_jpeg(p, 40),
    "compressed.png": lambda p: editing.through_jpeg(p, 65),
    "turned.jpg": lambda p: editing.through_jpeg(p.rotate(90, expand=True), 50),
    "softened.jpg": lambda p: p.filter(ImageFilter.GaussianBlur(0.5)),
}


@pytest.mark.parametrize("quality", [75, 90])
@pytest.mark.parametrize("name", SPOILED)
def test_a_fine_last_saving_does_not_hide_an_earlier_loss(name, quality, save, compare):
    original = save(photo(1, (645, 483)), ORIGINAL, quality=quality)
    with Image.open(original) as decoded:
        copy = save(SPOILED[name](decoded), name, quality=96)
    found = compare(original, copy)
    assert found.first.relation is Relation.SAME_CONTENT
    assert found.better == 1 and "more detail" in found.first.advantage


@pytest.mark.parametrize("quality", [75, 90])
@pytest.mark.parametrize("name", ["converted.webp", "converted.png"])
def test_a_conversion_never_stands_in_for_its_original(name, quality, save, compare):
    original = save(photo(1, (645, 483)), ORIGINAL, quality=quality)
    with Image.open(original) as decoded, Image.open(save(decoded, "a.webp", quality=80)) as webp:
        found = compare(original, save(webp if "png" in name else decoded, name, quality=80))
    assert found.first.relation is Relation.SAME_CONTENT
    assert found.better >= 0 and "more detail" in found.first.advantage


def test_ruled_lines_are_not_taken_for_rounding(save, compare):
    form = Image.new("L", (900, 600), 255)
    for y in range(43, 600, 56):
        ImageDraw.Draw(form).rectangle((35, y, 860, y + 26), 245, 190)
    form = with_text(form, "Name", colour=40)
    found = compare(save(form, "a.png"), save(form, "b.jpg", quality=85))
    assert (found.better, found.second.advantage) == (1, "")


def test_where_nothing_tells_which_came_first_no_rule_marks_either(save, tmp_path):
    for seed in (1, 2):
        save(editing.noisy(photo(1), seed), f"{seed}.jpg", quality=90 + seed)
    marks = Marks(dupfinder.scan(tmp_path).groups)
    marks.mark_by_rule("same")
    assert marks.groups[0].rows[1].relation is Relation.SAME_CONTENT and not marks.marked


def test_a_lossless_original_beats_its_jpeg(save, compare):
    assert compare(save(photo(1), "a.png"), save(photo(1), "b.jpg", quality=80)).better == 1


def test_all_shades_beat_a_palette_of_few(save, compare):
    full = photo(1).convert("L")
    reduced = full.point(lambda level: level // 5 * 5 + 2).convert("P")
    found = compare(save(full, "a.png"), save(reduced, "b.png"))
    assert (found.better, found.first.advantage) == (1, "perhaps more detail")


def test_a_scan_beats_its_compressed_copy_as_a_pdf_too(save, compare):
    page = with_text(Image.new("L", (640, 480), 235), "Total 120.50", colour=30)
    found = compare(*(save(page, f"{n}.pdf", quality=n, title="Bill") for n in (100, 60)))
    assert (found.better, found.second.note) == (1, "more compressed")
