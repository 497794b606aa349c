"""Things that stand in front of a landscape: boats, balloons, trees and flowers."""

import math

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFilter, ImageOps


def sailing_boat(picture, x, y, size, sail="#fbf6ea", stripe="#d8432f"):
    """A boat whose waterline is at (x, y), with its reflection."""
    boat = Image.new("RGBA", (600, 800))
    draw = ImageDraw.Draw(boat)
    main = [(290 - 235 * t - 30 * math.sin(t * math.pi), 20 + 660 * t) for t in np.linspace(0, 1)]
    jib = [(312 + 250 * t + 45 * math.sin(t * math.pi), 90 + 600 * t) for t in np.linspace(0, 1)]
    draw.polygon([*main, (290, 680)], sail)
    draw.polygon([*jib, (325, 665), (345, 400)], stripe)
    for point in main[10::10]:
        draw.line([point, (290, point[1] - 10)], _shaded(sail, 0.8), 4)
    draw.line([(298, 0), (298, 740), (298, 688), (45, 688)], "#3a2c24", 9)
    draw.rounded_rectangle((190, 708, 400, 750), 14, _shaded(sail, 0.85))
    draw.polygon([(30, 738), (590, 725), (520, 800), (60, 800)], "#1d2c44")
    draw.line([(30, 740), (588, 727)], sail, 10)
    boat = boat.resize((size * 3 // 4, size), Image.Resampling.LANCZOS)
    image = np.array(ImageOps.flip(boat))
    for row in range(size):
        image[row] = np.roll(image[row], round(math.sin(row**0.8) * (1 + row / 40)), axis=0)
        image[row, :, 3] = image[row, :, 3] * 0.55 * (1 - row / size)
    reflection = Image.fromarray(image).filter(ImageFilter.GaussianBlur(1.2))
    picture.paste(reflection, (x - boat.width // 2, y), reflection)
    picture.paste(boat, (x - boat.width // 2, y - size), boat)


def balloon(picture, x, y, size, colours):
    """A hot-air balloon in stripes of these colours, lit from the left."""
    down, across = np.mgrid[-1:1.9:870j, -1:1:600j]
    bulb = np.sqrt(np.clip(1 - down**2, 1e-6, 1))
    radius = np.where(down < 0.55, bulb, 0.835 - (down - 0.55) * 0.76)
    side = np.clip(across / np.maximum(radius, 1e-3), -1, 1)
    gore = (np.arcsin(side) / math.pi + 0.5) * 12
    band = (down + 0.1 * np.sqrt(1 - side**2) + 0.12 * np.abs(gore % 2 - 1)) * 2.4
    palette = np.array([ImageColor.getrgb(name) for name in colours])
    cloth = palette[np.floor(band).astype(int) % len(palette)]
    light = 0.62 - 0.3 * side + 0.22 * np.sqrt(1 - side**2) - 0.13 * down
    light *= 0.88 + 0.16 * np.sin(gore % 1 * math.pi)
    inside = (np.abs(across) < radius) & (down < 1.4)
    pixels = np.dstack([cloth * light[..., None], inside * 255]).clip(0, 255).astype(np.uint8)
    sprite = Image.fromarray(pixels)
    draw = ImageDraw.Draw(sprite)
    for offset in (-54, -20, 20, 54):
        draw.line([(300 + offset, 718), (300 + offset * 0.6, 800)], "#33261c", 4)
    draw.rounded_rectangle((262, 795, 338, 855), 10, "#6b4526")
    sprite = sprite.resize((size, round(size * 1.45)), Image.Resampling.LANCZOS)
    picture.paste(sprite, (x - size // 2, y - size // 2), sprite)


def fir(picture, x, y, height, green="#24452a"):
    """A fir tree whose foot is at (x, y)."""
    random = np.random.default_rng([x, y, height])
    draw = ImageDraw.Draw(picture)
    draw.polygon([(x, y - height), (x - height / 70, y), (x + height / 70, y)], "#241a13")
    for level in np.sort(random.random(height // 2))[::-1]:
        reach = random.uniform(-1, 1) * height * (0.01 + 0.22 * level)
        for along in random.random(8 + int(abs(reach))):
            left = x + reach * along
            top = y - height * (1 - 0.9 * level) + abs(reach) * 0.5 * along * (1.4 - along)
            tip = left + random.normal(reach / 25, 3), top + random.uniform(-3, height / 45)
            light = random.uniform(0.3, 0.8) + along * (0.8 if reach < 0 else 0.1)
            draw.line([(left, top), tip], _shaded(green, light), 2)


def meadow(picture, top, petals):
    """A bank of grass and flowers from the row `top` down."""
    random = np.random.default_rng(top)
    draw = ImageDraw.Draw(picture)
    width, height = picture.size
    for near in np.sort(random.random(42_000) ** 1.6):
        x = random.uniform(0, width)
        y = top + (height + 70 - top) * near + 45 * math.sin(x / 420 + 2) * (1 - near)
        blade = (10 + 70 * near) * random.uniform(0.5, 1.2)
        tip_x, tip_y = x + random.normal(0.1, 0.25) * blade, y - blade
        light = random.uniform(0.4, 1.25) + 0.15 * math.sin(x / 130 + near * 14)
        draw.line([(x, y), (tip_x, tip_y)], _shaded("#6f9232", light), 2 + int(2 * near))
        if random.random() < 0.07 + 0.06 * math.sin(x / 170 + near * 9):
            _flower(draw, random, tip_x, tip_y, 1.5 + 9 * near, random.choice(petals))


def _flower(draw, random, x, y, size, petal):
    for angle in np.linspace(0, math.tau, 5, endpoint=False) + random.random():
        centre = x + size * math.cos(angle) * 0.7, y + size * math.sin(angle) * 0.45
        draw.circle(centre, size * 0.62, _shaded(petal, random.uniform(0.75, 1.1)))
    draw.circle((x, y), size * 0.25, "#4a3410")


def _shaded(name, light):
    return tuple(min(255, round(channel * light)) for channel in ImageColor.getrgb(name))
