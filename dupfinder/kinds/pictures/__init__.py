"""Pictures: decoding them, their features, aligning two, and comparing them."""

from dupfinder.kinds.pictures.decode import sniff
from dupfinder.kinds.pictures.wording import PictureLabel
from dupfinder.kinds.protocol import KindSpec, Previews

SPEC = KindSpec(
    label=PictureLabel.KIND,
    counted=PictureLabel.COUNTED,
    signature=PictureLabel.SIGNATURE,
    size_limit=sniff.size_limit,
    matcher=f"{__name__}.matcher:PictureMatcher",
    previews=lambda _: Previews(image=f"{__name__}.preview"),
    version=2,
    libraries=(
        "Pillow",
        "pillow-heif",
        "rawpy",
        "opencv-python-headless",
        "pypdfium2",
        "imagecodecs",
        "lxml",
        "pypdf",
    ),
)
