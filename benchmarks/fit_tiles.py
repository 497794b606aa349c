"""Measure the medians and spreads of the tiles' coefficients, and write tile_statistics.py.

    python benchmarks/fit_tiles.py

The pictures are "dead leaves": overlapping discs whose sizes follow a power law, which have the
statistics of photographs. Run it after changing how tiles are sampled, and raise the version
in dupfinder/kinds/pictures/__init__.py.
"""

import textwrap
from pathlib import Path

import cv2
import numpy as np

from dupfinder.kinds.pictures.features import keypoints, pyramid, tile_statistics, tiles

PICTURES = 400
HEADER = '''"""Medians and spreads of the tiles' coefficients, in ten-thousandths.

Written by benchmarks/fit_tiles.py.
"""

# fmt: off
'''


def dead_leaves(rng):
    canvas = np.full((448, 448), 128, np.uint8)
    for radius in 5 / rng.uniform(0.002, 1, 2500) ** 0.55:
        centre, axes = rng.integers(0, 448, 2), (radius, radius * rng.uniform(0.3, 1))
        shape = tuple(centre.tolist()), tuple(map(round, axes)), rng.uniform(0, 180), 0, 360
        cv2.ellipse(canvas, *shape, float(np.clip(rng.normal(128, 45), 0, 255)), -1)
    return cv2.resize(canvas, (224, 224), interpolation=cv2.INTER_AREA)


def table(name, values):
    numbers = " ".join(f"{round(value * 10_000)}," for value in values)
    return f"{name} = (\n{textwrap.indent(textwrap.fill(numbers, 96), '    ')}\n)\n"


def main():
    rng, coefficients, bright = np.random.default_rng(1), [], []
    for _ in range(PICTURES):
        pyramids = [pyramid.build_pyramid(dead_leaves(rng))]
        found = keypoints.detect_keypoints(pyramids)
        coefficients.append(tiles.posed_coefficients(pyramids, found)[0])
        bright.append(found.bright)
    values, bright = np.vstack(coefficients), np.concatenate(bright)
    medians = np.stack([np.median(values[~bright], 0), np.median(values[bright], 0)])
    spreads = np.median(np.abs(values - medians[bright.astype(int)]), 0)
    tables = table("DARK", medians[0]) + table("BRIGHT", medians[1]) + table("SPREADS", spreads)
    Path(tile_statistics.__file__).write_text(HEADER + tables)


if __name__ == "__main__":
    main()
