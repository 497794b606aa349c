"""Priority, pipes, keys, and what changes when dupfinder runs as an app."""

import ctypes
import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from dupfinder.cli import terminal
from dupfinder.model.errors import DupfinderError
from dupfinder.scanning.workers import pool
from dupfinder.system import alert, keys, priority, runtime


def test_a_worker_runs_at_low_priority():
    with pool.Pool(1) as workers:
        worker = psutil.Process(workers.call(os.getpid))
        if sys.platform == "win32":
            assert worker.nice() == psutil.BELOW_NORMAL_PRIORITY_CLASS
        else:
            assert worker.nice() >= 10
        if sys.platform == "linux":
            assert tuple(worker.ionice()) == (psutil.IOPRIO_CLASS_BE, 7)


def test_the_command_line_lowers_its_own_process_and_not_a_callers(root, monkeypatch):
    from dupfinder.cli import main

    lowered = []
    monkeypatch.setattr(priority, "lower", lambda: lowered.append(True))
    for arguments in (["history"], ["scan", str(root)]):
        assert (main(arguments), lowered) == (0, [])
        monkeypatch.setattr(sys, "argv", ["dupfinder", *arguments])
        assert (main(), lowered) == (0, [True] if "scan" in arguments else [])


def test_low_priority_on_windows(windows):
    priority.lower()
    assert windows.kernel.calls == [("priority", 2**64 - 1, 0x4000), ("process", 33, b"\1\0\0\0")]


def test_low_priority_on_macos(macos, monkeypatch):
    monkeypatch.setattr(os, "nice", lambda step: 0, raising=False)
    priority.lower()
    assert macos.calls == [("io", 0, 0, 4)]


def test_a_pipe_on_windows_carries_every_name(windows, monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe := io.BytesIO(), "cp1252"))
    terminal.prepare()
    terminal.say("Büro 写")
    terminal.flush()
    assert pipe.getvalue().strip() == "Büro 写".encode()


def test_on_windows_einval_is_a_closed_pipe_and_a_full_disk_is_not(windows, monkeypatch):
    monkeypatch.setattr(terminal, "_silence", lambda stream: None)
    with terminal.results():
        raise OSError(errno.EINVAL, "Invalid argument")
    with pytest.raises(DupfinderError, match="no space"), terminal.results():
        raise OSError(errno.ENOSPC, "No space left on device")


def test_other_systems_keep_their_keys(windows):
    assert keys.for_this_system(["Del", "Ctrl+M"]) == ["Del", "Ctrl+M"]


@pytest.fixture
def app_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "_MEIPASS", folder := str(tmp_path / "_internal"), raising=False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "dupfinder.exe"))
    monkeypatch.setattr(os, "environ", {})
    return folder


def test_the_apps_workers_start_from_its_console_executable(app_folder, windows, tmp_path):
    assert pool._command() == [str(tmp_path / "dupfinder-cli.exe"), runtime.WORKER_FLAG]
    assert runtime.own_command() == [sys.executable]


@pytest.mark.parametrize("own", [{}, {"LD_LIBRARY_PATH": "mine"}])
def test_a_viewer_does_not_inherit_the_apps_libraries(app_folder, own):
    os.environ.clear()
    os.environ.update({f"{name}_ORIG": value for name, value in own.items()})
    os.environ["LD_LIBRARY_PATH"] = os.pathsep.join([app_folder, *own.values()])
    os.environ["QT_PLUGIN_PATH"] = os.path.join(app_folder, "plugins")
    runtime.restore_environment()
    assert os.environ == {**own, "PYINSTALLER_RESET_ENVIRONMENT": "1"}


def test_nor_does_one_on_windows(app_folder, windows):
    with runtime.starting_another_program():
        assert windows.kernel.calls == [("libraries", None)]
    assert windows.kernel.calls[1:] == [("libraries", app_folder)]


def test_a_fault_is_shown_by_windows(windows):
    assert (alert.show("It broke."), windows.kernel.calls) == (True, [("dialog", "It broke.")])


def test_a_fault_is_shown_by_macos_and_is_never_a_script(macos, monkeypatch):
    started = []
    monkeypatch.setattr(alert.shutil, "which", str)
    monkeypatch.setattr(subprocess, "run", lambda command, check: started.append(command))
    assert alert.show('It "broke".')
    assert (started[0][0], started[0][-2:]) == ("osascript", ["dupfinder", 'It "broke".'])


def cpp_runtime_of_rawpy():
    import _winapi

    import rawpy  # noqa: F401

    return _winapi.GetModuleFileName(ctypes.CDLL("msvcp140")._handle)


@pytest.mark.needs("windows")
def test_rawpy_does_not_depend_on_the_systems_cpp_runtime():
    with pool.Pool(1) as workers:
        loaded = Path(workers.call(cpp_runtime_of_rawpy))
    assert loaded.parent.name == "shiboken6"
