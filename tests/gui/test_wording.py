import os

import pytest
from PySide6.QtGui import QFont

from dupfinder.gui import painting, theme, wording
from dupfinder.gui.listing.contrast import best_size, differing_folders, differing_part
from dupfinder.gui.progress_page import time_left
from dupfinder.model import File, Group, Kind, Relation, Row, Stage, Traits
from dupfinder.model.remarks import STAGE_NAMES
from dupfinder.wording.display import percent


def picture(name, size=10, second=0, width=100, digest="", **more):
    traits = Traits("JPEG", width=width, height=100)
    return File(f"/p/{name}", size, second * 10**9, digest or name, Kind.PICTURE, traits, **more)


def sentence_on(row, marked=frozenset()):
    return wording.loss_sentence(Group((Row(picture("a"), Relation.KEEPER), row)), row, marked)


@pytest.mark.parametrize(
    ("text", "other", "parts"),
    [
        ("lake (1).jpg", "lake.jpg", ("lake", " (1)", ".jpg")),
        ("Photos/2023/May", "Photos/2024/May", ("Photos/", "2023", "/May")),
        ("Copy of a.txt", "a.txt", ("", "Copy of ", "a.txt")),
        ("a.a", "a.a.a", ("a.a", "", "")),
    ],
)
def test_the_part_in_which_two_paths_differ_is_found(text, other, parts):
    assert differing_part(text, other) == parts


def test_only_a_size_that_stands_out_is_picked_out():
    for other, best in ((5_000_001, None), (900, 5_000_000)):
        files = [picture("a", size=5_000_000), picture("b", size=other)]
        assert best_size(Group(tuple(Row(file, Relation.SIMILAR) for file in files))) == best


def test_a_folders_name_is_never_split():
    assert differing_folders("Pictures - Copy/Italy", "Pictures/Italy") == (
        "",
        "Pictures - Copy",
        "/Italy",
    )


@pytest.mark.parametrize(
    ("parts", "shorter"),
    [
        (("Old/Disk/", "Backup", "/Italy"), ("…/Disk/", "Backup", "/Italy")),
        (("", "Backup/", "Pictures/Italy"), ("", "Backup/", "…/Italy")),
        (("", "Backup", "/Pictures/Italy"), ("", "Backup", "/…")),
        (("", "", "Pictures/Italy"), ("…/Italy", "", "")),
        (("Pictures/Italy", "", ""), ("Italy", "", "")),
    ],
)
def test_a_path_is_shortened_by_whole_folders(qapp, parts, shorter):
    parts, shorter = (tuple(t.replace("/", os.sep) for t in each) for each in (parts, shorter))
    assert painting.shortened(parts, QFont(), painting.width_of(shorter, QFont())) == shorter


def test_an_enlarged_twin_is_not_picked_out_as_better():
    enlarged = Row(picture("b", size=900, width=400), Relation.SAME_CONTENT, 1.0, "/p/a")
    assert best_size(Group((Row(picture("a"), Relation.KEEPER), enlarged))) is None


@pytest.mark.parametrize(("words", "said"), [(310, "98% alike"), (600, "")])
def test_a_much_longer_text_is_not_said_to_be_almost_the_same(words, said):
    draft, other = (
        File(f"/p/{count}", 1, 0, "", Kind.DOCUMENT, Traits("text", words=count))
        for count in (300, words)
    )
    row = Row(other, Relation.SIMILAR, 0.98, draft.path)
    assert wording.likeness_of(row, Group((Row(draft, Relation.KEEPER), row))) == said


def test_a_difference_is_never_rounded_to_100_per_cent():
    assert [percent(share) for share in (0.9999, 1.0, 0.604)] == ["99%", "100%", "60%"]
    assert percent(1.0, differs=True) == "99%"


@pytest.mark.parametrize(
    ("relation", "more", "tone", "words"),
    [
        (Relation.IDENTICAL, {}, "good", "Nothing is lost"),
        (Relation.SAME_CONTENT, {}, "good", "Nothing you would see is lost"),
        (Relation.SAME_CONTENT, {"advantage": "camera data"}, "warning", "has camera data"),
        (Relation.CONTAINED, {"note": "cropped"}, "warning", "What differs: cropped"),
        (Relation.SIMILAR, {"note": "2 numbers differ"}, "warning", "2 numbers differ"),
        (Relation.LOOK_ALIKE, {}, "danger", "a different file"),
    ],
)
def test_the_sentence_says_what_would_be_lost(relation, more, tone, words):
    copy = picture("b", digest="a" if relation is Relation.IDENTICAL else "b")
    said = sentence_on(Row(copy, relation, 1.0, "/p/a", **more))
    assert said[0] == tone and words in said[1]


def test_a_copy_with_a_companion_is_not_called_harmless():
    row = Row(picture("b", digest="a", companions=("/p/b.xmp",)), Relation.IDENTICAL, 1.0, "/p/a")
    tone, text = sentence_on(row)
    assert tone == "warning" and "b.xmp" in text


def test_a_copy_whose_twin_is_marked_is_not_called_harmless():
    row = Row(picture("b", digest="a"), Relation.IDENTICAL, 1.0, "/p/a")
    assert sentence_on(row, marked={"/p/a"})[0] == "warning"


def test_paths_are_shown_from_the_scanned_folder(tmp_path):
    base = wording.common_base([str(tmp_path / "One"), str(tmp_path / "Two")])
    assert wording.short_path(str(tmp_path / "One" / "a\nb"), base) == f"One{os.sep}a\\nb"


def test_every_stage_and_relation_has_a_name():
    assert set(STAGE_NAMES) == set(Stage) and set(wording.RELATION_NAMES) == set(Relation)


def test_the_time_left_follows_the_pace():
    assert time_left(done=100, remaining=1800, seconds=10) == "About 3 minutes left in this step"
    assert time_left(done=100, remaining=1800, seconds=0.1) == ""


def luminance(colour):
    shares = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_every_text_colour_can_be_read_on_every_ground(colours):
    texts = {"text", "muted", *wording.RELATION_TONES.values()}
    pairs = [
        (getattr(colours, text), ground)
        for text in texts
        for ground in (colours.window, colours.card, colours.selected)
    ]
    for pair in [*pairs, ("#ffffff", colours.button)]:
        darker, lighter = sorted(map(luminance, pair))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair
