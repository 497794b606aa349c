"""Cutting signatures into bands, so that similar sets meet in a bucket and others seldom do."""

from dataclasses import dataclass

from dupfinder.sketch.hashing import EMPTY, Hashes, Use, mix, salts

DEFAULT_RECALL = 0.99  # a missed pair is lost, while a false one costs only its check


@dataclass(frozen=True, slots=True)
class Banding:
    """Two sets become candidates when all `rows` slots of any one of the `bands` agree."""

    bands: int
    rows: int

    def __post_init__(self) -> None:
        if self.bands < 1 or self.rows < 1:
            raise ValueError(f"bands and rows are at least 1, not {self.bands} and {self.rows}")

    @classmethod
    def for_threshold(cls, k: int, threshold: float, recall: float = DEFAULT_RECALL) -> "Banding":
        """The strictest cut of k slots that proposes a pair at `threshold` with chance `recall`.

        Bands x rows = k, so a k with many divisors, such as 120 or 144, gives a finer choice.
        If no cut reaches the recall, this is the one that comes nearest: k bands of one row.
        """
        if not 0 < threshold <= 1:
            raise ValueError(f"the threshold is above 0 and at most 1, not {threshold}")
        if not 0 < recall < 1:
            raise ValueError(f"the recall is between 0 and 1, not {recall}")
        cuts = (cls(k // rows, rows) for rows in range(k, 1, -1) if k % rows == 0)
        return next((cut for cut in cuts if cut.chance(threshold) >= recall), cls(k, 1))

    def chance(self, jaccard: float) -> float:
        """How likely two sets of this similarity are to share a band: 1 - (1 - J^rows)^bands."""
        return 1 - (1 - jaccard**self.rows) ** self.bands


def keys_of(slots: Hashes, banding: Banding) -> Hashes:
    """A key for each band of each row of `slots`; 0 where the band is empty."""
    cut = slots[:, : banding.bands * banding.rows].reshape(len(slots), banding.bands, banding.rows)
    # The salt keeps the bands apart when all their keys go into one table. Bands of one row share
    # theirs, so that an element that holds several slots has one key.
    salt = salts(0, Use.BANDS, banding.bands if banding.rows > 1 else 1)
    keys = mix(cut[:, :, 0] ^ salt)
    for row in range(1, banding.rows):
        keys = mix(keys + cut[:, :, row])
    keys[cut[:, :, 0] == EMPTY] = 0
    return keys
