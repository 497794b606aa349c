"""Takes screenshots of every page and dialog of the real window.

    xvfb-run -s "-screen 0 2800x1600x24" python benchmarks/window_screenshots.py [OPTIONS]

With no options it renews docs/images, from the sample files. With --out it writes every page
there, at any --size, --scale and --language, and of a copy of any --folder. It exits with 1 if a
page or dialog does not fit that size.
"""

import argparse
import contextlib
import os
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image

from dupfinder.wording.translation import choose

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
IN_THE_DOCS = (
    "start",
    "overview",
    "folders",
    "review",
    "thumbnails",
    "documents",
    "series",
    "video",
    "confirm",
    "history",
    "missing",
    "why",
)


def arguments():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--out", type=Path, help="write all pages to this folder")
    parser.add_argument("--size", default="1366x768", help="in logical pixels")
    parser.add_argument("--scale", default="1", help="2 for a screen at 200%%")
    parser.add_argument("--language", help="such as de")
    parser.add_argument("--folder", type=Path, help="show a copy of this, and not the samples")
    parser.add_argument("--backup", default="Backup 2024", help="its subfolder to ask about")
    parser.add_argument("--dark", action="store_true")
    return parser.parse_args()


@contextlib.contextmanager
def files_to_show(folder):
    """Yield a throw-away copy, since the tour cleans up."""
    if folder is None:
        from window_tour import add_folders_and_bills

        from dupfinder.demo import sample_folder

        with sample_folder() as samples:
            add_folders_and_bills(samples)
            yield Path(samples)
    else:
        with tempfile.TemporaryDirectory() as scratch:
            yield Path(shutil.copytree(folder, Path(scratch, folder.name), symlinks=True))


def main():
    call = arguments()
    # Qt and the window's modules read these when they are first imported.
    os.environ["QT_SCALE_FACTOR"] = call.scale
    if call.language:
        os.environ["LANGUAGE"] = call.language
        choose([call.language])
    from window_tour import Tour

    from dupfinder.gui.actions import Do
    from dupfinder.gui.app import make_application
    from dupfinder.gui.window import Window

    width, height = map(int, call.size.split("x"))
    out, too_large = call.out or IMAGES, []
    out.mkdir(parents=True, exist_ok=True)
    with files_to_show(call.folder) as home, tempfile.TemporaryDirectory() as state:
        application = make_application()
        font = application.font()
        font.setPointSize(10)
        application.setFont(font)
        # As the home folder, the files are shown as ~/Pictures and so on.
        os.environ.update(HOME=str(home), DUPFINDER_HOME=state, XDG_DATA_HOME=f"{state}/data")
        window = Window()
        window.context.actions[Do.DARK_THEME if call.dark else Do.LIGHT_THEME].trigger()
        window.resize(width, height)
        window.show()
        try:
            for name, widget in Tour(window, home, home / call.backup).pages():
                if widget.width() > width or widget.height() > height:
                    too_large.append(f"{name} is {widget.width()} x {widget.height()}")
                if call.out or name in IN_THE_DOCS:
                    widget.grab().save(str(path := out / f"{name}.png"))
                    Image.open(path).convert("RGB").save(path, optimize=not call.out)
        finally:
            window.close()
    return "\n".join(too_large) or 0


if __name__ == "__main__":
    sys.exit(main())
