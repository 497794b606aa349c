"""Videos in a whole scan, and the full comparison that can follow it."""

import csv
import shutil
import sys
import threading

import pytest
from PIL import Image

import dupfinder
from dupfinder.cli import main
from dupfinder.kinds.videos import limits
from dupfinder.model import Relation
from dupfinder.model.errors import Cancelled
from dupfinder.model.options import Options
from dupfinder.queries.in_full import compare_in_full
from dupfinder.scanning.pipeline import run_scan
from dupfinder.store.cache import Cache
from dupfinder.wording.differences import Difference
from tests.kinds.videos.making import compare, lettered, resized, scene, tune, write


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


def test_only_the_messengers_copy_is_marked_and_a_live_photo_stays_whole(folder):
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
    assert "3 files were compared by" in result.warnings[0]


def test_past_the_budget_a_copy_is_only_similar(original, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EVERY_FRAME_WORK", 1000)
    found = compare(original, send(tmp_path / "sent.mp4")).second
    assert found.relation is Relation.SIMILAR
    assert Difference.SPOT_CHECKED in found.differences


def test_a_full_comparison_reports_progress_and_the_next_scan_uses_it(folder, monkeypatch):
    paths = str(folder / "original.mp4"), str(send(folder / "sent.mp4"))
    with monkeypatch.context() as patch:
        spot_checked = compare(*paths)
        similar = spot_checked.first._replace(relation=Relation.SIMILAR)
        store = Cache.put_verdict
        stale = spot_checked._replace(first=similar, second=similar)
        patch.setattr(Cache, "put_verdict", lambda *given: store(*given[:-1], stale))
        run_scan([folder], Options(workers=1))
    assert dupfinder.scan([folder]).groups[0].rows[1].relation is Relation.SIMILAR
    shares = []
    found = compare_in_full(*paths, Options(), shares.append)
    assert found.comparison.second.note == "smaller, 108p"
    assert len(shares) > 10 and shares == sorted(shares) and shares[-1] > 0.9
    row = dupfinder.scan([folder]).groups[0].rows[1]
    assert (row.path, row.relation, row.note) == (paths[1], Relation.SAME_CONTENT, "smaller, 108p")


def test_a_full_comparison_can_be_cancelled(folder):
    copy, cancel = write(folder / "b.mp4", lettered(scene(), slice(3)), [tune()]), threading.Event()
    with pytest.raises(Cancelled):
        compare_in_full(
            str(folder / "original.mp4"), str(copy), Options(), lambda _: cancel.set(), cancel
        )
