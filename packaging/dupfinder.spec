# PyInstaller's recipe. build_app.py runs it, once the icon is in the work folder.
import os
import sys

from PyInstaller.utils.hooks import collect_all, copy_metadata

sys.path.insert(0, SPECPATH)
import contents
import elf
import licence_texts
from dupfinder import __version__
from dupfinder.system.runtime import CONSOLE_NAME

datas, binaries, modules = contents.resources(), [], contents.own_modules() + contents.CODECS
for name in contents.libraries():
    datas += copy_metadata(name)  # a stored answer is tied to its reader's version
for package in contents.whole_packages():
    found = collect_all(package, include_py_files=False, filter_submodules=contents.is_for_use)
    datas, binaries, modules = datas + found[0], binaries + found[1], [*modules, package, *found[2]]

analysis = Analysis(
    [os.path.join(SPECPATH, "launch.py")],
    pathex=[str(contents.ROOT)],
    datas=datas,
    binaries=binaries,
    hiddenimports=modules,
    hookspath=[os.path.join(SPECPATH, "hooks")],
    excludes=contents.UNUSED_MODULES,
)
files = [
    entry
    for entry in analysis.binaries + analysis.datas
    if not contents.UNUSED_FILES.search("/" + entry[0].replace(os.sep, "/"))
]
if sys.platform == "linux":
    files = elf.without_needless_libraries(files)
files += licence_texts.gather(files, os.path.join(workpath, "licences"))

code = PYZ(analysis.pure)
icon = None if sys.platform == "linux" else os.path.join(os.path.dirname(workpath), "icon.png")


def executable(name, console):
    return EXE(code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


if sys.platform == "linux":
    COLLECT(executable("dupfinder", True), files, name="dupfinder")
else:
    window, console = executable("dupfinder", False), executable(CONSOLE_NAME, True)
    folder = COLLECT(window, console, files, name="dupfinder")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="dupfinder.app",
        icon=icon,
        version=__version__,
        bundle_identifier="dupfinder",
        info_plist={
            "CFBundleExecutable": "dupfinder",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            # Offers it under Open With for folders, and takes what is dropped on its icon.
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Folder or file",
                    "CFBundleTypeRole": "Viewer",
                    "LSHandlerRank": rank,
                    "LSItemContentTypes": [kind],
                }
                for kind, rank in (("public.folder", "Alternate"), ("public.data", "None"))
            ],
        },
    )
