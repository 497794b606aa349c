"""Takes the screenshots of docs/images from the real window, on the sample files.

xvfb-run -s "-screen 0 1920x1200x24" python benchmarks/window_screenshots.py
"""

import os
import tempfile
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer

from dupfinder.demo import sample_folder
from dupfinder.gui.actions import Do
from dupfinder.gui.app import make_application
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.window import Window

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def settle(context):
    """Let the window work until nothing has been pending for two ticks."""
    loop, quiet = QEventLoop(), 0
    while quiet < 2:
        QTimer.singleShot(150, loop.quit)
        loop.exec()
        workers = (context.tasks, context.page.loader, context.page.thumbnails.loader)
        quiet = quiet + 1 if all(each.idle for each in workers) else 0


def shoot(window, name):
    settle(window.context)
    dialog = next((each for each in window.findChildren(Dialog) if each.isVisible()), None)
    path = IMAGES / f"{name}.png"
    (dialog or window).grab().save(str(path))
    Image.open(path).convert("RGB").save(path, optimize=True)
    if dialog:
        dialog.reject()


def tour(window, samples):
    context = window.context

    def select(name):
        context.page.list.go_to_file(str(next(samples.rglob(name))))

    window.take([str(samples / name) for name in ("Pictures", "Downloads")])
    context.start.list.switches[str(samples / "Pictures")].setChecked(True)
    shoot(window, "start")
    context.start.list.switches[str(samples / "Pictures")].setChecked(False)
    window.take([str(folder) for folder in sorted(samples.iterdir())])
    context.actions[Do.SCAN].trigger()
    settle(context)
    context.actions[Do.MARK_SAFE].trigger()
    select("Lake wallpaper.jpg")
    shoot(window, "review")
    context.actions[Do.TOGGLE].trigger()
    select("Cottage guide.docx")
    context.actions[Do.WHY].trigger()
    shoot(window, "why")
    context.actions[Do.TOGGLE].trigger()
    context.actions[Do.CLEAN_UP].trigger()
    shoot(window, "confirm")
    context.actions[Do.DARK_THEME].trigger()
    select("Invoice April.pdf")
    shoot(window, "documents")


def main():
    with sample_folder() as samples, tempfile.TemporaryDirectory() as state:
        application = make_application()
        font = application.font()
        font.setPointSize(10)
        application.setFont(font)
        # As the home folder, the samples are shown as ~/Pictures and so on.
        os.environ.update(HOME=str(samples), DUPFINDER_HOME=state)
        window = Window()
        window.context.actions[Do.LIGHT_THEME].trigger()
        window.resize(1280, 720)
        window.show()
        try:
            tour(window, samples)
        finally:
            window.close()


if __name__ == "__main__":
    main()
