"""Edit the photos and texts of a folder, scan the copies, and print how well that went.

    python benchmarks/accuracy.py [FOLDER] [--rounds 24] [--most 50] [--seed 1] [--keep FOLDER]

Each round is a folder with every original and one edited copy of each, which is scanned and
marked by the `same` rule. The given folder is only read, and the state is a temporary one.
docs/accuracy.md explains the columns.
"""

import argparse
import os
import random
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from edits import Edit, Encoded, Grade
from originals import Originals, choose_originals

import dupfinder
from dupfinder.assets import resource
from dupfinder.model import TWINS
from dupfinder.review.marks import Marks

DATES = range(1_500_000_000, 1_700_000_000)  # seconds since the epoch
LISTED_A_REASON = 3  # of the files that were left out


class Trial(NamedTuple):
    """An original and its copy, as they lie in a round's folder."""

    source: Path
    edit: Edit
    original: Path
    copy: Path


class Score(NamedTuple):
    """How one trial went. A success is None where it is not expected of the edit."""

    found: bool | None
    recognised: bool | None
    cleared: bool | None
    strangers: int
    false_twins: int
    originals_marked: int


SUCCESSES, HARMS = Score._fields[:3], Score._fields[3:]
Scores = list[tuple[Trial, Score]]


def make_round(
    folder: Path, originals: Originals, made: defaultdict[Edit, list[Path]], chance: random.Random
) -> Iterator[Trial]:
    """Write each original with a copy, and add its source to those `made` by that edit.

    Of the edits that suit an original, it gets one that it has not had, and that few others have.
    """
    folder.mkdir(parents=True)
    for medium, sources in originals.chosen.items():
        for source in chance.sample(sources, len(sources)):
            content = medium.read(source)
            edits = originals.edits_for(medium, source)
            chance.shuffle(edits)
            for edit in sorted(edits, key=lambda e: (made[e].count(source), len(made[e]))):
                if copy := edit.make(content, chance):
                    made[edit].append(source)
                    paths = (write_file(folder, f, chance) for f in (medium.original(source), copy))
                    yield Trial(source, edit, *paths)
                    break


def write_file(folder: Path, file: Encoded, chance: random.Random) -> Path:
    """Write under a random name and date, so that neither tells which is the original."""
    path = folder / f"{chance.getrandbits(48):012x}{file.suffix}"
    path.write_bytes(file.data)
    os.utime(path, (chance.choice(DATES),) * 2)
    return path


def score_round(trials: list[Trial], result: dupfinder.ScanResult) -> Scores:
    marked = set(map(Path, Marks(result.groups).mark_by_rule("same").marked))
    trial_of = {path: trial for trial in trials for path in (trial.original, trial.copy)}
    keeper_of: dict[Path, Path] = {}
    first_twin_of: dict[Path, Path] = {}  # the same for all files that are called twins
    for group in result.groups:
        for row in group.rows:
            path = Path(row.path)
            keeper_of[path] = Path(group.keeper.path)
            if row.relation in TWINS:
                twin = Path(row.compared_to)
                first_twin_of[path] = first_twin_of.get(twin, twin)

    def count_among_others(trial: Trial, head_of: dict[Path, Path]) -> int:
        heads = (head_of.get(path, path) for path in (trial.original, trial.copy))
        return sum(trial_of[head] is not trial for head in heads)

    def score(trial: Trial) -> Score:
        grade, original, copy = trial.edit.grade, trial.original, trial.copy
        grouped, twins = (
            head_of.get(original, original) == head_of.get(copy, copy)
            for head_of in (keeper_of, first_twin_of)
        )
        swapped = trial.edit.interchangeable and original in marked and copy not in marked
        return Score(
            found=grouped if grade.should_be_found else None,
            recognised=twins if grade is Grade.RESAVE else None,
            cleared=(copy in marked or swapped) if grade is Grade.RESAVE else None,
            strangers=count_among_others(trial, keeper_of) + (grouped and grade is Grade.DECOY),
            false_twins=count_among_others(trial, first_twin_of)
            + (twins and not grade.may_be_twin),
            originals_marked=int(original in marked and not (swapped and twins)),
        )

    return [(trial, score(trial)) for trial in trials]


def run_rounds(originals: Originals, place: Path, call: argparse.Namespace) -> Scores:
    chance, made, scores = random.Random(call.seed), defaultdict(list), []
    for number in range(1, call.rounds + 1):
        folder = place / f"round-{number}"
        trials = list(make_round(folder, originals, made, chance))
        result = dupfinder.scan(folder, workers=call.workers)
        for item in result.skipped:
            print(f"Skipped by the scan: {item.path}: {item.reason}", file=sys.stderr)
        scores += score_round(trials, result)
        if not call.keep:
            shutil.rmtree(folder)
    return scores


def print_originals(originals: Originals, folder: Path) -> None:
    for medium, sources in originals.chosen.items():
        print(f"Original {medium.name}s: {len(sources)}")
    for reason, paths in sorted(originals.left_out.items()):
        names = [str(path.relative_to(folder)) for path in sorted(paths)[:LISTED_A_REASON]]
        more = ["..."] if len(paths) > LISTED_A_REASON else []
        print(f"Left out {len(paths)}, {reason}: {', '.join(names + more)}")
    print(flush=True)


def print_table(originals: Originals, scores: Scores) -> None:
    lines = [["edit", "copies", *map(heading, Score._fields)]]

    def add_line(name: str, chosen: list[Score]) -> None:
        if chosen:
            lines.append([name, str(len(chosen)), *(cell(chosen, f) for f in Score._fields)])

    for medium in originals.chosen:
        for grade in Grade:
            edits = [edit for edit in medium.edits if edit.grade is grade]
            add_line(f"{medium.name}: {grade.value}", [s for t, s in scores if t.edit in edits])
            for edit in edits:
                add_line(f"  {edit.name}", [s for t, s in scores if t.edit is edit])
    add_line("total", [score for _, score in scores])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for name, *cells in lines:
        print(name.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep=" | ")


def heading(field: str) -> str:
    return field.replace("_", " ")


def cell(scores: list[Score], field: str) -> str:
    values = [value for score in scores if (value := getattr(score, field)) is not None]
    if field in HARMS:
        return str(sum(values))
    return f"{sum(values)}/{len(values)}" if values else "-"


def print_faults(scores: Scores, folder: Path, with_files: bool) -> None:
    print()
    for trial, score in scores:
        faults = [heading(field) for field in HARMS if getattr(score, field)]
        faults += [f"not {field}" for field in SUCCESSES if getattr(score, field) is False][:1]
        if faults:
            print(f"{', '.join(faults)}: {trial.source.relative_to(folder)}, {trial.edit.name}")
            if with_files:
                print(f"  original {trial.original}, copy {trial.copy}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", nargs="?", type=Path, default=resource("samples"))
    parser.add_argument("--rounds", type=int, default=24, help="copies of each original")
    parser.add_argument("--most", type=int, default=50, help="photos, and texts, to take at most")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--keep", type=Path, help="a new folder in which the copies stay")
    call = parser.parse_args()
    if min(call.rounds, call.most) < 1:
        parser.error("--rounds and --most are at least 1")
    if call.keep and call.keep.exists():
        parser.error(f"{call.keep} exists already")
    return call


def main() -> None:
    call = parse_arguments()
    sys.stdout.reconfigure(errors="backslashreplace")  # a file's name need not be valid text
    folder = call.folder.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["DUPFINDER_HOME"] = os.path.join(scratch, "state")
        originals = choose_originals(folder, call.most, call.seed, call.workers)
        print_originals(originals, folder)
        if not any(originals.chosen.values()):
            sys.exit(f"{folder} holds no photo or text to edit.")
        scores = run_rounds(originals, Path(call.keep or scratch).resolve(), call)
    print_table(originals, scores)
    print_faults(scores, folder, with_files=bool(call.keep))


if __name__ == "__main__":
    try:
        main()
    except dupfinder.DupfinderError as error:
        sys.exit(str(error))
