"""What goes into the app. It follows the package and pyproject.toml, so it needs no upkeep."""

import re
import sys
import tomllib
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).absolute().parent.parent
sys.path.insert(0, str(ROOT))  # so that the scripts here see this checkout's dupfinder
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
# Of these, only what is imported is taken. Any other library is taken whole.
LARGE = {"pyside6-essentials", "shiboken6", "numpy", "opencv-python-headless", "imagecodecs"}
# imagecodecs loads each of its 60 codecs by name, and only JPEG XL is used.
CODECS = [f"imagecodecs.{name}" for name in ("_jpegxl", "_brotli", "_shared", "_shared_cython")]
# Libraries import these if they are there, for features that dupfinder does not use.
UNUSED_MODULES = [
    *("tkinter", "matplotlib", "pandas", "scipy", "skimage", "IPython", "rich", "setuptools"),
    *("pytest", "mypy", "psutil", "cryptography", "fontTools", "bs4", "html5lib", "yaml"),
    *("charset_normalizer", "readline", "curses", "PySide6.QtNetwork", "PySide6.QtTest"),
]
# Qt's plug-ins for GTK, for embedded screens and for the network, and OpenCV's face detectors.
UNUSED_FILES = re.compile(
    r"/plugins/(egldeviceintegrations|generic|networkinformation|tls)/|/cv2/data/.*xml"
    r"|/(lib)?q(gtk3|eglfs|minimalegl|linuxfb|vnc|vkkhrdisplay|pdf|tvirtualkeyboardplugin)\."
    r"|/(opengl32sw|opencv_videoio_ffmpeg\w+)\.dll|\.(h|pxd|pyx|pyi|pxi)$"
)
_TESTING = re.compile(r"\.(tests?|testing|conftest|__main__|_cli|contrib|enhance)(\.|$)")


def libraries():
    """The installed distributions that dupfinder needs, directly or not, by name."""
    found, pending = {}, list(PROJECT["dependencies"])
    while pending:
        wanted = Requirement(pending.pop())
        name = canonicalize_name(wanted.name)
        if name not in found and (not wanted.marker or wanted.marker.evaluate({"extra": ""})):
            found[name] = metadata.distribution(name)
            pending += found[name].requires or ()
    return dict(sorted(found.items()))


def whole_packages():
    """The importable names of the libraries that are taken whole."""
    whole = libraries().keys() - LARGE
    return sorted(
        module
        for module, providers in metadata.packages_distributions().items()
        if whole & set(map(canonicalize_name, providers))
        if not re.search("[./]|__pycache__", module) and find_spec(module)
    )


def is_for_use(module):
    return not _TESTING.search(module)


def own_modules():
    """Every module of dupfinder: the kinds, their previews and the workers' jobs go by name."""
    files = (file.relative_to(ROOT).with_suffix("") for file in ROOT.glob("dupfinder/**/*.py"))
    return sorted(".".join(file.parts).removesuffix(".__init__") for file in files)


def resources():
    """Each file under resources/ with its folder in the app, which is where the wheel has it."""
    files = (file.relative_to(ROOT) for file in ROOT.glob("resources/**/*") if file.is_file())
    return [
        (str(ROOT / file), str("dupfinder" / file.parent))
        for file in files
        if "sample_maker" not in file.parts
    ]
