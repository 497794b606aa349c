"""Picture files as bytes, with the things that cameras and programs put inside them."""

import io
import struct
import zlib

import pillow_heif
from PIL import ExifTags, Image, ImageCms
from PIL.TiffImagePlugin import IFDRational

from tests.kinds.pictures.making import camera_data

Tag = ExifTags.Base
CLIP = (
    struct.pack(">I4s8s", 16, b"ftyp", b"mp42") + struct.pack(">I4s", 72, b"mdat") + b"frame" * 13
)


def encoded(image, format="JPEG", **options):
    data = io.BytesIO()
    if format == "HEIC":
        pillow_heif.register_heif_opener()
        format, options = "HEIF", {"enc_params": {"preset": "ultrafast"}, **options}
    image.save(data, format, **options)
    return data.getvalue()


def decoded(data):
    image = Image.open(io.BytesIO(data)).convert("RGB")
    image.info.clear()
    return image


def exif(taken="2024:05:04 10:00:00", degrees=None, main=(), **details):
    tags = camera_data()
    tags.update(dict(main))
    named = {Tag[name]: value for name, value in details.items()}
    tags.get_ifd(ExifTags.IFD.Exif).update({Tag.DateTimeOriginal: taken, **named})
    if degrees is not None:
        angle = (IFDRational(degrees), IFDRational(0), IFDRational(0))
        tags.get_ifd(ExifTags.IFD.GPSInfo).update({1: "N", 2: angle, 3: "E", 4: angle})
    return tags.tobytes()


def xmp(attributes="", body=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:own="urn:example:own"'
        f' xmlns:dc="http://purl.org/dc/elements/1.1/" {attributes}>{body}</rdf:Description>'
        "</rdf:RDF></x:xmpmeta>"
    ).encode()


def keywords(*words):
    entries = "".join(f"<rdf:li>{word}</rdf:li>" for word in words)
    return xmp(body=f"<dc:subject><rdf:Bag>{entries}</rdf:Bag></dc:subject>")


def with_segment(jpeg, marker, body):
    return jpeg[:2] + struct.pack(">BBH", 0xFF, marker, len(body) + 2) + body + jpeg[2:]


def with_resource(jpeg, number, body):
    resource = struct.pack(">4sHHI", b"8BIM", number, 0, len(body)) + body + bytes(len(body) % 2)
    return with_segment(jpeg, 0xED, b"Photoshop 3.0\0" + resource)


def with_chunk(png, name, body):
    chunk = struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
    return png[:-12] + chunk + png[-12:]


def with_riff_chunk(webp, name, body):
    rest = webp[8:] + struct.pack("<4sI", name, len(body)) + body
    return struct.pack("<4sI", b"RIFF", len(rest)) + rest


def with_box(data, type, body):
    return data + struct.pack(">I4s", len(body) + 8, type) + body


def srgb_profile():
    return ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def swapped_profile():
    """A profile in which the first channel is blue and the last is red."""
    profile = bytearray(srgb_profile())
    red, blue = profile.index(b"rXYZ"), profile.index(b"bXYZ")
    profile[red], profile[blue] = profile[blue], profile[red]
    return bytes(profile)


def photoshop_file(image):
    """A flat PSD: its header, three empty sections, and the channels one after the other."""
    header = struct.pack(">4sH6xHIIHH", b"8BPS", 1, 3, image.height, image.width, 8, 3)
    return header + bytes(14) + b"".join(channel.tobytes() for channel in image.split())
