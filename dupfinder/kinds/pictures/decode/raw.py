"""Camera RAW files, seen through the preview that the camera put in them."""

import io
from typing import Any

from PIL import ExifTags, Image

from dupfinder.kinds.pictures.decode import metadata
from dupfinder.kinds.pictures.decode.bitmap import Bitmap
from dupfinder.kinds.pictures.decode.picture_file import SIDEWAYS, DecodedImage, PictureFile
from dupfinder.kinds.pictures.decode.sniff import RAW
from dupfinder.kinds.pictures.rasters import Size
from dupfinder.kinds.pictures.wording import PictureProblem
from dupfinder.model.errors import Unreadable

# LibRaw's codes for how the camera was held.
_TURNS = {
    3: Image.Transpose.ROTATE_180,
    5: Image.Transpose.ROTATE_90,
    6: Image.Transpose.ROTATE_270,
}
_RAW_TAGS = (ExifTags.Base.SubIFDs, ExifTags.Base.DNGVersion)
_SMALLEST_PREVIEW = 400  # a smaller one is a thumbnail, often with black bars


def may_be_raw(tiff: Bitmap) -> bool:
    return any(tag in tiff.exif for tag in _RAW_TAGS) or tiff.has_camera_data()


class RawFile(PictureFile):
    format, master = RAW, True

    def __init__(self, data: bytes) -> None:
        import rawpy

        self.data = data
        library: Any = rawpy
        try:
            with library.imread(io.BytesIO(data)) as raw:
                self._turn = _TURNS.get(raw.sizes.flip)
                self._preview = _preview_of(raw, library)
        except library.LibRawError as error:
            _pass_on_want_of_memory(error)
            raise Unreadable(PictureProblem.UNKNOWN_RAW) from error
        if isinstance(self._preview, Bitmap) and self._preview.turn is not None:
            self._turn = self._preview.turn

    def size(self, page: int = 0) -> Size:
        preview = self._preview
        if isinstance(preview, Bitmap):
            size = preview.size()
            return size[::-1] if (preview.turn in SIDEWAYS) != (self._turn in SIDEWAYS) else size
        return preview.size[::-1] if self._turn in SIDEWAYS else preview.size

    def has_camera_data(self) -> bool:
        return True

    def shot(self) -> metadata.Shot:
        return self._preview.shot() if isinstance(self._preview, Bitmap) else metadata.Shot()

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        if isinstance(self._preview, Bitmap):
            wanted = size if self._preview.size() == self.size() else size[::-1]
            return self._preview.decode(0, wanted, colour)._replace(turn=self._turn)
        return DecodedImage(self._preview, None, self._turn)


def _preview_of(raw: Any, library: Any) -> Bitmap | Image.Image:
    """Return the embedded preview, or failing that, the sensor data at half size."""
    small: Bitmap | Image.Image | None = None
    try:
        thumb = raw.extract_thumb()
        is_jpeg = thumb.format == library.ThumbFormat.JPEG
        small = Bitmap(bytes(thumb.data), "JPEG") if is_jpeg else Image.fromarray(thumb.data.copy())
        if max(small.size() if isinstance(small, Bitmap) else small.size) >= _SMALLEST_PREVIEW:
            return small
    except (library.LibRawError, Unreadable) as error:
        _pass_on_want_of_memory(error)
    try:
        return Image.fromarray(raw.postprocess(half_size=True, use_camera_wb=True, user_flip=0))
    except library.LibRawError as error:
        _pass_on_want_of_memory(error)
        if small is None:
            raise
        return small


def _pass_on_want_of_memory(error: Exception) -> None:
    import rawpy

    library: Any = rawpy
    if isinstance(error, library.LibRawUnsufficientMemoryError):
        raise MemoryError(str(error)) from error
