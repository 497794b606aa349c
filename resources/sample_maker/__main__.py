"""Writes resources/samples and resources/samples.json anew.

pip install ".[samples]"
python -m resources.sample_maker
"""

import json
import shutil
from pathlib import Path

from PIL import Image, ImageOps

from . import clips, papers, photos, prose
from .photos import jpeg

RESOURCES = Path(__file__).resolve().parent.parent


def from_camera(name, taken, picture):
    return f"Pictures/{name}", taken, jpeg(picture, taken=taken)


def reduced(picture, width):
    size = width, round(picture.height * width / picture.width)
    return picture.resize(size, Image.Resampling.LANCZOS)


def pictures():
    lake = photos.mountain_lake()
    yield (original := from_camera("Summer 2024/Mountain lake.jpg", "2024-07-14 10:42", lake))
    yield "Downloads/Mountain lake (1).jpg", "2024-08-02 19:15", original[2]
    yield "Pictures/Shared/IMG-20240714-0007.jpg", "2024-07-14 21:03", jpeg(reduced(lake, 800), 72)
    yield "Desktop/Lake wallpaper.jpg", "2024-09-08 11:27", jpeg(lake.crop((330, 90, 1290, 750)))

    balloons = photos.balloons()
    yield (original := from_camera("Spring 2025/Balloons.jpg", "2025-04-19 06:58", balloons))
    yield "Old laptop/Photos/Copy of Balloons.jpg", "2025-06-01 14:20", original[2]
    preview = photos.watermarked(reduced(balloons, 1050))
    yield "Downloads/Balloons print preview.jpg", "2025-05-03 17:44", jpeg(preview, 80)

    sunset = photos.sunset()
    yield (original := from_camera("Summer 2024/Sunset sail.jpg", "2024-07-18 20:51", sunset))
    yield "Pictures/Summer 2024/Sunset sail (1).jpg", "2024-07-29 09:12", original[2]
    mirrored = ImageOps.mirror(reduced(sunset, 1050))
    yield "Pictures/Edits/Sunset for the card.jpg", "2024-11-23 16:05", jpeg(mirrored)

    autumn = photos.autumn()
    yield from_camera("Autumn 2024/Larches.jpg", "2024-10-20 15:36", autumn)
    grey = ImageOps.grayscale(reduced(autumn, 1050))
    yield "Pictures/Edits/Larches black and white.jpg", "2024-10-27 18:49", jpeg(grey)

    poppies = photos.poppies()
    yield from_camera("Summer 2024/Poppy meadow.jpg", "2024-07-16 13:08", poppies)
    small = jpeg(reduced(poppies, 720), 72)
    yield "Pictures/Shared/IMG-20240716-0012.jpg", "2024-07-16 19:30", small

    yield from_camera("Autumn 2024/First snow.jpg", "2024-11-17 08:14", photos.winter())
    yield from_camera("Spring 2025/Lagoon.jpg", "2025-05-24 12:22", photos.lagoon())


def videos():
    clip, filmed = (clips.regatta(), clips.waves()), "2024-07-15 15:20"
    yield "Pictures/Summer 2024/Regatta.mp4", filmed, clips.mp4(*clip, 21, filmed=filmed)
    sent = clips.mp4(*clip, 27, size=(384, 216))
    yield "Pictures/Shared/VID-20240715-0003.mp4", "2024-07-15 18:02", sent
    yield "Pictures/Edits/Regatta short.mp4", "2024-08-03 11:15", clips.mp4(*clip, 24, part=(2, 5))


def receipts():
    first = papers.receipt(4127, "15.07.2024", (3.80, 9.45, 4.20, 2.95, 7.60, 2.40, 3.00))
    second = papers.receipt(4386, "19.07.2024", (3.80, 12.10, 2.75, 4.15, 7.60, 4.80, 1.50))
    yield "Documents/Receipts/Village shop 15 July.jpg", "2024-07-28 10:02", jpeg(first)
    yield "Documents/Receipts/Village shop 19 July.jpg", "2024-07-28 10:04", jpeg(second)
    yield "Downloads/Scan 0031.jpg", "2024-08-05 08:47", jpeg(first, 65)


def documents():
    plan = prose.GARDEN_PLAN
    yield "Documents/Garden/Garden plan.docx", "2025-02-09 20:31", papers.word_file(plan)
    yield "Documents/Garden/Garden plan.pdf", "2025-02-09 20:34", papers.pdf(plan)
    yield "Desktop/Garden plan for the newsletter.txt", "2025-02-11 07:55", papers.plain_text(plan)
    draft = papers.word_file(prose.GARDEN_DRAFT)
    yield "Old laptop/Documents/Garden plan draft.docx", "2025-01-12 22:10", draft

    guide, revised = map(papers.word_file, (prose.COTTAGE_GUIDE, prose.COTTAGE_GUIDE_REVISED))
    yield "Old laptop/Documents/Cottage guide.docx", "2023-05-20 15:18", guide
    yield "Documents/Cottage guide 2025.docx", "2025-05-11 09:40", revised

    april, may = prose.invoice(1042, "April", 6), prose.invoice(1077, "May", 9)
    yield "Documents/Invoices/Invoice April.pdf", "2025-05-02 12:00", papers.pdf(april)
    yield "Documents/Invoices/Invoice May.pdf", "2025-06-02 12:00", papers.pdf(may)

    yield "Documents/Plum cake.txt", "2023-09-03 16:26", papers.plain_text(prose.RECIPE)
    yield "Desktop/Packing list.txt", "2024-07-10 21:48", papers.plain_text(prose.PACKING_LIST)


def others():
    yield "Documents/Walks/Waterfall walk.trk", "2024-07-17 17:21", papers.track()
    yield "Old laptop/Documents/Waterfall walk - Copy.trk", "2024-08-11 13:09", papers.track()


def main():
    samples = sorted([*pictures(), *videos(), *receipts(), *documents(), *others()])
    shutil.rmtree(RESOURCES / "samples", ignore_errors=True)
    for name, _, data in samples:
        path = RESOURCES / "samples" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    dates = {name: date for name, date, _ in samples}
    (RESOURCES / "samples.json").write_text(json.dumps(dates, indent=2) + "\n", "utf-8")
    print(f"{len(samples)} files, {sum(len(data) for *_, data in samples) / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
