#!/usr/bin/env python3
"""Start dupfinder from this folder, on a machine that has nothing but Python.

    python3 run.py                 open the app
    python3 run.py ARGUMENTS       the same as `dupfinder ARGUMENTS`: demo, scan FOLDER, --help
    python3 run.py test [OPTIONS]  run the tests; the options go to pytest
    python3 run.py app [OPTIONS]   build the app that needs no Python, in dist/

The first start installs what is needed into dupfinder-env, here, and changes nothing else.
"""

# Only the standard library, and only syntax that Python 3.6 can read, so that it can give advice.
import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

OLDEST_PYTHON = (3, 11)
WINDOWS = os.name == "nt"
ROOT = Path(os.path.abspath(__file__)).parent
if Path(__file__).is_symlink():  # not resolved otherwise: some drives of Windows cannot be
    ROOT = Path(__file__).resolve().parent
# Not venv, which may be somebody's own: this one is deleted and made again when it is broken. And
# no dot folder, in which macOS may mark files as hidden, whereupon Python and Qt pass them over.
HOME = ROOT / "dupfinder-env"
FORMER_HOME = ROOT / ".dupfinder-env"
VENV = HOME / "venv"
PYTHON = str(VENV / "Scripts" / "python.exe" if WINDOWS else VENV / "bin" / "python")
# Says what is installed. It is written last, so an environment without it is half made.
RECORD = VENV / "installed.json"
EXTRAS = {"test": ["test"], "app": ["app"]}
# The libraries that dupfinder can do without where they have no wheel, and what that costs.
DISPENSABLE = {
    "av": "videos match only when their bytes do",
    "imagecodecs": "JPEG XL pictures match only when their bytes do",
    "office-oxide": "DOC, XLS, XLSX and PPT files match only when their bytes do",
    "pillow-heif": "HEIC photos match only when their bytes do",
    "pyside6-essentials": "there is no window, only the command line",
    "rawpy": "RAW photos, and TIFFs from a camera, match only when their bytes do",
    "watchdog": "folders cannot be watched",
}

NO_VENV = """\
This Python cannot make a virtual environment. Install the missing part, and start again:
  Debian, Ubuntu: sudo apt install python{}.{}-venv
  Fedora:         sudo dnf install python3-pip
  Arch:           sudo pacman -S python""".format(*sys.version_info)
NOT_INSTALLED = """\
The libraries that dupfinder needs could not be installed; the reason is above.
This step needs an internet connection and about 1 GB of disk space. Start again to retry."""


def main(arguments):
    if sys.version_info < OLDEST_PYTHON:
        return hand_over([newer_python(), str(ROOT / "run.py"), *arguments])
    first = arguments[0] if arguments else ""
    try:
        prepare(EXTRAS.get(first, []))
    except OSError as error:
        sys.exit(f"dupfinder cannot be set up in {HOME}: {error}")
    if first == "test":
        return run_tests(arguments[1:])
    if first == "app":
        return hand_over([PYTHON, str(ROOT / "packaging" / "build_app.py"), *arguments[1:]])
    # -P: files in the current folder, which may be the one to scan, must not be imported.
    return hand_over([PYTHON, "-P", "-m", "dupfinder", *arguments])


def newer_python():
    """A Python that is new enough often stands beside the system's own, under a longer name."""
    for minor in range(OLDEST_PYTHON[1], 30):
        python = shutil.which(f"python3.{minor}")
        if python and succeeds(
            python, "-c", f"import sys; assert sys.version_info >= (3, {minor})"
        ):
            return python
    needed, present = "{}.{}".format(*OLDEST_PYTHON), "{}.{}".format(*sys.version_info)
    sys.exit(
        f"dupfinder needs Python {needed} or newer, and this is {present}.\n"
        "Install one from https://www.python.org/downloads/ or with your system's package manager."
    )


def prepare(extras):
    wanted = requirements(extras)
    HOME.mkdir(exist_ok=True)
    with locked(HOME / "lock"):
        installed = recorded()
        if installed is not None and wanted <= installed:
            return
        say("Setting up dupfinder. This takes a minute or two, once.")
        if installed is None:
            make_environment()
        install(wanted, installed)
        if FORMER_HOME.exists():
            say(f"{FORMER_HOME} is no longer used, and can be deleted.")


def requirements(extras):
    """All that an installation depends on, as a set of lines."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    optional = [line for extra in extras for line in project["optional-dependencies"][extra]]
    return {*project["dependencies"], *optional}


def recorded():
    """What is installed; None if the environment is missing, half made or no longer works."""
    try:
        installed = set(json.loads(RECORD.read_text("utf-8")))
    except (OSError, ValueError):
        return None
    # This fails once the Python under it has been removed or upgraded.
    probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('dupfinder'))"
    return installed if succeeds(PYTHON, "-I", "-c", probe) else None


def make_environment():
    # Debian leaves ensurepip out, but a pip from outside can fill the environment just as well.
    if not find_spec("venv") or not (find_spec("ensurepip") or find_spec("pip")):
        sys.exit(NO_VENV)
    options = ["--clear"] if find_spec("ensurepip") else ["--clear", "--without-pip"]
    if subprocess.call([sys.executable, "-m", "venv", *options, str(VENV)], stdout=sys.stderr):
        sys.exit(f"The virtual environment {VENV} could not be made; the reason is above.")
    point_at_checkout()


def point_at_checkout():
    """The path is relative, and so ASCII: Python before 3.13 reads it in the ANSI code page."""
    for folder in VENV.glob("Lib/site-packages" if WINDOWS else "lib/*/site-packages"):
        (folder / "dupfinder.pth").write_text(os.path.relpath(ROOT, folder) + "\n", "ascii")


def install(wanted, before):
    pip = [PYTHON, "-I", "-m", "pip"]
    if not succeeds(PYTHON, "-I", "-c", "import pip"):
        pip = [sys.executable, "-m", "pip", "--python", PYTHON]
    # Only wheels, as building a library would need a compiler.
    command = [*pip, "install", "--disable-pip-version-check", "--only-binary=:all:"]
    dispensable = sorted(line for line in wanted if name_in(line) in DISPENSABLE)
    needed = sorted(wanted.difference(dispensable))
    RECORD.unlink(missing_ok=True)
    # To standard error, because standard output may be a report.
    if needed and subprocess.call([*command, *needed], stdout=sys.stderr):
        # Being offline once must not cost an environment that still works.
        if before is not None and succeeds(*pip, "check"):
            record(before)
        sys.exit(NOT_INSTALLED)
    record({*needed, *(line for line in dispensable if settle(command, line, needed))})


def settle(command, line, needed):
    """Install a dispensable library if it can be. Returns False if the next start should retry."""
    name, wheel = name_in(line), line.partition(";")[0]  # its marker only says where it had none
    say(f"Installing {name}")
    # With the needed ones, so that pip takes no version of it that would displace one of them.
    done = subprocess.run([*command, wheel, *needed], capture_output=True)
    if done.returncode == 0:
        return True
    complaint = done.stderr.decode(errors="replace").strip()
    if re.search("No matching distribution|ResolutionImpossible", complaint) and (
        "Retrying" not in complaint  # which pip says when it has no connection
    ):
        say(f"There is no {name} for this system and this Python, so {DISPENSABLE[name]}.")
        return True
    say(f"{complaint}\n{name} could not be installed, so for now {DISPENSABLE[name]}.")
    return False


def name_in(requirement):
    return re.match(r"[\w.-]+", requirement).group().lower()


def record(installed):
    RECORD.write_text(json.dumps(sorted(installed)), "utf-8")


def say(text):
    print(text, file=sys.stderr, flush=True)


@contextlib.contextmanager
def locked(path):
    """Makes a second start wait, instead of clearing what the first is still installing."""
    with open(path, "w") as file:
        if WINDOWS:
            wait_for_windows_lock(file)
        else:
            import fcntl

            # Some network drives have no locks, which is no reason not to start.
            with contextlib.suppress(OSError):
                fcntl.flock(file, fcntl.LOCK_EX)
        yield


def wait_for_windows_lock(file):
    import errno
    import msvcrt

    while True:
        try:
            return msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
        except OSError as error:
            if error.errno != errno.EDEADLOCK:  # which only says that ten seconds have passed
                return None


def run_tests(options):
    os.chdir(ROOT)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if subprocess.call([PYTHON, "-m", "dupfinder.cli.qt_check"]):
        return 1
    return hand_over([PYTHON, "-m", "pytest", "--numprocesses=auto", *options])


def succeeds(*command):
    try:
        return subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def hand_over(command):
    """Become the command, so that signals and the exit status are its own."""
    if not WINDOWS:
        os.execv(command[0], command)
    # Windows has no true exec. Ctrl+C reaches both processes, and is for the child to answer.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
