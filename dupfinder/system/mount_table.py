"""The list of mounts that Linux keeps."""

import os
import re
from typing import NamedTuple

PATH = "/proc/self/mountinfo"
_OCTAL_ESCAPE = re.compile(rb"\\([0-7]{3})")


class Mount(NamedTuple):
    major: int
    minor: int
    file_system: str
    source: str  # such as /dev/sda1


def read() -> dict[str, Mount]:
    """Return the mounts by their folders; none on another system."""
    try:
        with open(PATH, "rb") as file:
            lines = file.read().splitlines()
    except OSError:
        return {}
    table = {}
    for line in lines:
        fields = line.split(b" ")
        major, minor = map(int, fields[2].split(b":"))
        file_system, source = fields[fields.index(b"-") + 1 :][:2]
        table[_text(fields[4])] = Mount(major, minor, _text(file_system), _text(source))
    return table


def _text(field: bytes) -> str:
    return os.fsdecode(_OCTAL_ESCAPE.sub(lambda found: bytes([int(found[1], 8)]), field))
