"""Folders to time a scan on. Everything in them is generated, and the same on every run."""

import io
import random
import shutil
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pillow_heif
from PIL import Image, ImageDraw, ImageFont

VOCABULARY = 30_000


def scene(seed, size):
    """Clouds of colour with shapes among them: detail at every scale, as in a photo."""
    rng, (width, height) = random.Random(seed), size

    def clouds(mode, columns):
        rows = columns * 3 // 4
        coarse = Image.frombytes(mode, (columns, rows), rng.randbytes(columns * rows * len(mode)))
        return coarse.resize(size, Image.Resampling.BICUBIC).convert("RGB")

    picture = Image.blend(clouds("RGB", 4), clouds("L", 12), 0.45)
    draw = ImageDraw.Draw(picture, "RGBA")
    for _ in range(60):
        x, y = rng.uniform(0, width), rng.uniform(0, height)
        reach = width * 0.25 * rng.uniform(0.3, 1) ** 3
        corners = [(rng.gauss(x, reach), rng.gauss(y, reach)) for _ in range(rng.randint(3, 5))]
        draw.polygon(corners, (*rng.randbytes(3), rng.randint(90, 255)))
    return Image.blend(picture, Image.blend(clouds("L", 40), clouds("L", 128), 0.4), 0.2)


def jpeg(picture, quality):
    data = io.BytesIO()
    picture.save(data, "JPEG", quality=quality)
    return data.getvalue()


@cache
def grain():
    """A sensor's noise, which makes the file as large and as slow to decode as a phone's."""
    return np.random.default_rng(0).normal(0, 4, (3024, 4032, 1)).astype(np.int16)


def camera_photo(seed, copy):
    large = np.asarray(scene(seed, (1344, 1008)).resize((4032, 3024), Image.Resampling.BILINEAR))
    photo = Image.fromarray((large + grain()).clip(0, 255).astype(np.uint8))
    return jpeg(photo.reduce(3) if copy else photo, 92)


def library_photo(seed, copy):
    """A copy is in turn sent small, saved again, and identical."""
    data = camera_photo(seed, False)
    if not copy or seed % 3 == 2:
        return data
    photo = Image.open(io.BytesIO(data))
    return jpeg(photo if seed % 3 else photo.resize((1600, 1200)), 80)


def heic_photo(seed, copy, thumbnails):
    """In tiles, as a phone saves it. `thumbnails` are the longer sides of those to embed."""
    photo = Image.open(io.BytesIO(camera_photo(seed, copy)))
    data, quick = io.BytesIO(), {"preset": "ultrafast"}
    pillow_heif.from_pillow(photo).save(
        data, quality=40, tile_size=512, thumbnails=thumbnails, enc_params=quick
    )
    return data.getvalue()


def small_picture(seed, copy):
    picture = scene(seed, (512, 384))
    return jpeg(picture.crop((24, 16, 496, 376)) if copy else picture, 80)


@cache
def language():
    """Made-up words, the common ones short, and their cumulative frequencies by Zipf's law."""
    rng = random.Random(0)
    lengths = (2 + int(np.log(rank) / 2) + rng.randrange(3) for rank in range(1, VOCABULARY + 1))
    words = ["".join(rng.choices("aabcdeeefghiiklmnnooprrssttuvwy", k=n)) for n in lengths]
    return words, np.cumsum(1 / np.arange(1, VOCABULARY + 1)).tolist()


def words_of(rng, count):
    words, frequencies = language()
    return rng.choices(words, cum_weights=frequencies, k=count)


def typed(words):
    lines = (" ".join(words[start : start + 12]) for start in range(0, len(words), 12))
    return "".join(f"{line.capitalize()}.\n" for line in lines).encode()


def text(seed, copy):
    rng = random.Random(seed)
    words = words_of(rng, rng.randint(170, 1300))
    if copy:
        words[25::50] = ["altered"] * len(words[25::50])
    return typed(words)


def document(seed, copy):
    """A PDF of 1 to 40 pages. All begin with one notice, as a firm's papers do."""
    from reportlab.pdfgen.canvas import Canvas

    rng = random.Random(seed)
    words = words_of(random.Random("a notice"), 60) + words_of(rng, rng.randint(400, 20_000))
    if copy:
        words[25::50] = ["altered"] * len(words[25::50])
    lines, data = typed(words).decode().splitlines(), io.BytesIO()
    canvas = Canvas(data, invariant=True)
    for start in range(0, len(lines), 42):
        page = canvas.beginText(60, 780)
        page.textLines(lines[start : start + 42])
        canvas.drawText(page)
        canvas.showPage()
    canvas.save()
    return data.getvalue()


def version(seed, _):
    rng, words = random.Random(seed), words_of(random.Random("the first version"), 800)
    for place in rng.sample(range(len(words)), 6):
        words[place] = f"edit{rng.randrange(10**6)}"
    return typed(words)


def unknown(seed, _):
    rng = random.Random(seed)
    return b"\0\1\2\3" + rng.randbytes(rng.randint(1000, 40_000))


def tiny(seed, _):
    """One in twenty is a short note, and the rest are of no known type."""
    rng = random.Random(seed)
    if rng.random() < 0.05:
        return typed(words_of(rng, rng.randint(20, 200)))
    return b"\0\1\2\3" + rng.randbytes(rng.randint(100, 2000))


def tiny_or_licence(seed, copy):
    return identical() if seed % 20 == 0 else tiny(seed, copy)


def identical(*_):
    return text(0, False)


def bill(seed, copy):
    rng, page = random.Random(seed), Image.new("L", (850, 1200), 248)
    draw, font = ImageDraw.Draw(page), ImageFont.load_default(26)
    draw.rectangle((0, 0, 850, 150), 70)
    draw.text((60, 45), "Water and Power", 250, ImageFont.load_default(56))
    draw.text((60, 200), f"Bill number {100_000 + seed}", 20, font)
    for row, item in enumerate(["Water", "Drainage", "Power", "Meter", "Arrears", "Tax", "Total"]):
        y = 330 + 80 * row
        draw.text((60, y), item, 20, font)
        draw.text((790, y), f"{rng.uniform(5, 400):.2f}", 20, font, "ra")
        draw.line((60, y + 50, 790, y + 50), 120, 2)
    draw.text((60, 1060), "Please pay within thirty days, quoting the number above.", 20, font)
    return jpeg(page, 60 if copy else 85)


@dataclass(frozen=True)
class Load:
    what: str
    count: int
    make: Callable[[int, bool], bytes]
    suffix: str
    peers: tuple[str, ...] = ()
    period: int | None = 20  # the last of so many files copies the one before; None for one group
    files_a_folder: int = 1000
    beside: str = ""  # another load, which lies in the same folder at its usual size
    options: tuple[str, ...] = ()  # of the scan
    other_groups: int = 0  # that do not come from the period

    def groups(self, count):
        return self.other_groups + (count // self.period if self.period else int(count > 1))


LOADS = {
    "camera": Load("camera photos", 300, camera_photo, "jpg", ("czkawka",)),
    "library": Load("photos, half of them copies", 120, library_photo, "jpg", ("czkawka",), 2),
    "heic": Load("HEIC photos", 40, partial(heic_photo, thumbnails=[320]), "heic"),
    "heic-bare": Load("HEIC without thumbnails", 40, partial(heic_photo, thumbnails=[]), "heic"),
    "pictures": Load("small pictures", 10_000, small_picture, "jpg", ("czkawka",)),
    "texts": Load("texts", 20_000, text, "txt", ("rensa", "datasketch")),
    "documents": Load("PDFs", 200, document, "pdf", ("pypdfium2",)),
    "exact": Load(
        "small files and the library, --exact",
        20_000,
        unknown,
        "dat",
        ("jdupes",),
        beside="library",
        options=("--exact",),
        other_groups=20,
    ),
    "million": Load("tiny files", 1_000_000, tiny, "dat", period=200),
    "folders": Load(
        "tiny files, ten to a folder",
        100_000,
        tiny_or_licence,
        "dat",
        period=200,
        files_a_folder=10,
        other_groups=1,
    ),
    "identical": Load("identical files", 10_000, identical, "txt", ("jdupes",), period=None),
    "versions": Load("versions of one text", 2_000, version, "txt", period=None),
    "bills": Load("bills of one layout", 500, bill, "jpg"),
}


def build(name, count, parent):
    """The folder of this load under `parent`; it is built unless it is there already."""
    folder, unfinished = parent / f"{name}-{count}", parent / f"{name}-{count}.unfinished"
    if not folder.exists():
        load = LOADS[name]
        shutil.rmtree(unfinished, ignore_errors=True)
        with ProcessPoolExecutor() as pool:
            at_once = 10 + count // 1000
            list(pool.map(partial(write, load, unfinished), range(count), chunksize=at_once))
        if load.beside:
            build(load.beside, LOADS[load.beside].count, unfinished)
        unfinished.rename(folder)
    return folder


def write(load, folder, number):
    copy = load.period is not None and (number + 1) % load.period == 0
    path = folder / f"{number // load.files_a_folder:03}" / f"{number:06}.{load.suffix}"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(load.make(number - copy, copy))
