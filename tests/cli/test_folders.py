import csv
import io
import json
import os
import shutil

import pytest

from dupfinder.cli import values

pytestmark = pytest.mark.usefixtures("in_process")
COLUMNS = "action,relation,similarity,path,compared_to,files,size,only_here,note,digest"


@pytest.fixture
def root(root):
    shutil.copytree(root / "safe", root / "safe copy")
    (root / "Backup").mkdir()
    for name in ("a.bin", "alone.bin"):
        shutil.copy(root / name, root / "Backup" / name)
    (root / "Backup/own.bin").write_bytes(b"\0own")
    return root


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


@pytest.mark.parametrize("form", ["csv", "json"])
def test_a_report_of_folders_is_applied_and_undone(run, root, form):
    for _ in range(2):  # an earlier report is replaced
        assert run("folders", root, f"--{form}", "report").status == 0
    assert "Would move 1 file" in run("apply", "report", "--dry-run").out
    assert run("apply", "report", "--yes").status == 0
    assert not (root / "safe copy").exists()
    assert "1 can be restored" in run("history").out
    assert run("undo").status == 0
    assert os.listdir(root / "safe copy") == ["b.bin"]


def test_the_report_of_folders_has_the_promised_columns(run, root):
    out = run("folders", root, "--csv", "-").out
    assert out.startswith(f"\ufeff{COLUMNS}\r\n")
    row = next(row for row in rows_of(out) if row["action"] == "delete")
    expected = ["identical", "1.0", str(root / "safe copy"), str(root / "safe"), "1", "400", "0"]
    assert [*row.values()][1:8] == expected


@pytest.mark.parametrize(
    "change",
    [{"digest": "tree:0"}, {"compared_to": "/"}, {"relation": "contained"}, {"action": "remove"}],
)
def test_only_the_action_of_a_folder_can_be_edited(run, root, edit, change):
    run("folders", root, "--csv", "report.csv")
    edit(root, {"safe copy": change})
    assert run("apply", "report.csv", "--yes").status == 1
    assert (root / "safe copy").exists()


def test_an_overlapping_folder_is_refused(run, root, edit):
    (root / "sub/alone.bin").write_bytes((root / "alone.bin").read_bytes())
    run("folders", root, "--mark", "none", "--csv", "report.csv")
    edit(root, {"Backup": {"action": "delete"}})
    ran = run("apply", "report.csv", "--yes")
    assert (ran.status, "1 file in it has no copy" in ran.err) == (1, True)


def test_missing_lists_copies_and_exits_with_0(run, root, tmp_path):
    call = ("missing", root / "Backup", "--in", root / "sub", "--in", root / "safe")
    ran = run(*call, "--csv", "-", "--json", "report.json", "--copy-to", "rescued")
    assert ran.status == 0
    assert "1 of 3 files are already in safe and sub. 2 are only here." in ran.err
    rows = rows_of(ran.out)
    assert [*rows[0]] == ["status", "path", "compared_to", "size", "note"]
    assert [row["path"] for row in json.loads((tmp_path / "report.json").read_bytes())["rows"]] == [
        row["path"] for row in rows
    ]
    assert sorted(os.listdir(tmp_path / "rescued")) == ["alone.bin", "own.bin"]
    assert run(*call, "--copy-to", root / "Backup/x").status == 2
    for _ in range(2):
        assert run(*call, "--csv", "report.csv").status == 0
    for report in ("report.json", "report.csv"):
        assert "marks nothing" in run("apply", report, "--yes").err


@pytest.mark.parametrize(
    ("flags", "typed", "removed"),
    [
        (["--yes"], b"", False),
        (["--yes", "--remove-emptied"], b"", True),
        ([], b"y\ny\n", True),
        ([], b"y\nn\n", False),
        ([], b"y\n", False),
    ],
)
def test_emptied_folders_are_removed_only_on_request(run, root, flags, typed, removed):
    run("scan", root, "--csv", "report.csv")
    assert run("apply", "report.csv", *flags, typed=typed).status == 0
    assert (root / "safe copy").exists() != removed


def test_sizes_are_read_as_people_write_them(run, root):
    sizes = {"500k": 500_000, "2M": 2_000_000, "1,5 GB": 1_500_000_000, "2KiB": 2048, "7": 7}
    assert {text: values.size(text) for text in sizes} == sizes
    assert run("scan", root, "--min-size", "big").status == 2
