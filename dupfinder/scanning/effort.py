"""How much of a stage's time has gone, estimated from the files' sizes and endings.

A count of files says little: one photo takes as long as hundreds of songs, which are not decoded.
Only the proportions matter, since the pace is measured as the stage runs.
"""

from typing import NamedTuple


class _Cost(NamedTuple):
    """Rough milliseconds on one core."""

    each: float
    per_megabyte: float


_COSTS = {
    # A JPEG is decoded at a reduced size, and a RAW file by its preview.
    _Cost(18, 12): "jpg jpeg jpe arw cr2 cr3 dng nef orf pef raf rw2",
    _Cost(18, 100): "png gif webp tif tiff bmp heic heif avif",
    _Cost(3, 60): "pdf doc docx odt rtf xls xlsx ods ppt pptx odp epub msg eml mht",
    _Cost(1, 150): "txt md csv tsv html htm xml json",
    # A video is hashed whole, and decoded only at a few places.
    _Cost(300, 3): "mp4 m4v mov mkv webm avi wmv mpg mpeg mts m2ts 3gp",
}
_BY_ENDING = {ending: cost for cost, endings in _COSTS.items() for ending in endings.split()}
_FIRST_BLOCK_ONLY = _Cost(0.2, 0)


def reading_cost(path: str, size: int) -> float:
    """Guess the time to read a file. Its kind is not known before that, so go by its ending."""
    each, per_megabyte = _BY_ENDING.get(path.rpartition(".")[2].lower(), _FIRST_BLOCK_ONLY)
    return each + per_megabyte * size / 1e6


class Effort:
    def __init__(self, total: float) -> None:
        self._total, self._spent = total, 0.0

    def expect(self, cost: float) -> None:
        """Take this as all that is still to be done."""
        self._total = self._spent + cost

    def spend(self, cost: float) -> float:
        """Count this much as done, and return the share of the total that is done."""
        self._spent += cost
        return min(self._spent / self._total, 1.0) if self._total else 1.0
