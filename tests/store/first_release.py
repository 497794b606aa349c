"""Puts in place what the first release stored, as if it had been run on this machine.

Nothing here imports dupfinder: the formats are those of release_1/, whatever today's code writes.
"""

import contextlib
import csv
import json
import os
import shutil
import sqlite3
from pathlib import Path

import xxhash

FIXTURES = Path(__file__).with_name("release_1")
NEUTRAL_ROOT = "/ROOT/"
# By table, the columns that hold a path as bytes, and those that hold JSON with paths in it.
PATH_COLUMNS = {
    "cleanups": ["folder"],
    "moves": ["path", "location"],
    "folders": ["path"],
    "groups": ["keeper"],
    "marks": ["path"],
    "files": ["path"],
}
JSON_COLUMNS = {table: ["data"] for table in ("decisions", "review", "groups", "skipped")}


def lay_out(root: Path) -> None:
    """Put `Files`, `Set aside` and the two reports in `root`, and the state in DUPFINDER_HOME."""
    root, state = root.resolve(), Path(os.environ["DUPFINDER_HOME"])
    state.mkdir(parents=True, exist_ok=True)
    shutil.copytree(FIXTURES / "root", root, dirs_exist_ok=True)
    for name, modified in json.loads((FIXTURES / "dates.json").read_bytes()).items():
        os.utime(root / name, (modified, modified))
    _copy_csv(FIXTURES / "report.csv", root / "report.csv", root)
    _copy_json(FIXTURES / "report.json", root / "report.json", root)
    _copy_json(FIXTURES / "state/settings.json", state / "settings.json", root)
    for dump in (FIXTURES / "state").glob("*.sql"):
        _load_dump(dump, state / f"{dump.stem}.sqlite", root)


def _rerooted(value, root):
    """Return a text or a JSON value with `root` in place of the neutral root."""
    if isinstance(value, list):
        return [_rerooted(item, root) for item in value]
    if isinstance(value, dict):
        return {key: _rerooted(item, root) for key, item in value.items()}
    if isinstance(value, str) and value.startswith(NEUTRAL_ROOT):
        return str(root / value.removeprefix(NEUTRAL_ROOT))
    return value


def _copy_json(source, target, root):
    target.write_text(json.dumps(_rerooted(json.loads(source.read_bytes()), root), indent=1))


def _copy_csv(source, target, root):
    with open(source, encoding="utf-8-sig", newline="") as file:
        rows = _rerooted(list(csv.reader(file)), root)
    with open(target, "w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)


def _load_dump(dump, target, root):
    with contextlib.closing(sqlite3.connect(target)) as database, database:
        database.executescript(dump.read_text(encoding="utf-8"))
        database.create_function("in_path", 1, lambda b: os.fsencode(_rerooted(b.decode(), root)))
        database.create_function("in_json", 1, lambda t: json.dumps(_rerooted(json.loads(t), root)))
        tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master")]
        for table in tables:
            for function, columns in (("in_path", PATH_COLUMNS), ("in_json", JSON_COLUMNS)):
                for column in columns.get(table, ()):
                    database.execute(f"UPDATE {table} SET {column} = {function}({column})")
        if dump.stem == "scans":
            _renumber_reports(database, root)
        if dump.stem == "cache":
            _stamp_files(database)


def _renumber_reports(database, root):
    """Store the reported groups again, since their ids are hashes of text that holds paths."""
    reported = database.execute("SELECT written, data FROM reported").fetchall()
    database.execute("DELETE FROM reported")
    database.execute("DELETE FROM members")
    for written, stored in reported:
        roots, rows = _rerooted(json.loads(stored), root)
        data = json.dumps([roots, rows], separators=(",", ":"))
        database.execute("INSERT INTO reported VALUES (?,?,?)", (_id_of(data), written, data))
        for (path, _size, _modified, digest, *_), *_ in rows:
            member = _id_of(digest + path), _id_of(data)
            database.execute("INSERT INTO members VALUES (?,?)", member)


def _id_of(text):
    return xxhash.xxh3_64_intdigest(text.encode(errors="surrogatepass")) >> 1


def _stamp_files(database):
    """Make the cache's files count as unchanged since they were read."""
    for (path,) in database.execute("SELECT path FROM files").fetchall():
        if os.path.exists(path):  # one was set aside after it had been read
            status = os.stat(path)
            stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
            row = stamp, str(status.st_dev), path
            database.execute("UPDATE files SET stamp = ?, device = ? WHERE path = ?", row)
