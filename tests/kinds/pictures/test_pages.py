"""Receipts that share a layout are kept apart, and their true copies are still found."""

import os

import pytest
from PIL import Image, ImageDraw, ImageFont

import dupfinder
from dupfinder import Relation
from tests.kinds.pictures.making import receipt, scaled, worn
from tests.kinds.pictures.wrapping import encoded


def names(result):
    return sorted(sorted(os.path.basename(row.path) for row in group) for group in result.groups)


@pytest.mark.parametrize("total", ["58.80", "53.30", "58,30"])
def test_one_changed_figure_is_never_the_same(total, save, compare):
    found = compare(save(receipt(1, "58.30"), "a.jpg"), save(receipt(1, total), "b.jpg"))
    assert found.first.relation in (Relation.LOOK_ALIKE, Relation.SIMILAR)


@pytest.mark.parametrize("on_table", [False, True])
def test_worn_receipts_of_one_shop_find_only_their_own_copies(on_table, save, tmp_path):
    for seed in range(8):
        scan = worn(receipt(seed), seed, on_table)
        save(scan, f"{seed}.jpg", quality=90)
        if seed < 3:
            save(scaled(scan, 1 - 0.15 * seed), f"{seed}b.jpg", quality=55)
    result = dupfinder.scan(tmp_path)
    assert names(result) == [[f"{seed}.jpg", f"{seed}b.jpg"] for seed in range(3)]
    assert {group.rows[1].relation for group in result.groups} == {Relation.SAME_CONTENT}


def test_look_alikes_are_reported_only_on_request(save, tmp_path):
    for seed in range(3):
        save(receipt(seed), f"{seed}.png")
    assert not dupfinder.scan(tmp_path).groups
    (group,) = dupfinder.scan(tmp_path, look_alikes=True).groups
    assert [row.relation for row in group.rows[1:]] == [Relation.LOOK_ALIKE] * 2


def test_a_crowd_of_one_layout_hides_no_copy_and_is_not_compared_in_all_pairs(save, tmp_path):
    bills = [scaled(receipt(seed, lines=2), 0.6) for seed in range(50)]
    for seed, bill in enumerate(bills):
        save(bill, f"{seed}.png")
    for seed in (7, 41):
        save(bills[seed], f"{seed}b.jpg", quality=70)
    steps = []
    result = dupfinder.scan(tmp_path, progress=steps.append)
    assert names(result) == [["41.png", "41b.jpg"], ["7.png", "7b.jpg"]]
    assert 2 <= max(step.total for step in steps if step.stage == "Comparing") < 8 * len(bills)


def test_a_stamp_across_a_page_leaves_it_a_copy_but_a_small_entry_does_not(save, compare):
    original = save(receipt(1), "original.png")

    def written_on(text, size):
        page = receipt(1).convert("RGBA")
        layer, font = Image.new("RGBA", page.size), ImageFont.load_default(size)
        ImageDraw.Draw(layer).text((page.width * 0.3, page.height * 0.4), text, "#00000070", font)
        page = Image.alpha_composite(page, layer).convert("RGB")
        return compare(save(page, "copy.png"), original).first

    stamped = written_on("COPY", 70)
    assert stamped.relation is Relation.SIMILAR and "watermark" in stamped.note
    assert written_on("12.80 paid", 20).relation is Relation.LOOK_ALIKE


def test_a_very_narrow_receipt(save, compare):
    original = save(receipt(1, lines=90), "long.png")
    copy = save(scaled(receipt(1, lines=90), 0.7), "copy.jpg", quality=70)
    assert compare(copy, original).first.relation is Relation.SAME_CONTENT
    other = compare(save(receipt(2, lines=90), "other.png"), original)
    assert other is None or other.first.relation is Relation.LOOK_ALIKE


def test_a_scanned_pdf_matches_its_jpeg_and_its_own_copy(save, tmp_path):
    scan = worn(receipt(1), 1)
    save(scan, "scan.pdf", quality=92, resolution=200)
    save(scan, "small.pdf", quality=50, resolution=200)
    save(scan, "page.jpg", quality=80)
    save(worn(receipt(2), 2), "another.pdf", resolution=200)
    result = dupfinder.scan(tmp_path)
    assert names(result) == [["page.jpg", "scan.pdf", "small.pdf"]]
    keeper, *copies = result.groups[0]
    assert {row.relation for row in copies} == {Relation.SAME_CONTENT}
    assert keeper.path.endswith("scan.pdf")


@pytest.mark.parametrize("suffix", ["pdf", "tif"])
def test_scans_that_share_only_a_first_page_are_not_the_same(suffix, save, compare):
    def scan(name, *seeds):
        first, *rest = (receipt(seed).convert("RGB") for seed in seeds)
        return save(first, f"{name}.{suffix}", save_all=True, append_images=rest)

    whole = scan("whole", 1, 2, 3)
    assert compare(scan("other", 1, 2, 4), whole).first.relation is Relation.LOOK_ALIKE
    part = compare(scan("part", 1, 2), whole)
    assert (part.first.relation, part.better) == (Relation.CONTAINED, -1)
    assert part.first.note == "2 pages where the other has 3"


def test_a_blank_page_is_not_a_page_with_one_word(save, compare):
    blank = Image.new("L", receipt(1).size, 255)
    signed = blank.copy()
    signed.paste(receipt(1).crop((20, 505, 110, 540)), (200, 700))
    assert compare(save(blank, "blank.png"), save(signed, "signed.png")) is None


def test_two_bills_whose_files_have_one_length_by_chance_are_not_called_damaged(write, compare):
    def bill(number):
        page, font = Image.new("L", (600, 800), 248), ImageFont.load_default(26)
        draw = ImageDraw.Draw(page)
        draw.text((40, 30), "Water and Power, Mill Lane", 20, ImageFont.load_default(40))
        for row in range(5):
            draw.text((40, 200 + 80 * row), "Meter and drainage", 20, font)
            draw.text((420, 200 + 80 * row), f"{number * 7919 * (row + 3) % 9973}.50", 20, font)
        return encoded(page, quality=85)

    by_length = {}
    pairs = [(by_length.setdefault(len(data), data), data) for data in map(bill, range(1, 150))]
    pairs = [(first, second) for first, second in pairs if first != second][:6]
    found = [compare(write(first, "a.jpg"), write(second, "b.jpg")) for first, second in pairs]
    assert [one.first.relation for one in found] == ["look-alike"] * 6
