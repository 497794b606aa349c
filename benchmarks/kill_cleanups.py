"""Kill clean-ups at random moments, and check that `undo` leaves every file in its place.

    python benchmarks/kill_cleanups.py [--kills 200] [--seed 1] [--other-disk FOLDER] [--folders]

Every round starts the real `dupfinder apply --yes`, kills it without warning, in one round of
three kills an `undo` too, and then runs `undo` to its end. The state and the trash are in a
scratch folder; where the trash cannot be redirected, only `--move-to` is tried.
"""

import argparse
import contextlib
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

GROUPS, COPIES = 12, 2
FOLDER_FILES = 3
LARGEST = 300_000  # bytes; enough for some kills to land inside a copy
POLL_SECONDS = 0.0005
# The trash as macOS and Windows reach it, which tells a file's new place only afterwards.
THROUGH_QT = (
    "import sys; from dupfinder import cli; from dupfinder.cleanup import trash;"
    "trash.THROUGH_QT = True; sys.exit(cli.main())"
)


class Bench:
    def __init__(
        self, scratch: Path, seed: int, other_disk: Path | None = None, command: str = "scan"
    ) -> None:
        self.random = random.Random(seed)
        self.root, self.report = scratch / "files", scratch / "report.csv"
        homes = {"DUPFINDER_HOME": scratch / "state", "XDG_DATA_HOME": scratch / "data"}
        homes["XDG_DATA_HOME"].mkdir()
        self.environment = os.environ | {name: str(path) for name, path in homes.items()}
        self.ways = {"folder": ["--move-to", scratch / "moved"]}
        if other_disk:
            self.ways["other disk"] = ["--move-to", other_disk]
        if sys.platform == "linux":
            self.ways |= {"trash": [], "trash through Qt": []}
        self.files = self._make_files(whole_folders=command == "folders")
        if self._start(command, self.root, "--csv", self.report, "--workers", "1").wait():
            raise RuntimeError("the scan failed")

    def round(self, way: str) -> Counter[str]:
        """What happened in one round: `lost` counts the files that are not as they were."""
        process = self._start("apply", self.report, "--yes", *self.ways[way], qt="Qt" in way)
        target = self.random.randrange(GROUPS * COPIES)
        self._kill(process, lambda: self._away() >= max(target, 1))
        away, undo_killed = self._away(), self.random.randrange(3) == 0
        if undo_killed:
            target = self.random.randrange(max(away, 1))
            self._kill(self._start("undo"), lambda: self._away() <= target)
        failed = self._start("undo").wait()
        found = {path: path.read_bytes() for path in self.root.rglob("*") if path.is_file()}
        return Counter(
            rounds=1,
            midway=0 < away < GROUPS * COPIES,
            undo_killed=undo_killed,
            undo_failed=failed != 0,
            lost=sum(found.get(path) != data for path, data in self.files.items()),
            stray=len(found.keys() - self.files.keys()),
        )

    def _kill(self, process: subprocess.Popen, is_due) -> None:
        """Starting Python takes longer than the moves, so the clock runs from a random move."""
        while process.poll() is None and not is_due():
            time.sleep(POLL_SECONDS)
        time.sleep(self.random.uniform(0, 0.005))
        process.kill()
        process.wait()

    def _away(self) -> int:
        return sum(not path.exists() for path in self.files)

    def _make_files(self, whole_folders: bool) -> dict[Path, bytes]:
        files = {}
        for group in range(GROUPS):
            data = self.random.randbytes(self.random.randrange(1000, LARGEST))
            for copy in range(COPIES + 1):
                folder = f"album {group // FOLDER_FILES} ({copy})" if whole_folders else f"{copy}"
                path = self.root / folder / f"file {group}.bin"
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
                files[path] = data
        return files

    def _start(self, *arguments: object, qt: bool = False) -> subprocess.Popen:
        program = ["-c", THROUGH_QT] if qt else ["-m", "dupfinder"]
        command = [sys.executable, *program, *map(str, arguments)]
        return subprocess.Popen(command, env=self.environment, stdout=subprocess.DEVNULL)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--other-disk", help="a folder on another file system, such as /dev/shm")
    parser.add_argument("--folders", action="store_true", help="move whole folders, not files")
    arguments = parser.parse_args()
    with contextlib.ExitStack() as stack:

        def scratch(parent: str | None = None) -> Path:
            return Path(stack.enter_context(tempfile.TemporaryDirectory(dir=parent))).resolve()

        other_disk = scratch(arguments.other_disk) if arguments.other_disk else None
        bench = Bench(
            scratch(), arguments.seed, other_disk, "folders" if arguments.folders else "scan"
        )
        totals = {way: Counter() for way in bench.ways}
        for number in range(arguments.kills):
            way = list(totals)[number % len(totals)]
            totals[way] += bench.round(way)
    columns = ("rounds", "midway", "undo_killed", "undo_failed", "lost", "stray")
    print(f"{'':18}", *(f"{name:>12}" for name in columns))
    for way, counts in totals.items():
        print(f"{way:18}", *(f"{counts[name]:>12}" for name in columns))
    return any(counts[name] for counts in totals.values() for name in columns[3:])


if __name__ == "__main__":
    sys.exit(main())
