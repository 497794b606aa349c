"""Documents in several formats, scanned receipts, and a file that is neither text nor picture."""

import io
import textwrap

import docx
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate

from .noise import Noise

BASKET = "Rye bread", "Mountain cheese", "Apricots", "Tomatoes", "Coffee", "Chocolate", "Postcards"


def plain_text(paragraphs):
    wrapped = (textwrap.fill(text, 76, break_on_hyphens=False) for text in paragraphs)
    return ("\n\n".join(wrapped) + "\n").encode()


def word_file(paragraphs):
    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    document.add_heading(paragraphs[0], 1)
    for text in paragraphs[1:]:
        document.add_paragraph(text)
    data = io.BytesIO()
    document.save(data)
    return data.getvalue()


def pdf(paragraphs):
    title = ParagraphStyle("title", fontName="Helvetica-Bold", fontSize=17, leading=36)
    body = ParagraphStyle("body", fontName="Times-Roman", fontSize=12, leading=17, spaceAfter=10)
    story = [Paragraph(text, body if n else title) for n, text in enumerate(paragraphs)]
    data = io.BytesIO()
    SimpleDocTemplate(data, invariant=True, title=paragraphs[0]).build(story)
    return data.getvalue()


def receipt(number, date, prices):
    """A scan of a till receipt. All of them have one layout."""
    page = Image.new("L", (640, 1000), 250)
    draw = ImageDraw.Draw(page)

    def write(x, y, text, size=27, anchor="ls"):
        draw.text((x, y), text, 35, ImageFont.load_default(size), anchor)

    draw.polygon([(210, 130), (285, 45), (325, 92), (360, 62), (430, 130)], 45)
    write(320, 195, "THE VILLAGE SHOP", 50, "ms")
    write(320, 235, "Groceries, maps and fishing permits", 24, "ms")
    write(50, 305, f"Receipt {number}")
    write(590, 305, date, anchor="rs")
    for row, (item, price) in enumerate(zip(BASKET, prices, strict=True)):
        write(50, 380 + 44 * row, item)
        write(590, 380 + 44 * row, f"{price:.2f}", anchor="rs")
    write(50, 735, "TOTAL", 40)
    write(590, 735, f"{sum(prices):.2f}", 40, "rs")
    write(320, 815, "Thank you, and enjoy the lake", 25, "ms")
    for y in 330, 675, 765:
        draw.line([(50, y), (590, y)], 60, 3)
    for x, width in enumerate(np.random.default_rng(1).integers(2, 9, 36)):
        draw.rectangle((122 + 11 * x, 850, 122 + 11 * x + width, 940), 35)
    rows, columns = np.indices((1000, 640), np.float32)
    paper = 0.97 + 0.02 * Noise(number).clouds(columns / 260, rows / 170, 6)
    grey = np.asarray(page.filter(ImageFilter.GaussianBlur(0.6))) * paper
    return Image.fromarray((grey[..., None] * (1, 0.985, 0.94)).astype(np.uint8))


def track():
    """Stands for what a sports watch records: bytes of no known type."""
    return b"TRK\0" + np.random.default_rng(7).bytes(24_000)
