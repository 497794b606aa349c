"""Try a built or installed app as a user would, and compare it with this checkout.

    python packaging/check_app.py [--real-trash] [--no-window] COMMAND...

COMMAND starts the app: dist/dupfinder/dupfinder, or `dupfinder-cli` on Windows and macOS. Run this
with the Python of dupfinder-env; the app gets no Python on its PATH. On Linux the window is driven
too, which needs a display and xdotool. Where the trash cannot be redirected, it is tried only with
--real-trash.
"""

import argparse
import contextlib
import csv
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import contents

from dupfinder.demo import sample_folder
from dupfinder.scanning.workers import pool
from dupfinder.system.paths import real_path
from dupfinder.system.runtime import WORKER_FLAG
from dupfinder.wording.translation import CATALOGUES

CHECKOUT = [sys.executable, "-m", "dupfinder"]
WAIT_SECONDS = 180
PICTURE_FORMATS = ("png", "webp", "avif", "tiff", "gif", "heic", "jp2")
PROGRESS_SECONDS = 3  # a clean-up of the samples that moves nothing for this long is over


class Trial:
    def __init__(self, command, scratch, samples):
        self.command, self.scratch, self.samples = command, scratch, samples
        self.report = scratch / "report.csv"
        dropped = ("PYTHON", "VIRTUAL_ENV", "QT_")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(dropped)}
        for name in ("PATH", "DUPFINDER_HOME", "XDG_DATA_HOME"):
            (scratch / name).mkdir()
            self.environment[name] = str(scratch / name)

    def run(self, *arguments, **variables):
        environment = self.environment | variables
        done = subprocess.run([*self.command, *arguments], env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode(errors="replace")
        return done

    def files(self):
        return {path: path.read_bytes() for path in self.samples.rglob("*") if path.is_file()}

    def compare_scans(self, folder):
        """Return the rows of the app's report, once it is seen to equal the checkout's."""
        arguments = ("scan", folder, "--look-alikes", "--csv", "-")
        home = os.environ | {"DUPFINDER_HOME": str(self.scratch / "checkout")}
        wanted = subprocess.run(
            [*CHECKOUT, *arguments], env=home, cwd=contents.ROOT, capture_output=True, check=True
        )
        found = self.run(*arguments)
        assert found.stdout == wanted.stdout, set(found.stdout.split(b"\n")) ^ set(
            wanted.stdout.split(b"\n")
        )
        assert b"library" not in found.stderr, found.stderr
        return list(csv.DictReader(io.StringIO(found.stdout.decode("utf-8-sig"))))


def check_modules(trial):
    """Each module loads in one of the app's workers, those that are imported late included."""
    modules = [*contents.own_modules(), *contents.whole_packages(), *contents.CODECS]
    pool._command = lambda: [*trial.command, WORKER_FLAG]
    with pool.Pool(1) as workers:
        workers.call(exec, f"for name in {modules}: __import__(name)", {}, timed=False)
    return f"{len(modules)} modules load"


def check_demo_report(trial):
    rows = trial.compare_scans(trial.samples)
    compared = {row["kind"] for row in rows if row["relation"] == "same-content"}
    assert compared >= {"document", "picture", "video"}, compared
    return f"{len(rows)} rows, equal to the checkout's byte for byte"


def check_formats(trial):
    import imagecodecs
    import numpy
    import pillow_heif
    from PIL import Image

    folder = shutil.copytree(contents.ROOT / "tests/kinds/documents/files", trial.scratch / "all")
    pillow_heif.register_heif_opener()
    with Image.open(trial.samples / "Pictures/Spring 2025/Lagoon.jpg") as photo:
        photo.thumbnail((600, 600))
        for ending in PICTURE_FORMATS:
            photo.save(folder / f"photo.{ending}")
        (folder / "photo.jxl").write_bytes(imagecodecs.jpegxl_encode(numpy.asarray(photo)))
    rows = trial.compare_scans(folder)
    unmatched = {str(file) for file in folder.glob("photo.*")} - {row["path"] for row in rows}
    assert not unmatched, unmatched
    return f"{len(rows)} rows, equal too"


def check_languages(trial):
    def help_in(language):
        return trial.run("--help", LANGUAGE=language, LC_ALL="C.UTF-8").stdout

    languages = [catalogue.stem for catalogue in CATALOGUES.glob("*.po")]
    assert len({help_in(language) for language in ("en", *languages)}) == 1 + len(languages) > 1
    return f"speaks en, {', '.join(languages)}"


def clean_up_and_undo(trial, *where):
    before = trial.files()
    trial.run("scan", trial.samples, "--mark", "same", "--csv", trial.report)
    trial.run("apply", trial.report, "--yes", *where)
    moved = len(before) - len(trial.files())
    trial.run("undo")
    assert moved > 0 and trial.files() == before
    return f"{moved} files moved, and came back"


def check_folder(trial):
    return clean_up_and_undo(trial, "--move-to", trial.scratch / "Büro 写")


def check_trash(trial):
    return clean_up_and_undo(trial)


def check_window(trial):
    """Scan, mark, clean up and undo by the keys, and watch the disk."""
    before = trial.files()

    def away():
        return sum(not path.exists() for path in before)

    def press_until(done, *keys):
        deadline = time.monotonic() + WAIT_SECONDS
        while not done():
            assert time.monotonic() < deadline, f"{keys} had no effect"
            for key in keys:
                xdotool("key", key, "sleep", "1")

    with window_of(trial, trial.samples):
        press_until(away, "ctrl+m", "ctrl+Return", "Return")
        moved = 0
        while away() > moved:
            moved = away()
            time.sleep(PROGRESS_SECONDS)
        press_until(lambda: not away(), "ctrl+z")
    assert trial.files() == before
    return f"{moved} files moved, and came back"


def check_fault_dialog(trial):
    with window_of(trial, trial.scratch / "no such folder") as process:
        assert process.poll() is None
        xdotool("key", "Return")
        assert process.wait(WAIT_SECONDS) == 2
    return "shown until Return was pressed"


def xdotool(*arguments):
    return subprocess.check_output(["xdotool", *arguments], text=True, timeout=WAIT_SECONDS)


@contextlib.contextmanager
def window_of(trial, folder):
    """Start the app as a desktop does, and put the pointer, and so the keys, in its window."""
    with subprocess.Popen(
        [*trial.command, folder], env=trial.environment, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            window = xdotool("search", "--sync", "--onlyvisible", "--pid", str(process.pid)).split()
            xdotool("windowfocus", "--sync", window[0], "sleep", "1")
            yield process
        finally:
            process.terminate()
            errors = process.communicate(timeout=WAIT_SECONDS)[1]
            assert "Traceback" not in errors, errors


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--real-trash", action="store_true")
    parser.add_argument("--no-window", action="store_true")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    call = parser.parse_args()
    if not call.command or not (program := shutil.which(call.command[0])):
        parser.error("the app was not found")
    checks = [check_modules, check_demo_report, check_formats, check_languages, check_folder]
    if sys.platform == "linux" or call.real_trash:
        checks.append(check_trash)
    if sys.platform == "linux" and not call.no_window:
        checks += [check_window, check_fault_dialog]
    with tempfile.TemporaryDirectory() as scratch, sample_folder() as samples:
        trial = Trial(
            [os.path.abspath(program), *call.command[1:]], Path(real_path(scratch)), samples
        )
        for check in checks:
            print(f"{check.__name__}: {check(trial)}", flush=True)


if __name__ == "__main__":
    main()
