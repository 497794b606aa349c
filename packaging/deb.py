"""The package for Debian, Ubuntu and their kin."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import contents
import elf

from dupfinder.cli.qt_check import LIBRARIES

HERE = Path(__file__).parent
FILES = {
    "usr/share/applications/dupfinder.desktop": contents.ROOT / "resources/dupfinder.desktop",
    "usr/share/icons/hicolor/scalable/apps/dupfinder.svg": (
        contents.ROOT / "resources/icons/dupfinder.svg"
    ),
    "usr/share/kio/servicemenus/dupfinder.desktop": HERE / "linux/dupfinder-dolphin.desktop",
    "usr/share/nemo/actions/dupfinder.nemo_action": HERE / "linux/dupfinder.nemo_action",
}
LINKS = {
    "usr/bin/dupfinder": "/opt/dupfinder/dupfinder",
    "usr/share/doc/dupfinder/copyright": "/opt/dupfinder/_internal/licences/README.txt",
    "usr/share/doc/dupfinder/licences": "/opt/dupfinder/_internal/licences",
}
CONTROL = """\
Package: dupfinder
Version: {version}
Architecture: {architecture}
Maintainer: The dupfinder project
Section: utils
Priority: optional
Installed-Size: {kilobytes}
Depends: {depends}
Recommends: xdg-utils
Description: {description}
 It says what differs, moves copies to the trash or to a folder, and can undo
 every clean-up. It never uses the network.
"""


def build(app, version, work, output):
    """Pack the app's folder, and return the package's path."""
    tree = work / "deb"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(app, tree / "opt/dupfinder", symlinks=True)
    for place in (*FILES, *LINKS, "DEBIAN/control"):
        (tree / place).parent.mkdir(parents=True, exist_ok=True)
    for place, source in FILES.items():
        shutil.copyfile(source, tree / place)
    for place, target in LINKS.items():
        (tree / place).symlink_to(target)
    files = [path for path in app.rglob("*") if path.is_file() and not path.is_symlink()]
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = CONTROL.format(
        version=version,
        architecture=architecture,
        kilobytes=sum(file.stat().st_size for file in files) // 1024,
        depends=", ".join(_depends(files)),
        description=contents.PROJECT["description"].rstrip("."),
    )
    (tree / "DEBIAN/control").write_text(control, "utf-8")
    subprocess.run(["chmod", "-R", "u+rwX,go=rX", tree], check=True)  # whatever the umask was
    package = output / f"dupfinder_{version}_{architecture}.deb"
    subprocess.run(
        ["dpkg-deb", "--root-owner-group", "-Zzstd", "-z9", "-b", tree, package], check=True
    )
    shutil.rmtree(tree)
    return package


def _depends(files):
    """The packages of the libraries that the app's files need and do not hold."""
    needed = {name for file in files for name in elf.needed_by(str(file))}
    listing = subprocess.check_output(["/sbin/ldconfig", "-p"], text=True)
    installed = dict(reversed(re.findall(r"^\s+(\S+) .* => (.+)$", listing, re.MULTILINE)))
    known = {library.file: library.debian for library in LIBRARIES}
    packages = set()
    for name in needed - {file.name for file in files}:
        package = elf.debian_package_of(installed[name]) if name in installed else known.get(name)
        if not package:
            raise SystemExit(f"The app needs {name}. Install its package, and build again.")
        packages.add(package.removesuffix("t64"))  # the newer name provides the older
    glibc = os.confstr("CS_GNU_LIBC_VERSION").split()[1]  # Python was built against it
    return [f"libc6 (>= {glibc})", *sorted(packages - {"libc6"})]
