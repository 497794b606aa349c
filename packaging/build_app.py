"""Build the app that needs no Python, for the system that this runs on.

    python3 run.py app [--output FOLDER]

Linux gets a folder, and a .deb where there is dpkg. Windows gets a folder, and an installer where
there is NSIS. macOS gets dupfinder.app and a disk image. check_app.py tries the result.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import contents
import deb

from dupfinder import __version__

HERE = Path(__file__).absolute().parent
ICON_PIXELS = 1024  # the largest that macOS shows


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--output", type=Path, default=contents.ROOT / "dist")
    output = parser.parse_args().output.absolute()
    work = contents.ROOT / "build" / "app"
    work.mkdir(parents=True, exist_ok=True)
    draw_icon(work)
    places = ["--workpath", work, "--distpath", output, HERE / "dupfinder.spec"]
    options = ["--noconfirm", "--clean", "--log-level=WARN"]
    if subprocess.call([sys.executable, "-m", "PyInstaller", *options, *places]):
        sys.exit("The app could not be built; the reason is above.")
    pack = {"win32": make_installer, "darwin": make_disk_image}.get(sys.platform, make_deb)
    print("Built", pack(output / "dupfinder", work, output))


def draw_icon(work):
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(ICON_PIXELS, ICON_PIXELS, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(contents.ROOT / "resources/icons/dupfinder.svg")).render(painter)
    image.save(str(work / "icon.png"))
    with Image.open(work / "icon.png") as icon:
        icon.save(work / "icon.ico")


def make_deb(app, work, output):
    if not shutil.which("dpkg-deb"):
        print("There is no dpkg-deb, so no package is made.")
        return app
    return deb.build(app, __version__, work, output)


def make_installer(app, work, output):
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (makensis := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        print("NSIS is not installed, so no installer is made.")
        return app
    removals = work / "removals.nsh"
    with open(removals, "w", encoding="utf-8") as script:
        for path in sorted(app.rglob("*"), reverse=True):  # a folder after what is in it
            place = str(PureWindowsPath(path.relative_to(app))).replace("$", "$$")
            print("RMDir" if path.is_dir() else "Delete", f'"$INSTDIR\\{place}"', file=script)
    installer = output / f"dupfinder-{__version__}-setup.exe"
    values = {"APP": app, "REMOVALS": removals, "ICON": work / "icon.ico"}
    values |= {"VERSION": __version__, "OUTPUT": installer}
    defined = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run([makensis, "-V2", *defined, HERE / "installer.nsi"], check=True)
    return installer


def make_disk_image(app, work, output):
    shutil.rmtree(tree := work / "image", ignore_errors=True)
    subprocess.run(["ditto", app.with_suffix(".app"), tree / "dupfinder.app"], check=True)
    (tree / "Applications").symlink_to("/Applications")
    image = output / f"dupfinder-{__version__}-{platform.machine()}.dmg"
    options = ["-volname", "dupfinder", "-srcfolder", tree, "-format", "UDZO", "-ov"]
    subprocess.run(["hdiutil", "create", *options, image], check=True)
    return image


if __name__ == "__main__":
    main()
