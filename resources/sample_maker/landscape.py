"""A small renderer of mountains, water and sky. Lengths are in kilometres."""

from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image

from .noise import Noise, blend, blur, colour, step

WIDTH, HEIGHT = 1800, 1200
FOCAL = 1500  # in pixels
DEPTHS = np.geomspace(0.25, 16, 2200, dtype=np.float32)[:, None]
COLUMNS = (np.arange(WIDTH, dtype=np.float32) - WIDTH / 2) / FOCAL


@dataclass(frozen=True)
class Scene:
    seed: int
    sky: tuple[str, str, str] = ("2563b8", "6ba6e0", "d5e6f2")  # from the top down
    clouds: tuple[str, str] = ("ffffff", "9fb2cf")  # lit and shaded
    cover: float = 0.0
    sunlight: str = "fff0d8"
    sun_height: float = 0.6  # the slope of its rays
    sun_at: tuple[int, int] | None = None  # where it shows in the picture
    ground: tuple[str, str, str] = ("6f9437", "1f4526", "8b8178")  # meadow, forest, rock
    water: str = "0f6f7d"
    snow_line: float = 0.9
    tree_line: float = 0.42
    peaks: float = 2.0
    valley: float = 0.6  # its half-width
    sea_level: float = 0.03
    terraces: float = 0.0
    haze: float = 0.035
    horizon: float = 0.6
    eye: float = 0.06
    waves: float = 1.0


def render(scene):
    noise = Noise(scene.seed)
    x, z = np.broadcast_arrays(COLUMNS * DEPTHS, DEPTHS)
    height, forest = _terrain(scene, noise, x, z)
    land = _light(scene, _ground(scene, noise, x, z, height, forest), x, height)
    horizon = round(scene.horizon * HEIGHT)
    rise = (horizon - np.arange(HEIGHT, dtype=np.float32) - 0.5) / FOCAL
    sky = _sky(scene, noise, np.abs(rise)[:, None], horizon)
    hit = _first_hits((np.maximum(height, 0) - scene.eye) / DEPTHS, rise)
    view, mirror = _shown(land, sky, hit), _shown(land, sky, _reflected(scene, height, hit, rise))
    wet = (np.take_along_axis(height, hit.clip(max=len(DEPTHS) - 1), 0) <= 0) & (rise < 0)[:, None]
    return _develop(blend(view, _water(scene, noise, mirror, rise), blur(wet, 0.7)))


def _terrain(scene, noise, x, z):
    middle = 0.5 * noise.at(z * 0.4, np.float32(3.3)) * step(0, 3, z)
    banks = step(0, 3.2, np.abs(x - middle) - scene.valley * 0.35 + step(3, 9, z) * 2.6)
    ridges = noise.ridges(x * 0.33 + 40, z * 0.33 + 9, 10)
    height = scene.peaks * banks * (0.12 + ridges) * 0.9 - scene.sea_level
    height += 0.07 * noise.clouds(x * 1.7, z * 1.7, 7) * step(0.3, 1.5, z)
    height += scene.terraces * np.sin(np.maximum(height, 0) * 38) / 38
    woods = noise.clouds(x * 4 + 7, z * 4, 5)
    forest = step(-0.15, 0.05, woods) * step(1, 0.7, (height - 0.1 * woods) / scene.tree_line)
    forest *= step(0.002, 0.008, height)
    crowns = np.maximum(noise.at(x * 170, z * 110), 0)
    return height + 0.014 * forest * crowns, forest


def _slopes(x, height):
    across = np.gradient(height, axis=1) / np.gradient(x, axis=1)
    along = np.gradient(height, axis=0) / np.gradient(DEPTHS, axis=0) - across * COLUMNS
    return across, along


def _ground(scene, noise, x, z, height, forest):
    meadow, trees, rock = map(colour, scene.ground)
    steep = np.hypot(*_slopes(x, blur(height, 1.5)))
    patches = noise.clouds(x * 9, z * 9, 6, 0.7)
    strata = noise.clouds(height * 45, x * 0.8, 3, 0.7)
    bare = step(0.6, 1.3, steep * 0.45 + height / scene.tree_line * 0.5 + 0.3 * patches)
    ground = blend(meadow, rock * (1 + 0.35 * strata[..., None]), bare)
    autumn = step(0.1, 0.6, noise.at(x * 60, z * 45))
    ground = blend(ground, blend(trees, meadow, 0.5 * autumn), forest)
    ground = blend(ground, colour("d8c9a3"), step(0.004, 0.001, height))
    ground *= 1 + 0.4 * patches[..., None]
    snow = step(0, 0.08, height - scene.snow_line + 0.25 * patches) * step(1.7, 1.2, steep)
    return blend(ground, colour("f4f6fa"), snow)


def _light(scene, ground, x, height):
    across, along = _slopes(x, height)
    length = np.sqrt(1 + across**2 + along**2)
    facing = np.maximum(0.85 * across + 0.4 * along + scene.sun_height, 0) / length
    # The sun stands to the left, so a shadow falls along a row of the grid.
    beam = height + x * scene.sun_height
    sunlit = blur(step(0.03, 0, np.maximum.accumulate(beam, axis=1) - beam), 1)
    light = colour(scene.sunlight) * (1.45 * facing * sunlit)[..., None]
    light += (colour(scene.sky[1]) * 0.45 + 0.1) * (0.35 + 0.65 / length)[..., None]
    air = 1 - np.exp(-scene.haze * DEPTHS * (0.6 + 1.2 * np.exp(-2.5 * np.maximum(height, 0))))
    return blend(ground * light, (colour(scene.sky[1]) + colour(scene.sky[2])) / 2, air)


def _sky(scene, noise, rise, horizon):
    top, middle, low = map(colour, scene.sky)
    sky = blend(blend(low, middle, step(0, 0.26, rise)), top, step(0.12, 0.52, rise))
    x, z = COLUMNS / (rise + 0.14) * 1.7, 2.1 / (rise + 0.14)
    cloud = noise.clouds(x + 70, z, 8, 0.56) + scene.cover
    shade = step(
        -0.15, 0.25, noise.clouds(x + 69.93, z - 0.14, 6, 0.56) + scene.cover - cloud * 0.7
    )
    vapour = blend(*map(colour, scene.clouds), shade * step(0.1, 0.6, cloud))
    sky = blend(sky, vapour, step(0.05, 0.5, cloud) * step(0, 0.1, rise))
    if scene.sun_at:
        column, row = scene.sun_at
        away = np.hypot(COLUMNS - COLUMNS[column], rise - (horizon - row) / FOCAL)
        glow = 0.9 * np.exp(-away * 9) + 6 * step(0.022, 0.016, away)
        sky += colour("ffd9a0") * glow[..., None]
    return sky


def _first_hits(slopes, rise):
    """The step of depth at which each ray meets the ground; one past the last if it never does."""
    skyline = np.maximum.accumulate(slopes, axis=0)
    return np.stack([np.searchsorted(column, rise) for column in skyline.T], axis=1)


def _reflected(scene, height, hit, rise):
    """Likewise for the rays that go on upwards from where they met the water."""
    slopes = np.where(height > 0, (height + scene.eye) / DEPTHS, -1)
    slopes = np.vstack([slopes, np.full(WIDTH, np.inf, np.float32)]).T.copy()
    steps, down = np.arange(len(DEPTHS) + 1, dtype=np.int16), rise < 0
    second = hit.copy()
    for column in range(WIDTH):
        beyond = steps >= hit[down, column, None].astype(np.int16)
        second[down, column] = (beyond & (slopes[column] >= -rise[down, None])).argmax(axis=1)
    return second


def _shown(land, sky, hit):
    last = len(DEPTHS) - 1
    return blend(np.take_along_axis(land, hit.clip(max=last)[..., None], 0), sky, hit > last)


def _water(scene, noise, mirror, rise):
    drop = np.maximum(-rise, 0.002)[:, None]
    x, z = COLUMNS / (drop + 0.03), 1 / (drop + 0.03)
    ripples = noise.clouds(x * 9, z * 16, 4, 0.7) * scene.waves
    rows, columns = np.indices((HEIGHT, WIDTH), np.float32)
    bent = columns + ripples * drop * 18, rows + ripples * (2 + drop * 55)
    mirror = cv2.remap(mirror, *bent, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT)
    shine = np.clip(0.8 - 1.1 * drop + 0.06 * ripples, 0.2, 1)
    return blend(colour(scene.water), cv2.GaussianBlur(mirror, (3, 7), 0), shine)


def _develop(light):
    rows, columns = np.indices((HEIGHT, WIDTH), np.float32)
    vignette = 1 - 0.45 * ((rows / HEIGHT - 0.5) ** 2 + (columns / WIDTH - 0.5) ** 2)
    light = np.maximum(light + 0.08 * blur(light, 25), 0) * vignette[..., None]
    tones = (light / (1 + light**3) ** (1 / 3)) ** (1 / 2.2)
    tones += 0.3 * (step(0, 1, tones) - tones)
    return Image.fromarray((tones * 255).round().astype(np.uint8))
