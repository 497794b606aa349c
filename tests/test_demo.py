import json
import os
from datetime import datetime

import dupfinder
from dupfinder.assets import resource
from dupfinder.demo import sample_folder
from dupfinder.model.options import Options
from dupfinder.scanning.pipeline import run_scan

UNIQUE = {"First snow.jpg", "Lagoon.jpg", "Plum cake.txt", "Packing list.txt"}
EXPECTED = {
    "Mountain lake.jpg": {
        "Mountain lake (1).jpg": "identical",
        "IMG-20240714-0007.jpg": "same-content",
        "Lake wallpaper.jpg": "contained",
    },
    "Balloons.jpg": {"Copy of Balloons.jpg": "identical", "Balloons print preview.jpg": "similar"},
    "Sunset sail.jpg": {
        "Sunset sail (1).jpg": "identical",
        "Sunset for the card.jpg": "similar",
    },
    "Larches.jpg": {"Larches black and white.jpg": "similar"},
    "Poppy meadow.jpg": {"IMG-20240716-0012.jpg": "same-content"},
    "Regatta.mp4": {"VID-20240715-0003.mp4": "same-content", "Regatta short.mp4": "contained"},
    "Village shop 15 July.jpg": {"Scan 0031.jpg": "same-content"},
    "Garden plan.docx": {
        "Garden plan.pdf": "same-content",
        "Garden plan for the newsletter.txt": "same-content",
        "Garden plan draft.docx": "contained",
    },
    "Cottage guide 2025.docx": {"Cottage guide.docx": "similar"},
    "Invoice May.pdf": {"Invoice April.pdf": "similar"},
    "Waterfall walk.trk": {"Waterfall walk - Copy.trk": "identical"},
}


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_the_copy_is_whole_dated_and_thrown_away():
    dates = json.loads(resource("samples.json").read_text("utf-8"))
    with sample_folder() as folder:
        assert files_in(folder) == files_in(resource("samples"))
        for name, date in dates.items():
            path = folder / name
            assert datetime.fromtimestamp(path.stat().st_mtime) == datetime.fromisoformat(date)
            path.unlink()
    assert not folder.parent.exists()
    assert files_in(resource("samples")) == set(dates)


def name(row):
    return os.path.basename(row.path)


def test_the_samples_fall_into_the_groups_they_were_made_for():
    with sample_folder() as folder:
        result = dupfinder.scan([folder])
    found = {name(g.keeper): {name(row): row.relation for row in g.rows[1:]} for g in result.groups}
    assert found == EXPECTED
    assert result.skipped == ()


def test_with_look_alikes_the_samples_show_every_relation():
    with sample_folder() as folder:
        result = run_scan([str(folder)], Options(look_alikes=True))
    rows = {name(row): row.relation for group in result.groups for row in group}
    assert set(rows.values()) == set(dupfinder.Relation)
    assert not UNIQUE & set(rows)
