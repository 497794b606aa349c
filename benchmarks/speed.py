"""Times dupfinder beside whichever peers are installed, and prints a Markdown table.

    pip install -e ".[bench]"                          and jdupes, from the system's packages
    python benchmarks/speed.py                         every load at its full size
    python benchmarks/speed.py --scale 0.02            a quick look
    python benchmarks/speed.py texts texts=200000      chosen loads and sizes
    python benchmarks/speed.py ~/Pictures              any folder; it is only read
    python benchmarks/speed.py /usr/share --against ../older    beside another checkout

Each figure is of a whole process with default options. A scan starts with an empty cache and
writes it. The files are read once beforehand, so that no tool waits for the disk on the others'
behalf. The tools take turns, and the median of the runs is shown.
"""

import argparse
import contextlib
import csv
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import peers
from loads import LOADS, build
from measuring import Failed, Run, machine, measure, table_head, table_row

DUPFINDER = [sys.executable, "-m", "dupfinder"]
PEERS = [*peers.LIBRARIES, "jdupes"]
SCAN = "dupfinder"


@dataclass(frozen=True)
class Work:
    title: str
    folder: Path
    peers: tuple[str, ...]
    groups: int | None = None  # how many were planted
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class Result:
    run: Run
    groups: int | None = None
    cache: int | None = None  # bytes


def main():
    arguments = parse_arguments()
    present = [peer for peer in arguments.peers if is_installed(peer)]
    print(f"{machine()}. Median of {arguments.runs}. {versions(present)}.")
    if absent := [peer for peer in arguments.peers if peer not in present]:
        print(f"Not installed: {', '.join(absent)}.")
    print()
    table_head(
        "work",
        "tool",
        "seconds",
        "ratio",
        "processor seconds",
        "groups",
        "peak memory, MB",
        "cache, bytes a file",
    )
    failures = []
    for wanted in arguments.work or LOADS:
        with tempfile.TemporaryDirectory(prefix="dupfinder-load-") as scratch:
            work = prepare(wanted, arguments.scale, arguments.keep or Path(scratch))
            try:
                report(
                    work,
                    [peer for peer in work.peers if peer in present],
                    arguments.runs,
                    arguments.against,
                )
            except Failed as failure:
                failures.append(f"{work.title}: {failure}")
    helps = [measure([*DUPFINDER, "--help"]).seconds for _ in range(max(5, arguments.runs))]
    table_row("start", "dupfinder --help", f"{statistics.median(helps):.3f}", *[""] * 5)
    print("\nThe ratio is the row's time over the first scan's: above 1, dupfinder is the faster.")
    print("Memory is the sum of the resident sizes of all processes, shared pages counted in each.")
    return "\n".join(failures) or None


def parse_arguments():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    loads = ", ".join(LOADS)
    parser.add_argument("work", nargs="*", help=f"LOAD, LOAD=COUNT or a folder; loads: {loads}")
    parser.add_argument("--scale", type=float, default=1, help="multiplies each load's usual size")
    parser.add_argument("--runs", type=int, default=3, help="runs of each tool (default: 3)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep and reuse the loads here")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS, help="only these")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="also time its first scan")
    arguments = parser.parse_args()
    if arguments.runs < 1 or arguments.scale <= 0:
        parser.error("--runs and --scale must be above 0")
    for wanted in arguments.work:
        name, _, count = wanted.partition("=")
        is_load = name in LOADS and (not count or (count.isdigit() and int(count) > 0))
        if not is_load and (name in LOADS or not Path(wanted).is_dir()):
            parser.error(f"{wanted!r} is neither a folder nor LOAD[=COUNT]; loads: {loads}")
    return arguments


def is_installed(peer):
    return bool(find_spec(peer) if peer in peers.LIBRARIES else shutil.which(peer))


def versions(present):
    named = [f"{peer} {version(peer)}" for peer in present if peer in peers.LIBRARIES]
    if "jdupes" in present:
        named.append(" ".join(measure(["jdupes", "--version"]).output.split()[:2]))
    return ", ".join([measure([*DUPFINDER, "--version"]).output.strip(), *named])


def prepare(wanted, scale, parent):
    name, _, given = wanted.partition("=")
    if name not in LOADS:
        folder = Path(wanted).resolve()
        suffixes = {path.suffix.lower() for path in folder.rglob("*")}
        useful = ["czkawka"] if suffixes & {".jpg", ".jpeg", ".png"} else []
        useful += ["rensa", "datasketch"] if suffixes & set(peers.TEXT_SUFFIXES) else []
        useful += ["pypdfium2"] if suffixes & {".pdf", ".docx"} else []
        return Work(folder.name, folder, (*useful, "jdupes"))
    load = LOADS[name]
    count = int(given) if given else max(2, round(load.count * scale))
    folder = build(name, count, parent.resolve())
    return Work(f"{count:,} {load.what}", folder, load.peers, load.groups(count), load.options)


def report(work, rivals, runs, other_checkout):
    files = warm(work.folder)
    if not files:
        raise Failed(f"{work.folder} holds no files")
    results = defaultdict(list)
    for _ in range(runs):
        for tool, result in run_dupfinder(work, files[len(files) // 2]):
            results[tool].append(result)
        if other_checkout:
            results[other_checkout.name].append(run_checkout(other_checkout.resolve(), work))
        for peer in rivals:
            results[peer].append(run_peer(peer, work.folder))
    seconds = {tool: statistics.median(r.run.seconds for r in results[tool]) for tool in results}
    for tool, rounds in results.items():
        memory, cache = max(result.run.memory for result in rounds), rounds[0].cache
        table_row(
            work.title if tool == SCAN else "",
            tool,
            f"{seconds[tool]:.2f}",
            f"{seconds[tool] / seconds[SCAN]:.2f}",
            f"{statistics.median(result.run.processor_seconds for result in rounds):.1f}",
            groups_cell(rounds, work.groups),
            f"{memory / 1e6:,.0f}" if memory else "",
            f"{cache / len(files):,.0f}" if cache else "",
        )


def groups_cell(rounds, planted):
    """Runs that disagree are all shown."""
    counts = sorted({result.groups for result in rounds} - {None})
    found = " or ".join(f"{count:,}" for count in counts)
    return f"{found} of {planted:,}" if counts and planted is not None else found


def warm(folder):
    """Reads every file, and returns those that could be read."""
    files = []
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not path.is_symlink():
            with contextlib.suppress(OSError), path.open("rb") as file:
                while file.read(1 << 20):
                    pass
                files.append(path)
    return files


def run_dupfinder(work, sought):
    with tempfile.TemporaryDirectory(prefix="dupfinder-run-") as scratch:
        home, output = Path(scratch, "home"), Path(scratch, "report.csv")
        scan = ("scan", work.folder, *work.options, "--csv", output)

        def run(*arguments, home=home):
            return measure([*DUPFINDER, *arguments], DUPFINDER_HOME=str(home))

        first = run(*scan)
        size = sum(path.stat().st_size for path in home.rglob("*") if path.is_file())
        yield SCAN, Result(first, groups_in(output), size)
        if not work.options:
            yield "dupfinder, rescan", Result(run(*scan), groups_in(output))
            yield "dupfinder find", Result(run("find", sought))
        if work.folder.name.startswith("folders-"):
            yield "dupfinder folders", Result(run("folders", work.folder, home=home / "new"))


def run_checkout(checkout, work):
    with tempfile.TemporaryDirectory(prefix="dupfinder-run-") as scratch:
        output = Path(scratch, "report.csv")
        command = [sys.executable, "-P", "-m", "dupfinder", "scan", work.folder, "--csv", output]
        run = measure(command, DUPFINDER_HOME=scratch, PYTHONPATH=str(checkout))
        return Result(run, groups_in(output))


def groups_in(report):
    with report.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return len({row["group"] for row in csv.DictReader(file)})


def run_peer(peer, folder):
    if peer == "jdupes":
        run = measure(["jdupes", "--recurse", "--quiet", folder])
        return Result(run, sum("\n" in block.strip() for block in run.output.split("\n\n")))
    with tempfile.TemporaryDirectory(prefix="dupfinder-peer-") as cache:
        places = dict.fromkeys(
            ("XDG_CACHE_HOME", "CZKAWKA_CACHE_PATH", "CZKAWKA_CONFIG_PATH"), cache
        )
        run = measure([sys.executable, peers.__file__, peer, folder], **places)
    return Result(run, int(run.output.split()[-1]))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failed as failure:
        sys.exit(str(failure))
