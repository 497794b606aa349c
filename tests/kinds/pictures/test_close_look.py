"""Twins are examined far more finely than the quick look does."""

import numpy as np
import pytest
from PIL import Image

from dupfinder import Relation
from tests.kinds.pictures.making import photo


@pytest.mark.parametrize(("levels", "relation"), [(0, "same-content"), (10, "similar")])
def test_a_faint_retouch_of_four_pixels_is_no_twin(save, compare, levels, relation):
    original = photo(1, (1200, 900))
    pixels = np.array(original, np.int16)
    pixels[500:504, 700:704] += levels
    retouched = Image.fromarray(pixels.clip(0, 255).astype(np.uint8))
    found = compare(save(original, "a.jpg", quality=92), save(retouched, "b.jpg", quality=92))
    assert found.second.relation is Relation(relation)
