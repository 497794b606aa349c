"""Two videos in the window: their filmstrips, the slider, and the full comparison."""

import pytest

pytest.importorskip("av", reason="PyAV has no wheel for this system")

from PySide6.QtCore import QPoint, Qt

from dupfinder.gui import wording
from dupfinder.gui.comparison.video_axis import TimeAxis
from dupfinder.kinds.protocol import Timeline
from tests.kinds.videos.making import FILMED, lettered, scene, write


@pytest.fixture
def videos(tmp_path):
    (folder := tmp_path.resolve() / "Videos").mkdir()
    write(folder / "whole.mp4", scene(), tags=FILMED)
    return folder


def shown(app, folder, name):
    app.scan(folder)
    app.window.resize(960, 520)
    app.select(name)
    view = app.page.pane.videos
    app.until(lambda: view.isVisible() and all(view.strips.frames))
    return view


def test_one_slider_moves_an_excerpt_and_its_source(app, videos):
    write(videos / "end.mp4", scene()[20:])
    view = shown(app, videos, "end.mp4")
    assert wording.extent_of(app.page.pane.pair[0].file) == "0:04, 144p"
    assert (app.window.width(), app.window.height()) == (960, 520)

    def click(share, *texts):
        place = QPoint(round(view.strips.width() * share), 10)
        app.qtbot.mouseClick(view.strips, Qt.MouseButton.LeftButton, pos=place)
        app.until(lambda: tuple(panel.text for panel in view.panels) == texts)

    click(0.25, "0:01 of 0:04", "This part is not in this video.")
    assert view.caption.text() == "Only the left video has this part."
    click(0.76, "0:03 of 0:04", "0:01 of 0:02")
    left, right = (panel.image.scaled(16, 9) for panel in view.panels)
    cells = [(x, y) for x in range(16) for y in range(9)]
    assert max(abs(left.pixelColor(*c).green() - right.pixelColor(*c).green()) for c in cells) < 40


def test_a_brief_change_is_marked_and_a_full_comparison_can_be_asked_for(app, videos):
    write(videos / "caption.mp4", lettered(scene(), slice(30, 34)))
    view = shown(app, videos, "caption.mp4")
    assert view.strips.axis.differing == [pytest.approx((3.0, 3.4), abs=0.11)]
    assert view.caption.text() == "The picture or the sound differs here."

    whole = (0.0, 4.0)
    view.show_timeline(Timeline(((whole, whole),), spot_checked=True))  # as for a long pair
    app.click("Compare every frame", wait=False)
    assert view.progress.isVisible()
    app.click("Cancel", wait=False)
    assert not view.progress.isVisible()
    assert not view.strips.axis.differing
    app.click("Compare every frame", wait=False)
    app.until(lambda: not view.progress.isVisible())
    assert view.strips.axis.differing == [pytest.approx((3.0, 3.4), abs=0.11)]
    assert view.caption.text().endswith("the picture differs at 0:03.")


def test_the_axis_lays_shared_parts_above_each_other():
    cut_and_sped_up = Timeline((((0, 4), (1, 3)), ((6, 10), (3, 5))), differing=((7, 8),))
    axis = TimeAxis((10, 5), cut_and_sped_up)
    assert [(piece.start, piece.end, piece.spans) for piece in axis.pieces] == [
        (0, 1, (None, (0, 1))),
        (1, 5, ((0, 4), (1, 3))),
        (5, 7, ((4, 6), None)),
        (7, 11, ((6, 10), (3, 5))),
    ]
    assert axis.piece_at(9).time_at(1, 9) == 4
    assert axis.changes() == [0.5, 6, 8.5]
