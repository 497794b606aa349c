"""Each quick way gives what the plain one does."""

import io

import cv2
import numpy as np
import pytest
from PIL import Image

from dupfinder.kinds.pictures import rasters
from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.thumbnail_pair import ThumbnailPair
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.decode.picture_file import ArrayPicture
from dupfinder.kinds.pictures.features.descriptor import extract_features
from dupfinder.kinds.pictures.features.frame_hash import POSES
from dupfinder.model.errors import Unreadable
from tests.kinds.pictures.making import photo
from tests.kinds.pictures.wrapping import encoded

SHAPES = [(1, 1), (3, 70), (8, 9), (40, 25), (203, 57)]


def noise(shape):
    return np.random.default_rng(1).uniform(0, 255, shape).astype(np.float32)


@pytest.mark.parametrize(
    "settings",
    [{}, {"subsampling": 0}, {"restart_marker_rows": 1}, {"comment": b"\xff\xda\xff\xd9"}],
)
def test_a_progressive_jpeg_gives_the_same_means_from_a_part_of_its_scans(settings, monkeypatch):
    data = encoded(photo(1), "JPEG", progressive=True, quality=95, **settings) + b"\xff\xda trailer"
    whole = Image.open(io.BytesIO(data))
    whole.draft("L", (80, 60))
    read, decode = [], cv2.imdecode
    monkeypatch.setattr(cv2, "imdecode", lambda *a: (read.append(len(a[0])), decode(*a))[1])
    assert np.array_equal(open_picture(data).decode_to_array((80, 60), False), np.asarray(whole))
    assert read[0] < len(data) / 2


def test_a_damaged_header_is_noticed_in_a_scan_that_is_passed_over():
    data = bytearray(encoded(photo(1), "JPEG", progressive=True))
    data[data.rindex(b"\xff\xda") + 8] = 99  # the last frequency, of 63
    with pytest.raises(Unreadable, match="damaged"):
        open_picture(bytes(data)).render((80, 60), colour=False)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("side", [2, 16])
def test_cell_maxima_are_those_of_a_dilation(shape, side):
    dilated = cv2.dilate(noise(shape), rasters.square(side))
    wanted = dilated[side // 2 :: side, side // 2 :: side]
    assert np.array_equal(rasters.cell_maxima(noise(shape), side), wanted)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("step", [1, 6, 11])
def test_some_rows_are_blurred_as_in_the_whole(shape, step):
    wanted = rasters.blurred(noise(shape), 1.0)[::step]
    assert np.allclose(rasters.blurred_rows(noise(shape), 1.0, step), wanted, atol=1e-3)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_median_is_numpys(shape):
    assert rasters.median(noise(shape)) == pytest.approx(np.median(noise(shape)))


@pytest.mark.parametrize("pose", POSES)
@pytest.mark.parametrize("size", [(640, 480), (500, 480)])
def test_frame_on_frame_measures_as_any_map_does(pose, size):
    matrix, pixels = geometry.pose_matrix(*pose), np.asarray(photo(1).convert("L"))
    edited = np.array(photo(1).convert("L").resize(size))
    edited[:200] = edited[:200, ::-1]
    first = extract_features(ArrayPicture(pixels)).descriptor
    second = extract_features(ArrayPicture(geometry.in_pose(edited, matrix))).descriptor
    quick, plain = (ThumbnailPair(first, second, matrix, each).measure() for each in (True, False))
    assert 0.4 < plain.share < 0.8
    assert quick.share == pytest.approx(plain.share, abs=0.002)
