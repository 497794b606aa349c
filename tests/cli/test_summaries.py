"""A large scan, clean-up or undo is summed up by folder, and --verbose has every path."""

import pytest

pytestmark = pytest.mark.usefixtures("in_process")
COUNT = 70


@pytest.fixture
def albums(tmp_path):
    for folder in ("Pictures", "Backup"):
        (tmp_path / "home" / folder).mkdir(parents=True)
        for number in range(COUNT):
            (tmp_path / "home" / folder / f"{number}.bin").write_bytes(bytes([0, number]) * 50)
    return (tmp_path / "home").resolve()


def test_each_step_prints_a_line_for_the_folder(run, albums):
    for call in (["scan", albums, "--csv", "r.csv"], ["apply", "r.csv", "--yes"], ["undo"]):
        out = run(*call).out
        (line,) = [each.split() for each in out.splitlines() if each.endswith("Backup")]
        assert line[0] == str(COUNT) and "7.0" in line and "69.bin" not in out


def test_verbose_names_every_file(run, albums):
    for call in (["scan", albums, "--csv", "r.csv"], ["apply", "r.csv", "--yes"], ["undo"]):
        out = run(*call, "--verbose").out
        assert all(str(albums / "Backup" / f"{n}.bin") in out for n in range(COUNT)), call


def test_smaller_files_can_be_left_out(run, root):
    out = run("scan", root, "--min-size", "0.3k", "--csv", "-").out
    assert "b.bin" in out and "a.bin" not in out
