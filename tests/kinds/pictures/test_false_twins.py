"""Pictures that look alike at a glance, and what is truly said of them."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageEnhance, ImageFilter

from dupfinder import Relation
from tests.kinds.pictures.editing import cropped, noisy
from tests.kinds.pictures.making import photo, receipt, scaled, with_text, worn
from tests.kinds.pictures.wrapping import Tag, encoded, exif

SIZE = (320, 240)
SAME, SIMILAR, LOOK_ALIKE = Relation.SAME_CONTENT, Relation.SIMILAR, Relation.LOOK_ALIKE

DEEP = {
    "dim.png": lambda grey: grey.astype(np.uint16) + 100,
    "float.tif": lambda grey: grey.astype(np.float32) / 25_000,
    "negative.tif": lambda grey: grey.astype(np.int32) - 1000,
    "mask.png": lambda grey: (grey > 128).astype(np.uint8),
    "deep mask.png": lambda grey: (grey > 128).astype(np.uint16),
}


@pytest.mark.parametrize("name", DEEP)
def test_pictures_that_show_as_black_are_no_twins(name, save, compare):
    def frame(seed):
        samples = DEEP[name](np.asarray(photo(seed, SIZE).convert("L")))
        return save(Image.fromarray(samples), f"{seed} {name}")

    assert compare(frame(1), frame(2)) is None


def test_deep_samples_that_differ_below_eight_bits_keep_both_files(save, compare):
    deep = np.asarray(photo(1, SIZE).convert("L")).astype(np.uint16) * 257
    found = compare(save(Image.fromarray(deep), "a.png"), save(Image.fromarray(deep ^ 3), "b.png"))
    assert found.first.advantages and found.second.advantages


def test_white_lettering_on_transparency_is_compared(save, compare):
    def logo(word):
        image = Image.new("RGBA", (480, 160))
        image.paste(photo(1, (140, 140)), (10, 10))
        return save(with_text(image, word, (0.4, 0.3)), f"{word}.png")

    assert compare(logo("North"), logo("South")).first.relation is not SAME


def test_a_blurred_number_plate_is_seen_at_full_size(save, compare):
    street, plate = photo(1).resize((2800, 2100)), (1400, 1000, 1450, 1012)
    street.paste((200, 200, 190), plate)
    ImageDraw.Draw(street).text(plate[:2], "AB 1234", (90, 90, 90), font_size=11)
    original = save(street, "original.jpg", quality=95)
    street.paste(street.crop(plate).filter(ImageFilter.GaussianBlur(2)), plate)
    assert compare(original, save(street, "shared.jpg", quality=90)).first.relation is SIMILAR


@pytest.mark.parametrize("suffix", ["jpg", "png"])
def test_frames_of_a_fixed_camera_are_no_twins(suffix, save, compare):
    frames = (save(noisy(photo(1, SIZE), n), f"{n}.{suffix}", quality=90) for n in (1, 2))
    found = compare(*frames).first
    assert (found.relation, found.note) == (SIMILAR, "faint differences all over")


def test_nor_are_those_of_two_days(write, compare):
    frames = (
        write(
            encoded(noisy(photo(1, SIZE), n), quality=90 + n, exif=exif(f"2024:05:0{n} 10:00:00")),
            str(n),
        )
        for n in (1, 2)
    )
    found = compare(*frames).first
    assert (found.relation, found.note) == (SIMILAR, "dated to another time")


@pytest.mark.parametrize("suffix", ["gif", "webp", "png"])
def test_an_animation_at_another_speed_is_another_version(suffix, save, compare):
    first, *rest = (photo(seed, (160, 120)).convert("L") for seed in (1, 2))
    slow, fast = (
        save(first, f"{each}.{suffix}", save_all=True, append_images=rest, duration=each)
        for each in (500, 50)
    )
    found = compare(slow, fast)
    assert found.first.relation is SIMILAR
    assert (found.first.note, found.second.note) == ("plays slower", "plays faster")


def test_shots_of_a_burst_are_told_apart_by_time_and_sharpness(write, compare):
    scene = photo(3, (660, 500))
    sharp = scene.crop((0, 0, 640, 480))
    shaken = with_text(scene, "bird").crop((9, 5, 649, 485)).filter(ImageFilter.BoxBlur(1))
    found = compare(
        write(encoded(shaken, exif=exif("2024:05:04 10:00:00")), "1"),
        write(encoded(sharp, exif=exif("2024:05:04 10:00:03")), "2"),
    )
    assert found.first.note == "another shot of the same scene, 3 seconds earlier, less sharp"
    assert found.second.note == "another shot of the same scene, 3 seconds later, the sharper shot"
    assert (found.first.relation, found.better) == (SIMILAR, -1)


def test_a_bracket_within_one_second_is_told_by_its_exposure(write, compare):
    frames = (
        write(
            encoded(
                ImageEnhance.Brightness(photo(1, SIZE)).enhance(gain),
                exif=exif(ExposureTime=gain / 100),
            ),
            str(gain),
        )
        for gain in (0.6, 1)
    )
    note = compare(*frames).first.note
    assert note.startswith("another shot of the same scene, less than") and "darker" in note


def test_what_enters_a_scene_between_undated_shots_is_no_watermark(save, compare):
    scene = photo(3, (660, 500))
    later = with_text(scene, "bird").crop((6, 4, 646, 484))
    note = compare(save(later, "2.jpg"), save(scene.crop((0, 0, 640, 480)), "1.jpg")).first.note
    assert "part of the picture differs" in note and "watermark" not in note


def test_two_scans_of_one_receipt_are_not_said_to_have_other_content(save, compare):
    found = compare(*(save(worn(receipt(1), seed), f"{seed}.jpg") for seed in (1, 4))).first
    assert found.relation is not SAME and "other content" not in found.note


def flag(colours, emblem=False):
    image = Image.new("RGB", (300, 200))
    for n, colour in enumerate(colours):
        image.paste(colour, (100 * n, 0, 100 * n + 100, 200))
    if emblem:
        ImageDraw.Draw(image).regular_polygon((150, 100, 22), 5, fill="#704010")
    return image


def glossy(image):
    light = np.linspace(1, 0.55, image.height)[:, None, None]
    return Image.fromarray((np.asarray(image) * light).astype(np.uint8))


def code(text):
    modules = Image.fromarray(cv2.QRCodeEncoder.create().encode(text))
    return modules.resize((330, 330), Image.Resampling.NEAREST)


GREEN_WHITE_RED = ("#009246", "white", "#ce2b37")
DESIGNS = {
    "flags.png": (flag(GREEN_WHITE_RED), flag(("#0055a4", "white", "#ef4135"))),
    "flags.jpg": (flag(GREEN_WHITE_RED), flag(("#0055a4", "white", "#ef4135"))),
    "emblems.png": (flag(GREEN_WHITE_RED), flag(GREEN_WHITE_RED, emblem=True)),
    "glossy.png": (flag(GREEN_WHITE_RED), glossy(flag(GREEN_WHITE_RED, emblem=True))),
    "codes.png": (code("row 4, seat 100001"), code("row 4, seat 100002")),
    "codes.jpg": (code("row 4, seat 100001"), code("row 4, seat 100002")),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_other_flags_and_codes_are_look_alikes_at_most(name, save, compare):
    found = compare(*map(save, DESIGNS[name], (f"1 {name}", f"2 {name}")))
    assert found is None or found.first.relation is LOOK_ALIKE


@pytest.mark.parametrize("name", ["emblems.png", "codes.png"])
def test_their_own_copies_are_still_twins(name, save, compare):
    image = DESIGNS[name][1]
    assert compare(save(image, name), save(scaled(image, 0.7), "copy.jpg")).first.relation is SAME


def test_a_code_is_kept_before_a_larger_jpeg_with_its_very_pixels(save, compare):
    image = code("row 4").resize((200, 200), Image.Resampling.NEAREST)
    found = compare(save(image.convert("1"), "code.png"), save(image, "code.jpg", quality=92))
    assert (found.better, found.second.note, found.second.advantage) == (1, "saved as JPEG", "")


def test_a_thumbnail_that_shows_a_little_more_does_not_win(save, compare):
    scene = photo(1, (1200, 750))
    large = save(cropped(scene, 0, 0.05, 1, 0.95), "large.jpg")
    found = compare(large, save(scaled(scene, 0.25), "thumbnail.jpg"))
    assert (found.first.relation, found.better) == (SIMILAR, 1)


def test_a_black_and_white_edit_does_not_win(save, compare):
    mixed = photo(1, SIZE).convert("L", (0.1, 0.3, 0.6, 0))
    assert compare(save(photo(1, SIZE), "colour.jpg"), save(mixed, "grey.png")).better == 1


@pytest.mark.parametrize("lost, filling", [(512, 512), (300, 0)], ids=["overwritten", "missing"])
def test_a_damaged_file_does_not_win(lost, filling, write, compare):
    data = encoded(photo(1), quality=92)
    at = len(data) * 9 // 10
    found = compare(write(data[:at] + bytes(filling) + data[at + lost :], "a"), write(data, "b"))
    assert found.better == -1 and "damaged" in found.first.note


@pytest.mark.parametrize("quality", [85, 90])
def test_a_later_export_does_not_win(quality, write, compare):
    sharpened = photo(1, SIZE).filter(ImageFilter.UnsharpMask(1, 30, 0))
    saved_later = exif(main={Tag.DateTime: "2025:01:01 00:00:00"})
    export = write(encoded(sharpened, quality=quality, exif=saved_later), "export")
    assert compare(write(encoded(photo(1, SIZE), quality=90, exif=exif()), "a"), export).better == 1
