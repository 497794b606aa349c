"""The terminal speaks the system's language, and reports stay in English."""

import re
import shutil
from pathlib import Path

import pytest

from dupfinder.wording import translation
from tests.pseudo_language import plain_words, pseudo_language, words_in_names

COMMANDS = (
    *("demo", "scan", "folders", "missing", "apply", "undo", "history", "compare", "find"),
    *("watch", "cache", "decisions", "protected", "kept"),
)
SAME_EVERYWHERE = {
    *COMMANDS,
    *("dupfinder", "Jaccard", "MinHash"),
    *("quality", "folder", "PATH", "newest", "oldest", "format", "TYPE", "shortest"),  # --keep
    *("group", "action", "path", "digest", "keep", "delete"),  # as in a report
    *("keeper", "identical", "contained", "similar", "only", "here"),
}

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture
def speak(monkeypatch):
    monkeypatch.delenv("LC_ALL", raising=False)
    return lambda language: monkeypatch.setenv("LANGUAGE", language)


@pytest.mark.parametrize("command", ["scan", "folders"])
def test_a_report_is_the_same_in_any_language(run, root, speak, command):
    reports = []
    for language, word in (("en", "Looked at"), ("de", "angesehen")):
        speak(language)
        assert word in run(command, root).out
        reports.append(run(command, root, "--csv", "-").out)
    assert reports[0] == reports[1] and str(root) in reports[0]


def test_errors_and_the_answer_to_a_question_are_in_german(run, root, speak):
    speak("de")
    assert "diesen Ordner gibt es nicht" in run("scan", root / "nowhere").err
    assert "diese Argumente fehlen" in run("scan").err
    run("scan", root, "--csv", "report.csv")
    assert "2 Dateien" in run("apply", "report.csv", typed=b"ja\n").out
    assert sum(path.is_file() for path in root.rglob("*")) == 3


def test_nothing_is_left_in_english_but_what_is_typed_or_stands_in_a_report(run, root, monkeypatch):
    language = pseudo_language()
    monkeypatch.setattr(translation, "_first_known", lambda _: language)
    for name, more in (("one.txt", 0), ("two.txt", 40)):
        (root / name).write_text(" ".join(map(str, range(300 + more))), "utf-8")
    shutil.copytree(root / "safe", root / "spare")
    calls = [
        ["--help"],
        *([command, "--help"] for command in COMMANDS),
        ["scan", root, "--csv", "report.csv", "--protect", root / "safe"],
        ["apply", "report.csv", "--dry-run"],
        ["apply", "report.csv"],
        ["apply", "report.csv", "--yes"],
        ["apply", "report.csv", "--yes"],
        *(["history"], ["history", 1], ["undo"], ["undo"], ["undo", 7]),
        ["folders", root],
        ["missing", root, "--in", root / "sub"],
        ["missing", root / "sub", "--in", root / "safe", "--copy-to", root / "spare"],
        ["find", root / "one.txt"],
        ["compare", root / "one.txt", root / "two.txt"],
        *(["cache", "info"], ["cache", "clear"], ["decisions"], ["protected"], ["kept"]),
        *(["scan"], ["scna"], ["scan", root, "--keep", "x"], ["apply", root / "a.bin"]),
    ]
    known = (
        words_in_names(root.parent)
        | words_in_names(Path.home())
        | {"Trash", "scna"}
        | SAME_EVERYWHERE
    )
    left = {}
    for call in calls:
        for line in "\n".join(run(*call)[1:]).splitlines():
            # Options, their values in braces, examples and what has an ending are typed so.
            prose = re.sub(r"--?[a-z][\w-]*|\{.*?\}|^  dupfinder .*|\w+\.\w+", "", line)
            left |= dict.fromkeys(plain_words(prose, known), line)
    assert not left, "\n".join(f"{word}: {line}" for word, line in left.items())
