import shutil

import numpy as np
import pytest
from PIL import Image, ImageDraw
from PySide6.QtCore import QPointF, QRectF

from dupfinder.assets import resource
from dupfinder.gui import rendering
from dupfinder.gui.actions import Do
from dupfinder.gui.comparison.canvas import UNIT
from dupfinder.gui.comparison.pane import View
from dupfinder.model import File, Kind
from tests.gui.driver import prose


def photo(size=(1800, 1200)):
    blobs = np.random.default_rng(5).integers(0, 255, (24, 36, 3), dtype=np.uint8)
    return Image.fromarray(blobs).resize(size, Image.Resampling.BICUBIC)


@pytest.fixture
def album(app, tmp_path):
    whole = photo()
    whole.save(tmp_path / "whole.jpg", quality=95)
    whole.crop((450, 300, 1650, 1100)).save(tmp_path / "crop.jpg", quality=90)
    app.scan(tmp_path)
    return app


def pictures_of(app):
    view = app.page.pane.pictures
    app.until(lambda: all(view.pictures) and app.page.loader.idle)
    return view


def test_a_crop_is_outlined_and_zoom_is_linked_at_full_resolution(album):
    view = pictures_of(album)
    left, right = view.canvases
    outline = left.to_screen(left.frame).inverted()[0].map(left.outline()).boundingRect()
    assert outline.getCoords() == pytest.approx((0.25, 0.25, 11 / 12, 11 / 12), abs=0.02)
    assert right.outline() is None

    album.press("1")
    left.pan_by(QPointF(-120, -60))
    assert (left.magnification(), right.magnification()) == pytest.approx((1, 1), abs=0.02)
    middles = [
        canvas.to_screen(canvas.frame).inverted()[0].map(QRectF(canvas.rect()).center())
        for canvas in view.canvases
    ]
    in_whole = (middles[0].x() * 1800, middles[0].y() * 1200)
    in_crop = (450 + middles[1].x() * 1200, 300 + middles[1].y() * 800)
    assert in_whole == pytest.approx((1020, 660), abs=2)
    assert in_crop == pytest.approx(in_whole, abs=12)
    album.until(lambda: left.frame.detail)
    part, image = left.frame.detail
    assert image.width() == pytest.approx(part.width() * 1800, abs=3)


def test_a_flip_shows_the_two_aligned_in_one_place(album):
    view = pictures_of(album)
    album.press("F")
    canvas = view.canvases[0]
    assert album.page.pane.view is View.FLIP and not view.canvases[1].isVisible()
    seen = []
    for _ in range(2):
        middle = canvas.to_screen(canvas.frame).map(UNIT.center()).toPoint()
        seen.append((canvas.shown.file, canvas.grab().toImage().pixelColor(middle).getRgb()))
        album.press("F")
    assert seen[0][0] != seen[1][0] and seen[0][1] == pytest.approx(seen[1][1], abs=25)


def test_differences_are_highlighted_where_they_are(tmp_path):
    picture = photo((600, 400))
    picture.save(tmp_path / "a.png")
    ImageDraw.Draw(picture).rectangle((400, 250, 480, 320), fill="white")
    picture.save(tmp_path / "b.png")
    sides = [(File(str(tmp_path / name), 0, 0, "", Kind.PICTURE), 0) for name in ("a.png", "b.png")]
    pixels = rendering.highlights(*sides, np.eye(3).tolist()).pixels
    sheet = Image.frombytes("RGBA", pixels[:2], pixels.data).getchannel("A")
    assert sheet.getbbox() == pytest.approx((400, 250, 480, 320), abs=25)


def test_a_file_that_has_gone_gets_a_message(album, tmp_path):
    view = pictures_of(album)
    (tmp_path / "crop.jpg").unlink()
    view.show_pair(*(row.file for row in reversed(album.page.pane.pair)), view.way)
    album.until(lambda: "no longer there" in view.canvases[0].message)


def test_a_diff_folds_what_is_equal_and_steps_through_the_changes(scanned):
    scanned.select("april.txt")
    view = scanned.page.pane.documents
    scanned.until(lambda: view.position.text() == "2 changes")
    assert "would be lost" in scanned.page.pane.notice.message.text()
    assert prose(3) not in view.text.toPlainText()
    figure = view.text.document().find("120.50")
    assert figure.charFormat().font().bold() and figure.charFormat().fontUnderline()

    for key, words in (
        ("]", {"310.00", "120.50"}),
        ("]", {"late", "early"}),
        ("[", {"310.00", "120.50"}),
    ):
        scanned.press(key)
        assert {each.cursor.selectedText() for each in view.text.extraSelections()} == words
    assert prose(3).split()[150] not in view.text.toPlainText()
    view.text.anchorClicked.emit(view.text.document().find("Show").charFormat().anchorHref())
    assert prose(3).split()[150] in view.text.toPlainText()


def test_a_group_of_many_shows_as_a_grid(scanned):
    scanned.press("Up")
    pane = scanned.page.pane
    assert pane.grid.isVisible() and pane.grid.model().rowCount() == 3
    scanned.press("N", "Up")
    assert not pane.grid.isVisible()


def test_the_comparison_can_take_the_whole_window_and_the_keys_still_work(scanned):
    narrow = scanned.page.pane.width()
    scanned.press("E", "Down", "Space")
    assert scanned.page.pane.width() > 1.8 * narrow and scanned.marked == {"film (2).bin"}
    scanned.press("Esc")
    assert scanned.page.pane.width() == narrow


def test_look_alikes_come_with_the_switch_and_a_pdf_has_pages(app, tmp_path):
    for pattern in ("Village shop *.jpg", "Invoice *.pdf"):
        for sample in resource("samples").rglob(pattern):
            shutil.copy(sample, tmp_path)
    app.scan(tmp_path)
    assert len(app.groups) == 1
    app.click("Pages")
    assert all(picture.size.height() > 1000 for picture in pictures_of(app).pictures)

    app.press("Space")
    app.choose(Do.LOOK_ALIKES)
    assert len(app.groups) == 2 and len(app.marked) == 1
    app.press("Ctrl+M")
    assert len(app.marked) == 1
    app.choose(Do.LOOK_ALIKES)
    assert len(app.groups) == 1
