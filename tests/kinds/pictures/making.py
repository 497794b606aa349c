"""Pictures for the tests, made from a seed."""

import functools
import random

import cv2
import numpy as np
from PIL import ExifTags, Image, ImageDraw, ImageFilter, ImageFont

GOODS = ["BREAD", "MILK 1L", "APPLES", "COFFEE", "RICE 5KG", "SOAP", "EGGS X12", "TEA", "BUTTER"]


@functools.cache
def _photo(seed, size):
    rng, (width, height) = np.random.default_rng(seed), size
    canvas = np.full((height, width, 3), 128, np.uint8)
    for radius in width / 110 / rng.uniform(0.002, 1, 2000) ** 0.55:
        centre = int(rng.integers(width)), int(rng.integers(height))
        axes = round(radius), round(radius * rng.uniform(0.3, 1))
        colour = np.clip(rng.normal(128, 42) + rng.normal(0, 18, 3), 10, 245).tolist()
        cv2.ellipse(canvas, centre, axes, rng.uniform(0, 180), 0, 360, colour, -1, cv2.LINE_AA)
    grain = cv2.GaussianBlur(rng.normal(0, 9, (height, width)), (0, 0), 0.8)[..., None]
    return np.clip(cv2.GaussianBlur(canvas, (0, 0), 0.7) + grain, 0, 255).astype(np.uint8)


def photo(seed, size=(640, 480)):
    """Overlapping leaves of every size, which have the statistics of a photograph."""
    return Image.fromarray(_photo(seed, size))


def camera_data():
    exif = Image.Exif()
    exif[ExifTags.Base.Make], exif[ExifTags.Base.Model] = "Example", "One"
    return exif


def scaled(image, factor):
    size = round(image.width * factor), round(image.height * factor)
    return image.resize(size, Image.Resampling.LANCZOS)


def with_text(image, text, at=(0.2, 0.6), colour="white"):
    image = image.copy()
    font = ImageFont.load_default(image.width // 12)
    ImageDraw.Draw(image).text((at[0] * image.width, at[1] * image.height), text, colour, font)
    return image


def receipt(seed, total=None, lines=5):
    """A till receipt of one shop. Those of one length differ only in their figures."""
    rng = random.Random(seed)
    page = Image.new("L", (480, 760 + 36 * lines), 255)
    draw, body = ImageDraw.Draw(page), ImageFont.load_default(21)
    draw.text((240, 60), "CORNER MARKET", 0, ImageFont.load_default(40), anchor="ma")
    for row, text in enumerate(["12 HARBOUR ROAD", "TAX NO 000 4471 820", "TAX INVOICE"]):
        draw.text((240, 120 + 30 * row), text, 0, body, anchor="ma")
    draw.text((30, 240), f"NO {rng.randrange(10**6):06}   {rng.randint(10, 28)}/03/2025", 0, body)
    draw.text((30, 275), "-" * 64, 0, body)
    for row in range(lines):
        draw.text((30, 310 + 36 * row), GOODS[row % len(GOODS)], 0, body)
        draw.text((450, 310 + 36 * row), f"{rng.uniform(1, 30):.2f}", 0, body, anchor="ra")
    foot = 330 + 36 * lines
    draw.text((30, foot), "TOTAL", 0, body)
    draw.text((450, foot), total or f"{rng.uniform(30, 99):.2f}", 0, body, anchor="ra")
    terms = ["GOODS SOLD ARE NOT RETURNABLE", "KEEP THIS RECEIPT AS PROOF", "THANK YOU, COME AGAIN"]
    for row, text in enumerate(terms * 2):
        draw.text((240, foot + 90 + 34 * row), text, 0, body, anchor="ma")
    return page


def worn(page, seed, on_table=False):
    """The page creased, faded, stamped and scanned askew, or photographed on a table."""
    rng, (width, height) = np.random.default_rng(seed), page.size

    def smooth(cells):
        return cv2.resize(rng.normal(0, 1, cells), page.size, interpolation=cv2.INTER_CUBIC)

    ink = (1 - np.asarray(page) / 255) * (rng.uniform(0.25, 0.9) * (1 + 0.15 * smooth((5, 4))))
    x, y = np.meshgrid(np.arange(width), np.arange(height))
    places = [(axis + 1.5 * smooth((6, 3))).astype(np.float32) for axis in (x, y)]
    paper = rng.uniform(215, 250) + 3 * smooth((9, 5))
    for _ in range(3):
        across = y - rng.uniform(0, height) - x * rng.uniform(-0.2, 0.2)
        paper -= rng.uniform(5, 25) * np.exp(-np.abs(across) / np.where(across > 0, 14, 1.5))
    sheet = paper * (1 - cv2.remap(ink.astype(np.float32), *places, cv2.INTER_LINEAR))
    image = Image.fromarray(sheet.clip(0, 255).astype(np.uint8)).convert("RGB")
    if rng.random() < 0.5:
        left, top = rng.uniform(0.1, 0.5) * width, rng.uniform(0.2, 0.8) * height
        ImageDraw.Draw(image).ellipse((left, top, left + 170, top + 90), None, (90, 90, 190), 3)
        image = with_text(image, "PAID", ((left + 40) / width, (top + 20) / height), (90, 90, 190))
    if on_table:
        table = photo(0, (width * 2, height + 200)).point(lambda level: level // 2)
        table.paste(image, (width // 2, 100))
        image = table
    image = image.rotate(rng.uniform(-1.5, 1.5), Image.Resampling.BICUBIC, fillcolor=(235,) * 3)
    grain = rng.normal(0, 3, (image.height, image.width, 1))
    soft = np.asarray(image.filter(ImageFilter.GaussianBlur(0.6)))
    return Image.fromarray((soft + grain).clip(0, 255).astype(np.uint8))
