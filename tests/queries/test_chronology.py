import os
import random

import pytest

from dupfinder.model import File, Group, Kind, Relation, Row, Traits
from dupfinder.model.options import Options
from dupfinder.queries.chronology import Evidence, chronology_of
from dupfinder.queries.written_dates import dates_in
from dupfinder.review.marks import Marks
from dupfinder.review.overview import overview_of
from dupfinder.review.series import is_series
from dupfinder.scanning.pipeline import run_scan


def prose(seed, words=120):
    chance = random.Random(seed)
    return " ".join("".join(chance.choices("abcdefghik", k=6)) for _ in range(words)) + "\n"


def ordered(folder, texts, series=False):
    """The texts are given earliest first, and get file dates that say the opposite."""
    rows = []
    for age, (name, text) in enumerate(texts.items()):
        (folder / name).write_text(text, "utf-8")
        file = File(str(folder / name), 1, -age, name, Kind.DOCUMENT, Traits("text", 100))
        rows.append(Row(file, Relation.SIMILAR))
    random.Random(1).shuffle(rows)
    found = chronology_of(Group(tuple(rows)), series)
    return [os.path.basename(paths[0]) for paths in found.versions], found.evidence


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("due 2023-04-05, for 2023-03.", {(2023, 4, 5), (2023, 3, 0)}),
        ("am 5. März 2021 und 06.04.2021", {(2021, 3, 5), (2021, 4, 6)}),
        (
            "March 3rd, 2020 or 1st of May 2020 or Dec 2019",
            {(2020, 3, 3), (2020, 5, 1), (2019, 12, 0)},
        ),
        ("03/04/2023 to 03/25/2023", {(2023, 3, 4), (2023, 3, 25)}),
        ("call 2023-555-1234, pay 1999.50, to my dismay 2020", set()),
    ],
)
def test_written_dates_are_found(text, dates):
    assert dates_in(text) == dates


def test_drafts_that_grow_are_ordered_by_their_content(tmp_path):
    names = ["m.txt", "c.txt", "x.txt", "a.txt"]
    texts = {name: "".join(map(prose, range(3 + n))) for n, name in enumerate(names)}
    assert ordered(tmp_path, texts) == (names, Evidence.CONTENT)


def test_the_dates_inside_beat_the_length(tmp_path):
    texts = {"b.txt": f"1 May 2021 {prose(1)}{prose(2)}", "a.txt": f"9 June 2021 {prose(1)}"}
    assert ordered(tmp_path, texts) == (list(texts), Evidence.DATES_INSIDE)


def test_a_final_version_that_was_cut_down_comes_last(tmp_path):
    parts = [prose(seed) for seed in range(6)]
    texts = {"draft.txt": parts, "b.txt": parts[:5], "final.txt": parts[:4]}
    texts = {name: "".join(text) for name, text in texts.items()}
    assert ordered(tmp_path, texts) == (list(texts), Evidence.NAMES)


def test_bills_go_by_their_own_dates_and_not_by_the_one_that_all_have(tmp_path):
    months = {"z.txt": "November 2022", "k.txt": "December 2022", "a.txt": "January 2023"}
    texts = {name: f"{month}. Fixed until 31.12.2030. {prose(1)}" for name, month in months.items()}
    assert ordered(tmp_path, texts, series=True) == (list(texts), Evidence.DATES_INSIDE)


def test_bills_are_a_series_and_free_nothing_but_drafts_are_not(tmp_path):
    for month, name in enumerate(["January", "February", "March", "April"], 1):
        (tmp_path / f"bill {month}.txt").write_text(f"{name} 2023: {month * 37}.50\n{prose(1)}")
        essay = f"{month} pages\n{prose(2, 400 + 30 * month)}"
        (tmp_path / f"essay {month}.txt").write_text(essay)
        (tmp_path / f"budget v{month}.txt").write_text(f"Total {month * 11}\n{prose(3)}")
    (tmp_path / "bill 2 (1).txt").write_bytes((tmp_path / "bill 2.txt").read_bytes())
    groups = run_scan([tmp_path], Options(workers=1)).groups
    series = {os.path.basename(group.keeper.path).split()[0]: is_series(group) for group in groups}
    assert series == {"bill": True, "essay": False, "budget": False}
    overview = overview_of(Marks(groups))
    assert overview.exact.paths == {str(tmp_path / "bill 2 (1).txt")}
    assert (len(overview.to_look_at.paths), overview.series, overview.files_in_series) == (6, 1, 4)
