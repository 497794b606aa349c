"""After an upgrade, all that the first release stored still works, by command and in the window."""

import contextlib
import csv
import json
import os
import sqlite3
from pathlib import Path

import pytest

from dupfinder.cli import main
from dupfinder.gui import theme
from dupfinder.gui.app import begin
from tests.gui.driver import Driver, cells, names_in
from tests.store.first_release import lay_out

LETTER_COPY = "letter für alle.txt"  # same-content
SEEDS_COPY = "seeds (1).txt"  # identical
REPORTS = ["report.csv", "report.json"]


@pytest.fixture
def root(tmp_path):
    lay_out(tmp_path)
    return tmp_path.resolve()


@pytest.fixture
def run(capsys):
    """Runs a command, checks its exit status, and returns all that it printed."""

    def run(*arguments, status=0):
        ended = main([str(argument) for argument in arguments])
        printed = "".join(capsys.readouterr())
        assert ended == status, printed
        return printed

    return run


@pytest.fixture
def launch(root, qtbot, monkeypatch):
    drivers = []

    def start():
        drivers.append(app := Driver(qtbot, monkeypatch))
        begin(app.window, (), demo=False)
        app.settle()
        return app

    yield start
    for driver in drivers:
        driver.dispose()
    theme.apply_theme("light")


def mark_in(report, name):
    """Change the action of one file to `delete`, as a user would."""
    if report.suffix == ".json":
        content = json.loads(report.read_bytes())
        rows = [row for group in content["groups"] for row in group["rows"]]
    else:
        rows = list(csv.DictReader(report.read_text(encoding="utf-8-sig").splitlines()))
    (row,) = [row for row in rows if Path(row["path"]).name == name]
    row["action"] = "delete"
    with open(report, "w", encoding="utf-8", newline="") as file:
        if report.suffix == ".json":
            json.dump(content, file)
        else:
            csv.writer(file).writerows([row.keys(), *(each.values() for each in rows)])


def scanned_names(run, root):
    run("scan", root / "Files", "--workers", 1, "--json", root / "new.json")
    groups = json.loads((root / "new.json").read_bytes())["groups"]
    return {Path(row["path"]).name for group in groups for row in group["rows"]}


def line_of(app, name):
    (line,) = [text for text in map(" | ".join, cells(app.page.list)) if name in text]
    return line


def test_history_lists_the_old_clean_ups(run, root):
    undone, away = run("history").splitlines()
    assert undone.split()[0] == "2" and "undone" in undone
    assert away.split()[0] == "1" and "1 can be restored" in away
    assert str(root / "Set aside/Downloads/keys (1).txt") in run("history", 1)


def test_undo_restores_what_the_first_release_set_aside(run, root):
    away, home = root / "Set aside/Downloads/keys (1).txt", root / "Files/Downloads/keys (1).txt"
    content, modified = away.read_bytes(), away.stat().st_mtime_ns
    run("undo")
    assert (home.read_bytes(), home.stat().st_mtime_ns) == (content, modified)
    assert not away.exists() and "can be restored" not in run("history")


@pytest.mark.parametrize("report", REPORTS)
def test_an_old_report_is_applied_and_undone(run, root, report):
    before = names_in(root / "Files")
    run("apply", root / report, "--yes", "--move-to", root / "Gone")
    assert names_in(root / "Gone") == before - names_in(root / "Files") == {LETTER_COPY, SEEDS_COPY}
    assert [line.split()[0] for line in run("history").splitlines()] == ["3", "2", "1"]
    run("undo")
    assert names_in(root / "Files") == before


@pytest.mark.parametrize("report", REPORTS)
def test_an_old_report_cannot_move_a_protected_file(run, root, report):
    mark_in(root / report, "recipe again.txt")
    printed = run("apply", root / report, "--yes", "--move-to", root / "Gone", status=1)
    assert any("recipe again.txt:" in line and "protected" in line for line in printed.splitlines())
    assert names_in(root / "Gone") == {LETTER_COPY, SEEDS_COPY}
    assert str(root / "Files/Archive") in run("protected")


def test_an_old_record_still_tells_what_a_file_would_take_with_it(run, root):
    mark_in(root / "report.csv", "harbour small.jpg")
    mark_in(root / "report.csv", "minutes.txt")
    printed = run("apply", root / "report.csv", "--dry-run")
    assert "camera data" in printed and "1 figure differs" in printed


def test_old_decisions_hold_until_they_are_forgotten(run, root):
    decided = {"bill spring.txt", "bill summer.txt", "packing.txt"}
    assert all(name in run("decisions") for name in decided)
    found = scanned_names(run, root)
    assert {LETTER_COPY, "minutes draft.txt", "harbour small.jpg"} <= found
    assert not decided & found
    run("decisions", "clear")
    assert decided <= scanned_names(run, root)


def test_the_window_opens_the_old_review(launch):
    app = launch()
    assert app.context.is_on(app.page) and "an earlier version" in app.banner
    assert sorted(app.groups) == [
        ["harbour.jpg", "harbour small.jpg"],
        ["letter.txt", LETTER_COPY],
        ["minutes.txt", "minutes draft.txt"],
        ["recipe.txt", "recipe again.txt"],
        ["seeds.txt", SEEDS_COPY],
    ]
    assert app.marked == {LETTER_COPY, SEEDS_COPY}
    assert "saved another way" in line_of(app, LETTER_COPY)
    assert "1 figure differs" in line_of(app, "minutes draft.txt")
    assert "camera data" in line_of(app, "harbour small.jpg")
    assert "protected" in line_of(app, "recipe again.txt").lower()
    skipped = {Path(item.path).name: item for item in app.context.review.findings.result.skipped}
    by_default = {name: item.by_default for name, item in skipped.items()}
    assert by_default == {"broken.jpg": False, "empty.txt": True, "unfinished.part": True}
    assert "damaged" in str(skipped["broken.jpg"].reason)


def test_no_rule_marks_a_row_with_an_old_advantage(launch):
    app = launch()
    app.press("Ctrl+M")
    assert app.marked == {LETTER_COPY, SEEDS_COPY}


def test_the_old_review_can_be_changed_and_opened_again(launch):
    app = launch()
    app.select(SEEDS_COPY)
    app.press("K")
    groups = app.groups
    app.window.close()
    again = launch()
    assert (again.groups, again.marked) == (groups, {LETTER_COPY})
    assert "camera data" in line_of(again, "harbour small.jpg")


def test_the_window_keeps_the_old_settings(launch, root):
    context = launch().context
    options = context.preferences.options
    assert (options.threshold, options.workers) == (70, 1)
    assert (options.exclude, options.keep) == (("*.part",), ("quality", "oldest"))
    folders = [
        str(root / "Files" / name) for name in ("Archive", "Downloads", "Papers", "Pictures")
    ]
    assert context.preferences.texts("recent") == folders
    assert context.start.list.protected == (folders[0],)
    assert theme.colours() is theme.DARK


@pytest.mark.parametrize(
    ("asked", "wanted"),
    [("Papers/letter.txt", LETTER_COPY), ("Pictures/harbour.jpg", "harbour small.jpg")],
)
def test_find_reads_again_what_has_gone_stale(run, root, asked, wanted):
    # Stale for certain, even where the readers and libraries are still the first release's.
    cache = sqlite3.connect(Path(os.environ["DUPFINDER_HOME"], "cache.sqlite"))
    with contextlib.closing(cache), cache:
        for table in ("files", "recipes", "payloads", "verdicts"):
            cache.execute(f"UPDATE {table} SET readers = 1")
        cache.execute("UPDATE recipes SET id = 1")
        for table in ("prints", "segments"):
            cache.execute(f"UPDATE {table} SET recipe = 1")
    assert wanted in run("find", root / "Files" / asked, "--workers", 1)
    # Now the cache holds fresh fingerprints too, which must not hide the stale ones.
    assert "minutes draft.txt" in run("find", root / "Files/Papers/minutes.txt", "--workers", 1)
