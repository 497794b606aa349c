"""glibc ignores a setting beyond its limit, and other C libraries have none of its calls."""

import pytest

from dupfinder.system import allocator


@pytest.mark.parametrize(
    ("name", "megabytes"), [("glibc 2.31", 32), ("glibc 2.35", 64), ("glibc 3.0", 64), (None, 32)]
)
def test_no_more_is_asked_for_than_this_glibc_allows(name, megabytes, monkeypatch):
    monkeypatch.setattr(allocator.sys, "platform", "linux")
    monkeypatch.setattr(allocator.os, "confstr", lambda _: name, raising=False)
    assert allocator.settings()["MALLOC_MMAP_THRESHOLD_"] == str(megabytes << 20)


def test_another_c_library_is_not_called(monkeypatch):
    def unknown(_):
        raise ValueError("unrecognized configuration name")

    opened = []
    monkeypatch.setattr(allocator.os, "confstr", unknown, raising=False)
    monkeypatch.setattr("ctypes.CDLL", opened.append)
    allocator.release_free_memory()
    assert not opened
