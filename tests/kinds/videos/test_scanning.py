"""Videos in a whole scan, and the full comparison that can follow it."""

import csv
import shutil
import sys
import threading

import pytest
from PIL import Image

from dupfinder.cli import main
from dupfinder.kinds.videos import limits
from dupfinder.model import Relation
from dupfinder.model.errors import Cancelled
from dupfinder.model.options import Options
from dupfinder.queries.in_full import compare_in_full
from dupfinder.scanning.pipeline import run_scan
from dupfinder.wording.differences import Difference
from dupfinder.wording.failures import Notice
from tests.kinds.videos.making import lettered, resized, scene, tune, write


def send(path):
    return write(path, resized(scene(), 192, 108), [tune()], crf=26)


def report_of(folder, *flags):
    report = folder.parent / "report.csv"
    main(["scan", str(folder), "--mark", "same", "--workers", "1", "--csv", str(report), *flags])
    with open(report, encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return {row["path"].replace("\\", "/").rpartition("Files/")[2]: row for row in rows}


@pytest.fixture
def folder(tmp_path, original):
    (folder := tmp_path.resolve() / "Files").mkdir()
    shutil.copyfile(original, folder / "original.mp4")
    return folder


def test_only_the_messengers_copy_is_marked_and_a_live_photo_stays_whole(folder, in_process):
    send(folder / "sent.mp4")
    write(folder / "later.mp4", scene(action=2))
    write(folder / "IMG_0001.MOV", resized(scene(), 176, 100), [tune()], crf=25)
    Image.fromarray(scene()[0]).save(folder / "IMG_0001.JPG")
    for name in ("a.txt", "b.txt"):
        (folder / name).write_text("the same words", "utf-8")
    rows = report_of(folder, "--only", "videos")
    assert {name: (row["kind"], row["relation"], row["action"]) for name, row in rows.items()} == {
        "original.mp4": ("video", "keeper", "keep"),
        "sent.mp4": ("video", "same-content", "delete"),
        "IMG_0001.MOV": ("video", "same-content", "keep"),
    }


def test_without_the_decoder_videos_match_by_their_bytes_and_the_scan_says_so(
    folder, tmp_path, monkeypatch
):
    shutil.copyfile(folder / "original.mp4", folder / "again.mp4")
    send(folder / "sent.mp4")
    (tmp_path / "lacking").mkdir()
    (tmp_path / "lacking/av.py").write_text("raise ImportError('No module named av')", "utf-8")
    monkeypatch.setattr(sys, "path", [str(tmp_path / "lacking"), *sys.path])
    result = run_scan([folder], Options(workers=1))
    assert [[row.relation for row in group] for group in result.groups] == [["keeper", "identical"]]
    assert [notice.term for notice in result.notices] == [Notice.DECODER_MISSING]


def test_past_the_budget_a_copy_is_marked_only_after_a_full_comparison(
    folder, in_process, monkeypatch, capsys
):
    monkeypatch.setattr(limits, "EVERY_FRAME_WORK", 1000)
    paths = str(folder / "original.mp4"), str(send(folder / "sent.mp4"))
    row = report_of(folder)["sent.mp4"]
    assert (row["relation"], row["action"]) == ("similar", "keep")
    assert str(Difference.SPOT_CHECKED) in row["note"]
    capsys.readouterr()
    main(["compare", *paths, "--in-full"])
    assert "same-content" in capsys.readouterr().out
    row = report_of(folder)["sent.mp4"]
    assert (row["relation"], row["note"], row["action"]) == (
        "same-content",
        "smaller, 108p",
        "delete",
    )


def test_a_full_comparison_reports_its_progress(folder, in_process):
    shares = []
    paths = str(folder / "original.mp4"), str(send(folder / "sent.mp4"))
    found = compare_in_full(*paths, Options(), shares.append)
    assert found.comparison.second.relation is Relation.SAME_CONTENT
    assert len(shares) > 10 and shares == sorted(shares) and shares[-1] > 0.9


def test_a_full_comparison_can_be_cancelled(folder):
    copy, cancel = write(folder / "b.mp4", lettered(scene(), slice(3)), [tune()]), threading.Event()
    with pytest.raises(Cancelled):
        compare_in_full(
            str(folder / "original.mp4"), str(copy), Options(), lambda _: cancel.set(), cancel
        )
