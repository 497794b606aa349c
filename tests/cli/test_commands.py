import json
import os
import random
import signal
import subprocess
import sys

import pytest

import dupfinder
from dupfinder.review.decisions import decision_on, remember

PROGRAM = [sys.executable, "-m", "dupfinder"]


@pytest.fixture
def texts(tmp_path):
    rng = random.Random(1)
    words = ["".join(rng.choices("abcdefgh", k=6)) for _ in range(300)]
    (folder := tmp_path.resolve() / "texts").mkdir()
    (folder / "letter.txt").write_text(" ".join(words))
    (folder / "version.txt").write_text(" ".join([*words[:280], *["other"] * 5, *words[290:]]))
    (folder / "stranger.txt").write_text(" ".join(sorted(words)))
    return folder


def test_the_summary_tells_groups_marks_and_what_was_left_out(run, root):
    (root / "node_modules").mkdir()
    (root / ".report.pdf.icloud").write_text("placeholder")
    status, out, err = run("scan", root)
    assert (status, err) == (0, "")
    assert f"  delete  identical    100%  {root / 'sub/a.bin'}\n" in out
    assert "Looked at 5 files and found 2 groups: 2 identical." in out
    assert "Marked `delete`: 2 files (600 bytes)" in out
    assert f"Skipped (1):\n  {root / '.report.pdf.icloud'}: it is stored online only" in out
    assert f"a program's own files: {root / 'node_modules'}" in out


def test_a_report_on_standard_output_is_all_that_is_there(run, root, tmp_path):
    (root / "node_modules").mkdir()
    done = run("scan", root, "--json", "-", "--mark", "none")
    assert {row["action"] for g in json.loads(done.out)["groups"] for row in g["rows"]} == {"keep"}
    assert "node_modules" in done.err
    out = run("scan", root, "--csv", "-").out
    run("scan", root, "--csv", "report.csv")
    assert out.encode() == (tmp_path / "report.csv").read_bytes()


def test_the_same_folders_give_the_same_bytes(run, root, texts):
    for form in ("--csv", "--json"):
        first = run("scan", root, texts, form, "-", "--workers", "1").out
        assert "similar" in first
        assert run("scan", texts, form, "-", "files").out == first
    assert run("scan", texts, root, "--json", "-", "--no-cache", "--workers", "2").out == first


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("scan", "FOLDER"),
        ("scna", "did you mean `dupfinder scan`"),
        ("scan nowhere", "nowhere: there is no such folder"),
        ("scan files/a.bin", "it is a file"),
        ("scan files --protect nowhere", "nowhere: there is no such folder"),
        ("scan files --threshold 0.8", "percentage"),
        ("scan files --threshold nan", "percentage"),
        ("scan files --threshold most", "percentage"),
        ("scan files --workers 0", "at least one worker"),
        ("scan files --keep biggest", "not a rule for choosing"),
        ("scan files --keep folder:nowhere", "no folder that exists"),
        ("scan files --mark all", "invalid choice"),
        ("scan files --across", "two or more folders"),
        ("scan files --csv - --json -", "the same place"),
        ("scan files --csv=", "empty"),
        ("apply nothing.csv", "no such file"),
        ("apply -", "needs --yes"),
        ("apply files/a.bin --move-to files/b.bin", "it is a file"),
        ("compare files/a.bin files", "it is a folder"),
        ("cache", "required"),
        ("decisions forget", "takes a NUMBER"),
    ],
)
def test_a_wrong_call_names_its_cause(run, root, arguments, cause):
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("target", "cause"),
    [("files/alone.bin", "--overwrite"), ("files", "a folder"), ("no/r.csv", "no folder")],
)
def test_an_unusable_report_name_fails_before_the_scan(run, root, target, cause):
    status, out, err = run("scan", root, "--csv", target)
    assert (status, out, cause in err) == (1, "", True)
    assert (root / "alone.bin").stat().st_size == 600


def test_a_keep_rule_can_name_a_folder_with_a_comma(run, root):
    (root / "sub").rename(root / "Smith, J")
    out = run("scan", root, "--keep", "format:pdf,folder:files/Smith, J,oldest").out
    assert f"keeper             {root / 'Smith, J/a.bin'}" in out


def test_decisions_hold_for_the_command_line_until_forgotten(run, root):
    number = remember(decision_on(dupfinder.scan(root).groups[0]))
    assert "found 1 group" in run("scan", root).out
    assert str(root / "b.bin") in run("decisions").out
    assert run("decisions", "forget", number + 1).status == 1
    assert run("decisions", "forget", number).status == 0
    assert "found 2 groups" in run("scan", root).out


def test_compare_tells_how_and_why(run, texts):
    status, out, _ = run("compare", texts / "letter.txt", texts / "version.txt")
    facts = dict(line.split(":", 1) for line in out.splitlines())
    assert (status, facts["Relation"].split()[0]) == (0, "similar")
    assert facts.keys() >= {"Note", "Similarity", "Jaccard", "MinHash", "Bands"}
    assert "standard error" in facts["MinHash"]
    assert "unrelated" in run("compare", texts / "letter.txt", texts / "stranger.txt").out


def test_find_looks_in_folders_or_in_the_cache(run, texts):
    asked = (texts / "version.txt").rename(texts.parent / "asked.txt")
    assert str(texts / "letter.txt") in run("find", asked, texts).out
    assert str(texts / "letter.txt") in run("find", asked).out
    assert "documents" in run("cache", "info").out
    run("cache", "clear")
    ran = run("find", asked)
    assert ran.out.startswith("No file scanned so far") and "No file is remembered" in ran.err


def test_find_names_what_it_could_not_read(run, texts):
    (texts / "broken.pdf").write_bytes(b"%PDF-1.7 and no more")
    ran = run("find", texts / "version.txt", texts)
    assert str(texts / "letter.txt") in ran.out
    assert f"Skipped {texts / 'broken.pdf'}: it is damaged" in ran.err


@pytest.mark.needs("signals")
def test_watch_reports_an_arrival_and_ends_on_ctrl_c(root):
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.alarm(60)  # ends a watch that never reports

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*PROGRAM, "watch", root], preexec_fn=as_in_a_terminal, **pipes) as watch:
        assert watch.stderr.readline().startswith("Watching")
        (root / "new.bin").write_bytes((root / "alone.bin").read_bytes())
        assert "new.bin is like 1 file" in watch.stdout.readline()
        assert "alone.bin" in watch.stdout.readline()
        watch.send_signal(signal.SIGINT)
        assert (watch.wait(), watch.stderr.read()) == (130, "Interrupted.\n")


@pytest.mark.parametrize("arguments", [[], ["--csv", "-"], ["--help"]])
def test_a_closed_pipe_is_no_error(root, arguments, monkeypatch):
    if "--help" in arguments:
        monkeypatch.setenv("PYTHONUNBUFFERED", "1")  # as if the help were longer than the buffer
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*PROGRAM, "scan", root, *arguments], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.needs("linux")
def test_a_full_output_is_an_error(root):
    with open("/dev/full", "wb") as full:
        command = [*PROGRAM, "scan", root, "--csv", "-"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, b"no space left" in done.stderr) == (1, True)


@pytest.mark.needs("windows")
def test_a_pipe_of_windows_carries_every_name(root):
    (root / "sub/a.bin").rename(root / "Büro 写.bin")
    assert "Büro 写.bin".encode() in subprocess.check_output([*PROGRAM, "scan", root])


def test_an_ascii_terminal_gets_escapes_and_the_report_stays_utf8(root, monkeypatch):
    (root / "sub/a.bin").rename(root / "写.bin")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert rb"\u5199.bin" in subprocess.check_output([*PROGRAM, "scan", root])
    assert "写.bin".encode() in subprocess.check_output([*PROGRAM, "scan", root, "--csv", "-"])


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}


def test_help_and_scan_import_only_what_they_need(root):
    assert not imported_by("--help") & {"numpy", "sqlite3", "PIL", "PySide6", "tqdm"}
    loaded = imported_by("scan", root)
    assert "sqlite3" in loaded
    assert not loaded & {"PySide6", "tqdm"}


@pytest.mark.needs("freedesktop")
@pytest.mark.parametrize("arguments", [[], ["demo"], ["files"]])
def test_without_a_display_the_window_says_so(run, root, monkeypatch, arguments):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)
    status, _, err = run(*arguments)
    assert (status, "no display" in err) == (1, True)
