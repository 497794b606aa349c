import pytest

from dupfinder.files.companions import companions_among
from dupfinder.review.marks import Marks
from tests.scanning.trees import binary, text

LONG = "Screenshot_20210605-142322_Some Application Name"


@pytest.mark.parametrize(
    ("owner", "other", "is_sidecar"),
    [
        ("IMG_1.HEIC", "IMG_1.MOV", False),
        ("DSC_1.NEF", "dsc_1.jpg", False),
        ("a.jpg", "a.xmp", True),
        ("a.cr2", "a.cr2.xmp", True),
        ("IMG_1234.HEIC", "IMG_O1234.AAE", True),
        ("a.jpg", "a.json", True),
        ("a.jpg", "a.jpg.json", True),
        ("a.jpg", "a.jpg.supplemental-metadata.json", True),
        ("a.jpg", "a.jpg.suppl.json", True),
        ("a.jpg", "a.jpg..json", True),
        ("a(1).jpg", "a.jpg(1).json", True),
        ("a(2).jpg", "a.jpg.supplemental-metadata(2).json", True),
        (f"{LONG}.jpg", f"{LONG[:46]}.json", True),
        ("a.b.jpg", "a.b.supplemental-metadata.json", True),
        ("DSC0001.jpg", "DSC0001O.aae", True),
        ("a.cr2", "a_01.cr2.xmp", True),
        ("a.psd", "a.xmp", True),
        ("C0001.MP4", "C0001M01.XML", True),
        ("GX010001.MP4", "GL010001.LRV", True),
        ("talk.flv", "talk.info.json", True),
        ("film.mkv", "film.en.srt", True),
        ("film.mkv", "film.pt-BR.forced.vtt", True),
        ("clip.mp4", "clip.mp4.json", True),
        ("PXL_1.MP.jpg", "PXL_1.MP", True),
        ("DSC_0001.JPG", "DSC_0001.WAV", True),
        ("a.jpg", "a.jpg.unheard-of", True),
        ("Bu\u0308ro.jpg", "Büro.xmp", True),
        ("Grandmother.jpg", "Grandmother.txt", False),
        ("song.jpg", "song.mp3", False),
    ],
)
def test_companions_belong_together(owner, other, is_sidecar):
    found = companions_among([owner, other, "other.jpg"])
    assert found.of == {owner: [other], other: [owner]}
    assert found.sidecars == ({other} if is_sidecar else set())


@pytest.mark.parametrize(
    "names",
    [
        ("a.jpg", "a.png"),
        ("a.jpg", "a.pdf"),
        ("a.json", "a.txt"),
        ("a.jpg", "ab.json"),
        ("app.png", "app.config.json"),
    ],
)
def test_other_namesakes_do_not(names):
    assert companions_among(names) == ({}, set())


def test_sidecars_are_not_offered_on_their_own(tree):
    for number in range(3):
        tree.write(f"{number}.cr3", binary(number))
        tree.write(f"{number}.cr3.xmp", text(1))
        tree.write(f"{number}.cr3.json", text(2, changed=[number]))
    assert tree.groups() == []


def test_a_document_that_shares_a_pictures_name_is_still_compared(tree):
    tree.write("letter.cr3", binary(1))
    tree.write("letter.txt", text(1))
    tree.write("other/draft.txt", text(1, changed=[5]))
    assert [*map(sorted, tree.groups())] == [["letter.txt", "other/draft.txt"]]


@pytest.mark.parametrize("equal", [True, False])
def test_a_picture_goes_only_with_its_sidecar(tree, equal):
    for side in ("Album", "Backup"):
        for number in range(2):
            tree.write(f"{side}/{number}.cr3", binary(number))
            tree.write(f"{side}/{number}.cr3.json", "{}" if equal else f'["{side}"]')
    marked = Marks(tree.scan().groups).mark_by_rule("same").marked
    backup = {f"Backup/{number}.cr3{end}" for number in range(2) for end in ("", ".json")}
    assert set(map(tree.name, marked)) == (backup if equal else set())
