"""Draws docs/images/tiles.jpg: the tiles that match between a sample and a crop of it.

python benchmarks/draw_tiles.py [PICTURE]
"""

import io
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.tile_matching import fit_maps
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.features.descriptor import extract_features
from dupfinder.kinds.pictures.features.tiles import POSITION_STEPS, RADIUS

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT / "resources/samples/Pictures/Spring 2025/Balloons.jpg"
HEIGHT, GAP, SHOWN = 900, 60, 7  # drawn at twice the size, which smooths the lines
LARGEST = 0.13  # of the picture's side; larger tiles would hide the others
COLOURS = ["#ffffff", "#ffe119", "#00e5ff", "#ff4fd8", "#76ff03"]


def main(path):
    whole = ImageOps.exif_transpose(Image.open(path)).convert("RGB")
    width, height = whole.size
    crop = whole.crop((width * 0.08, height * 0.04, width * 0.68, height * 0.72))
    pictures = [whole, ImageOps.mirror(crop)]
    descriptors = [descriptor_of(picture) for picture in pictures]
    fit = next(fit_maps(*descriptors))
    shown = [p.resize((round(p.width * HEIGHT / p.height), HEIGHT)) for p in pictures]
    lefts = [0, shown[0].width + GAP]
    sheet = Image.new("RGB", (lefts[1] + shown[1].width, HEIGHT), "white")
    for picture, left in zip(shown, lefts, strict=True):
        sheet.paste(picture, (left, 0))
    draw = ImageDraw.Draw(sheet)
    outline = geometry.transform(fit.matrix, geometry.CORNERS) * shown[0].size
    draw.polygon(outline.ravel().tolist(), outline="black", width=4)
    small = np.flatnonzero([reach_at(descriptors[0], point) < LARGEST for point in fit.first])
    for turn, match in enumerate(small[spread_out(fit.second[small])]):
        colour, centres = COLOURS[turn % len(COLOURS)], []
        for side, points in enumerate((fit.first, fit.second)):
            centres.append(tuple(points[match] * shown[side].size + (lefts[side], 0)))
            reach = reach_at(descriptors[side], points[match]) * np.prod(shown[side].size) ** 0.5
            draw.circle(centres[-1], reach, outline=colour, width=5)
        draw.line(centres, colour, 3)
    sheet.reduce(2).save(ROOT / "docs/images/tiles.jpg", quality=88)
    print(f"{SHOWN} of {len(fit.first)} matching tiles drawn")


def descriptor_of(picture):
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=80)
    return extract_features(open_picture(data.getvalue())).descriptor


def reach_at(descriptor, point):
    centres = np.column_stack([descriptor.tiles["x"], descriptor.tiles["y"]]) / POSITION_STEPS
    return RADIUS * float(descriptor.tiles["scale"][np.hypot(*(centres - point).T).argmin()])


def spread_out(points):
    """Each next point is the farthest from those before, so that the circles can be told apart."""
    chosen = [0]
    while len(chosen) < min(SHOWN, len(points)):
        distances = np.linalg.norm(points[:, None] - points[chosen], axis=2)
        chosen.append(int(distances.min(axis=1).argmax()))
    return chosen


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else SAMPLE)
