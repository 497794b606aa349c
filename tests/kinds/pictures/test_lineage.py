"""A rule may mark a twin only if the other explains it. More fine detail shows nothing."""

import io

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter

from dupfinder import Relation
from dupfinder.kinds.pictures.compare.lineage import quantisation, resizing
from dupfinder.kinds.pictures.compare.still import Still
from tests.kinds.pictures.editing import noisy
from tests.kinds.pictures.making import photo, scaled
from tests.kinds.pictures.wrapping import decoded, encoded

SCENE = photo(5, (400, 300))
ORIGINALS = {
    "fine JPEG": encoded(SCENE, quality=92),
    "coarse JPEG": encoded(SCENE, quality=65),
    "WebP": encoded(SCENE, "WEBP", quality=80),
}


def sharpened(image, percent):
    return image.filter(ImageFilter.UnsharpMask(1, percent, 0))


def by_another_encoder(image, quality):
    """Save pixels that are off by a level here and there, as another decoder gives them."""
    return encoded(noisy(image, sigma=0.3), quality=quality)


SEEMINGLY_BETTER = {
    "noisy": lambda p: encoded(noisy(p, sigma=3), quality=90),
    "noisy, saved finely": lambda p: encoded(noisy(p, sigma=2), quality=98),
    "noisy, saved without loss": lambda p: encoded(noisy(p, sigma=2), "BMP"),
    "sharpened": lambda p: encoded(sharpened(p, 40), quality=96),
    "sharpened and noisy": lambda p: encoded(noisy(sharpened(p, 15), sigma=2), quality=90),
    "enlarged": lambda p: encoded(scaled(p, 1.3), quality=92),
    "enlarged in blocks": lambda p: encoded(
        p.resize((600, 450), Image.Resampling.NEAREST), quality=95
    ),
    "enlarged and sharpened": lambda p: encoded(noisy(sharpened(scaled(p, 1.4), 60)), quality=92),
}

PLAIN_COPIES = {
    "coarser": lambda p: encoded(p, quality=60),
    "finer": lambda p: encoded(p, quality=97),
    "coarser, by another encoder": lambda p: by_another_encoder(p, 60),
    "a messenger's": lambda p: encoded(p.resize((280, 210), Image.Resampling.BILINEAR), quality=75),
    "half the size": lambda p: encoded(scaled(p, 0.5), quality=80),
    "quickly reduced": lambda p: encoded(Image.fromarray(cv2.resize(np.asarray(p), (240, 180)))),
    "a lossless thumbnail": lambda p: encoded(scaled(p, 0.4), "PNG"),
    "WebP": lambda p: encoded(p, "WEBP", quality=60),
    "the same pixels in a larger file": lambda p: encoded(p, "BMP"),
    "enlarged": lambda p: encoded(scaled(p, 1.5), "BMP"),
}


@pytest.mark.parametrize("original", ORIGINALS)
@pytest.mark.parametrize("edit", SEEMINGLY_BETTER)
def test_an_edit_never_stands_in_for_its_original(edit, original, write, compare):
    data = ORIGINALS[original]
    found = compare(write(data, "a"), write(SEEMINGLY_BETTER[edit](decoded(data)), "b")).first
    assert found.advantages or found.relation is Relation.SIMILAR


ENLARGEMENTS = {
    "with grain": lambda p: encoded(noisy(scaled(p, 1.5), sigma=2), "BMP"),
    "sharpened": lambda p: encoded(sharpened(scaled(p, 1.5), 100), quality=93),
}


@pytest.mark.parametrize("export", ENLARGEMENTS)
def test_nor_does_an_enlargement_for_a_soft_and_finely_saved_one(export, write, compare):
    data = encoded(SCENE.filter(ImageFilter.GaussianBlur(2)), quality=97)
    assert compare(
        write(data, "a"), write(ENLARGEMENTS[export](decoded(data)), "b")
    ).first.advantages


def test_nor_a_finer_saving_for_one_in_printing_inks(write, compare):
    black = SCENE.convert("L").point(lambda level: level // 2)
    data = encoded(Image.merge("CMYK", [*SCENE.split(), black]), quality=85)
    again = encoded(Image.open(io.BytesIO(data)), quality=98)
    assert compare(write(data, "a"), write(again, "b")).first.advantages


def test_a_sharpened_enlargement_is_told_from_the_source_of_a_soft_reduction():
    def is_sharpened(*small_and_large):
        stills = (Still.of_pixels(np.asarray(image)) for image in small_and_large)
        return resizing._Sample(*stills, np.eye(3)).spectral_signs()[2]

    assert is_sharpened(SCENE, scaled(SCENE, 1.2).filter(ImageFilter.UnsharpMask(1.5, 100, 0)))
    assert not is_sharpened(SCENE.resize((280, 210), Image.Resampling.BILINEAR), SCENE)


def test_a_fine_jpeg_errs_beyond_its_rounding_beside_its_export_but_not_beside_its_source():
    data = encoded(SCENE, quality=97)
    steps = np.array(Image.open(io.BytesIO(data)).quantization[0], np.float32)
    source, jpeg, export = (
        quantisation.block_dct(np.asarray(image.convert("L")))
        for image in (SCENE, decoded(data), decoded(encoded(decoded(data), "WEBP", quality=95)))
    )
    assert quantisation.errs_beyond(export, jpeg, steps)
    assert not quantisation.errs_beyond(source, jpeg, steps)


@pytest.mark.parametrize("copy", PLAIN_COPIES)
def test_a_plain_copy_is_spare(copy, write, compare):
    data = encoded(SCENE, quality=85)
    found = compare(write(data, "a"), write(PLAIN_COPIES[copy](decoded(data)), "b"))
    assert (found.second.relation, found.second.advantage) == (Relation.SAME_CONTENT, "")
    assert found.better == 1


def test_so_is_a_smooth_and_grainy_picture_at_half_the_size(write, compare):
    data = encoded(noisy(photo(5).filter(ImageFilter.GaussianBlur(5)), sigma=3), quality=92)
    found = compare(write(data, "a"), write(encoded(scaled(decoded(data), 0.5), quality=80), "b"))
    assert (found.better, found.second.relation, found.second.advantage) == (
        1,
        Relation.SAME_CONTENT,
        "",
    )


def test_so_is_one_that_another_encoder_saved_a_little_more_coarsely(write, compare):
    data = encoded(scaled(photo(5, (1280, 960)), 0.5), quality=85)
    found = compare(write(data, "a"), write(by_another_encoder(decoded(data), 78), "b"))
    assert (found.better, found.second.note, found.second.advantage) == (1, "more compressed", "")


def test_a_picture_that_was_turned_is_someones_work(write, compare):
    data = ORIGINALS["fine JPEG"]
    turned = encoded(decoded(data).transpose(Image.Transpose.ROTATE_90), quality=70)
    found = compare(write(data, "a"), write(turned, "b"))
    assert "another way up" in found.first.advantage and "another way up" in found.second.advantage


def test_an_icon_drawn_larger_is_no_enlargement(save, compare):
    def icon(side):
        drawing = Image.new("RGBA", (1024, 1024))
        ImageDraw.Draw(drawing).ellipse((90, 90, 930, 930), "#3070c0")
        ImageDraw.Draw(drawing).polygon([(380, 280), (760, 510), (380, 740)], "white")
        return save(drawing.reduce(1024 // side), f"{side}.png")

    found = compare(icon(256), icon(128))
    assert (found.better, found.first.note) == (1, "larger: 256 x 256, not 128 x 128")
