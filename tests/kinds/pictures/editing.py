"""What people do to pictures."""

import io

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageOps

from tests.kinds.pictures.making import photo, with_text


def cropped(image, left, top, right, bottom):
    width, height = image.size
    return image.crop((left * width, top * height, right * width, bottom * height))


def through_jpeg(image, quality):
    data = io.BytesIO()
    image.save(data, "JPEG", quality=quality)
    return Image.open(data).copy()


def noisy(image, seed=0, sigma=1.5):
    pixels = np.asarray(image)
    noise = np.random.default_rng(seed).normal(0, sigma, (*pixels.shape[:2], 1))
    return Image.fromarray((pixels + noise).round().clip(0, 255).astype(np.uint8))


def framed(image):
    return ImageOps.expand(image, image.width // 10, "white")


def captioned(image):
    tall = ImageOps.expand(image, (0, 0, 0, image.height // 6), "black")
    return with_text(tall, "Summer by the sea", (0.1, 0.87))


def in_screenshot(image):
    screen = Image.new("RGB", (image.width * 3 // 2, image.height * 3 // 2), (240, 240, 244))
    draw = ImageDraw.Draw(screen)
    draw.rectangle((0, 0, screen.width, 50), (50, 60, 80))
    draw.text((20, 12), "File   Edit   View   Help", "white", font_size=22)
    for row in range(8):
        draw.text((20, 90 + 50 * row), f"Album {row}", "black", font_size=22)
    screen.paste(image, (image.width // 3, image.height // 4))
    return screen


def photographed(image):
    """As a print on a table, seen at a slant."""
    width, height = image.size
    table = np.asarray(photo(99, (width * 5 // 4, height * 5 // 4)).convert("L").convert("RGB"))
    corners = np.float32([(0, 0), (1, 0), (1, 1), (0, 1)]) * np.float32(image.size)
    lying = np.float32([(0.15, 0.12), (1.1, 0.16), (1.16, 1.14), (0.09, 1.1)]) * image.size
    matrix = cv2.getPerspectiveTransform(corners, lying.astype(np.float32))
    seen = cv2.warpPerspective(
        np.asarray(image), matrix, table.shape[1::-1], table // 8, borderMode=cv2.BORDER_TRANSPARENT
    )
    return Image.fromarray((cv2.GaussianBlur(seen, (0, 0), 0.8) * 0.85 + 12).astype(np.uint8))
