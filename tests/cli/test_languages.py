"""The terminal speaks the system's language, and reports stay in English."""

import pytest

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
