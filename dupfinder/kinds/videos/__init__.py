"""Videos: sampling them, lining two up in the frame and in time, and comparing them."""

from dupfinder.kinds.protocol import KindSpec, Previews
from dupfinder.kinds.videos import sniff
from dupfinder.kinds.videos.wording import VideoLabel

SPEC = KindSpec(
    label=VideoLabel.KIND,
    counted=VideoLabel.COUNTED,
    signature=VideoLabel.SIGNATURE,
    size_limit=sniff.size_limit,
    matcher=f"{__name__}.matcher:VideoMatcher",
    previews=lambda _: Previews(timeline=f"{__name__}.preview"),
    version=1,
    libraries=("av", "opencv-python-headless"),
)
