"""Every page can be translated, and fits 960 x 520 with longer words."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QWidget

from dupfinder.gui.controls import button, down, label
from tests.gui.pseudo_tour import layout_faults, texts_of
from tests.pseudo_language import plain_words, pseudo


@pytest.mark.needs("linux")  # the widths are those of its fonts
def test_no_page_has_english_left_or_a_text_that_is_cut_off():
    command, root = [sys.executable, "-m", "tests.gui.pseudo_tour"], Path(__file__).parents[2]
    pages = json.loads(subprocess.check_output(command, cwd=root, timeout=300))
    assert {"overview", "video", "series", "confirm", "copy-over", "missing-none"} <= pages.keys()
    assert {name: faults for name, faults in pages.items() if faults} == {}


def test_the_tour_would_notice_either(qtbot):
    qtbot.addWidget(page := QWidget())
    narrow = button(pseudo("Mark safe copies"), print)
    narrow.setFixedWidth(40)
    page.setLayout(down(narrow, label(pseudo("Saved as") + " text")))
    page.show()
    assert [*layout_faults(page)] == [f"cut off: QPushButton {narrow.text()}"]
    assert plain_words(" ".join(filter(None, texts_of(page))), set()) == {"text"}
